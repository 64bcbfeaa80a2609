using Mortality.Models;
using Mortality.Numerics;

namespace Mortality.Validation;

/// <summary>The scores of every model in a <see cref="Backtest"/>.</summary>
public sealed class BacktestResult
{
    private readonly string title;

    internal BacktestResult(Backtest settings, DataInfo info, Holdout[] holdouts, ModelScores[] models)
    {
        Settings = settings;
        Models = [.. models];
        Origins = [.. holdouts.Select(holdout => holdout.Past.Years.Last)];
        string runs = holdouts is [var only]
            ? $"fitted to {only.Past.Years}, scored on {only.Observed.Years}"
            : Invariant($"{Origins.Count} origins from {Origins[0]} to {Origins[^1]}, up to {holdouts[0].Observed.Years.Count} years ahead");
        title = $"Backtest on {info.Name}{(info.IsSimulated ? " (simulated)" : "")}: {runs}"
            + (settings.Paths > 0 ? Invariant($"; {100 * settings.Level:G6}% intervals") : "");

        int cells = holdouts.Sum(holdout => holdout.CellsLeftOut), years = holdouts.Sum(holdout => holdout.YearsWithoutTable);
        string?[] notes =
        [
            .. models.Select(model => model.FirstFailure),
            cells > 0 ? Invariant($"Cells that are missing or have no exposure were not scored: {cells:N0}.") : null,
            years > 0 ? Invariant($"Years whose observed rates give no life expectancy were not scored for it: {years:N0}.") : null,
        ];
        Notes = ValueList.Of(notes.OfType<string>());
    }

    /// <summary>The backtest that was run.</summary>
    public Backtest Settings { get; }

    /// <summary>The last fitted year of each run, earliest first.</summary>
    public IReadOnlyList<int> Origins { get; }

    /// <summary>The models in the order given, followed by no change if it was not among them.</summary>
    public IReadOnlyList<ModelScores> Models { get; }

    /// <summary>The models that failed, and whatever could not be scored.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The scores of the model with this <see cref="ModelScores.Name"/>, in any letter case.</summary>
    public ModelScores this[string model] => Models[ModelList.IndexOf([.. Models.Select(scores => scores.Name)], model)];

    /// <summary>Every model's overall score, with the fewest misallocated deaths first and failures last, and the notes.</summary>
    public override string ToString() => BacktestScore
        .Table(title, "model", Models
            .Select(model => (Label: (object)model.Name, Score: model.Failed ? null : model.Overall))
            .OrderBy(row => row.Score?.Misallocated ?? double.PositiveInfinity))
        .ToString(Notes);
}
