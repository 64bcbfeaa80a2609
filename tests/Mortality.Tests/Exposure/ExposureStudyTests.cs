using Mortality.Exposure;

namespace Mortality.Tests.Exposure;

public class ExposureStudyTests
{
    private static readonly ExposureStudy Study = new(start: new DateOnly(2015, 1, 1), end: new DateOnly(2020, 1, 1));

    [Fact]
    public void Tabulate_TwoLivesByHand()
    {
        MortalityData experience = Study.Tabulate([
            new LifeRecord(birth: new(1950, 3, 1), entry: new(2010, 1, 1), exit: new DateOnly(2017, 6, 9), cause: "neoplasms"),
            new LifeRecord(birth: new(1961, 7, 4), entry: new(2016, 5, 1), exit: null, cause: null)]);

        experience.Years.Should().Equal(2015, 2016, 2017, 2018, 2019);
        experience.Exposure(64, 2015).Should().Be(59 / 365.0);
        experience.Exposure(65, 2016).Should().Be(60 / 366.0);
        experience.Exposure(67, 2017).Should().Be(100 / 365.0);
        experience.Exposure(54, 2016).Should().Be(64 / 366.0);
        experience.Deaths(67, 2017, "neoplasms").Should().Be(1);
        experience.MissingCells.Should().Be(0);
        (experience.Deaths(20, 2019), experience.Exposure(20, 2019)).Should().Be((0, 0));
    }

    [Fact]
    public void Tabulate_TenInfantsOfTheLecture()
    {
        (int Year, int Month, int? MonthsLived)[] infants =
            [(2008, 8, null), (2008, 9, null), (2008, 12, 2), (2009, 1, null), (2009, 2, null), (2009, 3, 9), (2009, 6, null), (2009, 7, null), (2009, 9, null), (2009, 11, 1)];
        Experience experience = new ExposureStudy(new(2008, 1, 1), new(2011, 1, 1)) { DayCount = DayCount.EqualMonths }.Run(
            from infant in infants
            let birth = new DateOnly(infant.Year, infant.Month, 1)
            select new LifeRecord(birth, birth, birth.AddMonths(infant.MonthsLived ?? 12), infant.MonthsLived is null ? null : "all"));

        experience.CentralExposure(0).ShouldBeNear(8, 1e-15);
        experience.Force(0).Value.ShouldBeNear(0.375, 1e-15);
        experience.Force(0).ToProbability().Value.Should().BeApproximately(0.3127, 5e-5);
        experience.InitialExposure(0).ShouldBeNear(10, 1e-15);
        experience.ApproximateInitialExposure(0).ShouldBeNear(9.5, 1e-15);
        experience.DeathProbability(0).Value.ShouldBeNear(0.3, 1e-15);
        experience.ToString().Should().Contain("0.375").And.Contain("age last birthday");
    }

    [Theory]
    [InlineData("2004-02-28", 3)]
    [InlineData("2004-02-29", 4)]
    [InlineData("2005-02-27", 4)]
    [InlineData("2005-02-28", 5)]
    public void Tabulate_BornOnLeapDay(string death, int age)
    {
        DateOnly birth = new(2000, 2, 29), exit = DateOnly.ParseExact(death, "O");
        new ExposureStudy(birth, new(2006, 1, 1)).Tabulate([new(birth, birth, exit, "all")]).Deaths(age, exit.Year).Should().Be(1);
    }

    [Fact]
    public void Tabulate_DeathOnNewYearsDayCountsInTheNewYear()
    {
        MortalityData data = new ExposureStudy(new(2000, 1, 1), new(2002, 1, 1)).Tabulate([new(new(1950, 1, 1), new(2000, 1, 1), new(2001, 1, 1), "all")]);
        (data.Exposure(50, 2000), data.TotalDeaths(2000)).Should().Be((1, 0));
        (data.Exposure(51, 2001), data.Deaths(51, 2001)).Should().Be((0, 1));
        data.Rates.HasRate(51, 2001).Should().BeFalse();
        data.Info.Notes.Should().ContainSingle().Which.Text.Should().Contain("deaths but no exposure");
    }

    [Fact]
    public void Tabulate_LastPartYear() => new ExposureStudy(new(2018, 1, 1), new(2019, 2, 28))
        .Tabulate([new(new(1950, 6, 1), new(2000, 1, 1))]).Exposure(68, 2019).Should().Be(58 / 365.0);

