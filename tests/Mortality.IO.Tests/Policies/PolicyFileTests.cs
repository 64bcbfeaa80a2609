using System.Globalization;
using System.Text;
using Mortality.Exposure;

namespace Mortality.IO.Tests.Policies;

public sealed class PolicyFileTests : IDisposable
{
    private const string Clean = """
        id,sex,birth,entry,exit,status,cause,amount,product
        P1,F,1950-03-01,2010-01-13,2017-06-09,Death,cancer,1250.5,term
        P2,M,1961-07-04,2016-05-01,,Active,,20000,whole
        P3,M,1940-02-29,2012-11-30,2018-02-03,Lapsed,,300,term

        """;

    private static readonly LifeRecord[] CleanLives =
    [
        new(new(1950, 3, 1), new(2010, 1, 13), new(2017, 6, 9), "cancer", 1250.5, "P1"),
        new(new(1961, 7, 4), new(2016, 5, 1), null, null, 20000, "P2"),
        new(new(1940, 2, 29), new(2012, 11, 30), new(2018, 2, 3), null, 300, "P3"),
    ];

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Read_CleanFile()
    {
        PolicyFile file = Read(Clean);
        file.Lives.Should().Equal(CleanLives);
        file.Select(row => (row.Line, row.Sex, row["Product"])).Should().Equal((2, Sex.Female, "term"), (3, Sex.Male, "whole"), (4, Sex.Male, "term"));
        file.Notes.Should().BeEmpty();
        file.ToString().Should().Contain("other exit");
        file.First().Invoking(row => row["smoker"]).Should().Throw<ArgumentException>().WithMessage("No column \"smoker\"*\"product\"*");
    }

    [Fact]
    public void Read_AsASpreadsheetSavesIt()
    {
        File.WriteAllText(folder.PathOf("p.csv"), """
            Portfolio extract

            Policy No.;Gender;Date of Birth;Issue Date;Termination Date;STATUS;Cause of death;Sum assured
            P1;female;01/03/1950;13/01/2010;09/06/2017;DIED;cancer;1.250,5
            P2;1;04/07/1961;01/05/2016;31/12/9999;In force;NA;20.000

            P3;men;29 Feb 1940;30/11/2012;03/02/2018;surrender;-;300
            Total;;;;;;;21.550,5
            Source: invented
            """.ReplaceLineEndings("\r\n"), Encoding.Unicode);
        PolicyFile file = PolicyFile.Read(folder.PathOf("p.csv"));
        file.Notes.Select(note => note.Count).Should().Equal(1, 1);
        file.Lives.Should().Equal(CleanLives);
    }

    [Theory]
    [InlineData("exit,died", "2017-06-09,1", "2017-06-09", "all")]
    [InlineData("exit,died", "2017-06-09,FALSE", "2017-06-09", null)]
    [InlineData("exit,cause", "2017-06-09,unknown", "2017-06-09", "unknown")]
    [InlineData("exit,cause", "2017-06-09,lapse", "2017-06-09", null)]
    [InlineData("exit,cause", "2017-06-09,0", "2017-06-09", null)]
    [InlineData("exit,cause", "2017-06-09,", "2017-06-09", null)]
    [InlineData("exit,status,cause", "2017-06-09,dead,", "2017-06-09", "unknown")]
    [InlineData("exit,status,reason", "2017-06-09,terminated,death", "2017-06-09", "all")]
    [InlineData("exit,status", "2017-06-09,alive", "2017-06-09", null)]
    [InlineData("date of death", "2017-06-09", "2017-06-09", "all")]
    [InlineData("date of death", "", null, null)]
    [InlineData("exit,date of death", "2017-08-01,2017-06-09", "2017-06-09", "all")]
    [InlineData("exit,date of death", "2016-08-01,2017-06-09", "2016-08-01", null)]
    [InlineData("lapse date,surrender date,dod", ",2016-08-01,", "2016-08-01", null)]
    public void Read_WaysToRecordAnExit(string header, string cells, string? exit, string? cause)
    {
        LifeRecord life = Read($"birth,entry,{header}\n1950-03-01,2010-01-13,{cells}\n").Lives.Single();
        (life.Exit?.ToString("O", CultureInfo.InvariantCulture), life.Cause, life.Id).Should().Be((exit, cause, "line 2"));
    }

