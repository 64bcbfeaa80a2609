namespace Mortality.IO.Tests;

/// <summary>Each refusal names an option, and setting that option reads the file.</summary>
public sealed class RemedyTests : FileTest
{
    private const string Header = "year,age,deaths / ";

    private static readonly Dictionary<string, (string Text, string Named, ReadOptions Remedy, string Cells)> Cases =
        new()
        {
            ["unknown age"] =
            (Header + "2000,newborn,1 / 2000,1+,2", "Labels", Map("newborn", "0"), "0 1+; 2000; all: 1 2"),
            ["age to leave out"] =
            (Header + "2000,elderly,1 / 2000,85,2", "Labels", Map("elderly", ""), "85+; 2000; all: 2"),
            ["age 999"] = (Header + "2000,85,1 / 2000,999,2", "Labels", Map("999", "unknown"), "85+; 2000; all: 1"),
            ["age as a date"] =
            (Header + "2000,4-Jan,1 / 2000,5+,2", "Labels", Map("4-Jan", "1-4"), "1-4 5+; 2000; all: 1 2"),
            ["column as a date"] =
            ("year,<1,4-Jan,5+ / 2000,1,2,3", "Labels", Map("4-Jan", "1-4"), "0 1-4 5+; 2000; all: 1 2 3"),
            ["column among ages"] = ("year,0,1 do 4,5,10 / 2000,21,22,23,24", "Labels", Map("1 do 4", "1-4"),
            "0 1-4 5-9 10+; 2000; all: 21 22 23 24"),
            ["crossing ages"] = (Header + "2000,40-49,1 / 2000,45-54,2", "Labels", Map("45-54", ""), "40-49; 2000; all: 1"),
            ["infancy"] = (Header + "2000,0-27 days,1 / 2000,28-364 days,2 / 2000,1+,4", "Labels",
            Map("0-27 days", "0", "28-364 days", "0"), "0 1+; 2000; all: 3 4"),
            ["open class"] =
            ("TIME,GEO,AGE,Value / 2000,X,Y_OPEN,21", "Labels", Map("Y_OPEN", "100+"), "100+; 2000; all: 21"),
            ["unknown year"] = (Header + "FY20,85,1", "Labels", Map("FY20", "2020"), "85+; 2020; all: 1"),
            ["sex 0"] =
            ("year,sex,age,deaths / 2000,0,0,1 / 2000,0,1+,2", "Labels", Map("0", "female"), "0 1+; 2000; all: 1 2"),
            ["H and M"] = ("year,sex,deaths / 2000,H,1 / 2000,M,2", "Labels",
            Map("H", "male", "sex=M", "female") with { Sex = Sex.Female }, "0+; 2000; all: 2"),
            ["wrong unit"] = ("year,unit,value / 2000,Years,21", "Labels", Map("Years", "number"), "0+; 2000; all: 21"),
            ["wrong title"] = ("Live births / age,2000,2001 / 85,21,22", "Content", new() { Content = FileContent.Deaths },
            "85+; 2000-2001; all: 21 22"),
            ["small counts"] = ("age,2000,2001 / 85,0.1,0.2", "Content", new() { Content = FileContent.Deaths },
            "85+; 2000-2001; all: 0.1 0.2"),
            ["population alone"] = ("year,age,population / 2000,85,9", "Content", new() { Content = FileContent.Exposure },
            "85+; 2000; all: ?; 9"),
            ["no header"] = ("a,b,c / 2000,85,1", "Columns",
            new() { Columns = new() { Year = "a", Age = "b", Deaths = "c" } }, "85+; 2000; all: 1"),
            ["unnamed causes"] = (",year,deaths / u,2000,1 / v,2000,2", "Columns",
            new() { Columns = new() { Cause = "column 1" } }, "0+; 2000; u: 1; v: 2"),
            ["no year"] = ("age,deaths / 85,1", "Year", new() { Year = 2000 }, "85+; 2000; all: 1"),
            ["stray year"] = (Header + "2019,85,1 / 219,85,2", "Year", new() { Year = 2019 }, "85+; 2019; all: 1"),
            ["countries"] =
            ("year,country,deaths / 2000,A,1 / 2000,B,2", "Where", Where("country", "B"), "0+; 2000; all: 2"),
            ["countries added"] = ("year,country,deaths / 2000,A,1 / 2000,B,2", "Duplicates",
            new() { Duplicates = DuplicateCells.AddDeaths }, "0+; 2000; all: 3"),
            ["headings"] =
            (Header + "North / 2000,85,1 / South / 2000,85,2", "Where", Where("heading", "South"), "85+; 2000; all: 2"),
            ["lines"] = ("Region,A / " + Header + "2000,85,1 / Region,B / " + Header
            + "2000,85,2", "Where", Where("Region", "B"), "85+; 2000; all: 2"),
            ["places across"] = ("Geography,A,,B, / Age,2000,2001,2000,2001 / 85,21,22,23,24", "Where",
            Where("Geography", "B"), "85+; 2000-2001; all: 23 24"),
            ["places in a corner"] = ("TIME,AGE/GEO,A,B / 2000,85,21,22", "Where", Where("GEO", "B"), "85+; 2000; all: 22"),
            ["places in a row"] = ("Time,2000 / GEO (Labels),A,B / AGE (Labels),, / 85,21,22", "Where", Where("GEO", "B"),
            "85+; 2000; all: 22"),
            ["months lived"] = ("year,month,deaths,exposure / 2000,1,1,9 / 2000,2,2,9", "Duplicates",
            new() { Duplicates = DuplicateCells.AddDeathsAndExposure }, "0+; 2000; all: 3; 18"),
            ["shared codes"] = ("year,cause,deaths / 2000,C00-C50,3 / 2000,C40-C97,4", "Causes",
            new() { Causes = ["C00-C50"] }, "0+; 2000; C00-C50: 3"),
            ["two totals"] = ("year,cause,deaths / 2000,Total,3 / 2000,All causes,4", "Causes",
            new() { Causes = ["Total"] }, "0+; 2000; Total: 3"),
            ["rates per"] =
            ("year,age,rate,exposure / 2000,60,800,1000", "RatesPer", new() { RatesPer = 1e5 }, "60+; 2000; all: 8"),
            ["thousands"] = (Header
            + "2000,85,\"1,234\"", "DecimalSeparator", new() { DecimalSeparator = '.' }, "85+; 2000; all: 1234"),
            ["no exposure"] = ("year,deaths,exposure / 2000,1,0", "AllowDeathsWithoutExposure",
            new() { AllowDeathsWithoutExposure = true }, "0+; 2000; all: 1; 0"),
        };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Read_WithTheOptionThatTheRefusalNames_Succeeds(string name)
    {
        (string text, string named, ReadOptions remedy, string cells) = Cases[name];
        ShouldRefuse(() => Read(text), $"*ReadOptions.{named}*");
        Cells(Read(text, remedy)).Should().StartWith(cells);
    }

