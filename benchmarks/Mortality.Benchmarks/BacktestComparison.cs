using MathNet.Numerics.Statistics;
using Mortality.Models;
using Mortality.Validation;

namespace Mortality.Benchmarks;

/// <summary>
/// The tables of docs/backtests.md: every model with no settings on every panel, and the ensemble
/// under stress. Nothing here is timed.
/// </summary>
internal sealed class BacktestComparison : IComparison
{
    private const string Baseline = "Lee-Carter";

    private static readonly IMortalityModel[] Models =
    [
        new EnsembleModel(), new DampedTrendModel(), new LeeCarterModel(), new ReconciledModel(), new CompositionalModel(),
        new MultinomialLogitModel(), new AdditiveModel(), new LiLuModel(), new NoChangeModel(),
    ];

    public string Name => "backtests";

    public void Run()
    {
        (string Name, MortalityData Data)[] panels = BacktestCases.Panels();
        string[] header = ["Model", .. panels.Select(panel => panel.Name)];
        LastTenYears(header, [.. panels.Select(panel => panel.Data)]);
        RollingOrigins(header, [.. panels.Select(panel => Before2020(panel.Data))]);
        Stress([.. panels.Select(panel => Before2020(panel.Data))]);
    }

    private static MortalityData Before2020(MortalityData data) => data.SelectYears(data.Years.First, Math.Min(data.Years.Last, 2019));

    private static void LastTenYears(string[] header, MortalityData[] panels)
    {
        BacktestResult[] results =
            [.. panels.Select(data => new Backtest { Window = Math.Min(25, data.Years.Count - 10) }.Run(data, Models))];
        void Show(string title, Func<BacktestScore, string> cell) =>
            Print(title, header, Models.Select(model =>
                results.Select(result => result[model.Name] is { Failed: false } scores ? cell(scores.Overall) : "failed").Prepend(model.Name)));

        Show("Deaths misallocated, %", score => Invariant($"{100 * score.Misallocated:F1}"));
        Show("Log-rate error", score => Invariant($"{score.LogRateError:F2}"));
        Show("Error in life expectancy at birth, years", score => Invariant($"{score.LifeExpectancyError:F2}"));
        Show("Coverage of 90% intervals, %", score => Invariant($"{100 * score.Coverage:F1}"));
        Show("Interval score", score => Invariant($"{score.IntervalScore:G3}"));
        Console.WriteLine(string.Join('\n', results.SelectMany(result => result.Notes)));
    }

    private static void RollingOrigins(string[] header, MortalityData[] panels)
    {
        BacktestResult[][] results =
            [.. panels.Select(data => Rolling(data, step: 5).Select(backtest => (backtest with { Paths = 0 }).Run(data, Models)).ToArray())];
        Print("Rolling origins: deaths misallocated over Lee-Carter's", header, Models
            .Select(model => results
                .Select(runs =>
                    runs.Any(run => run[model.Name].Failed) ? "failed" : Invariant($"{runs.Select(run => Ratio(run, model.Name)).GeometricMean():F2}"))
                .Prepend(model.Name))
            .Append(results.Select(runs => Invariant($"{runs.Length}")).Prepend("Cases")));
    }

