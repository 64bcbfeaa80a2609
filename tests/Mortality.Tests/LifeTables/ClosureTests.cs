using Mortality.IO;
using Mortality.Valuation;

namespace Mortality.Tests.LifeTables;

public class ClosureTests(ITestOutputHelper output)
{
    private static readonly MortalityData To85 = new SimulatedPopulation { Years = new(2000, 2002), Ages = AgeGrid.Abridged(85) }.Generate(1);

    [Fact]
    public void CloseWithKannisto_KeepsTheOpenGroupsRateAndAScenarioOnIt()
    {
        MortalityRates shocked = Scenario.Multiply("circulatory", 0.3).AtAges(85).Apply(To85.Rates);
        MortalityRates extreme = Scenario.MultiplyAll(20).AtAges(85).Apply(To85.Rates);
        foreach ((MortalityRates open, MortalityRates closed) in
            new[] { (To85.Rates, To85.CloseWithKannisto()), (shocked, shocked.CloseWithKannisto()), (extreme, extreme.CloseWithKannisto()) })
        {
            LifeTable table = closed.PeriodTable(2001);
            table.LifeExpectancy(85).ShouldBeNear(1 / open.Rate(85, 2001), 1e-13);
            table.LifetimeProbability("circulatory", 85).ShouldBeNear(open.Rate(85, 2001, "circulatory") / open.Rate(85, 2001), 1e-13);
            table.Rate(100).Should().BeGreaterThan(2 * table.Rate(85));
        }
    }

    [Fact]
    public void CloseWithKannisto_EmptyOpenGroupOrMissingYear_FollowsTheRemedy()
    {
        MortalityData gappy = MortalityData.Create(
            To85.Ages, To85.Years, To85.Causes, (age, year, cause) => year == 2001 ? null : age == 85 ? 0 : To85.Deaths(age, year, cause),
            (age, year) => To85.Exposure(age, year));
        gappy.Rates.PeriodTable(2000).Invoking(table => table.LifeExpectancy(0)).Should().Throw<InvalidOperationException>()
            .WithMessage("*PoolOldestAges*CloseWithKannisto*");
        foreach (MortalityRates mended in new[] { gappy.PoolOldestAges().Rates, gappy.CloseWithKannisto(), gappy.Rates.CloseWithKannisto() })
        {
            mended.PeriodTable(2000).IsComplete.Should().BeTrue();
            mended.HasRate(90, 2001).Should().BeFalse();
        }
    }

    [Fact]
    public void AddOpenGroup_ExtrapolatesAndWarns()
    {
        MortalityData extended = To85.SelectAges(0, 84).AddOpenGroup();
        extended.Rates.PeriodTable(2000).LifeExpectancy(65).ShouldBeNear(To85.Rates.PeriodTable(2000).LifeExpectancy(65), 0.03);
        extended.Warnings.Should().ContainSingle().Which.FirstAge.Should().Be(85);
        To85.AddOpenGroup().Should().BeSameAs(To85);
        To85.SelectAges(0, 59).CloseWithKannisto().Warnings.Should().ContainSingle().Which.FirstAge.Should().Be(60);
    }

    [Fact]
    public void LifeExpectancy_OfRates_IsThatOfThePeriodTable()
    {
        int[] ages = [0, 3, 65, 84, 85, 99];
        ages.Select(age => To85.Rates.LifeExpectancy(age, 2001)).ShouldBeNear(ages.Select(age => To85.Rates.PeriodTable(2001).LifeExpectancy(age)), 1e-14);
    }

    [Fact]
    public void Close_AddsOneCertainYear()
    {
        UltimateTable table = new UltimateTable("Open", 119, [0.4, 0.4]).Close();
        table.ToLifeTable().CurtateLifeExpectancy(119).ShouldBeNear(0.6 + 0.36, 1e-15);
        table.Notes.ToString().Should().EndWith("closed with q = 1 at age 121.");
        table.Warnings.Should().BeEmpty();
        table.Close().Should().BeSameAs(table);
        new UltimateTable("Working ages", 64, [0.01]).Close().ToRates(new(2020, 2020)).PeriodTable(2020).Warnings.Should().ContainSingle();
    }

    [Theory]
    [InlineData("t17.xml")]
    [InlineData("t2581.xml")]
    [InlineData("t3265.xml")]
    public void PublishedTables_GiveTheirOwnAnnuityFactors(string name)
    {
        StandardTable read = StandardTableFile.Read(RealData.File("xtbml/" + name));
        UltimateTable table = read as UltimateTable ?? ((SelectTable)read).ForIssueAge(60);

        // The annuity due backwards from 1 after the last age: a(x) = 1 + v p(x) a(x + 1).
        double expected = table.Ages.Where(group => group.Start >= 65).Reverse()
            .Aggregate(1.0, (next, group) => 1 + (1 - table.DeathProbability(group.Start)) * next / 1.03);
        double Annuity(MortalityRates rates, LifeTableConvention convention) =>
            new ValuationBasis(rates, YieldCurve.Flat(0.03)) { HoldLastYear = true, Convention = convention }.Value(LifeContract.Annuity(), 65).Benefits.Mean;
        foreach (LifeTableConvention convention in new[] { LifeTableConvention.ConstantForce, LifeTableConvention.UniformDeaths })
        {
            Annuity(table.Close().ToRates(new(2020, 2020)), convention).ShouldBeNear(expected, 1e-14);
            Annuity(table.ToRates(new(2020, 2020)).CloseWithKannisto(), convention).ShouldBeNear(expected, 1e-6);
        }
    }

