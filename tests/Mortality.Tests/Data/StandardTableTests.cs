namespace Mortality.Tests.Data;

public class StandardTableTests
{
    private static readonly UltimateTable Table = new("Invented", 60, [0.1, 0.2, 0.5, 1, 1]);

    private static readonly SelectTable Select = new("Invented select", 58, 60, 2, (age, year) => (age, year) == (58, 1) ? null : age / 1000.0 + year / 100.0, Table);

    [Fact]
    public void ToLifeTable_AndToRates_AgreeWithTheProbabilities()
    {
        double expectancy = 0.1 / -Math.Log(0.9) + 0.9 * 0.2 / -Math.Log(0.8) + 0.72 * 0.5 / Math.Log(2) + 0.36 * 0.5;
        foreach (LifeTable table in new[] { Table.ToLifeTable(), Table.ToRates(new(2020, 2021)).PeriodTable(2021) })
        {
            table.Survival(60, 63).ShouldBeNear(0.36, 1e-14);
            table.LifeExpectancy(60).ShouldBeNear(expectancy, 1e-14);
        }

        Table.ToLifeTable(LifeTableConvention.UniformDeaths).LifeExpectancy(60).ShouldBeNear(0.5 + 0.9 + 0.72 + 0.36, 1e-14);
        new UltimateTable("Short", 0, [0.1]).ToRates(new(2020, 2020)).Ages.IsOpen.Should().BeFalse();
    }

    [Fact]
    public void ForIssueAge_IsSelectThenUltimate()
    {
        UltimateTable path = Select.ForIssueAge(59);
        path.Ages.Select(group => path.DeathProbability(group.Start)).ShouldBeNear([0.069, 0.079, 0.2, 0.5, 1], 1e-15);
        (path.Ages.Start, Select.DeathProbability(60, 3), Select.HasProbability(60, 6)).Should().Be((59, 0.5, false));
        Select.ForIssueAge(58).Ages.Start.Should().Be(59);
        Select.ForIssueAge(58).ToString().Should().Contain("no probabilities before age 59");
        Select.Invoking(table => table.DeathProbability(58, 1)).Should().Throw<MissingDataException>();
        Select.ToString().Should().Contain("year 3").And.Contain("0.069");
    }

    [Fact]
    public void Improve_CompoundsAndKeepsTheClosingAge()
    {
        var scale = new ImprovementScale("Flat", 60, [0.01, 0.02]);
        UltimateTable improved = Table.Improve(scale, baseYear: 2012, year: 2014);
        improved.Ages.Select(group => improved.DeathProbability(group.Start)).ShouldBeNear([0.09801, 0.2 * 0.9604, 0.5 * 0.9604, 1, 1], 1e-15);
        improved.Notes.Should().ContainSingle().Which.Should().Contain("nearest age");
        scale.Factor(60, 2014, 2012).ShouldBeNear(1 / 0.9801, 1e-15);
        scale.ToString().Should().Contain("0.02");
    }

    [Fact]
    public void ToRates_GivesTheGenerationalTable()
    {
        var scale = new ImprovementScale("By year", 0, 120, new(2021, 2022), (_, year) => year == 2021 ? 0.1 : 0.2);
        scale.Factor(60, 2020, 2023).ShouldBeNear(0.9 * 0.8 * 0.8, 1e-15);
        Table.ToRates(new(2020, 2030), scale, baseYear: 2020).CohortTable(60, 2020).Survival(60, 63).ShouldBeNear(0.9 * (1 - 0.18) * (1 - 0.36), 1e-14);
        scale.Invoking(s => s.Factor(60, 2019, 2021)).Should().Throw<ArgumentException>().WithMessage("No year 2020*");
    }

    [Fact]
    public void BadInput_IsNamed()
    {
        static void Refused(Func<object> call, string message) => call.Should().Throw<ArgumentException>().WithMessage(message);
        Refused(() => new UltimateTable("T", 60, [0.1, 2.5]), "The death probability at age 61 is 2.5*");
        Refused(() => new UltimateTable("T", 60, []), "*no probabilities*");
        Refused(() => new ImprovementScale("S", 60, [1.5]), "The improvement at age 60 is 1.5*0.015*");
        Refused(() => Select.DeathProbability(59, 0), "policyYear is 0*");
        Refused(() => Table.Improve(new("Worse", 0, [-0.5]), 2020, 2022), "The death probability at age 62 is 1.125*");
        new SelectTable("Gap", 50, 50, 2, (_, _) => 0.01, Table).Invoking(table => table.ForIssueAge(50))
            .Should().Throw<MissingDataException>().WithMessage("*gap at issue age 50, policy year 3*");
    }
}
