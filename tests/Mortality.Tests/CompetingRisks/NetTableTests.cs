using CsCheck;
using Mortality.CompetingRisks;

namespace Mortality.Tests.CompetingRisks;

public class NetTableTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void ToNet_UsMen_MatchesReference(int theta)
    {
        NetTable net = Panels.Read("usa-6-causes", Sex.Male).SelectAges(55, 100).Rates.PeriodTable(2018).ToNet(Copula.Clayton(theta));
        foreach (string cause in net.Causes)
        {
            net.Ages.Select(group => net.Survivors(group.Start, cause))
                .ShouldBeNear(Reference.Load("clayton")[Invariant($"theta={theta}")]["netSurvival"][cause].Numbers(), 1e-10, cause);
        }
    }

    [Fact]
    public void ToNet_TwoCrudeProbabilities_MatchesReferenceAndGoesBack()
    {
        var ages = AgeGrid.Closed([60], 61);
        NetTable net = LifeTable.FromCauseProbabilities(ages, [("a", [0.1]), ("b", [0.2])]).ToNet();
        net.Causes.Select(cause => net.DeathProbability(60, 61, cause)).ShouldBeNear([0.112095998, 0.211626484], 5e-9);
        net.ToString().Should().EndWith("61   0.887904  0.788374");

        LifeTable back = NetTable.FromProbabilities(ages, [("a", [0.112095998]), ("b", [0.211626484])]).ToCrude();
        back.Causes.Select(cause => back.DeathProbability(60, 61, cause)).ShouldBeNear([0.1, 0.2], 5e-9);
        ages.Invoking(a => LifeTable.FromCauseProbabilities(a, [("a", [0.6]), ("b", [0.5])])).Should().Throw<ArgumentException>();
        ages.Invoking(a => NetTable.FromProbabilities(a, [("a", [1.0])])).Should().Throw<ArgumentException>().WithMessage("*must be below 1*");
        net.Invoking(n => n.Survivors(62, "a")).Should().Throw<ArgumentOutOfRangeException>();
    }

    [Fact]
    public void FromProbabilities_UnderACopula_HasTheCopulaAsItsSurvival()
    {
        LifeTable table = NetTable.FromProbabilities(AgeGrid.Open([60, 70]), [("a", [0.1, 0.3]), ("b", [0.2, 0.1])], Copula.Clayton(1)).ToCrude();
        new[] { table.Survivors(70), table.Survivors(71) }.ShouldBeNear([1 / (1 / 0.9 + 1 / 0.8 - 1), 1 / (1 / 0.63 + 1 / 0.72 - 1)], 1e-14);
    }

    [Theory]
    [MemberData(nameof(Tables.ArchimedeanNames), MemberType = typeof(Tables))]
    public void ToCrude_RandomRatesToAge110_GivesBackTheInput(string name)
    {
        Gen<double> level = Gen.Frequency((1, Gen.Const(0.0)), (5, Gen.Double[0.02, 1]));
        level.Array[3 * 23].ForAll(levels =>
        {
            var ages = AgeGrid.Open(Enumerable.Range(0, 23).Select(i => 5 * i));
            var rates = MortalityRates.Create(ages, new(2020, 2020), ["a", "b", "c"], (age, _, cause) => levels[(cause[0] - 'a') * 23 + age / 5] * 1e-4 * Math.Exp(0.08 * age));
            CheckRoundTrip(rates.PeriodTable(2020, LifeTableConvention.UniformDeaths), Tables.Named(name));
            CheckRoundTrip(rates.CohortTable(60, 2020, holdLastYear: true), Tables.Named(name));
        }, cases: 5);
    }

    [Theory]
    [InlineData("usa-single-ages", Sex.Female)]
    [InlineData("australia", Sex.Male)]
    public void ToCrude_RealPanel_GivesBackTheInput(string panel, Sex sex)
    {
        MortalityRates rates = Panels.Read(panel, sex).Rates;
        foreach (Copula copula in new[] { Copula.Clayton(4), Copula.Frank(8), Copula.Gumbel(3) })
        {
            CheckRoundTrip(rates.PeriodTable(rates.Years.Last), copula);
        }
    }

    [Fact]
    public void ToNet_ChangedTableOrCertainDeath_GoesBack()
    {
        LifeTable changed = Tables.Wide.WithoutCause("b", Copula.Clayton(2));
        changed.ToNet(Copula.Clayton(2)).Survivors(93, "a").ShouldBeNear(Tables.Wide.ToNet(Copula.Clayton(2)).Survivors(93, "a"), 1e-4);
        CheckRoundTrip(changed, Copula.Frank(3));

        LifeTable certain = LifeTable.FromCauseProbabilities(AgeGrid.Closed([60, 61], 62), [("a", [0.1, 0.75]), ("b", [0.3, 0.25]), ("c", [0.2, 0])]);
        certain.Causes.Select(cause => certain.ToNet().Survival(61, 62, cause)).Should().Equal(0, 0, 1);
        CheckRoundTrip(certain, Copula.Clayton(1));
    }

    private static void CheckRoundTrip(LifeTable table, Copula copula)
    {
        double[] Values(LifeTable of) =>
            [of.TemporaryLifeExpectancy(of.Ages.Start, of.Ages.End ?? 130), .. of.Ages.SelectMany(group => of.Causes.Select(cause => of.Rate(group.Start, cause)))];
        Values(table.ToNet(copula).ToCrude()).ShouldBeNear(Values(table), 1e-10);
    }
}
