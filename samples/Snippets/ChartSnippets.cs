using Mortality;
using Mortality.Aggregation;
using Mortality.Charts;
using Mortality.Models;
using Mortality.Validation;

namespace Snippets;

internal static class ChartSnippets
{
    /// <summary>Its output is docs/images/forecast.svg.</summary>
    [Snippet("chart-forecast")]
    public static void Forecast()
    {
        MortalityData data = new SimulatedPopulation().Generate(seed: 1).SelectYears(2005, 2024);
        LeeCarterFit fit = new LeeCarterModel().Fit(data);
        var options = new ChartOptions
        {
            Title = "Life expectancy at 65, simulated data",
            Caption = "Lee-Carter by cause, fitted to a simulated population.",
        };
        string svg = Chart.LifeExpectancyFan(fit, data.Rates, age: 65, years: 25, seed: 1, options);
        File.WriteAllText("forecast.svg", svg);
    }

    [Snippet("chart-fan")]
    public static void Fan()
    {
        MortalityData data = new SimulatedPopulation().Generate(seed: 1);
        static double Dementia(MortalityRates rates, int year) => 1000 * rates.Rate(age: 85, year, "dementia");
        QuantileTable<int> future = new LeeCarterModel().Fit(data).Simulate(years: 20, paths: 500, seed: 1).QuantilesByYear(Dementia);
        File.WriteAllText("dementia.svg", Chart.Fan(
            future, "Dementia deaths at 85-89 per 1,000 person-years", data.Years.Select(year => (year, Dementia(data.Rates, year))),
            new ChartOptions { Caption = "Simulated data." }, levels: [0.5, 0.9]));
    }

    [Snippet("chart-page")]
    public static void Page()
    {
        MortalityData data = new SimulatedPopulation().Generate(seed: 1);
        LeeCarterFit fit = new LeeCarterModel().Fit(data);
        MortalityRates forecast = fit.Forecast(years: 20);
        var cure = Scenario.Cure("neoplasms");
        var book = new RiskPortfolio(factorVariances: [0.1]);
        book.Add(intensity: 0.01, amount: 50_000, weights: [0.5, 0.5], count: 10_000);

        var options = new ChartOptions { Caption = "Simulated data." };
        string[] charts =
        [
            Chart.RatesByAge(data.Rates, options),
            Chart.DeathDensity(data.Rates.PeriodTable(2024), options),
            Chart.LifetimeProbability(data.Rates, forecast, options),
            Chart.LifeExpectancy(65, [("observed", data.Rates), (fit.Name, forecast), (cure.Name, cure.Apply(forecast))], options),
            Chart.Factors(fit, options),
            Chart.ResidualHeatMap(fit.Residuals, options),
            Chart.RegressionDiagnostics(new MultinomialLogitModel().Fit(data).Diagnostics, options),
            Chart.BacktestByHorizon(new Backtest { Paths = 0 }.Run(data, [new LeeCarterModel()]), options),
            Chart.Loss(book.Aggregate(), options, currency: "EUR"),
        ];
        File.WriteAllText("charts.html", "<!DOCTYPE html><meta charset=\"utf-8\"><title>Charts</title>" + string.Concat(charts));
    }
}
