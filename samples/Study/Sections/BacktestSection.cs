using Mortality;
using Mortality.Charts;
using Mortality.Models;
using Mortality.Validation;

namespace Study;

/// <summary>How each model did on years that it had not seen.</summary>
internal static class BacktestSection
{
    private const int Paths = 100;

    private static readonly Column[] Columns =
    [
        new("model", "Model"),
        new("misallocated", "Deaths misallocated", Column.Percent),
        new("bias", "Bias in total deaths", "+0.0%;-0.0%;0.0%"),
        new("life_expectancy_error", "Error in life expectancy, years", Column.Years),
        new("coverage", "Coverage", "0%"),
    ];

    public static void Add(Section section, MortalityData data, StudyOptions options)
    {
        section.Add(new Heading("Backtest"));
        section.Step("Backtesting the models", () => AddBacktest(section, data, options));
    }

    private static void AddBacktest(Section section, MortalityData data, StudyOptions options)
    {
        int horizon = Math.Clamp(data.Years.Count / 3, 1, 10), origin = data.Years.Last - horizon;
        IEnumerable<IMortalityModel> models =
            Forecasts.Usual.Union([typeof(AdditiveModel), options.Model]).Except([typeof(NoChangeModel)])
            .Select(type => Forecasts.Create(type, options.ExcludedYears, options.JumpOff));
        var test = new Backtest { Horizon = horizon, Level = ModelSection.Level, Paths = Paths, Seed = options.Seed };
        BacktestResult result = test.Run(data, models);
        ModelScores[] ranked =
            [.. result.Models.OrderBy(model => model.Failed ? double.PositiveInfinity : model.Overall.Misallocated)];
        section.Add(new Paragraph(
            Invariant($"Each model was fitted to the years up to {origin} and scored on the {horizon} that follow. ")
            + "Misallocated deaths are the absolute errors by cause, age and year, as a share of all deaths. "
            + "Coverage is the share of cells with 1,000 deaths or more that fell inside their "
            + Invariant($"{ModelSection.Level:0%} interval. ")
            + "One backtest is a single experiment, so small differences mean little."));
        section.Add(
            new Table(
                "backtest", Invariant($"Backtest on {new YearRange(origin + 1, data.Years.Last)}, best first"), Columns,
                [.. ranked.Select(Row)])
            {
                Warnings = Finding.Texts(data.Warnings),
            });
        section.AddNotes("the backtest", result.Notes);
        if (result.Models is [{ Failed: false } ensemble, { Failed: false } leeCarter, .., { Failed: false } noChange])
        {
            section.Find(
                Invariant($"In a {horizon}-year backtest the ensemble misallocated ")
                + Invariant($"{ensemble.Overall.Misallocated:0.0%} of deaths, ")
                + Invariant($"against {leeCarter.Overall.Misallocated:0.0%} for Lee-Carter and ")
                + Invariant($"{noChange.Overall.Misallocated:0.0%} for assuming no change. ")
                + Invariant($"It ranked {Array.IndexOf(ranked, ensemble) + 1} of {ranked.Length}."),
                data.Warnings);
        }

        section.Add(new Figure(Chart.BacktestByHorizon(result, section.ChartOptions)));
    }

    private static object?[] Row(ModelScores model) => model.Failed
        ? [model.Name, "failed", null, null, null]
        :
        [
            model.Name, model.Overall.Misallocated, model.Overall.Bias,
            model.Overall.LifeExpectancyError, model.Overall.Coverage,
        ];
}
