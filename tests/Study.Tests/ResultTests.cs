using Mortality;
using Mortality.Models;
using Mortality.Valuation;

namespace Study.Tests;

/// <summary>The study's figures, against the library called directly or a known answer.</summary>
public sealed class ResultTests : StudyTest
{
    [Fact]
    public void CapitalRecord_IsMeasuredOnTheUsersDataAndBook()
    {
        MortalityData data = Adults.GroupCauses(CauseGrouping.AllCauses);
        string book = Folder.Write("book.csv", "age,product,amount,count\n70,annuity,1000,500\n");
        Run(Save(data), "--portfolio", book, "--model", "lee-carter", "--paths", "20").Should().Be(0, Errors);

        // Twelve years leave two to test after a fit to ten.
        Portfolio pensions = new([new(70, LifeContract.Annuity(1000)) { Count = 500 }]);
        CapitalRecord record = new CapitalBacktest { FitYears = 10 }
            .OneYearCapital([BacktestBook.Of("book", pensions)], new LeeCarterModel(), data, new() { Paths = 20 });
        string[][] rows = Rows("capital-record")[1..];
        rows.Select(row => Number(row[2])).ShouldBeNear([.. record.Years.Select(year => year.Loss)], 1e-6);
        rows.Select(row => Number(row[3])).ShouldBeNear([.. record.Years.Select(year => year.Capital)], 1e-6);
        Output.Should().Contain($"Tried on 2023-2024, such a figure was exceeded in {record.Exceedances} of 2 years");
    }

    [Fact]
    public void Halving_InAnOpenGroup_GainsWhatItWouldOnSingleAges()
    {
        double Gain(AgeGrid ages)
        {
            MortalityData data = new SimulatedPopulation { Years = new(2015, 2024), Ages = ages }.Generate(1);
            Run(Save(data.GroupCauses(CauseGrouping.AllCauses))).Should().Be(0, Errors);
            Output.Should().Contain("It was not tried on this data").And.Contain("docs/capital.md");
            return Number(Rows("halved-cause")[1][4]);
        }

        // At one rate from 85, the gain would be over a third more.
        Gain(AgeGrid.Open([65, 70, 75, 80, 85])).ShouldBeNear(Gain(AgeGrid.Open(Enumerable.Range(65, 36))), 0.1);
    }

    [Fact]
    public void GroupCauses_JoinsThoseListedAndKeepsTheRest()
    {
        Run("--years", "2024-", "--group-causes", "organs=circulatory+respiratory").Should().Be(0, Errors);
        Rows("leading-causes").Skip(1).Select(row => row[0])
            .Should().BeEquivalentTo("organs", "neoplasms", "dementia", "external", "other");
    }

    [Fact]
    public void Decimal_WithNoFile_IsTakenAsInTheFirstRelease() =>
        Run("--years", "2024-", "--decimal", "comma").Should().Be(0, Errors);

    [Theory]
    [InlineData("--portfolio absent.csv", "--portfolio is absent.csv")]
    [InlineData("--scenario soon", "--scenario: ")]
    [InlineData("--bridge-breaks 1900", "--bridge-breaks: ")]
    [InlineData("--exclude-years 1980-1990", "--exclude-years has 1980")]
    [InlineData("--group-causes brain=mental", "--group-causes: No cause \"mental\"")]
    [InlineData("--jump-off last", "observed, fitted")]
    [InlineData("--credibility", "needs --history")]
    [InlineData("--record-years -1", "from 0")]
    public void Refusal_NamesItsFlag(string arguments, string expected)
    {
        Run(arguments.Split(' ')).Should().Be(1);
        Errors.Should().Contain(expected);
    }
}
