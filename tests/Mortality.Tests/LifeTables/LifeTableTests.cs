using System.Globalization;
using CsCheck;
using MathNet.Numerics.Integration;

namespace Mortality.Tests.LifeTables;

public class LifeTableTests
{
    private static readonly AgeGrid Adult = AgeGrid.Open(Enumerable.Range(0, 14).Select(i => 20 + 5 * i));
    private static readonly double[] AdultRates = [.001, .0012, .0015, .002, .003, .004, .005, .007, .009, .015, .025, .045, .065, .09];

    private static readonly Gen<LifeTable> Tables = Gen.Select(
        Gen.Double[0.0001, 0.3].Array[5],
        Gen.Double[0.0001, 0.3].Array[5],
        Gen.OneOfConst(
            LifeTableConvention.ConstantForce, LifeTableConvention.UniformDeaths, LifeTableConvention.Chiang(0.1), LifeTableConvention.Chiang(0.8),
            LifeTableConvention.CoaleDemeny(Sex.Male), LifeTableConvention.HumanMortalityDatabase(Sex.Both)),
        (a, b, convention) => LifeTable.FromCauseRates(AgeGrid.Abridged(15), [("a", a), ("b", b)], convention));

    [Theory]
    [InlineData("usa-21-causes", 2018, 1_380_735.86, 81.468519, 20.960266)]
    [InlineData("usa-single-ages", 2019, 1_380_065, 81.500880, 20.911520)]
    [InlineData("australia", 2011, 71_601, 84.603283, 22.392764)]
    public void LifeExpectancy_RealPanels(string panel, int year, double deaths, double atBirth, double at65)
    {
        MortalityData data = Panels.Read(panel, Sex.Female);
        data.TotalDeaths(year).Should().BeApproximately(deaths, 0.005);
        data.Rates.PeriodTable(year).LifeExpectancy(0).Should().BeApproximately(atBirth, 5e-7);
        data.Rates.PeriodTable(year).LifeExpectancy(65).Should().BeApproximately(at65, 5e-7);
    }

