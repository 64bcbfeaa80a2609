using Mortality.Aggregation;
using Mortality.Graduation;
using Mortality.Models;
using Mortality.Validation;
using Mortality.Valuation;

namespace Mortality.Charts.Tests;

/// <summary>One chart of each kind, on a small simulated population.</summary>
internal static class Examples
{
    public static readonly MortalityData Data = new SimulatedPopulation { Years = new(2005, 2024), Ages = AgeGrid.Open([0, 40, 60, 70, 80, 90]) }.Generate(seed: 1);
    public static readonly LeeCarterFit Fit = new LeeCarterModel().Fit(Data);
    public static readonly LogitDiagnostics Diagnostics = new MultinomialLogitModel().Fit(Data).Diagnostics;
    public static readonly BacktestResult Backtest = new Backtest { Horizon = 5, Paths = 0 }.Run(Data, [new LeeCarterModel()]);
    public static readonly Portfolio Book = new([new Policy(70, LifeContract.Annuity(1000, years: 10)) { Count = 1000 }]);
    public static readonly Lazy<CapitalParts> Parts =
        new(() => Book.OneYearCapital(new LeeCarterModel(), Data, YieldCurve.Flat(0.02), new CapitalOptions { Paths = 10 }).Parts());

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
        [nameof(Chart.CapitalParts)] = options => Chart.CapitalParts(Parts.Value, options),
        [nameof(Chart.CashFlows)] = options => Chart.CashFlows(Book.CashFlows(new ValuationBasis(Fit.Forecast(10), YieldCurve.Flat(0.02))), options),
        [nameof(Chart.Graduation)] = options => Chart.Graduation(
            new WhittakerHenderson().Fit(new SimulatedPopulation { Years = new(2024, 2024), Ages = AgeGrid.SingleYears(60, 79, open: false) }.Generate(1)),
            options),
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
