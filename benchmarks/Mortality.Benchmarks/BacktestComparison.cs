using MathNet.Numerics.Statistics;
using Mortality.Benchmarks.Forecasts;
using Mortality.Models;
using Mortality.Validation;

namespace Mortality.Benchmarks;

/// <summary>The ensemble on simulated populations, to which no constant was fitted. Nothing here is timed.</summary>
internal sealed class BacktestComparison : IComparison
{
    public string Name => "backtests";

    public void Run()
    {
        static double Turn(int year, int from, string cause) =>
            cause is "circulatory" or "external" ? Math.Exp(0.03 * Math.Max(0, year - from)) : 1;
        static double Recoded(int year, string cause) =>
            year < 2011 ? 0 : cause switch { "circulatory" => -0.2, "other" => 0.2, _ => 0 };

        (string Name, Func<int, string, Func<string, double>, double> Disturb)[] worlds =
        [
            ("Constant trends", (_, cause, rate) => rate(cause)),
            ("Coding break in 2011", (year, cause, rate) => rate(cause) + Recoded(year, cause) * rate("circulatory")),
            ("Pandemic in 2014", (year, cause, rate) =>
                rate(cause) * (year == 2014 && cause == "respiratory" ? 2.5 : 1)),
            ("Trends reverse in 2008", (year, cause, rate) => rate(cause) * Turn(year, 2008, cause)),
            ("Trends reverse in 2016", (year, cause, rate) => rate(cause) * Turn(year, 2016, cause)),
        ];
        Markdown.Table(
            "Simulated populations, fitted to 1990-2014 and scored on 2015-2024",
            ["World", "Error over Lee-Carter's", "Worst", "Coverage, %", "e65 coverage, %"],
            worlds.Select(world => Summary(world.Name, [.. BacktestCases.Simulated(world.Disturb).Select(Duel)])));
    }

    private static (double Ratio, ModelScores Ensemble) Duel(MortalityData data)
    {
        var backtest = new Backtest { Window = 25, Paths = 99, CoverageMinimumDeaths = 200 };
        ModelScores ensemble = backtest.Run(data, [new EnsembleModel()]).Models[0];
        ModelScores leeCarter = (backtest with { Paths = 0 }).Run(data, [new LeeCarterModel()]).Models[0];
        return (ensemble.Overall.Misallocated!.Value / leeCarter.Overall.Misallocated!.Value, ensemble);
    }

    private static string[] Summary(string name, (double Ratio, ModelScores Ensemble)[] cases) =>
    [
        name,
        Invariant($"{cases.Select(item => item.Ratio).GeometricMean():F2}"),
        Invariant($"{cases.Max(item => item.Ratio):F2}"),
        Invariant($"{100 * cases.Average(item => item.Ensemble.Overall.Coverage):F0}"),
        Invariant($"{100 * cases.Average(item => item.Ensemble.AtAge(65).LifeExpectancyCoverage):F0}"),
    ];
}
