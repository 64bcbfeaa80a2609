using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>The forecast, paths and notes of a model that can forecast from any origin without a new fit.</summary>
internal sealed class CalibratedForecast
{
    private readonly string source;
    private readonly History history;
    private readonly Func<int, int, MortalityRates> project;
    private readonly Lazy<ErrorModel> errors;
    private readonly FitReport report;

    /// <param name="name">The model's name.</param>
    /// <param name="history">The training years.</param>
    /// <param name="project">A new forecast from an origin, for a number of years.</param>
    /// <param name="calibrate">The errors to expect, from the forecasts of the backtests. Only paths need them.</param>
    public CalibratedForecast(
        string name, History history, Func<int, int, MortalityRates> project,
            Func<MortalityRates[], ErrorModel> calibrate)
    {
        source = $"The forecast of \"{name}\"";
        this.history = history;
        this.project = project;
        errors = new(() => calibrate(PastForecast.All(history, project)));
        report = FitReport.Watching(
            history.Source, () =>
                [.. history.Notes, .. ErrorModel.NotesOn(PastForecast.Origins(history.Years).Length)], Median);
    }

    public IReadOnlyList<FitNote> Notes => report.Notes;

    public ErrorModel Errors => errors.Value;

    public MortalityRates OnFitted(MortalityRates fitted) => report.OnFitted(fitted);

    public MortalityRates Forecast(int years) => report.OnForecast(Median(years));

    /// <summary>Random futures.</summary>
    /// <param name="years">The years of each.</param>
    /// <param name="paths">Their number.</param>
    /// <param name="seed">The seed of what is this population's own.</param>
    /// <param name="sharedSeed">The seed of what it shares with the other sex; null if it stands alone.</param>
    public IEnumerable<MortalityRates> Simulate(int years, int paths, int seed, int? sharedSeed = null)
    {
        Layout future = Projection.After(history.Source.Layout, years);
        Require.AtLeast(paths, 1);
        var fan = new ErrorFan(Errors, project(history.Source.Years.Last, years));
        MortalityRates Draw(int path)
        {
            var random = new RandomStream(seed, path);
            RandomStream? shared = sharedSeed is int other ? new(other, path) : null;
            double luck = (shared ?? random).NextDouble();
            return Finish(future, fan.Draw(random, shared), luck);
        }

        return report.OnPaths(Enumerable.Range(0, paths).Select(Draw), years);
    }

    private MortalityRates Median(int years)
    {
        Layout future = Projection.After(history.Source.Layout, years);
        return Finish(future, project(history.Source.Years.Last, years).RateCells, FadingShock.MedianLuck);
    }

    private MortalityRates Finish(Layout future, double[] rates, double luck) =>
        MortalityRates.Computed(
            future, history.EndsInShock ? FadingShock.Added(future, rates, history.Source, luck) : rates, source);
}
