using Mortality.CompetingRisks;

namespace Mortality.Tests.Data;

public class WarningTests
{
    private static readonly MortalityWarning Guess = new("The exposure is a guess.") { FirstAge = 80, LastAge = 84, FirstYear = 2020 };

    private static readonly MortalityData Data = MortalityData.Create(
        AgeGrid.Open([60, 65, 70, 75, 80, 85, 90]), new(2000, 2030), ["a", "b"],
        (age, _, _) => 5 * Math.Exp(0.1 * (age - 60)), (_, _) => 1000, new() { Notes = [Guess.ToNote(11)] });

    [Fact]
    public void Selections_KeepAWarningOnlyWhereItBears()
    {
        Data.Rates.Warnings.Should().Equal(Guess);
        Data.SelectAges(60, 79).Warnings.Should().BeEmpty();
        Data.SelectYears(2000, 2019).Rates.Warnings.Should().BeEmpty();
        Data.Rates.SelectAges(85, 90).Warnings.Should().BeEmpty();
        Data.Rates.SelectYears(2020, 2020).Warnings.Should().Equal(Guess);
        Data.GroupAges(AgeGrid.Open([60, 70])).Rates.CohortTable(95, 2025).Warnings.Should().ContainSingle();
    }

    [Fact]
    public void CohortTable_MeetsAWarningAtItsOwnAges()
    {
        LifeTable table = Data.Rates.CohortTable(62, 2000);
        table.Warnings.Should().Equal(Guess with { FirstAge = 82 });
        table.WarningsBetween(62, 82).Should().BeEmpty();
        table.WarningsBetween(62, 82.5).Should().ContainSingle();
        Data.Rates.CohortTable(65, 2000).Warnings.Should().BeEmpty();
        Data.Rates.CohortTable(60, 2030, holdLastYear: true).Warnings.Should().ContainSingle();
    }

    [Fact]
    public void EveryDerivation_PassesAWarningOnOnce()
    {
        MortalityRates rates = Data.Rates;
        LifeTable table = rates.PeriodTable(2025);
        var copula = Copula.Clayton(1);
        IReadOnlyList<MortalityWarning>[] lists =
        [
            rates.WithWarnings(Guess).Warnings,
            Data.WithWarnings(Guess).Warnings,
            rates.SelectYears(2000, 2024).FollowedBy(rates.SelectYears(2025, 2030)).Warnings,
            Scenario.Multiply("a", 0.5).Apply(rates).Warnings,
            Scenario.SolvencyMortality.Apply(rates).Warnings,
            Scenario.Eliminate("a").Apply(rates.SelectYears(2025, 2025), copula).Warnings,
            Scenario.Eliminate("a").CohortTable(rates, 70, 2015, copula).Warnings,
            Data.CloseWithKannisto().SelectAges(100, 110).Warnings,
            rates.CloseWithKannisto().Warnings,
            Data.SplitAges().Warnings,
            table.SplitAges().Warnings,
            table.WithoutCause("a", copula).Warnings,
            table.ToNet(copula).ToCrude().Warnings,
            table.DecomposeChangeTo(rates.PeriodTable(2026)).Warnings,
            Data.ChiangTable(2025).Warnings,
        ];
        lists.Should().AllSatisfy(list => list.ToString().Should().Be(Guess.Text));
        table.WithoutCause("a").Notes.Should().Equal(Guess.Text);
        table.ToString().Should().EndWith("Warning: The exposure is a guess.");
    }

    [Fact]
    public void FollowedBy_KeepsAForecastsWarningOffThePast()
    {
        MortalityRates future = Data.Rates.SelectYears(2010, 2015).WithWarnings(new MortalityWarning("It runs away."));
        MortalityRates joined = Data.Rates.SelectYears(2000, 2009).FollowedBy(future);
        joined.PeriodTable(2009).Warnings.Should().BeEmpty();
        joined.PeriodTable(2010).Warnings.Should().ContainSingle();
    }
}
