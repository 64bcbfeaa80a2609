using Mortality.CompetingRisks;
using Mortality.Valuation;

namespace Mortality.Tests.LifeTables;

public class CertainDeathTests
{
    private static readonly LifeTableConvention[] Conventions =
    [
        LifeTableConvention.ConstantForce, LifeTableConvention.UniformDeaths, LifeTableConvention.Chiang(0.3),
        LifeTableConvention.HumanMortalityDatabase(Sex.Male), LifeTableConvention.CoaleDemeny(Sex.Female),
    ];

    private static readonly UltimateTable Table = new("Short", 0, [0.05, 0.4, 0.9, 0.95, 1]);

    private static readonly MortalityRates Rates = Table.ToRates(new(2020, 2030));

    [Fact]
    public void ToRates_KeepsTheTablesProbabilitiesUnderEveryConvention()
    {
        Rates.FinalAge.Should().Be(4);
        foreach (LifeTableConvention convention in Conventions)
        {
            MortalityRates joined = Rates.SelectYears(2020, 2021).FollowedBy(Rates.SelectYears(2022, 2030));
            foreach (LifeTable table in new[] { joined.PeriodTable(2020, convention), joined.CohortTable(0, 2020, convention) })
            {
                Probabilities(table).ShouldBeNear([0.05, 0.4, 0.9, 0.95, 1], 1e-15);
                table.Survival(3, 5).Should().Be(0);
                table.LifeExpectancy(0.5).ShouldBeNear(Table.ToLifeTable(convention).LifeExpectancy(0.5), 1e-14);
            }

            Rates.CohortTable(7, 2020, convention).Survival(7, 8).Should().Be(0);
        }
    }

    [Fact]
    public void AnnuityDue_StopsAtTheFinalAge()
    {
        MortalityRates rates = new UltimateTable("Two ages", 60, [0.5, 1]).ToRates(new(2020, 2020));
        foreach (LifeTableConvention convention in Conventions)
        {
            var basis = new ValuationBasis(rates, YieldCurve.Flat(0)) { HoldLastYear = true, Convention = convention };
            basis.Value(LifeContract.Annuity(1), 60).Benefits.Mean.ShouldBeNear(1.5, 1e-15);
        }
    }

    [Fact]
    public void SolvencyShocks_ActOnTheProbabilityUpToOne()
    {
        (Scenario Scenario, double[] Expected)[] cases =
        [
            (Scenario.SolvencyMortality, [0.0575, 0.46, 1, 1, 1]),
            (Scenario.SolvencyLongevity, [0.04, 0.32, 0.72, 0.76, 1]),
            (Scenario.SolvencyMortalityOnRates, [.. new[] { 0.95, 0.6, 0.1, 0.05, 0 }.Select(p => 1 - Math.Pow(p, 1.15))]),
        ];
        foreach (LifeTableConvention convention in Conventions)
        {
            foreach ((Scenario scenario, double[] expected) in cases)
            {
                Probabilities(scenario.CohortTable(Rates, 0, 2020, convention: convention)).ShouldBeNear(expected, 1e-13);
                Probabilities(scenario.Apply(Rates, convention: convention).PeriodTable(2025, convention)).ShouldBeNear(expected, 1e-13);
            }
        }
    }

    [Fact]
    public void SolvencyMortality_CanEndAnOpenGroup()
    {
        var rates = MortalityRates.Create(AgeGrid.Open([100, 105]), new(2020, 2020), ["a", "b"], (age, _, _) => age == 100 ? 0.3 : 1.5);
        LifeTable table = rates.PeriodTable(2020);
        LifeTable[] shocked =
        [
            Scenario.SolvencyMortality.Apply(table),
            Scenario.SolvencyMortality.Apply(rates).PeriodTable(2020),
            Scenario.SolvencyMortality.Apply(table.WithCauseMultiplied("a", 1.1, Copula.Clayton(1))),
        ];
        foreach (LifeTable after in shocked)
        {
            after.Survival(105, 106).Should().Be(0);
            after.LifeExpectancy(105).ShouldBeNear(0.5, 1e-14);
        }

        shocked[0].DeathProbability(100, 101).ShouldBeNear(1.15 * (1 - Math.Exp(-0.6)), 1e-14);
    }

    private static IEnumerable<double> Probabilities(LifeTable table) => table.Ages.Select(group => table.DeathProbability(group.Start, group.Start + 1));
}