    [Fact]
    public void Tabulate_BoundariesAreCountedInTheNotes()
    {
        DateOnly birth = new(1950, 6, 1), early = new(2000, 1, 1), inside = new(2016, 3, 3);
        MortalityData data = Study.Tabulate([
            new(birth, early, Study.Start, "all"), new(birth, inside, inside, "all"), new(birth, early, Study.End, "all"),
            new(birth, early, Study.Start), new(birth, early, Study.Start.AddDays(-1), "old"), new(birth, Study.End),
            new(birth, early, inside) { Assumptions = "Guessed.\nRounded." }]);

        data.Years.Select(data.TotalDeaths).Should().Equal(1, 1, 0, 0, 0);
        data.Causes.Should().Equal("all");
        long Count(string words) => data.Info.Notes.Single(note => note.Text.Contains(words, StringComparison.Ordinal)).Count;
        (Count("ended before"), Count("began after"), Count("died after"), Count("no cause"), Count("first day"), Count("Guessed")).Should().Be((2, 1, 1, 1, 2, 1));
    }

    [Fact]
    public void Run_NoLivesOrNoDeaths()
    {
        Experience empty = Study.Run([]), survivors = Study.Run([new(new(1950, 1, 1), new(2015, 1, 1))]);
        empty.Data.Causes.Should().Equal(MortalityData.AllCauses);
        (empty.CentralExposure(65), empty.Deaths(65)).Should().Be((0, 0));
        empty.ToString().Should().Contain("no records");
        empty.Invoking(e => e.Force(65)).Should().Throw<MissingDataException>().WithMessage("Age 65 in 2015-2019 has no exposure*");
        survivors.Data.Rates.Rate(65, 2015).Should().Be(0);
        survivors.Force(65).Upper.ShouldBeNear(-Math.Log(0.025), 1e-12);
        Study.RunBy(Array.Empty<LifeRecord>(), life => life, life => life.Amount).Should().BeEmpty();
    }

    [Fact]
    public void Tabulate_CausesDoNotDependOnTheOrderOfRecords()
    {
        LifeRecord[] lives = [.. new[] { "stroke", "Cancer", "accident", " cancer", "Zika" }
            .Select(cause => new LifeRecord(new(1950, 1, 1), new(2015, 1, 1), new(2015, 5, 5), cause))];
        foreach (MortalityData data in new[] { Study.Tabulate(lives), Study.Tabulate(lives.Reverse()) })
        {
            data.Causes.Should().Equal("accident", "cancer", "stroke", "Zika");
            data.Deaths(65, 2015, "cancer").Should().Be(2);
        }
    }

    [Fact]
    public void RunBy_ReadsOnceAndGivesGroupsThatCombine()
    {
        int passes = 0;
        IEnumerable<(Sex Sex, LifeRecord Life)> Rows()
        {
            passes++;
            yield return (Sex.Male, new(new(1950, 1, 1), new(2015, 1, 1), new(2015, 7, 1), "stroke"));
            yield return (Sex.Female, new(new(1893, 1, 1), new(2015, 1, 1), new(2016, 7, 1), "frailty"));
        }

        IReadOnlyDictionary<Sex, Experience> groups = Study.RunBy(Rows(), row => row.Life, row => row.Sex);
        MortalityData both = groups[Sex.Male].Data.CombineSexes(groups[Sex.Female].Data);
        passes.Should().Be(1);
        groups[Sex.Male].Data.Info.Sex.Should().Be(Sex.Male);
        (groups[Sex.Male].Deaths(123), both.Deaths(123, 2016, "frailty"), both.Deaths(65, 2015, "stroke")).Should().Be((0, 1, 1));
        Study.Tabulate(Rows().Select(row => row.Life)).Exposure(122, 2015).Should().Be(1);
        passes.Should().Be(2);
    }

    [Fact]
    public void Tabulate_DoesNotKeepRecords()
    {
        WeakReference first = null;
        IEnumerable<LifeRecord> Lives() => Enumerable.Range(0, 1000).Select(i =>
        {
            var life = new LifeRecord(new(1950, 1, 1), new(2015, 1, 1), new(2016, 1, 2), "all");
            first ??= new(life);
            if (i == 999)
            {
                GC.Collect();
                first.IsAlive.Should().BeFalse();
            }

            return life;
        });
        Study.Tabulate(Lives()).TotalDeaths(2016).Should().Be(1000);
    }

