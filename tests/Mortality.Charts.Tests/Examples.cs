using Mortality.Aggregation;
using Mortality.Models;
using Mortality.Validation;

namespace Mortality.Charts.Tests;

/// <summary>One chart of each kind, on a small simulated population.</summary>
internal static class Examples
{
    public static readonly MortalityData Data = new SimulatedPopulation { Years = new(2005, 2024), Ages = AgeGrid.Open([0, 40, 60, 70, 80, 90]) }.Generate(seed: 1);
    public static readonly LeeCarterFit Fit = new LeeCarterModel().Fit(Data);
    public static readonly LogitDiagnostics Diagnostics = new MultinomialLogitModel().Fit(Data).Diagnostics;
    public static readonly BacktestResult Backtest = new Backtest { Horizon = 5, Paths = 0 }.Run(Data, [new LeeCarterModel()]);

    public static readonly Dictionary<string, Func<ChartOptions, string>> Charts = new()
    {
        [nameof(Chart.RatesByAge)] = options => Chart.RatesByAge(Data.Rates, options),
        [nameof(Chart.DeathDensity)] = options => Chart.DeathDensity(Data.Rates.PeriodTable(2024), options),
        [nameof(Chart.LifetimeProbability)] = options => Chart.LifetimeProbability(Data.Rates, Fit.Forecast(5), options),
        [nameof(Chart.LifeExpectancy)] = options => Chart.LifeExpectancy(60, [("observed", Data.Rates), ("forecast", Fit.Forecast(5))], options),
        [nameof(Chart.Fan)] = options => Chart.Fan(Fit.Simulate(5, 20, 1).QuantilesByYear((path, year) => -path.Rate(60, year)), "Less the rate", null, options),
        [nameof(Chart.Fans)] = options => Chart.Fans(
            Enumerable.Range(1, 3).Select(seed => (Invariant($"Seed {seed}"), Fit.Simulate(5, 20, seed).QuantilesByYear((path, year) => path.LifeExpectancy(60, year)))),
            "Years", null, options),
        [nameof(Chart.LifeExpectancyFan)] = options => Chart.LifeExpectancyFan(Fit, Data.Rates, 60, 5, 1, options, paths: 20),
        [nameof(Chart.Factors)] = options => Chart.Factors(Fit, options),
        [nameof(Chart.ResidualHeatMap)] = options => Chart.ResidualHeatMap(Fit.Residuals, options),
        [nameof(Chart.RegressionDiagnostics)] = options => Chart.RegressionDiagnostics(Diagnostics, options),
        [nameof(Chart.BacktestByHorizon)] = options => Chart.BacktestByHorizon(Backtest, options),
        [nameof(Chart.Loss)] = options => Chart.Loss(PoissonLoss(mean: 20, amount: 1000), options),
        [nameof(Chart.NetLoss)] = options => Chart.NetLoss(GainsAndLosses(), options),
    };

    /// <summary>1,000 times the difference of two Poisson counts, of means 1 and 2, less 250.</summary>
    public static NetLossDistribution GainsAndLosses()
    {
        var book = new NetRiskPortfolio(factorVariances: [], lossUnit: 1000) { Constant = -250 };
        book.Add(sector: 0, intensity: 1, amount: 1000);
        book.Add(sector: 0, intensity: 2, amount: -1000);
        return book.Aggregate();
    }

    public static LossDistribution PoissonLoss(double mean, double amount)
    {
        var book = new RiskPortfolio(factorVariances: []);
        book.Add(intensity: mean / 1000, amount: amount, weights: [1.0], count: 1000);
        return book.Aggregate(new AggregationOptions { LossUnit = 1 });
    }

    /// <summary>One open group, so that life expectancy is 1 over the rate.</summary>
    public static MortalityRates Ageless(int first, params double?[] rates) =>
        MortalityRates.Create(AgeGrid.Open([0]), new(first, first + rates.Length - 1), [MortalityData.AllCauses], (_, year, _) => rates[year - first]);
}
