using CsCheck;
using Mortality.Models;
using Mortality.Tests.Models;
using Mortality.Validation;

namespace Mortality.Tests.Validation;

public class BacktestTests
{
    private static readonly SimulatedPopulation Adults = new() { Years = new(2001, 2020), Ages = AgeGrid.Open([50, 60, 70, 80, 90]) };
    private static readonly Backtest Central = new() { Paths = 0 };

    [Theory]
    [MemberData(nameof(ReferenceCases.All), MemberType = typeof(ReferenceCases))]
    public void Misallocated_NoChange_MatchesReference(string name)
    {
        (MortalityData data, var expected) = ReferenceCases.Load(name);
        Central.Run(data, [])["No change"].Overall.Misallocated.Value.ShouldBeNear((double)expected["noChange"], 1e-12);
    }

    [Fact]
    public void Scores_SmallCase_MatchHandCalculation()
    {
        int[] a = [100, 80, 125], b = [100, 120, 100];
        var data =
            MortalityData.Create(AgeGrid.Open([80]), new(1, 3), ["a", "b"], (_, year, cause) => (cause == "a" ? a : b)[year - 1], (_, _) => 1000);
        ModelScores scores = (Central with { Horizon = 2 }).Run(data, []).Models.Single();

        scores.Overall.Misallocated.Value.ShouldBeNear(65.0 / 425, 1e-14);
        scores.Overall.Bias.Value.ShouldBeNear(-25.0 / 425, 1e-14);
        scores.AtHorizon(1).Misallocated.Value.ShouldBeNear(0.2, 1e-14);
        scores.ForCause("b").Misallocated.Value.ShouldBeNear(20.0 / 220, 1e-14);
        scores.ForCause("b").LogRateError.Value.ShouldBeNear(Math.Log(120.5 / 100.5) / Math.Sqrt(2), 1e-14);
        scores.Overall.LifeExpectancyError.Value.ShouldBeNear((5 - 1 / 0.225) / 2, 1e-14);
        (scores.Overall.Cells, scores.Overall.Coverage, scores.Overall.IntervalScore, scores.ForCause("a").LifeExpectancyError).Should()
            .Be((4, null, null, null));
    }

    [Fact]
    public void LifeExpectancyError_AgreesWithTheLifeTable() => Gen.Select(Gen.Int[1, 999], Gen.Bool).ForAll(draw =>
    {
        MortalityData data = Adults.Generate(draw.Item1).SelectAges(50, draw.Item2 ? 90 : 80);
        ModelScores scores = (Central with { Horizon = 1 }).Run(data, []).Models.Single();
        double Error(int age) => Math.Abs(data.Rates.PeriodTable(2019).TemporaryLifeExpectancy(age, data.Ages.End ?? double.PositiveInfinity)
            - data.Rates.PeriodTable(2020).TemporaryLifeExpectancy(age, data.Ages.End ?? double.PositiveInfinity));
        scores.Overall.LifeExpectancyError.Should().BeApproximately(Error(50), 1e-12);
        scores.AtAge(75).LifeExpectancyError.Should().BeApproximately(Error(70), 1e-12);
    }, cases: 6);

    [Fact]
    public void Intervals_EvenlySpreadPaths_GiveTheKnownScore()
    {
        // On 10^12 deaths Poisson noise is negligible. The paths spread evenly over 0.9 to 1.1, so the 90% interval is 0.91 to 1.09.
        double[] observed = [1, 1.05, 1.2];
        var data = MortalityData.Create(AgeGrid.Open([0]), new(1, 3), ["all"], (_, year, _) => 1e12 * observed[year - 1], (_, _) => 1e14);
        var model = new StubModel("Even", _ => (_, _, _) => 0.01) { PathFactor = (i, n) => 0.9 + 0.2 * (i + 1) / (n + 1) };
        BacktestScore score = new Backtest { Horizon = 2, Paths = 99 }.Run(data, [model])["even"].Overall;
        (score.Coverage, score.CoverageCells, score.LifeExpectancyCoverage).Should().Be((0.5, 2, 0.5));
        score.IntervalScore.Value.ShouldBeNear((2 * 0.18 + 20 * 0.11) / 2.25, 1e-4);
    }