    [Fact]
    public void Tabulate_ReportsProgressAndStops()
    {
        IEnumerable<LifeRecord> lives = Enumerable.Repeat(new LifeRecord(new(1950, 1, 1), new(2019, 1, 1)), 1 << 17);
        var reports = new Reports();
        Study.Tabulate(lives, reports);
        reports.Should().StartWith(0.5).And.EndWith(1).And.BeInAscendingOrder();
        Study.Invoking(s => s.Tabulate(lives, null, new CancellationToken(canceled: true))).Should().Throw<OperationCanceledException>();
    }

    [Fact]
    public void Run_EqualAmountsLeaveEstimatesUnchanged()
    {
        LifeRecord[] lives = [.. Enumerable.Range(0, 20).Select(i =>
            new LifeRecord(new(1950, 1, 1), new(2015, 1, 1), new DateOnly(2015, 2, 1).AddDays(30 * i), i % 3 == 0 ? "all" : null, amount: 5000))];
        Experience byLives = Study.Run(lives), byAmount = (Study with { WeightByAmount = true }).Run(lives);
        byAmount.Deaths(65).Should().Be(5000 * byLives.Deaths(65));
        byAmount.Force(65).Upper.ShouldBeNear(byLives.Force(65).Upper, 1e-12);
        byAmount.DeathProbability(65).Lower.ShouldBeNear(byLives.DeathProbability(65).Lower, 1e-12);
    }

    [Fact]
    public void Force_UnequalAmountsHaveTheCompoundPoissonVariance()
    {
        DateOnly birth = new(1950, 1, 1);
        RateEstimate force = (Study with { WeightByAmount = true, DayCount = DayCount.EqualMonths })
            .Run([new(birth, Study.Start, new(2015, 7, 1), "all", amount: 2), new(birth, Study.Start, amount: 9)]).Force(65);
        force.Value.ShouldBeNear(0.2, 1e-15);
        force.StandardError.ShouldBeNear(Math.Sqrt(0.2 * (4 * 0.5 + 81)) / 10, 1e-14);
    }

    [Theory]
    [InlineData(AgeDefinition.LastBirthday, 50, 50, 51, 50.5)]
    [InlineData(AgeDefinition.NearestBirthday, 50, 49.5, 50.5, 50)]
    [InlineData(AgeDefinition.NextBirthday, 50, 49, 50, 49.5)]
    [InlineData(AgeDefinition.NearestBirthday, 0, 0, 0.5, 0.25)]
    public void RateInterval_MatchesTheLecture(AgeDefinition definition, int age, double from, double to, double forceAge) =>
        (definition.RateInterval(age), definition.ProbabilityAge(age), definition.ForceAge(age)).Should().Be(((from, to), from, forceAge));

    [Fact]
    public void BadInput_IsNamed()
    {
        DateOnly birth = new(1950, 3, 1), entry = new(2010, 1, 1);
        static void Refused(Func<object> call, string message) => call.Should().Throw<ArgumentException>().WithMessage(message);
        Refused(() => new LifeRecord(entry, birth, id: "P7"), "The record (\"P7\", born 2010-01-01, entry 1950-03-01, no exit) enters before its birth*");
        Refused(() => new LifeRecord(birth, entry, entry.AddDays(-1)), "*exit 2009-12-31) exits before it enters*");
        Refused(() => new LifeRecord(birth, entry, null, "stroke"), "*\"stroke\") has a cause of death but no exit*");
        Refused(() => new LifeRecord(birth, entry, entry, " "), "*blank cause*");
        Refused(() => new LifeRecord(birth, entry, amount: double.NaN), "*amount NaN*");
        Refused(() => new ExposureStudy(entry, entry), "*end is excluded*");
        Refused(() => Study with { AgeDefinition = (AgeDefinition)7 }, "AgeDefinition is 7*");
        Refused(() => Study.Tabulate([new(birth, entry), null]), "Record 2 is null*");
        Refused(() => Study.Tabulate([new(default, entry)]), "Record 1 (born 0001-01-01*reaches age 2019*");
        Refused(() => Study.RunBy([new LifeRecord(birth, entry)], life => life, life => life.Id), "Record 1*null key*");
        Study.Run([new(birth, new(2016, 2, 1), new(2016, 2, 2), "all")]).Invoking(e => e.DeathProbability(65))
            .Should().Throw<InvalidOperationException>().WithMessage("*no probability*");
    }

    private sealed class Reports : List<double>, IProgress<double>
    {
        public void Report(double value) => Add(value);
    }
}
