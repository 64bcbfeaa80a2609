using CsCheck;
using Mortality.Exposure;

namespace Mortality.IO.Tests.Policies;

/// <summary>Policy files that give ages, years or durations, and those of other languages and conventions.</summary>
public sealed class PolicyTimeTests : FileTest
{
    /// <summary>Two lives, each rounded by up to half a day, can be out by all of this.</summary>
    private const double Day = 1.000001 / 365;

    private static readonly ExposureStudy Study = new(new(1900, 1, 1), new(2100, 1, 1));

    [Theory]
    [InlineData("id,sex,enter,exit,event / 1,female,60.0,72.5,TRUE / 2,male,65.25,70.25,FALSE", 17.5, 72, "no dates")]
    [InlineData("sex,birth,entry,exit,date_of_death / F,1940.25,1998.5,2009.5,NA / M,1939.75,2003.25,2007.75,2007.75", 15.5, 68, "decimal year")]
    [InlineData("issue_date,issue_age,duration,gender,status / 2000-01-01,50,5.5,Female,death / 2001-01-01,60,3.0,Male,surrender", 8.5, 56, "years from")]
    [InlineData("id;dob;agein;ageout;died / 1;1889,25;45,5;62,75;1 / 2;1885,5;48;63,25;0", 32.5, 62, "exact age in years")]
    [InlineData("entry age,exit age,status / 60,72,dead / 65,70,alive", 17, 72, "middle of that year of age")]
    [InlineData("entry_age,age_at_death,exit_age / 60.5,70.25,70.25 / 65,NA,70", 14.75, 70, "exact age")]
    [InlineData("entry (months),exit (months),death / 782,909,1 / 1020,1128,0", 235 / 12.0, 75, "in months")]
    [InlineData("age,followup_days,death / 70.5,1461,1 / 80.25,2922,0", 12, 74, "days from")]
    [InlineData("age,time,died / years,months, / 70,18,yes / 80,30,no", 4, 72, "months from")]
    [InlineData("sex,birth,entry,exit,dod / F,1940.5,2000,2002, / M,1940.5,2000,2007.75,2007.75 / Total,3881,4000,4009.75,", 9.75, 67, "decimal year")]
    [InlineData("year of birth,entry year,exit year,status / 1940,2000,2010,death / 1941,2001,2003,lapsed", 12, 70, "in its middle")]
    public void Read_TimesThatAreNoDates_GiveTheYearsLivedAndSayHow(string text, double years, int ageAtDeath, string assumption)
    {
        MortalityData data = Study.Tabulate(Lives(text));
        YearsLived(data).Should().BeApproximately(years, Day);
        data.Years.Sum(data.TotalDeaths).Should().Be(1);
        data.Years.Sum(year => data.Deaths(ageAtDeath, year)).Should().Be(1);
        data.Info.Notes.Should().Contain(note => note.Text.Contains(assumption) && note.Count == 2);
    }

    [Fact]
    public void Read_AnyAges_ComeBackWithinTwoDays() =>
        Gen.Select(Gen.Int[0, 9000], Gen.Int[0, 3000]).Array[20].ForAll(
            spans =>
            {
                (double Entry, double Exit)[] ages = [(0.5, 1), .. spans.Select(span => (span.Item1 / 100.0, (span.Item1 + span.Item2) / 100.0))];
                LifeRecord[] lives = Lives("enter,exit,event / " + string.Join(" / ", ages.Select(age => Invariant($"{age.Entry},{age.Exit},1"))));
                foreach ((LifeRecord life, (double entry, double exit)) in lives.Zip(ages))
                {
                    ((life.Entry.DayNumber - life.Birth.DayNumber) / 365.25).Should().BeApproximately(entry, 2 * Day);
                    ((life.Exit.Value.DayNumber - life.Birth.DayNumber) / 365.25).Should().BeApproximately(exit, 2 * Day);
                    life.Exit.Value.Should().BeOnOrAfter(life.Birth.AddYears((int)exit)).And.BeBefore(life.Birth.AddYears((int)exit + 1));
                }
            },
            cases: 15);

    [Fact]
    public void Read_AssumedEntry_MovesTheCalendar() =>
        Lives("enter,exit,event / 60,72.5,1", new() { AssumedEntry = new(1990, 1, 1) }).Single().Birth.Should().Be(new(1930, 1, 1));

