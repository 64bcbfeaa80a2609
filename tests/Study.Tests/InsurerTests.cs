using System.Security.Cryptography;
using Mortality;
using Mortality.IO;

namespace Study.Tests;

/// <summary>The options for an insurer's own files. Deaths of one cause keep the runs short.</summary>
public sealed class InsurerTests : StudyTest
{
    private static readonly string[] Quick = ["--model", "lee-carter", "--paths", "20"];

    [Fact]
    public void Portfolio_OfBothSexes_IsValuedOnEachSexsOwnRates()
    {
        string book =
            Folder.Write("book.csv", "id,sex,age,product,amount\n007,F,70,annuity,1000\n=1+1,M,70,annuity,1000\n");
        string table = Folder.Write("women.csv", "age,qx\n70,0.5\n71,0.2\n"),
            other = Folder.Write("men.csv", "age,qx\n70,0.6\n71,1\n");
        string[] tables = ["--female-table", table, "--male-table", other];
        Run([BothSexes(), "--portfolio", book, "--interest", "25%", .. tables, .. Quick]).Should().Be(0, Errors);

        // 1 + 0.5 / 1.25 + 0.4 / 1.25^2, where the table is closed at 72; and 1 + 0.4 / 1.25.
        string[][] provisions = Rows("provisions");
        provisions.Select(row => row[0]).Should().Equal("id", "007", "'=1+1");
        provisions.Skip(1).Select(row => Number(row[1])).ShouldBeNear([1656, 1320], 1e-13);
        Rows("forecasts").Select(row => row[^1]).Distinct().Should().Equal("sex", "female", "male");
        Output.Should().Contain("Women: Life expectancy").And.Contain("Men: Life expectancy")
            .And.Contain("cuts many lives short").And.NotContain("Not available");

        int sheet =
            1 + Enumerable.Range(0, 30).First(i => Sheet(i + 1).Contains(">Provision<", StringComparison.Ordinal));
        Sheet(sheet).Should().Contain("<t>007</t>").And.Contain("<t>=1+1</t>").And.MatchRegex("<v>1(656|655.9)")
            .And.NotContain("<f>");
    }

