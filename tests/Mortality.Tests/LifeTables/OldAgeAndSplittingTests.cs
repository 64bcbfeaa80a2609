namespace Mortality.Tests.LifeTables;

public class OldAgeAndSplittingTests
{
    private static readonly MortalityData Population = new SimulatedPopulation { Years = new(2000, 2001) }.Generate(1);

    private static double Kannisto(double age) => 0.04 * Math.Exp(0.12 * (age - 80)) / (1 + 0.04 * Math.Exp(0.12 * (age - 80)));

    [Fact]
    public void CloseWithKannisto_RecoversAnExactCurve()
    {
        var oldest = AgeGrid.SingleYears(95, 110, open: true);
        double openRate = 1 / LifeTable.FromRates(oldest, [.. oldest.Select(group => Kannisto(group.Start + 0.5))]).LifeExpectancy(95);
        MortalityData data = MortalityData.Create(
            AgeGrid.Open([70, 80, 85, 90, 95]), new(2000, 2000), ["a", "b"],
            (age, _, cause) => 1000 * (age == 70 ? 0.3 : age == 95 ? openRate : Kannisto(age + 2.5)) * (cause == "a" ? 0.25 : 0.75), (_, _) => 1000);
        KannistoCurve.Fit(data, 2000).B.ShouldBeNear(0.12, 1e-11);
        foreach (MortalityRates closed in new[] { data.CloseWithKannisto(), data.Rates.CloseWithKannisto() })
        {
            closed.Rate(75, 2000).ShouldBeNear(0.3, 1e-15);
            closed.Rate(103, 2000, "a").ShouldBeNear(0.25 * Kannisto(103.5), 1e-11);
            closed.Ages[^1].ToString().Should().Be("110+");
        }

        data.Invoking(d => d.CloseWithKannisto(fitFrom: 90)).Should().Throw<InvalidOperationException>().WithMessage("*fitFrom*");
    }

    [Fact]
    public void KannistoCurve_MaximisesThePoissonLikelihood()
    {
        KannistoCurve curve = KannistoCurve.Fit(Population, 2000);
        double Likelihood(double a, double b) => Enumerable.Range(0, 4).Sum(i =>
        {
            double odds = a * Math.Exp(b * (5 * i + 2.5)), mu = odds / (1 + odds);
            return Population.Deaths(80 + 5 * i, 2000) * Math.Log(mu) - Population.Exposure(80 + 5 * i, 2000) * mu;
        });
        foreach ((double da, double db) in new[] { (1.00001, 1.0), (0.99999, 1.0), (1.0, 1.00001), (1.0, 0.99999) })
        {
            Likelihood(curve.A * da, curve.B * db).Should().BeLessThan(Likelihood(curve.A, curve.B));
        }
    }

    [Theory]
    [InlineData(AgeSplitMethod.Smooth)]
    [InlineData(AgeSplitMethod.UniformDeaths)]
    public void SplitAges_KeepsEachGroupsTotals(AgeSplitMethod method)
    {
        MortalityData split = Population.SplitAges(method), back = split.GroupAges(Population.Ages);
        split.DeathCells.Should().OnlyContain(deaths => deaths >= 0);
        split.ExposureCells.Should().OnlyContain(exposure => exposure > 0);
        back.DeathCells.ShouldBeNear(Population.DeathCells, 1e-14);
        back.ExposureCells.ShouldBeNear(Population.ExposureCells, 1e-14);

        LifeTable table = Population.Rates.PeriodTable(2000), single = table.SplitAges(method);
        single.Ages.Should().HaveCount(101);
        foreach (AgeGroup group in table.Ages)
        {
            single.Survivors(group.Start).ShouldBeNear(table.Survivors(group.Start), 1e-13);
            single.DeathProbability(group.Start, group.Start + group.Width, "external")
                .ShouldBeNear(table.DeathProbability(group.Start, group.Start + group.Width, "external"), 1e-12);
        }
    }

    [Fact]
    public void SplitAges_UniformDeaths_ClosedForm() =>
        LifeTable.FromProbabilities(AgeGrid.Closed([25], 35), [0.2]).SplitAges(AgeSplitMethod.UniformDeaths).DeathProbability(28, 29).ShouldBeNear(0.02 / 0.94, 1e-14);

    [Fact]
    public void SplitAges_Smooth_IsCloseToTheTrueSingleYears()
    {
        LifeTable truth = new SimulatedPopulation { Ages = AgeGrid.SingleYears(0, 100, open: true) }.TrueRates(1).PeriodTable(2000);
        LifeTable smooth = new SimulatedPopulation().TrueRates(1).PeriodTable(2000).SplitAges();
        Enumerable.Range(40, 50).Select(age => smooth.Rate(age)).ShouldBeNear(Enumerable.Range(40, 50).Select(age => truth.Rate(age)), 0.05);
    }

    [Fact]
    public void SplitAges_MissingGroup_StaysMissingAlone()
    {
        MortalityData split = MortalityData.Create(AgeGrid.Closed([0, 5, 10, 15], 20), new(2000, 2000), ["all"], (age, _, _) => age == 5 ? null : 10, (_, _) => 500).SplitAges();
        split.MissingCells.Should().Be(5);
        split.Deaths(12, 2000).ShouldBeNear(2, 1e-14);
    }
}
