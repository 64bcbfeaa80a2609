using System.Globalization;
using Mortality;
using Mortality.IO;

namespace Study.Tests;

/// <summary>The command line, end to end. .ci/run also runs it on every real panel and on the HMD and HCD pairs.</summary>
public sealed class StudyTests : IDisposable
{
    private static readonly MortalityData Adults = new SimulatedPopulation { Years = new(2013, 2024), Ages = AgeGrid.Open([50, 60, 70, 80, 90]) }.Generate(1);

    private readonly ScratchFolder folder = new();
    private readonly StringWriter output = new(), errors = new();

    private string Page => File.ReadAllText(folder.PathOf("out/report.html"));

    public void Dispose()
    {
        folder.Dispose();
        output.Dispose();
        errors.Dispose();
    }

    [Fact]
    public void Run_ExposureInThousands_IsRefused()
    {
        Run(Save(MortalityData.Create(
            Adults.Ages, Adults.Years, Adults.Causes, (age, year, cause) => Adults.Deaths(age, year, cause), (age, year) => Adults.Exposure(age, year) / 1000)))
            .Should().Be(1);
        errors.ToString().Should().Contain("in thousands");
    }

    [Fact]
    public void Run_NoFile_EveryOutputSaysSimulated()
    {
        Run().Should().Be(0, errors.ToString());
        Directory.GetFiles(folder.PathOf("out")).Should().HaveCount(12).And.OnlyContain(path => File.ReadAllText(path).Contains("simulated"));
        output.ToString().Should().Contain("simulated").And.Contain("Life expectancy in 2024").And.NotContain("Not available");
        Page.Should().Contain("<svg").And.NotContainAny("NaN", "<script", "src=");
        Rows("life-expectancy")[0].Should().Equal("year", "age", "basis", "life_expectancy");
        Number(Rows("term-claims")[2][2]).Should().BeLessThan(Number(Rows("term-claims")[1][2]), "halving a cause lowers the VaR");
    }

    [Fact]
    public void Run_RealPanel_WritesTheReferenceLifeExpectancy()
    {
        Run(Save(MortalityFile.Read(RealData.File("panels/australia.csv"), new ReadOptions { Sex = Sex.Female }).SelectYears(2011, 2011))).Should().Be(0);
        Number(Rows("life-expectancy").Single(row => row is ["2011", "65", "observed", _])[3]).Should().BeApproximately(22.392764, 5e-7);
        Page.Should().Contain("circulatory (I00-I99)");
    }

    [Fact]
    public void Run_ClosedAgesGapsAndMarkup_AreReportedAsText()
    {
        const string Markup = "<img src=x>&";
        MortalityData closed = Adults.SelectAges(50, 89).GroupCauses(CauseGrouping.ByName([(Markup, ["circulatory"])], rest: "other"));
        Run(Save(MortalityData.Create(
            closed.Ages, closed.Years, closed.Causes, (age, year, cause) => year == 2015 ? null : closed.Deaths(age, year, cause), (age, year) => closed.Exposure(age, year))))
            .Should().Be(0, errors.ToString());
        Page.Should().Contain("Kannisto").And.Contain("life expectancy: 2015").And.Contain("&lt;img src=x&gt;&amp; halved").And.NotContainAny("<img", "Not available");
        Number(Rows("life-expectancy").Single(row => row is ["2024", "50", "observed", _])[3])
            .Should().BeApproximately(Adults.Rates.PeriodTable(2024).LifeExpectancy(50), 1);
    }

    [Fact]
    public void Run_OneYear_DescribesItAndRemovesStaleTables()
    {
        Directory.CreateDirectory(folder.PathOf("out"));
        string stale = folder.Write("out/capital.csv", "from an earlier run"), other = folder.Write("out/mine.csv", "the user's");
        Run(Save(Adults.SelectYears(2024, 2024))).Should().Be(0);
        Page.Should().Contain("No model could be fitted");
        (File.Exists(stale), File.Exists(other)).Should().Be((false, true));
    }

    [Theory]
    [InlineData("year,age,deaths,exposure\n2000,0,-1,10\n", "line 2")]
    [InlineData("year,sex,age,deaths,exposure\n2000,F,0,1,10\n2000,M,0,1,10\n", "--sex")]
    [InlineData("year,age,deaths\n2000,0,1\n", "--exposure")]
    [InlineData("", "bad.csv")]
    public void Run_BadFile_GivesOneMessageAndKeepsEarlierOutput(string text, string expected)
    {
        Directory.CreateDirectory(folder.PathOf("out"));
        folder.Write("out/report.html", "earlier");
        Run(folder.Write("bad.csv", text)).Should().Be(1);
        errors.ToString().Trim().Should().Contain(expected).And.NotContain("\n");
        Page.Should().Be("earlier");
    }

    [Theory]
    [InlineData("--sex woman", "female, male or both")]
    [InlineData("--sex", "needs a value")]
    [InlineData("--years 5", "no option --years")]
    [InlineData("absent.csv", "absent.csv")]
    public void Run_BadArguments_AreNamed(string arguments, string expected)
    {
        Run(arguments.Split(' ')).Should().Be(1);
        errors.ToString().Should().Contain(expected);
    }

    [Fact]
    public void Run_Help_WritesNothingElse()
    {
        Run("--help").Should().Be(0);
        output.ToString().Should().Contain("--exposure");
        Directory.Exists(folder.PathOf("out")).Should().BeFalse();
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private string[][] Rows(string table) => [.. File.ReadLines(folder.PathOf($"out/{table}.csv")).Select(line => line.Split(','))];

    private string Save(MortalityData data)
    {
        CsvFile.Write(folder.PathOf("data.csv"), data);
        return folder.PathOf("data.csv");
    }

    private int Run(params string[] args) => StudyCommand.Run([.. args, "--out", folder.PathOf("out")], output, errors);
}
