using Mortality;
using Mortality.Charts;
using Mortality.Models;
using Mortality.Validation;

namespace Study;

/// <summary>The forecasts with their intervals, and how each model did on years that it had not seen.</summary>
internal static class ModelSection
{
    private const int Paths = 400, Replicates = 50, FewestSoundYears = 10;
    private const double Level = 0.9;

    public static Forecasts Add(Report report, Population population)
    {
        report.Begin("Models and backtest");
        var forecasts = new Forecasts(report, population);
        if (forecasts.Fits.Count == 0)
        {
            report.Findings.Add("No model could be fitted, so there are no forecasts, scenarios or capital figures.");
            return forecasts;
        }

        if (forecasts.ShockYears.Count > 0)
        {
            report.Findings.Add($"Mortality in {string.Join(", ", forecasts.ShockYears)} is treated as a passing shock. The forecasts take no trend from it and do not assume another.");
        }

        if (population.Data.Years.Count < FewestSoundYears)
        {
            report.Findings.Add(Invariant($"The data has only {population.Data.Years.Count} years, too few to tell a trend from noise. ")
                + "The forecasts, their intervals and the capital are rough.");
        }

        AddForecasts(report, population, forecasts);
        report.Add(new Heading("Backtest"));
        report.Step("Backtesting the models", () => AddBacktest(report, population.Data));
        report.Add(new Heading("Model diagnostics"));
        report.Step("Drawing the diagnostics", () => AddDiagnostics(report, forecasts));
        report.Assumptions.Add(Invariant($"Intervals come from {Paths} simulated paths. The ensemble's carry the errors of its own backtests. ")
            + Invariant($"Those of Lee-Carter and the compositional model include parameter error from {Replicates} bootstrap fits, and assume that the model is right."));
        return forecasts;
    }

    private static void AddForecasts(Report report, Population population, Forecasts forecasts)
    {
        int end = population.Data.Years.Last + Forecasts.Horizon, age = population.Ages[^1];
        var outlooks = new List<(IFittedModel Fit, int Age, double Central, (double Lower, double Upper) Interval)>();
        var lines = new List<(string, MortalityRates)> { (DataSection.Observed, population.Data.Rates) };
        report.Add(new Paragraph("The ensemble is the recommended forecast: it combines robust trends and models, weighted by backtests. "
            + "The other models are shown beside it, because their spread is itself a measure of model risk."));
        foreach (IFittedModel fit in forecasts.Fits)
        {
            report.Step($"Simulating the {fit.Name} forecast", () =>
            {
                MortalityRates central = fit.Forecast(Forecasts.Horizon);
                IFittedModel source = fit is IFactorFit factors ? factors.Bootstrap(Replicates, seed: 1) : fit;
                IReadOnlyDictionary<int, QuantileTable<int>> fans = source.Simulate(Forecasts.Horizon, Paths, seed: 1)
                    .QuantilesByYear(population.Ages, (path, year, at) => path.PeriodTable(year).LifeExpectancy(at));
                Record(report, population, fit.Name, central);
                lines.Add((fit.Name, central));
                LifeTable table = central.PeriodTable(end);
                outlooks.AddRange(population.Ages.Select(at => (fit, at, table.LifeExpectancy(at), fans[at][end].Interval(Level))));
                AddFan(report, population, fit.Name, fans[age], height: fit == forecasts.Lead ? 420 : 300);
            });
        }

        if (outlooks.Where(outlook => outlook.Age == age).ToArray() is [var lead, .. var others] && lead.Fit == forecasts.Lead)
        {
            string spread = others.Length > 1
                ? Invariant($" The other models' central forecasts run from {others.Min(other => other.Central):F1} to {others.Max(other => other.Central):F1}.")
                : "";
            report.Findings.Add(Invariant($"The {lead.Fit.Name} forecast of life expectancy {Population.AgeName(age)} in {end} is {lead.Central:F1} years, ")
                + Invariant($"with a {Level:0%} interval of {lead.Interval.Lower:F1} to {lead.Interval.Upper:F1}.{spread}"));
        }

        report.Add(new Table(
            "forecasts",
            Invariant($"Life expectancy in {end}, with {Level:0%} intervals"),
            [new("model", "Model"), new("age", "Age", "0"), new("life_expectancy", "Central", Column.Years), new("lower", "Lower", Column.Years), new("upper", "Upper", Column.Years)],
            [.. outlooks.OrderBy(row => row.Age).Select(row => new object?[] { row.Fit.Name, row.Age, row.Central, row.Interval.Lower, row.Interval.Upper })]));
        if (forecasts.Fits.Where(fit => fit.Notes.Any(note => note.Kind == FitNoteKind.Warning)).Select(fit => fit.Name).ToArray() is { Length: > 0 } warned)
        {
            report.Add(new Paragraph($"Read the warnings on these fits, under the model diagnostics, before relying on them: {string.Join(", ", warned)}."));
        }

        report.Step("Drawing the forecasts", () =>
        {
            report.Add(new Figure(Chart.LifeExpectancy(population.Ages[0], lines, report.ChartOptions)));
            if (population.Data.Causes.Count > 1)
            {
                report.Add(new Figure(Chart.LifetimeProbability(population.Data.Rates, forecasts.Lead.Forecast(Forecasts.Horizon), report.ChartOptions)));
            }
        });
    }

