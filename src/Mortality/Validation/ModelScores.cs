using Mortality.Models;
using Mortality.Numerics;

namespace Mortality.Validation;

/// <summary>One model's scores in a backtest, pooled over the origins.</summary>
/// <remarks>
/// A model that failed at any origin has no pooled scores, since those of the easier origins alone would
/// flatter it. Its <see cref="Runs"/> remain.
/// </remarks>
public sealed class ModelScores
{
    internal ModelScores(string name, IReadOnlyList<BacktestRun> runs) => (Name, Runs) = (name, runs);

    /// <summary>The model's <see cref="IMortalityModel.Name"/>, with a number after it if an earlier model has the same.</summary>
    public string Name { get; }

    /// <summary>One run for each origin, earliest first.</summary>
    public IReadOnlyList<BacktestRun> Runs { get; }

    /// <summary>Whether the model failed at any origin.</summary>
    public bool Failed => FirstFailure is not null;

    /// <summary>The most years ahead that were scored.</summary>
    /// <exception cref="InvalidOperationException">The model failed.</exception>
    public int Horizon => Tallies[0].ByHorizon.Length;

    /// <summary>The score over all origins, years, ages and causes.</summary>
    /// <exception cref="InvalidOperationException">The model failed.</exception>
    public BacktestScore Overall => Pool(run => run.Overall);

    internal string? FirstFailure => Runs.FirstOrDefault(run => run.Failure is not null) is BacktestRun failed
        ? Invariant($"{Name} failed at {Runs.Count(run => run.Failure is not null)} of {Runs.Count} origins, first on {failed.FitYears}: ")
            + failed.Failure!.Message
        : null;

    private Tallies[] Tallies => FirstFailure is string failure
        ? throw new InvalidOperationException($"{failure} It has no pooled scores; check Failed first.")
        : [.. Runs.Select(run => run.Tallies!)];

    /// <summary>The score of the forecasts made <paramref name="years"/> ahead, from 1 to <see cref="Horizon"/>.</summary>
    /// <exception cref="InvalidOperationException">The model failed.</exception>
    public BacktestScore AtHorizon(int years)
    {
        Require.Between(years, 1, Horizon);
        return Pool(run => run.ByHorizon.ElementAtOrDefault(years - 1));
    }

    /// <summary>The score of one cause.</summary>
    /// <exception cref="InvalidOperationException">The model failed.</exception>
    public BacktestScore ForCause(string cause) => Pool(run => run.ByCause[run.Layout.Causes.IndexOf(cause)]);

    /// <summary>The score of the group that holds <paramref name="age"/>.</summary>
    /// <exception cref="InvalidOperationException">The model failed.</exception>
    public BacktestScore AtAge(int age) => Pool(run => run.ByAge[run.Layout.Ages.IndexOf(age)]);

    /// <summary>The scores by horizon, cause and age, or the failure.</summary>
    public override string ToString() => FirstFailure ?? string.Join(
        "\n\n",
        BacktestScore.Table($"{Name} by horizon", "years", Enumerable.Range(1, Horizon).Select(years => Row(years, AtHorizon(years)))),
        BacktestScore.Table($"{Name} by cause", "cause", Tallies[0].Layout.Causes.Select(cause => Row(cause, ForCause(cause)))),
        BacktestScore.Table($"{Name} by age", "age", Tallies[0].Layout.Ages.Select(group => Row(group, AtAge(group.Start)))));

    private static (object, BacktestScore?) Row(object label, BacktestScore score) => (label, score);

    private BacktestScore Pool(Func<Tallies, Tally> part) => new(Tallies.Select(part).Aggregate((sum, tally) => sum + tally));
}
