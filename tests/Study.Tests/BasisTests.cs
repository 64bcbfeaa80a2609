using Mortality;

namespace Study.Tests;

/// <summary>What the study says when its files do not suit each other, and the flags that mend that.</summary>
public sealed class BasisTests : StudyTest
{
    private static readonly string[] Quick = ["--model", "lee-carter", "--paths", "20", "--record-years", "0"];

    private string Women => Save(Adults.GroupCauses(CauseGrouping.AllCauses).WithInfo(new() { Sex = Sex.Female }));

    [Theory]
    [InlineData("F", "", "Lives with no sex are valued on the basis for women: 1")]
    [InlineData("F", "M", "Lives of the other sex are valued on the basis for women: 1")]
    public void Lives_OnAnotherSexsTable_AreWarnedOf(string first, string second, string expected)
    {
        string book = Book($"{first},70", $"{second},70");
        Run([Women, "--portfolio", book, "--female-table", Table(), .. Quick]).Should().Be(0, Errors);
        LineAfter("- The provisions").Should().Contain(expected);
    }

    [Fact]
    public void Valuation_InsideTheDatasYears_WarnsOfHindsight()
    {
        Run([Women, "--portfolio", Book("F,70"), "--valuation-date", "2019-12-31", .. Quick]).Should().Be(0, Errors);
        LineAfter("- The provisions").Should().Contain("not known then").And.Contain("--years 2013-2019");
    }

    [Fact]
    public void Life_BelowTheFirstAge_IsRefused()
    {
        Run([Women, "--portfolio", Book("F,55"), "--ages", "60-", .. Quick]).Should().Be(1);
        Errors.Should().Contain("aged 55").And.Contain("--ages");
    }

    [Fact]
    public void History_BeforeThePopulationsYears_WarnsOfTheDeathsLeftOut()
    {
        Run(Women, "--history", History((2010, 30), (2020, 20)), "--record-years", "0").Should().Be(0, Errors);
        LineAfter("- The book had 20 deaths").Should().Contain("Of the history's 50 deaths, 30 are left out");
    }

    [Fact]
    public void History_OfFewDeaths_NeedsCredibilityAndShowsBothRatios()
    {
        string[] command = [Women, "--history", History((2020, 5)), "--table", Table(), "--record-years", "0"];
        Run(command).Should().Be(1);
        Errors.Should().Contain("--positioning ratio with --credibility");

        // Five lives die after half a year each, where the table has a force of 0.2.
        Run([.. command, "--positioning", "ratio", "--credibility"]).Should().Be(0, Errors);
        Output.Should().MatchRegex(@"5 deaths, (100\d|99\d)% of those")
            .And.MatchRegex(@"the basis takes 1\d\d%");
    }

    [Fact]
    public void Exposure_OfNoSex_IsWarnedOfUntilItsOwnFlagConfirmsIt()
    {
        string deaths = Folder.Write("deaths.csv", "year,sex,age,deaths\n2000,F,0+,5\n2000,M,0+,6\n");
        string lives = Folder.Write("lives.csv", "year;age;exposure\n2000;0+;100\n");
        string[] command = [deaths, "--sex", "female", "--exposure", lives, "--exposure-delimiter", ";"];
        Run(command).Should().Be(0, Errors);
        LineAfter("- Life expectancy").Should().Contain("names no sex").And.Contain("--exposure-sex");
        Run([.. command, "--exposure-sex", "female"]).Should().Be(0, Errors);
        Output.Should().NotContain("names no sex");
        Run([.. command, "--exposure-sex", "both"]).Should().Be(1);
    }

    private string LineAfter(string start) => Output.ReplaceLineEndings("\n").Split('\n')
        .SkipWhile(line => !line.StartsWith(start, StringComparison.Ordinal)).ElementAt(1);

    private string Book(params string[] lives) => Folder.Write(
        "book.csv", "sex,age,product,amount\n" + string.Concat(lives.Select(life => $"{life},annuity,1000\n")));

    private string Table() => Folder.Write(
        "table.csv",
        "age,qx\n" + string.Concat(Enumerable.Range(50, 50).Select(age => Invariant($"{age},{1 - Math.Exp(-0.2)}\n"))));

    /// <summary>Lives that enter on 1 January and die in the middle of that year.</summary>
    private string History(params (int Year, int Deaths)[] years) => Folder.Write(
        "history.csv",
        "birth,entry,exit,status\n" + string.Concat(years.SelectMany(one =>
            Enumerable.Repeat(Invariant($"1950-01-01,{one.Year}-01-01,{one.Year}-07-02,death\n"), one.Deaths))));
}
