using CsCheck;
using Mortality.CompetingRisks;

namespace Mortality.Tests.CompetingRisks;

public class ChiangAndArriagaTests
{
    /// <summary>1,000 lives enter 60-64, and 100, 200 and 50 of them die of the three causes, on average half way through.</summary>
    private static readonly ChiangTable Chiang = MortalityData.Create(
        AgeGrid.Open([55, 60, 65]), new(2020, 2020), ["a", "b", "c"], (age, _, cause) => age == 55 ? 0 : cause switch { "a" => 100, "b" => 200, _ => 50 }, (_, _) => 4125)
        .ChiangTable(2020, LifeTableConvention.UniformDeaths);

    [Fact]
    public void ChiangTable_MatchesTheDefinitionsAndANumericalDeltaMethod()
    {
        static double Dies(double[] q, double left) => 1 - Math.Pow(1 - q.Sum(), left / q.Sum());
        (ChiangProbability Found, Func<double[], double> Definition)[] cases =
        [
            (Chiang.AllCauses(62), q => q.Sum()),
            (Chiang.Crude(60, "b"), q => q[1]),
            (Chiang.Net(60, "a"), q => Dies(q, q[0])),
            (Chiang.NetWithout(60, "a"), q => Dies(q, q[1] + q[2])),
            (Chiang.PartialCrude(60, "c", "b"), q => q[2] / (q[0] + q[2]) * Dies(q, q[0] + q[2])),
        ];
        double[] crude = [0.1, 0.2, 0.05];
        foreach ((ChiangProbability found, Func<double[], double> definition) in cases)
        {
            double Moved(int c, double by) => definition([.. crude.Select((q, i) => i == c ? q + by : q)]);
            double[] slopes = [.. crude.Select((_, c) => (Moved(c, 1e-5) - Moved(c, -1e-5)) / 2e-5)];
            double variance = (crude.Zip(slopes, (q, d) => q * d * d).Sum() - Math.Pow(crude.Zip(slopes, (q, d) => q * d).Sum(), 2)) / 1000;
            found.Value.ShouldBeNear(definition(crude), 1e-14);
            found.StandardError.ShouldBeNear(Math.Sqrt(variance), 1e-8);
        }
    }

    [Fact]
    public void ChiangTable_EmptyAndOpenGroups_AndRefusals()
    {
        Chiang.Net(55, "a").Should().Be(new ChiangProbability(0, 0));
        Chiang.Net(65, "a").Should().Be(new ChiangProbability(1, 0));
        Chiang.Crude(65, "a").StandardError.ShouldBeNear(Math.Sqrt(2.0 / 7 * 5 / 7 / 350), 1e-14);
        Chiang.ToString().Should().Contain("0.100000 (0.009487)");
        Chiang.Invoking(c => c.NetWithout(60, "a", "b", "c")).Should().Throw<ArgumentException>().WithMessage("Every cause*");
        Chiang.Invoking(c => c.PartialCrude(60, "a", "A")).Should().Throw<ArgumentException>().WithMessage("*among the causes removed*");
        Chiang.Invoking(c => c.Crude(55, "x")).Should().Throw<ArgumentException>().WithMessage("No cause*");
    }

    [Fact]
    public void DecomposeChangeTo_MatchesArriagasFormula()
    {
        LifeTable from = Tables.Rates.PeriodTable(2020, LifeTableConvention.UniformDeaths);
        LifeTable to = Tables.RatesOf([60, 70, 80], [0.005, 0.012, 0.05], [0.003, 0.012, 0.06], [0.005, 0.007, 0.01]).PeriodTable(2020, from.Convention);
        LifeExpectancyDecomposition parts = from.DecomposeChangeTo(to);
        double middle = from.Survivors(70) * (to.YearsLived(70) / to.Survivors(70) - from.YearsLived(70) / from.Survivors(70))
            + to.YearsLived(80) * (from.Survivors(70) / to.Survivors(70) - from.Survivors(80) / to.Survivors(80));

        from.Causes.Select(cause => parts.Contribution(70, cause)).ShouldBeNear([middle * 8 / 7, -middle * 2 / 7, middle / 7], 1e-12);
        parts.ByAge(80).ShouldBeNear(from.Survivors(80) * (1 / 0.12 - 1 / 0.13), 1e-12);
        from.DecomposeChangeTo(to, age: 70).ByAge(70).ShouldBeNear(middle / from.Survivors(70), 1e-12);
        parts.ToString().Should().EndWith(Invariant($"{parts.Difference:F4}"));
        from.Invoking(table => table.DecomposeChangeTo(to, 65)).Should().Throw<ArgumentException>().WithMessage("*inside the group 60-69*");
        from.Invoking(table => table.DecomposeChangeTo(Tables.Sparse)).Should().Throw<ArgumentException>().WithMessage("*Group them alike*");
    }

    [Fact]
    public void DecomposeChangeTo_ChangesThatCancel_AreTheLimitOfThoseThatNearlyDo()
    {
        double[] Parts(double gap)
        {
            LifeTable to = Tables.RatesOf([60, 70, 80], [0.01, 0.01 + gap, 0.05 + gap], [0.002, 0.02, 0.06], [0.005, 0.008, 0.02]).PeriodTable(2020);
            return [.. new[] { 70, 80 }.Select(age => Tables.Wide.DecomposeChangeTo(to).Contribution(age, "a"))];
        }

        Parts(0).ShouldBeNear(Parts(1e-8), 2e-6);
    }

    [Fact]
    public void DecomposeChangeTo_AnyTables_AddsUp() => Gen.Frequency((1, Gen.Const(0.0)), (3, Gen.Double[1e-4, 0.2])).Array[4].Array[3].ForAll(rates =>
    {
        LifeTable from = Tables.RatesOf([60, 70, 80], [.. rates[0][..2], 0.1], [.. rates[0][2..], 0.05]).PeriodTable(2020, LifeTableConvention.UniformDeaths);
        LifeTable other = Tables.RatesOf([60, 70, 80], rates[1][..3], [.. rates[2][..2], 0.2]).PeriodTable(2020);
        foreach (LifeTable to in new[] { other, from, from.WithoutCause("a", Copula.Clayton(3)) })
        {
            from.Causes.Sum(from.DecomposeChangeTo(to).ByCause).Should().BeApproximately(to.LifeExpectancy(60) - from.LifeExpectancy(60), 1e-12);
        }
    }, cases: 30);
}
