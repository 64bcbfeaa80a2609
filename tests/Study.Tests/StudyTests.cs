using Mortality;
using Mortality.IO;

namespace Study.Tests;

/// <summary>
/// The command line, end to end. .ci/run also runs it on every real panel and on the HMD and HCD pairs.
/// </summary>
public sealed class StudyTests : StudyTest
{
    [Fact]
    public void Run_ExposureInThousands_IsRefused()
    {
        Run(Save(MortalityData.Create(
            Adults.Ages, Adults.Years, Adults.Causes, (age, year, cause) => Adults.Deaths(age, year, cause),
            (age, year) => Adults.Exposure(age, year) / 1000)))
            .Should().Be(1);
        Errors.Should().Contain("in thousands");
    }

    [Fact]
    public void Run_NoFile_EveryOutputSaysSimulated()
    {
        Run().Should().Be(0, Errors);
        Directory.GetFiles(Folder.PathOf("out")).Where(path => !path.EndsWith(".xlsx", StringComparison.Ordinal))
            .Should().HaveCountGreaterThan(12).And.OnlyContain(path => File.ReadAllText(path).Contains("simulated"));
        Sheet(1).Should().Contain("simulated");
        Output.Should().Contain("simulated").And.Contain("Life expectancy in 2024").And.NotContain("Not available");
        Page.Should().Contain("<svg").And.NotContainAny("NaN", "<script", "src=");
        Rows("life-expectancy")[0].Should().Equal("year", "age", "basis", "life_expectancy");
        Number(Rows("term-claims")[2][2]).Should()
            .BeLessThan(Number(Rows("term-claims")[1][2]), "halving a cause lowers the VaR");
    }

    [Fact]
    public void Run_RealPanel_WritesTheReferenceLifeExpectancy()
    {
        Run(
            Save(
                MortalityFile.Read(RealData.File("panels/australia.csv"), new ReadOptions { Sex = Sex.Female })
                    .SelectYears(2011, 2011))).Should().Be(0);
        Number(Rows("life-expectancy").Single(row => row is ["2011", "65", "observed", _])[3]).Should()
            .BeApproximately(22.392764, 5e-7);
        Page.Should().Contain("circulatory (I00-I99)");
    }

    [Fact]
    public void Run_OldAgesWithNoPopulation_WarnsRightUnderTheHeadline()
    {
        Run(Path.Combine(AppContext.BaseDirectory, "wonder-single-ages.txt")).Should().Be(0, Errors);
        Output.Should().MatchRegex(@"- Life expectancy in 2019 [^\n]*\n +Warning: [^\n]*no exposure for ages 85\+");
    }

    [Fact]
    public void Run_ClosedAgesGapsAndMarkup_AreReportedAsText()
    {
        const string Markup = "<img src=x>&";
        MortalityData closed =
            Adults.SelectAges(50, 89).GroupCauses(CauseGrouping.ByName([(Markup, ["circulatory"])], rest: "other"));
        Run(Save(MortalityData.Create(
            closed.Ages, closed.Years, closed.Causes,
            (age, year, cause) => year == 2015 ? null : closed.Deaths(age, year, cause),
            (age, year) => closed.Exposure(age, year))))
            .Should().Be(0, Errors);
        Page.Should().Contain("Kannisto").And.Contain("life expectancy: 2015")
            .And.Contain("&lt;img src=x&gt;&amp; halved").And.NotContainAny("<img", "Not available");
        Number(Rows("life-expectancy").Single(row => row is ["2024", "50", "observed", _])[3])
            .Should().BeApproximately(Adults.Rates.PeriodTable(2024).LifeExpectancy(50), 1);
    }

    [Fact]
    public void Run_OneYear_DescribesItAndRemovesStaleTables()
    {
        Directory.CreateDirectory(Folder.PathOf("out"));
        string stale = Folder.Write("out/capital.csv", "from an earlier run"),
            other = Folder.Write("out/mine.csv", "the user's");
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
        Directory.CreateDirectory(Folder.PathOf("out"));
        Folder.Write("out/report.html", "earlier");
        Run(Folder.Write("bad.csv", text)).Should().Be(1);
        Errors.Trim().Should().Contain(expected).And.NotContain("\n");
        Page.Should().Be("earlier");
    }

    [Theory]
    [InlineData("--sex woman", "female, male or both")]
    [InlineData("--sex", "needs a value")]
    [InlineData("--horizon 5", "no option --horizon")]
    [InlineData("--years 5", "1990-2019")]
    [InlineData("--years 1900-1910", "has the years 1985-2024")]
    [InlineData("--interest 3", "0.03 or 3%")]
    [InlineData("--model magic", "lee-carter")]
    [InlineData("--copula clayton:2", "needs --scenario")]
    [InlineData("--sheet Data", "needs a FILE")]
    [InlineData("a.csv b.csv", "Two files")]
    [InlineData("a.csv --columns height=H", "The roles are: year")]
    [InlineData("a.csv --rates-per -1", "--rates-per is -1")]
    [InlineData("a.csv --decimal dot", "point or comma")]
    [InlineData("absent.csv", "absent.csv")]
    public void Run_BadArguments_AreNamed(string arguments, string expected)
    {
        Run(arguments.Split(' ')).Should().Be(1);
        Errors.Should().Contain(expected);
    }

    [Fact]
    public void Run_Help_WritesNothingElse()
    {
        Run("--help").Should().Be(0);
        Output.Should().Contain("--exposure");
        Directory.Exists(Folder.PathOf("out")).Should().BeFalse();
    }
}