    [Fact]
    public void Coverage_TrueRates_IsTheLevelFromPoissonNoiseAlone()
    {
        SimulatedPopulation population = Adults with { Ages = AgeGrid.Abridged(100).Select(50, 100) };
        BacktestScore score = new Backtest { Level = 0.8, Paths = 39, Horizon = 19, CoverageMinimumDeaths = 300 }
            .Run(population.Generate(1), [StubModel.Knowing(population.TrueRates(1))])["Truth"].Overall;
        score.Coverage.Should().BeApproximately(0.8, 3 * Math.Sqrt(0.16 / score.CoverageCells));
        score.CoverageCells.Should().BeInRange(800, score.Cells - 1);
    }

    [Theory]
    [InlineData(null, 2001, 2001)]
    [InlineData(8, 2003, 2011)]
    public void Run_RollingOrigins_NoFitSeesALaterYear(int? window, int firstStart, int lastStart)
    {
        var seen = new List<YearRange>();
        var spy = new StubModel("Spy", past =>
        {
            seen.Add(past.Years);
            return (_, _, _) => 0.01;
        });
        BacktestResult result = (Central with { Origins = [2018, 2010], Window = window, Horizon = 5 }).Run(Adults.Generate(1), [spy]);
        seen.Should().Equal(new YearRange(firstStart, 2010), new YearRange(lastStart, 2018));
        result.Models.Select(model => model.Name).Should().Equal("Spy", "No change");
        (result["Spy"].AtHorizon(2).Cells, result["Spy"].AtHorizon(3).Cells, result["Spy"].Overall.Cells).Should().Be((60, 30, 210));
    }

    [Fact]
    public void Run_FailingModels_AreShownAsFailed()
    {
        var late = new StubModel("Odd", past => past.Years.Last == 2015 ? throw new ConvergenceException("No maximum.") : (_, _, _) => 0.01);
        var holed = new StubModel("Odd", _ => (age, _, _) => age == 70 ? null : 0.01);
        BacktestResult result = (Central with { Origins = [2010, 2015] }).Run(Adults.Generate(1), [late, holed, new NoChangeModel()]);

        result.Models.Select(model => (model.Name, model.Failed)).Should().Equal(("Odd", true), ("Odd (2)", true), ("No change", false));
        result["Odd"].Runs.Select(run => run.Score is null).Should().Equal(false, true);
        result["Odd"].Invoking(model => model.Overall).Should().Throw<InvalidOperationException>()
            .WithMessage("*1 of 2 origins*2001-2015: No maximum.*");
        result.ToString().Should().MatchRegex(@"\nNo change .*%.*\nOdd +failed\n").And.Contain("No maximum.");
        result["No change"].ToString().Should().ContainAll("by horizon", "dementia", "90+");
    }

    [Fact]
    public void Run_MissingCells_AreLeftOutAndReported()
    {
        MortalityData full = Adults.Generate(1), holed = MortalityData.Create(
            full.Ages, full.Years, full.Causes, (age, year, cause) => full.Deaths(age, year, cause), (age, year) =>
                (age, year) == (60, 2015) ? null : full.Exposure(age, year));
        BacktestResult result = new Backtest { Paths = 19 }.Run(holed, []);
        result.Models[0].Overall.Cells.Should().Be(294);
        result.Models[0].Overall.LifeExpectancyError.Should().BeInRange(0.01, 2);
        result.Notes.Should().HaveCount(2).And.ContainMatch("*not scored: 6.");
    }

    [Fact]
    public void Run_BadSettings_AreRefused()
    {
        MortalityData data = Adults.Generate(1);
        void Refuses(Backtest backtest, string message) => backtest.Invoking(b => b.Run(data, [])).Should().Throw<Exception>().WithMessage(message);
        Refuses(new() { Horizon = 20 }, "*origin 2000*2001-2020*");
        Refuses(new() { Origins = [2020] }, "*origin 2020*");
        Refuses(new() { Window = 11 }, "*window of 11 years up to 2010*");
        Refuses(new() { Paths = 18 }, "*19 or more*");
        Refuses(new() { Paths = int.MaxValue }, "*too many*");
        FluentActions.Invoking(() => new Backtest { Origins = [] }).Should().Throw<ArgumentException>();
        Central.Run(data, []).Invoking(result => result["Lee"]).Should().Throw<ArgumentException>()
            .WithMessage("No model \"Lee\". The models are: No change.*");
    }

    [Fact]
    public void Run_CancelledDuringAFit_StopsAndIsNoFailure()
    {
        using var source = new CancellationTokenSource();
        var model = new StubModel("Slow", _ =>
        {
            source.Cancel();
            throw new OperationCanceledException(source.Token);
        });
        Central.Invoking(b => b.Run(Adults.Generate(1), [new NoChangeModel(), model], null, source.Token)).Should().Throw<OperationCanceledException>();
    }
}
