using MathNet.Numerics.Statistics;
using Mortality.Models;
using Mortality.Validation;

namespace Mortality.Tests.Models;

public class CalibrationTests
{
    private static readonly MortalityData Data = Altered.Adults.Generate(1);

    [Fact]
    public void Forecast_IsTheModelsOwn()
    {
        CalibratedFit fit = new CalibratedModel(new LeeCarterModel()).Fit(Data);
        fit.Forecast(20).RateCells.Should().Equal(new LeeCarterModel().Fit(Data).Forecast(20).RateCells);
        fit.BacktestOrigins.Should().HaveCount(10);
        fit.ToString().Should().StartWith("Lee-Carter, calibrated, 2000-2024");
    }

    [Fact]
    public void Simulate_TrendsThatWander_HoldWhatTheModelsOwnPathsMiss()
    {
        MortalityData data = Data.With(
            (age, year, cause, deaths) => deaths * Math.Exp(0.1 * Math.Sin((year - age) / 5.0 + cause.Length)));
        BacktestResult result =
            new Backtest { Paths = 99 }.Run(data, [new LeeCarterModel(), new CalibratedModel(new LeeCarterModel())]);
        result["Lee-Carter"].Overall.Coverage.Should().BeLessThan(0.7);
        result["Lee-Carter, calibrated"].Overall.Coverage.Should().BeGreaterThan(0.85);
        result["Lee-Carter, calibrated"].Overall.IntervalScore.Should()
            .BeLessThan(result["Lee-Carter"].Overall.IntervalScore.Value);
    }

    [Fact]
    public void Simulate_WorseModel_HasWiderPaths()
    {
        MortalityRates truth = Altered.Adults.TrueRates(1);
        double Spread(double bias) =>
            new CalibratedModel(
                new StubModel("Stub", _ => (age, year, cause) => bias * truth.Rate(age, Math.Min(year, 2024), cause)))
                .Fit(Data).Simulate(1, 200, 1).Select(path => Math.Log(path.Rate(70, 2025))).StandardDeviation();
        Spread(1.1).Should().BeInRange(0.05, 0.2).And.BeGreaterThan(3 * Spread(1));
    }

    /// <summary>A part s of the variance that each age has alone leaves the correlation (1 - s) exp(-x / 70).</summary>
    [Fact]
    public void Simulate_NeighbouringAges_ShareOnlyPartOfThePassingError()
    {
        MortalityData data = Data.GroupCauses(CauseGrouping.AllCauses);
        var errors = new ErrorConstants(Passing: 0.2, Walk: 0, NoisePower: 0, Slope: 0, SlopePower: 0, 0, 0, 0);
        var model = new EnsembleModel { Constants = ForecastConstants.Default with { TotalErrors = errors } };
        MortalityRates[] paths = [.. model.Fit(data).Simulate(1, 4000, 1)];
        IEnumerable<double> Logs(int age) => paths.Select(path => Math.Log(path.Rate(age, 2025)));
        Correlation.Pearson(Logs(70), Logs(75)).Should().BeApproximately(0.75 * Math.Exp(-5 / 70.0), 0.04);
    }

    [Fact]
    public void Fit_BacktestsThatFail_AreNotedAndThePathsWarn()
    {
        var fussy = new StubModel(
            "Fussy", past => past.Years.Count < 24 ? throw new ArgumentException("Too short.") : (_, _, _) => 0.01);
        CalibratedFit fit = new CalibratedModel(fussy).Fit(Data.WithWarnings(new MortalityWarning("A guess.")));
        fit.BacktestOrigins.Should().Equal(2023);
        fit.Notes.Should().Contain(note => note.Text.Contains("from 2022, 2021") && note.Text.EndsWith("Too short."));
        fit.Forecast(1).Warnings.Select(warning => warning.Text).Should().Equal("A guess.");
        fit.Simulate(1, 1, 1).Single().Warnings.Should().HaveCount(2)
            .And.Contain(warning => warning.Text.Contains("little to backtest"));
    }

    [Fact]
    public void Fit_CausesThatAreNeverKnownTogether_StillGivesPaths()
    {
        MortalityData data =
            Data.With((_, year, cause, deaths) => cause == (year % 2 == 0 ? "other" : "external") ? null : deaths);
        new NoChangeModel().Fit(data).Simulate(3, 2, 1).SelectMany(path => path.RateCells).Should()
            .OnlyContain(rate => rate > 0);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(11)]
    public void Draw_HasTheStatedVariance(int t)
    {
        EnsembleFit fit = new EnsembleModel().Fit(Data.SelectAges(70, 75));
        MortalityRates forecast = fit.Forecast(t + 1);
        var fan = new ErrorFan(fit.Calibrated.Errors, forecast);
        double[][] paths = [.. Enumerable.Range(0, 8000).Select(i => fan.Draw(new(1, i)))];
        for (int c = 0; c < Data.Causes.Count; c++)
        {
            paths.Select(path => Math.Log(path[forecast.Layout.At(1, t, c)])).Variance()
                .ShouldBeNear(fan.Variances(t)[2 * c + 1], 0.08);
        }
    }

    [Fact]
    public void Simulate_YearsLeftOutAtTheEnd_WidenTheFirstYear()
    {
        static double Spread(EnsembleModel model) =>
            model.Fit(Data).Simulate(1, 300, 1).Select(path => Math.Log(path.Rate(70, 2025))).StandardDeviation();
        Spread(new() { ExcludedYears = new YearRange(2020, 2024) }).Should().BeGreaterThan(1.5 * Spread(new()));
    }
}

public class CalibratedLeeCarterTests() :
    ModelContract(new CalibratedModel(new LeeCarterModel { Estimator = LeeCarterEstimator.Svd }));