    [Fact]
    public void Read_IssueBeforeEntry_StartsThePolicyYears() =>
        Lives("dob,issue date,entry,dod / 1950-01-01,1990-05-01,2000-01-01, / 1950-01-01,,2000-01-01,")
            .Select(life => (life.Issue.Year, life.Assumptions is null)).Should().Equal((1990, true), (2000, false));

    [Fact]
    public void Read_CauseCodesThatAreAlsoStatusCodes_StayCauses()
    {
        MortalityData data = Study.Tabulate(Lives(
            "id,sex,date_of_birth,entry_date,exit_date,status,cause / 1,F,1930-05-01,2000-01-01,2010-01-01,1,2"
            + " / 2,F,1935-05-01,2000-01-01,2012-01-01,2, / 3,M,1932-05-01,2000-01-01,2005-01-01,1,8",
            Codes(("1", PolicyStatus.Death), ("2", PolicyStatus.OtherExit))));
        data.Causes.Should().Equal("2", "8");
        (data.Years.Sum(data.TotalDeaths), YearsLived(data)).Should().Be((2, 27));
    }

    [Theory]
    [InlineData("status", "other", null)]
    [InlineData("cause", "other", "other")]
    [InlineData("status,cause", "dead,Other", "Other")]
    [InlineData("status,cause", "other,other", null)]
    [InlineData("statut,cause de décès", "Décédé,cancer", "cancer")]
    [InlineData("status,diagnosis", "alive,cancer", null)]
    public void Read_OtherAndForeignWords(string header, string cells, string? cause) =>
        Lives($"DateOfBirth,DateIn,DateOut,{header} / 1950/03/01,1996/01/01,2003/12/01,{cells}").Single().Cause.Should().Be(cause);

    [Fact]
    public void Read_OtherBesideDeathsThatTheCallerNamed_IsRefusedUntilItIsNamedToo()
    {
        const string Text = "dob,entry,exit,status / 1950-03-01,1996-01-01,2003-12-01,other";
        ShouldRefuse(() => Lives(Text, Codes(("cancer", PolicyStatus.Death))), "*\"other\"*Statuses*");
        Lives(Text, Codes(("cancer", PolicyStatus.Death), ("other", PolicyStatus.Death))).Single().Cause.Should().Be("all");
    }

    [Theory]
    [InlineData("geslacht")]
    [InlineData("Sesso")]
    [InlineData("sex_code")]
    public void Read_TheDeathFilesWordsForSex_WorkInEveryFile(string name)
    {
        Read($"year,age,{name},deaths / 2019,60,F,5").Info.Sex.Should().Be(Sex.Female);
        PolicyFile.Read(Write($"{name},dob,entry,dod / F,1950-03-01,1996-01-01,")).Single().Sex.Should().Be(Sex.Female);
        PortfolioFile.Read(Write($"{name},leeftijd,product,amount / F,60,annuity,5")).Policies.Single().Sex.Should().Be(Sex.Female);
    }

    [Theory]
    [InlineData("id,dob,entry,dod,amount / ,dd/mm/yyyy,dd/mm/yyyy,dd/mm/yyyy,EUR thousands / 1,01/03/1950,02/01/1996,,2.5")]
    [InlineData("id,dob (mm/dd/yyyy),entry,dod,amount (£) / 1,03/01/1950,01/02/1996,,2500")]
    [InlineData("id,dob,entry,dod,amount / (text),(date),(date),(date),($) / 1,1950-03-01,1996-01-02,,2500")]
    [InlineData("id,dob,entry,dod,amount / ,-,-,,- / 1,1950-03-01,1996-01-02,,2500")]
    public void Read_UnitsAndFormats_AreApplied(string text) =>
        Lives(text).Should().Equal(new LifeRecord(new(1950, 3, 1), new(1996, 1, 2), amount: 2500, id: "1"));

    [Fact]
    public void Read_WorkbookWithDatesFrom1904() => PolicyFile.Read(Path.Combine(AppContext.BaseDirectory, "Policies", "policies-1904.xlsx"))
        .Lives.Select(life => (life.Birth, life.Entry)).Should().Equal((new DateOnly(1960, 3, 15), new DateOnly(2015, 1, 1)));