    [Fact]
    public void Read_CausesMappedToOneName_AreAdded() =>
        Cells(Read(
            "year,cause,deaths,exposure / 2000,lung,1,9 / 2000,cancer,2,9 / 2000,heart,4,9",
            Map("lung", "cancer")))
            .Should().Be("0+; 2000; cancer: 3; heart: 4; 9");

    [Fact]
    public void Read_ExposureOfNoStatedSex_IsWarnedOfUntilConfirmed()
    {
        const string Deaths = "year,sex,age,deaths / 2000,F,85,1";
        var options = new ReadOptions { ExposurePath = Write("year,age,exposure / 2000,85,10", "e.csv") };
        Read(Deaths, options).Warnings.Should().ContainSingle().Which.Text.Should().Contain("ExposureOptions");
        Read(Deaths, options with { ExposureOptions = new() { Sex = Sex.Female } }).Warnings.Should().BeEmpty();
    }

    [Fact]
    public void Read_PopulationDate_OverrulesTheFile()
    {
        var options =
            new ReadOptions { ExposurePath = Write("Population on 1 January / age,2000,2001 / 85,10,20", "e.csv") };
        Read(Header + "2000,85,1", options with { PopulationDate = PopulationDate.MidYear }).Exposure(85, 2000)
            .Should().Be(10);
        Read(Header + "2001,85,1", options with { PopulationDate = PopulationDate.EndOfYear }).Exposure(85, 2001)
            .Should().Be(15);
    }

    [Fact]
    public void Describe_FileWithChoices_ListsThemAndGivesOptionsThatRead()
    {
        string path = Write("year,country,sex,age,cause,deaths,exposure / 2000,A,F,85,u,1,9 / 2000,A,M,85,u,2,9 / "
            + "2001,B,F,85,u,3,9 / 2001,A,F,85,v,4,9");
        TableDescription table = MortalityFile.Describe(path).Tables.Single();
        table.Choices.Select(choice => choice.ToString()).Should()
            .Equal("Sex: \"Female\", \"Male\"", "Where[\"country\"]: \"A\", \"B\"");
        table.Columns.Select(column => column.Meaning).Should()
            .Equal("year", "population", "sex", "age", "cause", "deaths", "exposure");
        (table.Content, table.HasExposure, table.Years, table.Problem).Should()
            .Be((FileContent.Deaths, true, new YearRange(2000, 2001), null));
        table.Sexes.Should().Equal(Sex.Female, Sex.Male);
        table.Causes.Should().Equal(MortalityFile.Read(path, table.Options).Causes).And.Equal("u", "v");
    }

    [Fact]
    public void Describe_EveryFieldFile_ReadsItOrSaysWhyNot()
    {
        string[] refused = ["eurostat-life-expectancy.tsv", "gbd-prevalence.csv", "sort-prefix.csv"];
        foreach (string path in Directory.GetFiles(Field("")))
        {
            TableDescription table = MortalityFile.Describe(path).Tables.Single();
            (table.Problem is not null).Should()
                .Be(refused.Contains(Path.GetFileName(path)), $"{path}: {table.Problem}");
        }

        MortalityFile.Describe(Write("nothing of use")).Problem.Should().Contain("no header");
    }

    private static ReadOptions Map(params string[] pairs) =>
        new() { Labels = pairs.Chunk(2).ToDictionary(pair => pair[0], pair => pair[1]) };

    private static ReadOptions Where(string column, string value) =>
        new() { Where = new Dictionary<string, string> { [column] = value } };
}
