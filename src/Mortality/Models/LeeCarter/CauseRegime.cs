using Mortality.TimeSeries;

namespace Mortality.Models;

/// <summary>
/// The years from which a cause's trend can be judged. When its age-standardised deaths change more than tenfold in a year, a disease
/// has arrived or gone, or its coding has; taken as drift, that change would repeat for ever. So only the years since then count.
/// </summary>
/// <param name="Years">Positions of the known years since the last break.</param>
/// <param name="HasBreak">Whether earlier years were set aside.</param>
/// <param name="IsHeld">Whether the years since the break are too few or too empty for a trend.</param>
internal sealed record CauseRegime(int[] Years, bool HasBreak, bool IsHeld)
{
    /// <summary>The yearly standard deviation of the log rates that is assumed for a cause that is held level.</summary>
    public const double HeldVolatility = 0.1;

    private const int BreakRatio = 10, LeastDeaths = 10, LeastYears = 5;

    /// <summary>A change that an intervention of <paramref name="series"/> accounts for is no break.</summary>
    public static CauseRegime Of(CauseSurface surface, SeriesModel series)
    {
        double[] deaths = surface.DeathsByYear, pooled = surface.PooledDeathsByYear();
        int[] known = surface.KnownYears;
        YearRange years = surface.Layout.Years;

        // The high year's level must predict many deaths for the low one, or a year with little exposure would pass for a break.
        bool Dwarfs(int high, int low) => deaths[high] >= LeastDeaths && deaths[high] / pooled[high] * pooled[low] > BreakRatio * Math.Max(deaths[low], 0.99);
        bool IsBreak(int before, int after) => (Dwarfs(before, after) || Dwarfs(after, before))
            && series.Interventions.All(item => item.Affects(years[before]) == item.Affects(years[after]));

        int start = Enumerable.Range(1, known.Length - 1).LastOrDefault(i => IsBreak(known[i - 1], known[i]));
        int[] since = known[start..];
        return new(since, start > 0, start > 0 && (since.Length < LeastYears || since.Average(t => deaths[t]) < LeastDeaths));
    }

    public FitNote Note(CauseSurface surface) => new(
        FitNoteKind.Fallback,
        surface.Cause,
        Invariant($"Its deaths change more than tenfold in {surface.Layout.Years[Years[0]]}, ") + (IsHeld
            ? Invariant($"with too few years or deaths since for a trend. It stays at its level of {surface.Layout.Years[Years[^1]]}, ") +
                Invariant($"with an assumed volatility of {100 * HeldVolatility:F0}% a year. If that year was exceptional, put it in ExcludedYears.")
            : "so its trend and volatility come from the years since."));
}