    [Fact]
    public void Read_StatusDeathAfterAnEarlierExit_CountsItWithANote()
    {
        PolicyFile file = Read("birth,entry,exit,date of death,status\n1950-03-01,2010-01-13,2016-08-01,2017-06-09,death\n");
        file.Lives.Single().Exit.Should().Be(new DateOnly(2017, 6, 9));
        file.Notes.Should().Contain(note => note.Text.Contains("earlier date of exit") && note.Count == 1);
    }

    [Theory]
    [InlineData(AgeDefinition.LastBirthday, "1958-06-17")]
    [InlineData(AgeDefinition.NearestBirthday, "1958-12-17")]
    [InlineData(AgeDefinition.NextBirthday, "1959-06-17")]
    public void Read_IssueAgeGivesAReportedEstimate(AgeDefinition definition, string birth)
    {
        PolicyFile file = Read(
            "issue_date,entry,age,dob,dod\n2014-12-17,2016-01-01,56,,\n2014-12-17,2016-01-01,56,1958-01-01,\n", new() { IssueAgeDefinition = definition });
        file.Lives.Select(life => life.Birth.ToString("O", CultureInfo.InvariantCulture)).Should().Equal(birth, "1958-01-01");
        DataNote note = new ExposureStudy(new(2015, 1, 1), new(2020, 1, 1)).Tabulate(file.Lives).Info.Notes.Single();
        note.ToString().Should().StartWith("Birth dates are estimated: \"age\"").And.EndWith("\"issue_date\". (count: 1)");
        file.Notes.Should().Contain(note);
    }

    [Fact]
    public void Read_MappedColumnsStatusesAndDateOrder()
    {
        const string Text = "nacido,alta,dod,estado,prima\n03/04/1950,03/04/2010,03/04/2017,D,\n";
        var options = new PolicyReadOptions { Columns = new() { Birth = "nacido", Entry = "alta", Exit = "dod", Status = "estado", Amount = "prima" } };
        Refused(Text, "*line 2, column 2*DateOrder*", options);
        options = options with { DateOrder = DateOrder.MonthFirst };
        Refused(Text, "*line 2, column 4: \"estado\" is \"D\"*Statuses*", options);
        LifeRecord life = Read(Text, options with { Statuses = new Dictionary<string, PolicyStatus> { ["d"] = PolicyStatus.OtherExit } }).Lives.Single();
        (life.Exit, life.Cause, life.Amount).Should().Be((new DateOnly(2017, 3, 4), null, 0));
        life.Assumptions.Should().Contain("no amount");
        Refused(Clean, "*no column \"premium\"*PolicyColumns.Amount*", new() { Columns = new() { Amount = "premium" } });
    }

    [Theory]
    [InlineData("2017-06-09", "", "p.csv, line 2, column 6: \"status\" is \"Death\". The row has no date*")]
    [InlineData("2018-02-03", "", "*line 4, column 6*no date*")]
    [InlineData("2017-06-09", "2009-06-09", "*line 2, column 5*before the entry*")]
    [InlineData("1961-07-04", "2061-07-04", "*line 3, column 4*before the birth*")]
    [InlineData("1961-07-04", "", "*line 3, column 3*date of birth*")]
    [InlineData("1940-02-29", "1941-02-29", "*line 4, column 3*1941-02-29*")]
    [InlineData("2016-05-01", "", "*line 3, column 4*date of entry*")]
    [InlineData("Active,", "Active,stroke", "*line 3, column 7*status is \"Active\"*")]
    [InlineData("cancer", "lapse", "*line 2, column 7*no cause of death*")]
    [InlineData("Death", "1", "*line 2, column 6*Statuses*")]
    [InlineData("300", "-300", "*line 4, column 8*negative*")]
    [InlineData("birth", "x", "*date of birth or the age at issue*")]
    [InlineData("status,cause", "x,y", "*which exits are deaths*")]
    [InlineData("exit", "x", "*date of exit or of death*")]
    public void Read_RefusesWithThePlace(string good, string bad, string message) => Refused(Clean.Replace(good, bad, StringComparison.Ordinal), message);