    [Fact]
    public void Portfolio_OnGroupedAges_IsValuedOnSingleAges()
    {
        string book =
            Folder.Write("book.csv", "id,age,product,amount,term\nyoung,70,term,1000,1\nold,79,term,1000,1\n");
        Run([Save(Total(Sex.Female)), "--portfolio", book, "--scenario", "mortality falls 50%", .. Quick]).Should()
            .Be(0, Errors);
        double[] provisions = [.. Rows("provisions").Skip(1).Select(row => Number(row[1]))];
        provisions[1].Should().BeGreaterThan(2 * provisions[0], "mortality more than doubles across the group 70-79");
        Number(Rows("diversification")[1][3]).ShouldBeNear(-provisions.Sum() / 2, 0.02);
        Rows("scenarios").Should().HaveCount(5);
        Page.Should().Contain(Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(book))))
            .And.Contain("--model lee-carter");
    }

    [Fact]
    public void History_SetsTheLevelOfTheBasis()
    {
        // 1,000 lives reach 70 on the first day of 2020, and 100 of them die in the middle of it. The table expects a
        // force of 0.2.
        IEnumerable<string> lives = Enumerable.Range(0, 1000)
            .Select(i => $"1950-01-01,2020-01-01,{(i < 100 ? "2020-07-02,death" : ",in force")}\n");
        string history = Folder.Write("history.csv", "birth,entry,exit,status\n" + string.Concat(lives));
        string table = Folder.Write(
            "table.csv", "age,qx\n"
                + string.Concat(Enumerable.Range(60, 30).Select(age => Invariant($"{age},{1 - Math.Exp(-0.2)}\n"))));
        Run(Save(Total(Sex.Female)), "--history", history, "--history-years", "2020-2020", "--table", table).Should()
            .Be(0, Errors);
        Number(Rows("experience")[^1][3]).ShouldBeNear(100 / (950 * 0.2), 0.003);
        Number(Rows("basis").Single(row => row[0] == "70")[2]).ShouldBeNear(1 - Math.Exp(-100.0 / 950), 0.003);
    }

    [Fact]
    public void Warning_StandsBesideTheFigureThatItTouches()
    {
        string book = Folder.Write("book.csv", "id,age,product,amount,term\n1,55,term,1000,5\n");
        Run([Save(Total(Sex.Female).SelectAges(50, 79)), "--portfolio", book, .. Quick]).Should().Be(0, Errors);
        string[] lines = Output.ReplaceLineEndings("\n").Split('\n');
        string After(string start) =>
            lines.SkipWhile(line => !line.StartsWith(start, StringComparison.Ordinal)).ElementAt(1);
        After("- Life expectancy in 2024").Should().Contain("Warning").And.Contain("The data ends at age 80");
        After("- The provisions").Should().NotContain("The data ends");
        Page.Should().MatchRegex("Life expectancy in 2024[^<]*<div class=\"warning\">");
    }

    [Theory]
    [InlineData("--portfolio", "birth,product,amount\n1950-01-01,annuity,5\n", "--valuation-date")]
    [InlineData("--portfolio", "age,product,amount\n70,zorp,5\n", "--portfolio-products")]
    [InlineData("--history", "birth,entry,exit,status\n1950-01-01,2020-01-01,2021-01-01,zorp\n", "--history-statuses")]
    public void Refusal_NamesTheFlag(string flag, string text, string expected)
    {
        Run(flag, Folder.Write("bad.csv", text)).Should().Be(1);
        Errors.Should().Contain(expected).And.NotContain("Options");
    }

    [Fact]
    public void ReadFlags_FollowTheRemedies()
    {
        string path = Folder.Write("odd.csv", "year;age;land;zorp;exposure\n2000;0;A;1;100\n2000;0;B;5;100\n");
        Run(path).Should().Be(1);
        Errors.Should().Contain("--where");
        Run(path, "--where", "land=B").Should().Be(1);
        Errors.Should().Contain("--columns");
        Run(path, "--columns", "deaths=zorp", "--where", "land=B", "--delimiter", ";").Should().Be(0, Errors);
        Number(Rows("life-expectancy")[1][3]).ShouldBeNear(20, 1e-15);
    }

    [Fact]
    public void Describe_RunsNothing()
    {
        Run("--describe", BothSexes()).Should().Be(0, Errors);
        Output.Should().Contain("2013-2024").And.Contain("--sex").And.NotContain("Read");
        Directory.Exists(Folder.PathOf("out")).Should().BeFalse();
    }

    [Fact]
    public void Interruption_LeavesEarlierOutputWhole()
    {
        string path = Save(Adults.SelectYears(2024, 2024));
        Directory.CreateDirectory(Folder.PathOf("out"));
        Folder.Write("out/report.html", "earlier");
        using var interruption = new Interruption();
        interruption.Request();
        Run(interruption, [path]).Should().Be(130);
        Page.Should().Be("earlier");
        Directory.GetFileSystemEntries(Folder.PathOf("out")).Should().ContainSingle();
    }

    [Fact]
    public void Output_NeverReplacesAnInput()
    {
        string path = Folder.PathOf("out/run.csv");
        CsvFile.Write(path, Adults.SelectYears(2024, 2024));
        Run(path).Should().Be(1);
        Errors.Should().Contain("--out");
        MortalityFile.Read(path).Years.Last.Should().Be(2024);
    }

    private static MortalityData Total(Sex sex) =>
        Simulated(sex).GroupCauses(CauseGrouping.AllCauses).WithInfo(new() { Sex = sex });

    private string BothSexes()
    {
        string[] women = File.ReadAllLines(Save(Total(Sex.Female))), men = File.ReadAllLines(Save(Total(Sex.Male)));
        return Folder.Write("both.csv", string.Join('\n', women.Concat(men.Skip(1))));
    }
}