    [Fact]
    public void HumanMortalityDatabase_MatchesAll206FrenchTables()
    {
        string[][][] years = [.. File.ReadLines(RealData.File("hmd/FRATNP.fltper_1x1.txt")).Skip(3)
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)).Chunk(111)];
        years.Should().HaveCount(206);
        foreach (string[][] rows in years)
        {
            double[] rates = [.. rows.Select(row => double.Parse(row[2], CultureInfo.InvariantCulture))];
            LifeTable.FromRates(AgeGrid.SingleYears(0, 110, open: true), rates, LifeTableConvention.HumanMortalityDatabase(Sex.Female))
                .LifeExpectancy(0).Should().BeApproximately(double.Parse(rows[0][9], CultureInfo.InvariantCulture), 0.01, rows[0][0]);
        }
    }

    [Fact]
    public void LifeExpectancy_GridNotFromZero() => LifeTable.FromRates(Adult, AdultRates).LifeExpectancy(20).Should().BeApproximately(60.4184285486, 1e-10);

    [Fact]
    public void HighRate_NeverGivesProbabilityAboveOne()
    {
        AgeGrid ages = AgeGrid.Closed([95], 100);
        LifeTable.FromRates(ages, [0.604515543]).DeathProbability(95, 100).Should().BeApproximately(0.951324415, 1e-9);
        LifeTable chiang = LifeTable.FromRates(ages, [0.604515543], LifeTableConvention.Chiang(0.5));
        chiang.DeathProbability(95, 100).Should().BeApproximately(0.951324415, 1e-9);
        chiang.Notes.Should().ContainSingle().Which.Should().Contain("95-99");
    }

    [Fact]
    public void NoDeaths_EveryoneLivesTheWholeGroup()
    {
        foreach (LifeTableConvention convention in new[] { LifeTableConvention.ConstantForce, LifeTableConvention.Chiang(0.3) })
        {
            LifeTable table = LifeTable.FromRates(AgeGrid.Open([5, 10, 15]), [0.01, 0, 0.5], convention);
            table.DeathProbability(10, 15).Should().Be(0);
            table.YearsLived(10).Should().Be(5 * table.Survivors(10));
            table.LifeExpectancy(15).Should().Be(2);
        }
    }

    [Fact]
    public void Survival_FractionalAges()
    {
        AgeGrid ages = AgeGrid.Closed([60], 61);
        LifeTable.FromProbabilities(ages, [0.4], LifeTableConvention.UniformDeaths).Survival(60.25, 60.75).ShouldBeNear(7.0 / 9, 1e-15);
        LifeTable.FromProbabilities(ages, [0.4]).Survival(60.25, 60.75).ShouldBeNear(Math.Sqrt(0.6), 1e-15);
    }

    [Theory]
    [InlineData(Sex.Male, 0.05, 0.045 + 2.684 * 0.05, 1.651 - 2.816 * 0.05, 0.02832 + 3.26021 * 0.05)]
    [InlineData(Sex.Male, 0.2, 0.330, 1.352, 0.29915)]
    [InlineData(Sex.Male, 0.01, 0.045 + 2.684 * 0.01, 1.651 - 2.816 * 0.01, 0.14929 - 1.99545 * 0.01)]
    [InlineData(Sex.Female, 0.01, 0.053 + 2.8 * 0.01, 1.522 - 1.518 * 0.01, 0.14903 - 2.05527 * 0.01)]
    [InlineData(Sex.Female, 0.2, 0.350, 1.361, 0.31411)]
    public void InfantConventions_FollowTheirFormulas(Sex sex, double m0, double a0, double years1To4, double hmdA0)
    {
        double[] rates = [m0, 0.02, 0.1];
        LifeTable table = LifeTable.FromRates(AgeGrid.Abridged(5), rates, LifeTableConvention.CoaleDemeny(sex));
        table.DeathProbability(0, 1).ShouldBeNear(m0 / (1 + (1 - a0) * m0), 1e-14);
        table.YearsLived(1).ShouldBeNear(4 * table.Survivors(5) + years1To4 * table.DeathDensity(1), 1e-14);
        LifeTable.FromRates(AgeGrid.Abridged(5), rates, LifeTableConvention.HumanMortalityDatabase(sex))
            .DeathProbability(0, 1).ShouldBeNear(m0 / (1 + (1 - hmdA0) * m0), 1e-14);
    }

    [Fact]
    public void Expectancies_AreTheIntegralAndTheSumOfSurvival() => Gen.Select(Tables, Gen.Double[0, 14]).ForAll(pair =>
    {
        (LifeTable table, double age) = pair;
        double closed = table.Ages.Where(group => group.End > age)
            .Sum(group => GaussLegendreRule.Integrate(x => table.Survival(age, x), Math.Max(age, group.Start), group.End.Value, 32));
        double open = table.Survival(age, 15) / table.Rate(15);
        table.LifeExpectancy(age).ShouldBeNear(closed + open, 1e-12);
        if (table.Rate(15) > 0.05)
        {
            table.CurtateLifeExpectancy(age).ShouldBeNear(Enumerable.Range(1, 800).Sum(k => table.Survival(age, age + k)), 1e-12);
        }

        (table.LifetimeProbability("a", age) + table.LifetimeProbability("b", age)).ShouldBeNear(1, 1e-14);
        table.Ages.Sum(group => table.DeathDensity(group.Start, "a")).ShouldBeNear(table.LifetimeProbability("a"), 1e-13);
    });

    [Fact]
    public void RatesProbabilitiesAndSurvivors_GiveTheSameTable() => Tables.Where(table => table.Notes.Count == 0).ForAll(table =>
    {
        double[] q = [.. table.Ages.Select(group => table.DeathProbability(group.Start, group.Start + group.Width))];
        double[] l = [.. table.Ages.Select(group => 1e5 * table.Survivors(group.Start))];
        LifeTable.FromProbabilities(table.Ages, q, table.Convention, table.Rate(15)).LifeExpectancy(0).ShouldBeNear(table.LifeExpectancy(0), 1e-12);
        LifeTable.FromSurvivors(table.Ages, l, table.Convention, table.Rate(15)).LifeExpectancy(0).ShouldBeNear(table.LifeExpectancy(0), 1e-12);
    });

    [Fact]
    public void FinalProbabilityOfOne_CompletesAClosedTable()
    {
        LifeTable table = LifeTable.FromSurvivors(AgeGrid.SingleYears(0, 3, open: false), [4, 3, 2, 1, 0], LifeTableConvention.UniformDeaths);
        table.LifeExpectancy(0).ShouldBeNear(2, 1e-15);
        table.CurtateLifeExpectancy(0).ShouldBeNear(1.5, 1e-15);
        table.LifeExpectancy(3.5).ShouldBeNear(0.25, 1e-15);
        table.Survival(1, 50).Should().Be(0);
        LifeTable.FromProbabilities(AgeGrid.Closed([0], 1), [1]).Notes.Should().ContainSingle();
    }

    [Fact]
    public void LifeExpectancy_WhereSurvivorsUnderflow() => LifeTable.FromRates(AgeGrid.Open([0, 100]), [9, 0.25]).LifeExpectancy(100).Should().Be(4);

    [Fact]
    public void IncompleteTable_RefusesWholeOfLife()
    {
        LifeTable closed = LifeTable.FromRates(AgeGrid.Closed([40], 45), [0.01]);
        closed.TemporaryLifeExpectancy(40, 45).ShouldBeNear((1 - Math.Exp(-0.05)) / 0.01, 1e-14);
        closed.Invoking(t => t.LifeExpectancy(40)).Should().Throw<InvalidOperationException>().WithMessage("*ends at age 45*");
        closed.Invoking(t => t.Survival(40, 46)).Should().Throw<InvalidOperationException>();
        LifeTable.FromRates(AgeGrid.Open([90]), [0]).Invoking(t => t.LifeExpectancy(90)).Should().Throw<InvalidOperationException>().WithMessage("*90+*");
    }

    [Fact]
    public void BadColumns_NameTheAge()
    {
        AgeGrid ages = AgeGrid.Closed([60, 61], 62);
        FluentActions.Invoking(() => LifeTable.FromCauseProbabilities(ages, [("a", [0.1, 0.6]), ("b", [0.2, 0.5])])).Should().Throw<ArgumentException>().WithMessage("*age 61 is 1.1*");
        FluentActions.Invoking(() => LifeTable.FromRates(ages, [0.1, double.NaN])).Should().Throw<ArgumentException>().WithMessage("*age 61*NaN*");
        FluentActions.Invoking(() => LifeTable.FromSurvivors(ages, [10, 11, 3])).Should().Throw<ArgumentException>().WithMessage("*age 61 is 11*");
        FluentActions.Invoking(() => LifeTable.FromProbabilities(AgeGrid.Open([60]), [1])).Should().Throw<ArgumentException>().WithMessage("*openRate*");
    }

    [Fact]
    public void CohortTable_FollowsTheDiagonal()
    {
        MortalityRates rates = MortalityRates.Create(AgeGrid.Open([60, 62]), new(2000, 2003), ["all"], (age, year, _) => age / 1000.0 + (year - 2000) / 100.0);
        LifeTable table = rates.CohortTable(age: 60, year: 2000);
        table.Survival(60, 65).ShouldBeNear(Math.Exp(-(0.06 + 0.07 + 0.082 + 0.092 + 0.092)), 1e-15);
        rates.CohortTable(60, 2003).IsComplete.Should().BeFalse();
        rates.CohortTable(60, 2003, holdLastYear: true).LifeExpectancy(60).ShouldBeNear(rates.PeriodTable(2003).LifeExpectancy(60), 1e-14);
    }
}
