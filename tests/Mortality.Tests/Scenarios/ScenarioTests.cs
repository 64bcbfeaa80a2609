using Mortality.CompetingRisks;
using Mortality.Tests.CompetingRisks;

namespace Mortality.Tests.Scenarios;

public class ScenarioTests
{
    private static readonly MortalityRates Rates = Tables.Rates;

    [Fact]
    public void Apply_Timing_GivesTheStatedFactors()
    {
        Factors(Scenario.Multiply("a", 2)).ShouldBeNear([2, 2, 2, 2, 2, 2], 1e-15);
        Factors(Scenario.Cure("a")).ShouldBeNear([0.8, 0.6, 0.4, 0.2, 0, 0], 1e-15);
        Factors(Scenario.Multiply("a", 2).StartingIn(2021).PhasedInOver(2).Lasting(3)).ShouldBeNear([1, 1.5, 2, 2, 1, 1], 1e-15);
        Factors(Scenario.Multiply("a", 2).StartingIn(2018).PhasedInOver(4).Lasting(5)).ShouldBeNear([1.75, 2, 2, 1, 1, 1], 1e-15);
        Factors(Scenario.ChangeTrend("a", -0.1).StartingIn(2022).Lasting(2)).ShouldBeNear([1, 1, 0.9, 0.81, 0.81, 0.81], 1e-15);
        Factors(Scenario.Add("a", 0.01).Lasting(2).Then(Scenario.MultiplyAll(2).StartingIn(2021))).ShouldBeNear([1.5, 3, 2, 2, 2, 2], 1e-15);

        MortalityRates delayed = Scenario.DelayedOnset("a").Apply(Rates);
        new[] { 2020, 2034, 2049 }.Select(year => delayed.Rate(70, year, "a") / 0.02).ShouldBeNear([1 - 2.0 / 45, 1.0 / 3, 1.0 / 3], 1e-15);
    }

    [Fact]
    public void Apply_TouchesOnlyItsCauseAndAges_AndKeepsMissingRates()
    {
        MortalityRates holed = MortalityRates.Create(
            Rates.Ages, Rates.Years, Rates.Causes, (age, year, cause) => (age, year) == (70, 2022) ? null : Rates.Rate(age, year, cause));
        MortalityRates shocked = Scenario.Eliminate("A").AtAges(70, 79).Apply(holed);
        new[] { 60, 70, 80 }.Select(age => shocked.Rate(age, 2020, "a")).Should().Equal(0.01, 0, 0.06);
        shocked.Rate(70, 2020, "b").Should().Be(0.01);
        shocked.HasRate(70, 2022, "a").Should().BeFalse();
    }

    [Fact]
    public void MultiplyOdds_HasOneCommonDenominator()
    {
        var ages = AgeGrid.Closed([40], 45);
        LifeTable table = LifeTable.FromCauseProbabilities(ages, [("a", [0.1]), ("b", [0.2]), ("c", [0.05])], LifeTableConvention.UniformDeaths);
        var rates = MortalityRates.Create(ages, new(2020, 2020), table.Causes, (age, _, cause) => table.Rate(age, cause));
        (Scenario Scenario, double[] Weights)[] cases =
        [
            (Scenario.ClimateChange("a", "b"), [0.16, 0.35, 0.05]),
            (Scenario.SolvencyMortalityOnOdds, [0.115, 0.23, 0.0575]),
            (Scenario.SolvencyLongevityOnOdds, [0.08, 0.16, 0.04]),
            (Scenario.Pandemic("a", age: 42), [0.1015, 0.2, 0.05]),
            (Scenario.Explosion("a", "c"), [0.1015, 0.2, 0.0515]),
            (Scenario.DrugResistance("a", null, "b", null, "c"), [0.18, 0.3, 0.07]),
            (Scenario.MultiplyOdds("a", 0).Then(Scenario.Pandemic("b")), [0, 0.2 + 0.0015 * 0.9, 0.05]),
        ];
        foreach ((Scenario scenario, double[] weights) in cases)
        {
            double[] expected = Array.ConvertAll(weights, weight => weight / (0.65 + weights.Sum()));
            foreach (LifeTable shocked in new[] { scenario.Apply(table), scenario.Apply(rates, convention: table.Convention).PeriodTable(2020, table.Convention) })
            {
                table.Causes.Select(cause => shocked.DeathProbability(40, 45, cause)).ShouldBeNear(expected, 1e-13, scenario.Name);
                shocked.TemporaryLifeExpectancy(40, 45).ShouldBeNear(5 * (1 - expected.Sum() / 2), 1e-13, scenario.Name);
            }
        }
    }

