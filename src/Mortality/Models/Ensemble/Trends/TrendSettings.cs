using static Mortality.Models.ForecastConstants;

namespace Mortality.Models;

/// <summary>What sets one <see cref="TrendFilter"/> apart from another on the same data.</summary>
/// <param name="Constants">The constants, with the user's long-run improvement.</param>
/// <param name="Memory">How far back the trend looks.</param>
/// <param name="FindsJumps">Whether a large surprise may be taken for a jump in level.</param>
internal sealed record TrendSettings(ForecastConstants Constants, TrendMemory Memory, bool FindsJumps)
{
    /// <summary>The half-life of the pace of a forecast rise.</summary>
    public double RiseHalfLife => Memory == TrendMemory.Steady ? SteadyHalfLife : ForecastConstants.RiseHalfLife;

    /// <summary>The prior. The recent and steady trends differ from the fitted one by a freer slope.</summary>
    public TrendConstants PriorFor(CauseSeries series)
    {
        TrendConstants fitted = series.IsTotal ? Constants.TotalTrend : Constants.CauseTrend;
        TrendConstants free = fitted with { Slope = FreeSlope, Youth = 0, TrendPower = 0 };
        return Memory switch
        {
            TrendMemory.Recent => free with { SlopeHalfLife = RecentHalfLife },
            TrendMemory.Steady => free with { SlopeHalfLife = SteadyHalfLife, Cohort = 0 },
            _ => fitted,
        };
    }

    /// <summary>
    /// The yearly change by which each cause is expected to depart from the long run: large causes fall faster than
    /// small ones, and cancers and dementias more slowly than the rest. Weighted by deaths, the leans add up to 0.
    /// </summary>
    /// <remarks>
    /// A cause that holds nearly all deaths is the total by another name, and so does not lean by its size.
    /// </remarks>
    public double[] Leans(CauseSeries series)
    {
        double[] leans = [.. series.Shares.Zip(series.Chapters, (share, chapter) =>
            LeanOf(chapter) - Constants.CauseLeanOfSize * share * (1 - share))];
        double mean = leans.Zip(series.Shares, (lean, share) => lean * share).Sum();
        return Array.ConvertAll(leans, lean => lean - mean);
    }

    private double LeanOf(CauseChapter chapter) => chapter switch
    {
        CauseChapter.Cancer => Constants.CauseLeanOfCancer,
        CauseChapter.MentalOrNervous => Constants.CauseLeanOfDementia,
        _ => 0,
    };
}