    [Fact]
    public void SplitAges_Rates_KeepEachGroupsCentralRate()
    {
        MortalityRates split = To85.Rates.SplitAges();
        LifeTable table = split.PeriodTable(2001);
        foreach (AgeGroup group in To85.Ages.SkipLast(1))
        {
            int end = group.End!.Value;
            double rate = table.DeathProbability(group.Start, end, "neoplasms") / table.TemporaryLifeExpectancy(group.Start, end);
            rate.ShouldBeNear(To85.Rates.Rate(group.Start, 2001, "neoplasms"), 1e-13);
        }

        split.SplitAges().Should().BeSameAs(split);
    }

    [Fact]
    public void UnitedStatesMen_CloseAndSplitNearTheSingleAges()
    {
        MortalityData single = Panels.Read("usa-single-ages", Sex.Male).SelectYears(2019, 2019);
        MortalityData grouped = single.GroupAges(AgeGrid.Abridged(85));
        LifeTable table = grouped.Rates.CloseWithKannisto().SplitAges().PeriodTable(2019);
        table.LifeExpectancy(85).Should().BeApproximately(6.51, 0.005);

        // Single ages give 52.8 per 1,000 and groups 64.0. Splitting cannot see the noise of one age, but removes most of the gap.
        table.DeathProbability(80, 81).Should().BeApproximately(0.0528, (0.0640 - 0.0528) / 5);
    }

    /// <summary>Single ages are grouped to 85+, and the truth is looked for again. The errors are those in docs/life-tables.md.</summary>
    [Fact]
    public void Countries_ClosingIsNoWorseThanOpen_AndSplittingIsBetterThanGroups()
    {
        string[] countries = ["austria", "chile", "denmark", "germany", "hungary", "ireland", "lithuania", "netherlands", "poland", "slovenia", "spain", "sweden"];
        var errors = new List<(string Measure, double Open, double Closed, double Split)>();
        foreach ((string country, Sex sex) in countries.SelectMany(country => new[] { (country, Sex.Female), (country, Sex.Male) }))
        {
            MortalityData single = MortalityFile.Read(RealData.File($"countries/{country}-all.csv"), new ReadOptions { Sex = sex });
            single = single.SelectYears(single.Years.Last - 19, single.Years.Last);
            MortalityData grouped = single.GroupAges(AgeGrid.Abridged(85));
            MortalityRates closed = grouped.CloseWithKannisto(), split = closed.SplitAges();
            foreach (int year in single.Years.Where(year => single.Rates.HasRate(100, year) && single.Deaths(100, year) > 0))
            {
                LifeTable[] tables = [.. new[] { single.Rates, grouped.Rates, closed, split }.Select(rates => rates.PeriodTable(year))];
                void Add(string measure, Func<LifeTable, double> value)
                {
                    double Error(int i) => Math.Abs(value(tables[i]) / value(tables[0]) - 1);
                    errors.Add((measure, Error(1), Error(2), Error(3)));
                }

                Add("years from 65 to 85", table => table.TemporaryLifeExpectancy(65, 85));
                Array.ForEach([65, 85, 90, 95], age => Add(Invariant($"e{age}"), table => table.LifeExpectancy(age)));
                Array.ForEach([60, 70, 80, 84, 85, 95], age => Add(Invariant($"q{age}"), table => table.DeathProbability(age, age + 1)));
            }
        }

        errors.Where(row => row.Measure is "e65" or "e85").Should().OnlyContain(row => row.Closed <= row.Open + 1e-12);
        foreach (var rows in errors.GroupBy(row => row.Measure))
        {
            double open = rows.Average(row => row.Open), closed = rows.Average(row => row.Closed), split = rows.Average(row => row.Split);
            output.WriteLine(Invariant($"{rows.Key}: {open:P2} open, {closed:P2} closed, {split:P2} split too, over {rows.Count()} tables"));
            closed.Should().BeLessThanOrEqualTo(open + 1e-12, rows.Key);

            // On groups, e65 gains from two errors that offset: too few years below 85, and too many in the open group.
            if (rows.Key != "e65")
            {
                split.Should().BeLessThanOrEqualTo(closed + 1e-12, rows.Key);
            }
        }
    }
}
