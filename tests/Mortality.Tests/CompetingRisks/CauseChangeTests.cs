using System.Text.Json.Nodes;
using Mortality.CompetingRisks;

namespace Mortality.Tests.CompetingRisks;

public class CauseChangeTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void WithoutCause_UsMen_MatchesReference(int theta)
    {
        JsonNode reference = Reference.Load("clayton"), expected = reference[Invariant($"theta={theta}")];
        MortalityRates rates = Panels.Read("usa-6-causes", Sex.Male).SelectAges(55, 100).Rates;
        LifeTable table = rates.PeriodTable(2018);
        IEnumerable<double> Survivors(LifeTable of) => reference["ages"].Numbers().Select(of.Survivors);
        double[] reduced = expected["survivalWithDementiaNetIntensityTimesOneThird"].Numbers();

        Survivors(table).ShouldBeNear(reference["overallSurvival"].Numbers(), 1e-10);
        Survivors(table.WithoutCause("dementia", Copula.Clayton(theta: theta))).ShouldBeNear(expected["survivalWithoutDementia"].Numbers(), 1e-10);
        Survivors(table.WithCauseMultiplied("dementia", 1.0 / 3, Copula.Clayton(theta))).ShouldBeNear(reduced, 1e-10);
        Survivors(Scenario.Multiply("dementia", 1.0 / 3).Apply(rates, Copula.Clayton(theta)).PeriodTable(2018)).ShouldBeNear(reduced, 1e-10);
    }

    /// <summary>The expected values are mpmath's integrals of Clayton's closed form, at 25 digits.</summary>
    [Theory]
    [InlineData(0, 22.030623298006, 7.8430892105801, 0.94132799277086, 0.080501698624281, 0.44014454469752, 0.729968380389)]
    [InlineData(1.0 / 3, 21.716333812265, 7.9810869582301, 0.93896774402111, 0.079582790092401, 0.42176662560573, 0.68019152036877)]
    [InlineData(3, 16.755450693918, 2.6504185456392, 0.92024469075877, 0.001057654893441, 0.17090023972702, 0.21538344424412)]
    public void WithCauseMultiplied_InsideWideAndOpenGroups_FollowsTheExactCurve(
        double factor, double e60, double e87, double l64, double l97, double fractional, double diesOfA)
    {
        LifeTable table = Tables.Wide.WithCauseMultiplied("b", factor, Copula.Clayton(2));
        table.Ages.Should().Equal(Tables.Wide.Ages);
        new[] { table.LifeExpectancy(60), table.Survivors(64), table.Survivors(97) }.ShouldBeNear([e60, l64, l97], 1e-11);
        table.LifeExpectancy(87).ShouldBeNear(e87, 1e-9);
        table.Survivors(83.4).ShouldBeNear(fractional, 1e-4);   // interpolated within the year, to the accuracy that the manual states
        table.LifetimeProbability("a").ShouldBeNear(diesOfA, 1e-9);
        table.Ages.Sum(group => table.DeathDensity(group.Start, "a")).ShouldBeNear(diesOfA, 1e-9);
        table.Ages.Sum(group => table.DeathDensity(group.Start) / table.Rate(group.Start)).ShouldBeNear(e60, 1e-11);
        table.CurtateLifeExpectancy(60).ShouldBeNear(Enumerable.Range(61, 400).Sum(age => table.Survivors(age)), 1e-12);
    }

    [Fact]
    public void WithoutCause_Independence_IsChiangs()
    {
        LifeTable expected = Tables.RatesOf([60, 70, 80], [0.01, 0.02, 0.06], [0.005, 0.008, 0.02]).PeriodTable(2020);
        foreach (Copula copula in new[] { null, Copula.Clayton(0), Copula.Frank(0), Copula.Gumbel(1) })
        {
            LifeTable table = Tables.Wide.WithoutCause("b", copula);
            table.LifeExpectancy(63.5).ShouldBeNear(expected.LifeExpectancy(63.5), 1e-15);
            table.LifetimeProbability("b").Should().Be(0);
            table.Notes.Should().BeEmpty();
        }

        foreach (Copula copula in new[] { Copula.Clayton(1e-17), Copula.Clayton(1e-12), Copula.Frank(1e-12), Copula.Gumbel(1 + 1e-12) })
        {
            Tables.Wide.WithoutCause("b", copula).LifeExpectancy(63.5).ShouldBeNear(expected.LifeExpectancy(63.5), 1e-11);
        }
    }

    [Fact]
    public void WithoutCause_UniformDeaths_RaisesTheSurvivalCurveToAPower()
    {
        LifeTable table = LifeTable.FromCauseProbabilities(AgeGrid.Closed([60, 65], 70), [("a", [0.1, 0.75]), ("b", [0.3, 0.25])], LifeTableConvention.UniformDeaths);
        LifeTable without = table.WithoutCause("b");
        without.Survivors(65).ShouldBeNear(Math.Pow(0.6, 0.25), 1e-14);
        without.TemporaryLifeExpectancy(60, 65).ShouldBeNear(5 * (1 - Math.Pow(0.6, 1.25)) / (0.4 * 1.25), 1e-12);
        without.LifeExpectancy(65).ShouldBeNear(5 / 1.75, 1e-10);
    }

    [Theory]
    [MemberData(nameof(Tables.ArchimedeanNames), MemberType = typeof(Tables))]
    public void WithCauseMultiplied_NextToNoChange_GivesBackTheInput(string name)
    {
        LifeTable table = Tables.Wide;
        table.WithCauseMultiplied("b", 1, Tables.Named(name)).Should().BeSameAs(table);
        LifeTable nudged = table.WithCauseMultiplied("b", 1 - 1e-15, Tables.Named(name));
        nudged.LifeExpectancy(64.5).ShouldBeNear(table.LifeExpectancy(64.5), 1e-10);
        nudged.LifetimeProbability("c", 85).ShouldBeNear(table.LifetimeProbability("c", 85), 1e-9);
    }

    [Theory]
    [MemberData(nameof(Tables.ArchimedeanNames), MemberType = typeof(Tables))]
    public void WithoutCause_SharesOfZeroAndOne_GainsNoMoreThanUnderIndependence(string name)
    {
        LifeTable table = Tables.Sparse;
        foreach (string cause in table.Causes)
        {
            LifeTable without = table.WithoutCause(cause, Tables.Named(name));
            without.LifeExpectancy(50).Should().BeInRange(table.LifeExpectancy(50) - 1e-9, table.WithoutCause(cause).LifeExpectancy(50) + 1e-9);
            without.Survival(50, 55).Should().Be(1);
            without.LifetimeProbability(cause).Should().Be(0);
            table.Causes.Sum(without.LifetimeProbability).ShouldBeNear(1, 1e-13);
        }

        table.WithoutCause("a", Tables.Named(name)).Survival(50, 60).Should().Be(1);
        table.WithoutCauses(["a", "b"], Tables.Named(name)).IsComplete.Should().BeFalse();
    }

    [Fact]
    public void LifeExpectancyGain_FallsToNothingAsDependenceGrows()
    {
        LifeTable table = new SimulatedPopulation { Years = new(2024, 2024) }.Generate(1).CloseWithKannisto().PeriodTable(2024);
        double[] gains = [.. new[] { 0, 0.5, 1, 4, 50, 1e4 }.Select(theta => table.LifeExpectancyGain(0, "dementia", Copula.Clayton(theta)))];
        gains.Should().BeInDescendingOrder().And.OnlyContain(gain => gain > 0);
        gains[^1].Should().BeLessThan(1e-3);
        table.WithoutCause("dementia", Copula.Clayton(1e4)).LifeExpectancy(110).ShouldBeNear(table.LifeExpectancy(110), 1e-9);
    }

    [Fact]
    public void WithoutCause_UnknownOrEveryCause_IsRefused()
    {
        Tables.Wide.Invoking(table => table.WithoutCause("d")).Should().Throw<ArgumentException>().WithMessage("No cause \"d\". The data has: a, b, c.*");
        Tables.Wide.Invoking(table => table.WithoutCauses(["a", "b", "c"])).Should().Throw<ArgumentException>().WithMessage("Every cause*");
        Tables.Wide.Invoking(table => table.WithCauseMultiplied("a", -1)).Should().Throw<ArgumentOutOfRangeException>();
    }
}