    [Fact]
    public void MultiplyOdds_OpenGroupAndEmptyCause_HaveTheStatedTreatment()
    {
        Scenario.MultiplyAllOdds(2).Apply(Rates).Rate(80, 2020).ShouldBeNear(Math.Log(1 + 2 * (Math.Exp(0.13) - 1)), 1e-14);
        Scenario.Pandemic("b", 50).Apply(Tables.Sparse).DeathProbability(50, 55, "b").ShouldBeNear(0.0015 / 1.0015, 1e-14);
    }

    [Theory]
    [InlineData(64)]
    [InlineData(85)]
    [InlineData(125)]
    public void SolvencyCatastrophe_AddsToTheFirstYearsProbabilityAlone(int age)
    {
        foreach (LifeTableConvention convention in new[] { LifeTableConvention.ConstantForce, LifeTableConvention.UniformDeaths })
        {
            LifeTable before = Rates.CohortTable(age, 2049, convention, holdLastYear: true);
            LifeTable after = Scenario.SolvencyCatastrophe.CohortTable(Rates, age, 2049, Copula.Clayton(4), convention, holdLastYear: true);
            after.DeathProbability(age, age + 1).ShouldBeNear(before.DeathProbability(age, age + 1) + 0.0015, 1e-13);
            after.LifeExpectancy(age + 1).ShouldBeNear(before.LifeExpectancy(age + 1), 1e-13);
        }

        MortalityRates shocked = Scenario.SolvencyCatastrophe.Apply(Rates);
        Math.Exp(-shocked.Rate(age, 2020)).ShouldBeNear(Math.Exp(-Rates.Rate(age, 2020)) - 0.0015, 1e-15);
        shocked.Rate(age, 2021).Should().Be(Rates.Rate(age, 2021));
    }

    [Fact]
    public void SolvencyStresses_AreTheSameUnderEveryCopula()
    {
        Scenario.SolvencyMortalityOnRates.Apply(Rates, Copula.Gumbel(3)).Rate(70, 2030, "b").ShouldBeNear(0.0115, 1e-15);
        Scenario.SolvencyLongevityOnRates.CohortTable(Rates, 65, 2020, Copula.Clayton(4)).Rate(75).ShouldBeNear(0.8 * 0.038, 1e-15);
    }

    [Fact]
    public void CohortTable_Independence_EqualsTheCohortOfTheShockedRates()
    {
        Scenario scenario = Scenario.Cure("b").Then(Scenario.ChangeTrend("a", 0.01).AtAges(70)).Then(Scenario.Add("c", 0.01).StartingIn(2025).Lasting(3));
        scenario.CohortTable(Rates, 62, 2020).Survivors(91).ShouldBeNear(scenario.Apply(Rates).CohortTable(62, 2020).Survivors(91), 1e-14);
    }

    [Fact]
    public void CohortTable_Clayton_MatchesADirectRecursion()
    {
        LifeTable central = Rates.CohortTable(65, 2025);
        LifeTable shocked = Scenario.Cure("b").Then(Scenario.Add("c", 0.02).Lasting(2)).CohortTable(Rates, 65, 2025, Copula.Clayton(2));
        double[] powers = [1, 1, 1], net = [0, 0, 0];
        for (int k = 0; k < 24; k++)
        {
            double growth = Math.Pow(central.Survivors(66 + k), -2) - Math.Pow(central.Survivors(65 + k), -2);
            for (int c = 0; c < 3; c++)
            {
                double step = growth * central.Rate(65 + k, central.Causes[c]) / central.Rate(65 + k);
                net[c] += Math.Log(1 + step / powers[c]) / 2 * (c == 1 ? Math.Max(0, 1 - (k + 1) / 5.0) : 1) + (c == 2 && k < 2 ? 0.02 : 0);
                powers[c] += step;
            }

            shocked.Survivors(66 + k).ShouldBeNear(Math.Pow(net.Sum(hazard => Math.Exp(2 * hazard)) - 2, -0.5), 1e-12);
        }
    }

