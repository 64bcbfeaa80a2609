using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>A fit's notes, and the way by which its warnings and those of its data reach its rates.</summary>
/// <remarks>The checks cost a long forecast, so nothing is worked out until notes or warnings are read.</remarks>
internal sealed class FitReport
{
    private readonly MortalityData data;
    private readonly Func<int, IEnumerable<FitNote>> onFuture;
    private readonly Lazy<FitNote[]> findings;
    private readonly Lazy<FitNote[]> watched;

    /// <param name="data">The data as given.</param>
    /// <param name="findings">The notes on the data and the estimate.</param>
    /// <param name="onFuture">The notes on a forecast of some years.</param>
    public FitReport(MortalityData data, Func<IEnumerable<FitNote>> findings, Func<int, IEnumerable<FitNote>> onFuture)
    {
        this.data = data;
        this.onFuture = onFuture;
        this.findings = new(() => [.. findings()]);
        watched = new(() => [.. onFuture(RunawayCheck.WatchedYears)]);
    }

    public IReadOnlyList<FitNote> Notes => field ??= ValueList.Of([.. findings.Value, .. watched.Value]);

    /// <summary>The report of a model that has no check of its own on the future.</summary>
    /// <param name="data">The data as given.</param>
    /// <param name="findings">The notes on the data and the estimate.</param>
    /// <param name="forecast">The central forecast for some years, with no warnings.</param>
    public static FitReport Watching(MortalityData data, Func<IEnumerable<FitNote>> findings, Func<int, MortalityRates> forecast) =>
        new(data, findings, years => RunawayCheck.Warnings(() => forecast(years), data));

    public MortalityRates OnFitted(MortalityRates fitted) =>
        fitted.WithWarnings(() => Warnings(findings.Value.Where(note => !note.IsOnPathsOnly)));

    public MortalityRates OnForecast(MortalityRates forecast) =>
        forecast.WithWarnings(() => Warnings(NotesFor(forecast.Years.Count).Where(note => !note.IsOnPathsOnly)));

    public IEnumerable<MortalityRates> OnPaths(IEnumerable<MortalityRates> paths, int years)
    {
        var warnings = new Lazy<MortalityWarning[]>(() => Warnings(NotesFor(years)));
        return paths.Select(path => path.WithWarnings(() => warnings.Value));
    }

    private IEnumerable<FitNote> NotesFor(int years) => years <= RunawayCheck.WatchedYears ? Notes : findings.Value.Concat(onFuture(years));

    private MortalityWarning[] Warnings(IEnumerable<FitNote> notes) =>
        [.. data.Warnings.InEveryYear(), .. notes.Where(note => note.Kind == FitNoteKind.Warning).Select(note => note.ToWarning())];
}