    /// <summary>Adds a forecast's life expectancies to life-expectancy.csv.</summary>
    public static void Record(Report report, Population population, string basis, MortalityRates rates) => report.LifeExpectancies.AddRange(
        [.. rates.Years.SelectMany(year => population.Ages.Select(age => (year, age, basis, rates.PeriodTable(year).LifeExpectancy(age))))]);

    private static void AddFan(Report report, Population population, string model, QuantileTable<int> fan, int height)
    {
        int age = population.Ages[^1];
        IEnumerable<(int, double)> past = report.LifeExpectancies
            .Where(row => row.Basis == DataSection.Observed && row.Age == age && population.Data.Years.Contains(row.Year)).Select(row => (row.Year, row.Value));
        ChartOptions options = report.ChartOptions with { Title = $"{model}: life expectancy {Population.AgeName(age)}", Height = height };
        report.Add(new Figure(Chart.Fan(fan, "Years", past, options, levels: [0.5, Level])));
    }

    private static void AddBacktest(Report report, MortalityData data)
    {
        int horizon = Math.Clamp(data.Years.Count / 3, 1, 10), origin = data.Years.Last - horizon;
        BacktestResult result = new Backtest { Horizon = horizon, Level = Level, Paths = 100 }
            .Run(data, [new EnsembleModel(), new LeeCarterModel(), new CompositionalModel(), new MultinomialLogitModel(), new AdditiveModel()]);
        ModelScores[] ranked = [.. result.Models.OrderBy(model => model.Failed ? double.PositiveInfinity : model.Overall.Misallocated)];
        report.Add(new Paragraph(Invariant($"Each model was fitted to the years up to {origin} and scored on the {horizon} that follow. ")
            + "Misallocated deaths are the absolute errors by cause, age and year, as a share of all deaths. Coverage is the share of cells with 1,000 deaths or more "
            + Invariant($"that fell inside their {Level:0%} interval. One backtest is a single experiment, so small differences mean little.")));
        report.Add(new Table(
            "backtest",
            Invariant($"Backtest on {new YearRange(origin + 1, data.Years.Last)}, best first"),
            [
                new("model", "Model"), new("misallocated", "Deaths misallocated", Column.Percent), new("bias", "Bias in total deaths", "+0.0%;-0.0%;0.0%"),
                new("life_expectancy_error", "Error in life expectancy, years", Column.Years), new("coverage", "Coverage", "0%"),
            ],
            [.. ranked.Select(model => model.Failed
                ? new object?[] { model.Name, "failed", null, null, null }
                : [model.Name, model.Overall.Misallocated, model.Overall.Bias, model.Overall.LifeExpectancyError, model.Overall.Coverage])]));
        report.AddNotes("the backtest", result.Notes);
        if (result.Models is [{ Failed: false } ensemble, { Failed: false } leeCarter, .., { Failed: false } noChange])
        {
            report.Findings.Add(Invariant($"In a {horizon}-year backtest the ensemble misallocated {ensemble.Overall.Misallocated:0.0%} of deaths, ")
                + Invariant($"against {leeCarter.Overall.Misallocated:0.0%} for Lee-Carter and {noChange.Overall.Misallocated:0.0%} for assuming no change. ")
                + Invariant($"It ranked {Array.IndexOf(ranked, ensemble) + 1} of {ranked.Length}."));
        }

        report.Add(new Figure(Chart.BacktestByHorizon(result, report.ChartOptions)));
    }

    private static void AddDiagnostics(Report report, Forecasts forecasts)
    {
        forecasts.Fits.ForEach(fit => report.AddNotes($"the {fit.Name} fit", fit.Notes));
        foreach (LeeCarterFit fit in forecasts.Fits.OfType<LeeCarterFit>())
        {
            report.Add(new Paragraph("Residuals should look like noise. Vertical bands point to coding changes, and diagonals to cohort effects, that Lee-Carter misses."));
            report.Add(new Figure(Chart.ResidualHeatMap(fit.Residuals, report.ChartOptions with { Title = "Lee-Carter: deviance residuals" })));
        }

        foreach (MultinomialLogitFit fit in forecasts.Fits.OfType<MultinomialLogitFit>())
        {
            report.Add(new Figure(Chart.RegressionDiagnostics(fit.Diagnostics, report.ChartOptions with { Title = "Multinomial logit: regression diagnostics" })));
        }
    }
}
