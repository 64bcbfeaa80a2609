using Mortality.Models;
using Mortality.Numerics;

namespace Mortality.Validation;

/// <summary>Fits models to the years up to an origin and scores their forecasts on the years after it. No fit is given a later year.</summary>
/// <remarks>With no settings it holds out the last ten years. <c>Origins = new YearRange(1999, 2008)</c> rolls the origin.</remarks>
public sealed record Backtest
{
    /// <summary>The most years scored after each origin; 10 by default. An origin nearer the end is scored on the years that there are.</summary>
    public int Horizon { get; init => field = Require.Between(value, 1, 1000, nameof(Horizon)); } = 10;

    /// <summary>The last fitted year of each run; null, the default, for the one origin <see cref="Horizon"/> years before the data ends.</summary>
    public IReadOnlyList<int>? Origins
    {
        get;
        init => field = value is null ? null
            : value.Count > 0 ? ValueList.Of(value.Distinct().Order())
            : throw new ArgumentException("Origins is empty. Give a year or more, or null to hold out the last years.", nameof(Origins));
    }

    /// <summary>The years in each fit, ending at its origin; null, the default, for all years up to the origin.</summary>
    public int? Window { get; init => field = value is int years ? Require.AtLeast(years, 1, nameof(Window)) : null; }

    /// <summary>The paths drawn from each fit to score its intervals; 200 by default, and 0 to score the central forecast alone.</summary>
    public int Paths { get; init => field = Require.AtLeast(value, 0, nameof(Paths)); } = 200;

    /// <summary>The probability that the central intervals are meant to hold; 0.9 by default.</summary>
    public double Level { get; init => field = Require.Level(value, nameof(Level)); } = 0.9;

    /// <summary>
    /// Coverage counts the cells with at least this many observed deaths; 1,000 by default, where the
    /// model's error outweighs Poisson noise.
    /// </summary>
    public double CoverageMinimumDeaths { get; init => field = Require.NonNegative(value, nameof(CoverageMinimumDeaths)); } = 1000;

    /// <summary>The seed of the paths and of their Poisson noise; 1 by default.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>Scores each model, and <see cref="NoChangeModel"/> too if it is not among them.</summary>
    /// <param name="data">The years to fit and the years to score.</param>
    /// <param name="models">The models. One that throws is reported as failed, and the others go on.</param>
    /// <param name="progress">Receives the part of the runs done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the backtest.</param>
    /// <exception cref="ArgumentException">An origin or its window is outside the data, or no deaths follow it.</exception>
    public BacktestResult Run(
        MortalityData data, IEnumerable<IMortalityModel> models, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        List<IMortalityModel> rivals = [.. ModelList.Checked(models, nameof(models))];
        if (!rivals.Any(model => model is NoChangeModel { ExcludedYears.Count: 0 }))
        {
            rivals.Add(new NoChangeModel());
        }

        Holdout[] holdouts = [.. (Origins ?? [data.Years.Last - Horizon]).Select(origin => new Holdout(this, data, origin))];
        CheckPaths(holdouts);
        int done = 0;
        BacktestRun Score(IMortalityModel model, Holdout holdout)
        {
            cancellationToken.ThrowIfCancellationRequested();
            BacktestRun run = holdout.Run(model, cancellationToken);
            progress?.Report(++done / (double)(rivals.Count * holdouts.Length));
            return run;
        }

        ModelScores[] scores = [.. rivals.Zip(
            ModelList.DistinctNames(rivals.Select(model => model.Name)),
            (model, name) => new ModelScores(name, [.. holdouts.Select(holdout => Score(model, holdout))]))];
        return new(this, data.Info, holdouts, scores);
    }

    private void CheckPaths(Holdout[] holdouts)
    {
        const long MostDraws = 500_000_000;
        int fewest = (int)Math.Ceiling(2 / (1 - Level) - 1 - 1e-9), cells = holdouts.Max(holdout => holdout.Observed.Layout.Size);
        if (Paths > 0 && Paths < fewest)
        {
            throw new InvalidOperationException(
                Invariant($"{Paths} paths cannot give an interval at level {Level}. Set Paths to {fewest} or more, or to 0."));
        }

        if ((long)Paths * cells > MostDraws)
        {
            throw new InvalidOperationException(
                Invariant($"{Paths:N0} paths of {cells:N0} cells are too many to hold. Set Paths to {MostDraws / cells:N0} or fewer."));
        }
    }
}
