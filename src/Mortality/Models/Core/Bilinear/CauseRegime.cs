using Mortality.TimeSeries;

namespace Mortality.Models;

/// <summary>The years from which a cause's trend can be judged: those since its last tenfold break.</summary>
/// <remarks>Taken as drift, such a change would repeat for ever.</remarks>
/// <param name="Years">Positions of the known years since that break.</param>
/// <param name="HasBreak">Whether earlier years were set aside.</param>
/// <param name="IsHeld">Whether the years since the break are too few or too empty for a trend.</param>
internal sealed record CauseRegime(int[] Years, bool HasBreak, bool IsHeld)
{
    /// <summary>The yearly standard deviation of the log rates that is assumed for a cause that is held level.</summary>
    public const double HeldVolatility = 0.1;

    /// <summary>A trend since a break needs this many deaths a year, and this many years.</summary>
    private const int LeastDeaths = 10, LeastYears = 5;

    /// <summary>A change that an intervention of <paramref name="series"/> accounts for is no break.</summary>
    public static CauseRegime Of(CauseSurface surface, SeriesModel series)
    {
        bool IsBreak(YearlySteps.Step step) => step.IsTenfold && !BreakWarnings.IsTold(step, surface.Layout.Years, series.Interventions);
        int start = 1 + Array.FindLastIndex(YearlySteps.Of(surface).Steps, IsBreak);
        int[] since = surface.KnownYears[start..];
        bool isThin = since.Length < LeastYears || since.Average(t => surface.DeathsByYear[t]) < LeastDeaths;
        return new(since, HasBreak: start > 0, IsHeld: start > 0 && isThin);
    }

    public FitNote Note(CauseSurface surface)
    {
        YearRange years = surface.Layout.Years;
        string treatment = IsHeld
            ? Invariant($"with too few years or deaths since for a trend. It stays at its level of {years[Years[^1]]}, ") +
                Invariant($"with an assumed volatility of {100 * HeldVolatility:F0}% a year. If that year was exceptional, put it in ExcludedYears.")
            : "so its trend and volatility come from the years since.";
        return new(FitNoteKind.Fallback, surface.Cause, Invariant($"Its deaths change more than tenfold in {years[Years[0]]}, {treatment}"));
    }
}