    [Fact]
    public void Apply_Copula_RunsAlongEachPeriod()
    {
        MortalityRates shocked = Scenario.Eliminate("b").StartingIn(2030).Apply(Rates.SelectYears(2029, 2030), Copula.Frank(4));
        LifeTable expected = Tables.Wide.WithoutCause("b", Copula.Frank(4));
        shocked.Rate(70, 2029).Should().Be(Rates.Rate(70, 2029));
        shocked.PeriodTable(2030).Survivors(80).ShouldBeNear(expected.Survivors(80), 1e-13);
        shocked.PeriodTable(2030).LifeExpectancy(80).ShouldBeNear(expected.LifeExpectancy(80), 1e-10);
        Scenario.ClimateChange("a", "b").Apply(Tables.Wide, Copula.Clayton(1e-12)).LifeExpectancy(60)
            .ShouldBeNear(Scenario.ClimateChange("a", "b").Apply(Tables.Wide).LifeExpectancy(60), 1e-10);
    }

    [Fact]
    public void Apply_ScenarioThatDoesNotFit_IsRefused()
    {
        Scenario half = Scenario.Multiply("a", 0.5);
        (Scenario Scenario, string Message)[] cases =
        [
            (Scenario.Multiply("d", 1), "No cause \"d\"*"),
            (half.StartingIn(2050), "*would change nothing: the years are 2020-2049*"),
            (half.Then(half.StartingIn(2015).Lasting(5)), "*would change nothing*"),
            (half.AtAges(20, 59), "*would change nothing: the ages are 60-69, 70-79, 80+*"),
            (half.AtAges(65), "*only part of the age group 60-69*"),
            (half.AtAges(60, 100), "*only part of the age group 80+*"),
            (Scenario.Cure("a").Then(Scenario.Eliminate("b")).Then(Scenario.MultiplyOdds("c", 0)), "Every cause would be removed*"),
        ];
        Assert.All(cases, item => item.Scenario.Invoking(scenario => scenario.Apply(Rates)).Should().Throw<ArgumentException>().WithMessage(item.Message));
        Scenario.Cure("a").Invoking(scenario => scenario.Apply(Tables.Wide)).Should().Throw<ArgumentException>().WithMessage("*has no years*");
        Scenario.Cure("a").Invoking(scenario => scenario.PhasedInOver(3)).Should().Throw<InvalidOperationException>().WithMessage("*already has*");
        Scenario.AddToDeathProbability(0.9).Invoking(scenario => scenario.Apply(Rates)).Should().Throw<InvalidOperationException>().WithMessage("*would pass 1*");
        half.StartingIn(2050).Invoking(scenario => scenario.CohortTable(Rates, 60, 2020)).Should().Throw<ArgumentException>();
        half.AtAges(60, 69).CohortTable(Rates, 75, 2020).Notes.Should().ContainMatch("The cohort never meets*a x 0.5 at ages 60-69*");
    }

    [Fact]
    public void Name_DescribesEachPart() =>
        Scenario.Multiply("a", 0.5).AtAges(65).Then(Scenario.ChangeTrend("b", -0.02).Lasting(10)).StartingIn(2030).Name
            .Should().Be("(a x 0.5 at ages 65+; b -2% a year for 10 years) from 2030");

    private static IEnumerable<double> Factors(Scenario scenario)
    {
        MortalityRates shocked = scenario.Apply(Rates);
        return Enumerable.Range(2020, 6).Select(year => shocked.Rate(70, year, "a") / 0.02);
    }
}