    [Fact]
    public void Read_TheRemedyOfEachRefusal_Works()
    {
        void Mends(string text, string message, PolicyReadOptions remedy, double years)
        {
            ShouldRefuse(() => Lives(text), message);
            YearsLived(Study.Tabulate(Lives(text, remedy))).Should().BeApproximately(years, Day);
        }

        Mends("entry,exit,death / 780,900,1", "*line 2, column 1*AgeUnit*", new() { AgeUnit = TimeUnit.Months }, 10);
        Mends("age,futime,death / 70,1461,1", "*line 2, column 2*DurationUnit*", new() { DurationUnit = TimeUnit.Days }, 4);
        Mends("age,start,stop,event / 70,0,2.5,1", "*times since*Columns.Duration*", new() { Columns = new() { Entry = "age", Duration = "stop" } }, 2.5);
        Mends("age,start,stop,event / 70,71,72.5,1", "*could hold ages*", new() { Columns = new() { Entry = "start", Exit = "stop" } }, 1.5);
        Mends("dob,entry,y,event / 1950-01-01,2000-01-01,3,1", "*Exit, Duration or DeathDate*", new() { Columns = new() { Duration = "y" } }, 3);
        Mends("b,entry,exit,event / 1950-01-01,50.0,2003-01-01,1", "*Birth or Entry*", new() { Columns = new() { Birth = "b" } }, 2.5);
        Mends("enter,exit,cens / 60.5,62,1", "*\"cens\" is \"1\"*Statuses*", Codes(("1", PolicyStatus.Death)), 1.5);
        Mends("dob,entry,exit,x / 1950-01-01,2000-01-01,2002-01-01,dead", "*Status, Cause or DeathDate*", new() { Columns = new() { Status = "x" } }, 2);
        Mends("dob,x,dod / 1950-01-01,2000-01-01,2002-01-01", "*Columns.Entry*", new() { Columns = new() { Entry = "x" } }, 2);
        Mends(
            "dob,entry,dod,status,x / 1950-01-01,2000-01-01,,lapsed,2002-01-01", "*PolicyColumns.Exit*", new() { Columns = new() { Exit = "x" } }, 2);
    }

    [Theory]
    [InlineData("dob,entry,dod / 1950-03-01,1996-01-01, / 1950-03-01,1996,", "*line 3*must be a date*")]
    [InlineData("dob,entry date,dod / 18323,35065,", "*must be a date*")]
    [InlineData("dob,entry,dod / 1950.5,1996.5, / 1950.5,1997.5, / 1950.5,96.5,", "*line 4*must be a year*")]
    [InlineData("enter,exit,event / 60.5,59,1", "*before the entry*")]
    [InlineData("age,duration,event / 60,-1,1", "*-1 years*")]
    [InlineData("age,exit date,event / 60,2010-01-01,1", "*date of entry*")]
    public void Read_TimesThatCannotBeRight_AreRefused(string text, string message) => ShouldRefuse(() => Lives(text), message);

    [Fact]
    public void Read_DurationBesideADateOfDeath_IsNotGuessedAt() =>
        PolicyFile.Read(Write("dob,entry,duration,dod / 1950-01-01,2000-01-01,20,")).Notes
            .Should().Contain(note => note.Text.Contains("PolicyColumns.Duration"));

    [Theory]
    [InlineData("id,dob,agein,ageout,died,amount\n,,years,years,,EUR\n1,1889.25,45.5,62.75,1,5\n2,1885.5,48,63.25,0,6\n")]
    [InlineData("issue_date,issue_age,duration,status\n2000-01-01,50,5.5,death\n2001-01-01,60,3.0,surrender\n")]
    public void Read_MutatedFiles_GiveLivesOrAClearError(string text) =>
        Mutations.ShouldReadOrRefuse(text, Folder.PathOf("p.csv"), path => PolicyFile.Read(path), cases: 150);

    [Fact]
    public void Read_FrenchInsurer_NeedsNoOptions()
    {
        LifeRecord[] lives = [.. PolicyFile.Read(RealData.File("policies/french-insurer.csv")).Lives];
        (lives.Length, lives.Count(life => life.Cause is not null)).Should().Be((87_090, 4335));
        YearsLived(Study.Tabulate(lives)).Should().BeApproximately(661_508.9, 0.05);
    }

    private static double YearsLived(MortalityData data) => data.Years.Sum(year => data.Ages.Sum(age => data.Exposure(age.Start, year)));

    private static PolicyReadOptions Codes(params (string Code, PolicyStatus Status)[] codes) => new() { Statuses = codes.ToDictionary() };

    private LifeRecord[] Lives(string text, PolicyReadOptions options = null) => [.. PolicyFile.Read(Write(text), options).Lives];
}
