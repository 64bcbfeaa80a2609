namespace Mortality.Models;

/// <summary>The errors to expect of a model: its record, and how such a record foretells them.</summary>
/// <param name="Record">The errors of the backtests.</param>
/// <param name="Gap">The years between the last known one and the end of the data.</param>
/// <param name="OfTotal">The constants for all causes together.</param>
/// <param name="OfCauses">The constants for single causes.</param>
/// <param name="IsFiltered">Whether the forecast starts from a filtered level.</param>
internal sealed record ErrorModel(
    TrackRecord Record, int Gap, ErrorConstants OfTotal, ErrorConstants OfCauses, bool IsFiltered)
{
    private const int FewestBacktests = 3;

    public static ErrorModel OfTrends(TrackRecord record, int gap, ForecastConstants constants) =>
        new(record, gap, constants.TotalErrors, constants.CauseErrors, IsFiltered: true);

    public static ErrorModel OfOtherModel(TrackRecord record, int gap, ForecastConstants constants) =>
        new(record, gap, constants.OtherErrors, constants.OtherErrors, IsFiltered: false);

    /// <summary>A warning on the paths, if the backtests are too few.</summary>
    public static FitNote[] NotesOn(int backtests)
    {
        const string Text =
            "The years leave little to backtest on, so the intervals rest on errors that are typical elsewhere.";
        return backtests < FewestBacktests ? [new(FitNoteKind.Warning, null, Text) { IsOnPathsOnly = true }] : [];
    }
}