    private static void Stress(MortalityData[] panels)
    {
        static IEnumerable<(MortalityData, Backtest)> Rolled(IEnumerable<MortalityData> populations, int step) =>
            populations.SelectMany(data => Rolling(data, step).Select(backtest => (data, backtest)));
        static IEnumerable<(MortalityData, Backtest)> Simulated(Func<int, string, Func<string, double>, double> disturb) =>
            from data in BacktestCases.Simulated(disturb) from window in (int[])[10, 25] select (data, new Backtest { Window = window });
        static double Turn(int year, int from, string cause) => cause is "circulatory" or "external" ? Math.Exp(0.03 * Math.Max(0, year - from)) : 1;

        (string Name, IEnumerable<(MortalityData Data, Backtest Backtest)> Cases)[] groups =
        [
            ("US, 21 causes", Rolled(panels[..2], 3)),
            ("US, 6 causes", Rolled(panels[2..4], 3)),
            ("Australia, 19 causes", Rolled(panels[4..6], 3)),
            ("US, single ages", Rolled(panels[6..], 3)),
            ("France, Australia, US: all causes", Rolled(BacktestCases.Countries(), 10)),
            ("US, 6 causes, thinned to 1%", Rolled(panels[2..4].Select(data => BacktestCases.Thinned(data, 0.01)), 5)),
            ("Australia, thinned to 5%", Rolled(panels[4..6].Select(data => BacktestCases.Thinned(data, 0.05)), 5)),
            ("Simulated: constant trends", Simulated((_, cause, rate) => rate(cause))),
            ("Simulated: coding break in 2011", Simulated((year, cause, rate) =>
                rate(cause) + (year < 2011 ? 0 : cause switch { "circulatory" => -0.2, "other" => 0.2, _ => 0 }) * rate("circulatory"))),
            ("Simulated: pandemic in 2014", Simulated((year, cause, rate) => rate(cause) * (year == 2014 && cause == "respiratory" ? 2.5 : 1))),
            ("Simulated: trends reverse in 2008", Simulated((year, cause, rate) => rate(cause) * Turn(year, 2008, cause))),
            ("Simulated: trends reverse in 2016", Simulated((year, cause, rate) => rate(cause) * Turn(year, 2016, cause))),
        ];
        Print(
            "The ensemble on many cases",
            ["Data", "Cases", "Over Lee-Carter", "Worst", "Above 1.05", "Coverage, %", "Under 85 / 85-95 / over 95", "e0 coverage, %",
                "e65 coverage, %"],
            groups.Select(group => Summary(group.Name, [.. group.Cases.Select(item => Duel(item.Data, item.Backtest))])));
    }

    /// <summary>
    /// Single origins every <paramref name="step"/> years, back from five years before the end, with
    /// windows of 10 and 25 years where they fit.
    /// </summary>
    private static IEnumerable<Backtest> Rolling(MortalityData data, int step) =>
        from window in (int[])[10, 25]
        from origin in data.Years
        where origin - window + 1 >= data.Years.First && origin <= data.Years.Last - 5 && (data.Years.Last - 5 - origin) % step == 0
        select new Backtest { Origins = [origin], Window = window };

    private static double Ratio(BacktestResult result, string model) =>
        result[model].Overall.Misallocated!.Value / result[Baseline].Overall.Misallocated!.Value;

    private static (double Ratio, ModelScores Ensemble) Duel(MortalityData data, Backtest backtest)
    {
        ModelScores ensemble = (backtest with { Paths = 99 }).Run(data, [new EnsembleModel()]).Models[0];
        return (ensemble.Overall.Misallocated!.Value / (backtest with { Paths = 0 })
            .Run(data, [new LeeCarterModel()])[Baseline].Overall.Misallocated!.Value, ensemble);
    }

    private static string[] Summary(string name, (double Ratio, ModelScores Ensemble)[] cases)
    {
        double[] coverages =
            [.. cases.Select(item => item.Ensemble.Overall).Where(score => score.CoverageCells >= 30).Select(score => 100 * score.Coverage!.Value)];
        int under = coverages.Count(share => share < 85), over = coverages.Count(share => share > 95);
        string Lives(int age) => Invariant($"{100 * cases.Average(item => item.Ensemble.AtAge(age).LifeExpectancyCoverage):F0}");
        return
        [
            name, Invariant($"{cases.Length}"), Invariant($"{cases.Select(item => item.Ratio).GeometricMean():F2}"),
                Invariant($"{cases.Max(item => item.Ratio):F2}"),
            Invariant($"{cases.Count(item => item.Ratio > 1.05)}"), coverages.Length == 0 ? "-" : Invariant($"{coverages.Average():F0}"),
            Invariant($"{under} / {coverages.Length - under - over} / {over}"),
            Lives(0), Lives(65),
        ];
    }

    private static void Print(string title, string[] header, IEnumerable<IEnumerable<string>> rows)
    {
        Console.WriteLine($"\n### {title}\n\n| {string.Join(" | ", header)} |\n|---|{string.Concat(Enumerable.Repeat("--:|", header.Length - 1))}");
        foreach (IEnumerable<string> row in rows)
        {
            Console.WriteLine($"| {string.Join(" | ", row)} |");
        }
    }
}