    [Fact]
    public void Read_AnExitWithOnlyABlankStatusNeedsARule()
    {
        const string Text = "birth,entry,exit,status\n1950-03-01,2010-01-13,,\n1950-03-01,2010-01-13,2017-06-09,\n";
        Refused(Text, "*line 3, column 4: \"status\" is empty*may be a death*");
        Read(Text, new() { Statuses = new Dictionary<string, PolicyStatus> { [""] = PolicyStatus.InForce } }).Lives
            .Select(life => (life.Exit?.Year, life.Cause)).Should().Equal((null, null), (2017, null));
    }

    [Theory]
    [InlineData("$1,250", "$ 20,000.50", "300")]
    [InlineData("1.250 €", "20.000,50 €", "300€")]
    public void Read_AmountsInOneCurrency(string first, string second, string third)
    {
        string Text(string last) => "dob;entry;dod;amount\n" + string.Concat(new[] { first, second, last }.Select(amount => $"1950-03-01;2010-01-13;;{amount}\n"));
        Read(Text(third)).Lives.Select(life => life.Amount).Should().Equal(1250, 20_000.5, 300);
        Refused(Text("£300"), "*line 4, column 4*one currency*");
    }

    [Fact]
    public void Sex_IsNeededOnlyWhenAskedFor()
    {
        PolicyRow row = Read(Clean.Replace(",F,", ",0,", StringComparison.Ordinal)).First();
        row.HasSex.Should().BeFalse();
        row.Invoking(r => r.Sex).Should().Throw<MortalityFileException>().WithMessage("p.csv, line 2, column 2: \"sex\" is \"0\"*");
    }

    [Fact]
    public void Read_MutatedFilesGiveLivesOrAClearError() =>
        Mutations.ShouldReadOrRefuse(Clean, folder.PathOf("p.csv"), path => PolicyFile.Read(path), cases: 250);

    [Fact]
    public void Read_AnnuitiesMatchTheirOwnTotals()
    {
        string path = RealData.File("policies/annuities.csv");
        var study = new ExposureStudy(new(2005, 1, 1), new(2021, 1, 1));
        PolicyFile file = PolicyFile.Read(path);
        MortalityData data = study.Tabulate(file.Lives);
        data.Years.Sum(data.TotalDeaths).Should().Be(1816);
        data.Info.Notes.Single(note => note.Text.StartsWith("Exits with no cause", StringComparison.Ordinal)).Count.Should().Be(2972);
        data.Info.Notes.Single(note => note.Text.StartsWith("Birth dates are estimated", StringComparison.Ordinal)).Count.Should().Be(20_000);

        static double Time(string text) => DateOnly.Parse(text is "" ? "2021-01-01" : text, CultureInfo.InvariantCulture) is var date
            ? date.Year + (date.DayOfYear - 1.0) / new DateOnly(date.Year, 12, 31).DayOfYear
            : 0;
        string[][] rows = [.. File.ReadLines(path).Skip(1).Select(line => line.Split(','))];
        IReadOnlyDictionary<(Sex, string), Experience> groups = study.RunBy(file, row => row.Life, row => (row.Sex, row["product"]));
        groups.Should().HaveCount(6);
        foreach (((Sex sex, string product), Experience group) in groups)
        {
            string[][] own = [.. rows.Where(row => row[6] == product && row[7] == (sex == Sex.Male ? "M" : "F"))];
            group.Data.Ages.Sum(age => group.CentralExposure(age.Start)).ShouldBeNear(own.Sum(row => Time(row[10]) - Time(row[2])), 1e-12);
            group.Data.Years.Sum(group.Data.TotalDeaths).Should().Be(own.Count(row => row[1] == "Death"));
        }
    }

    private PolicyFile Read(string text, PolicyReadOptions options = null) => PolicyFile.Read(folder.Write("p.csv", text), options);

    private void Refused(string text, string message, PolicyReadOptions options = null) =>
        FluentActions.Invoking(() => Read(text, options).ToList()).Should().Throw<MortalityFileException>().WithMessage(message);
}
