namespace Mortality.Models;

/// <summary>The one year that follows a <see cref="History"/>, cleaned as a new fit would clean it.</summary>
/// <param name="ByCause">Its deaths, which are missing if it is a shock or is excluded.</param>
/// <param name="Total">The same for all causes together.</param>
/// <param name="IsShock">Whether it is a shock.</param>
internal sealed record NextYear(MortalityData ByCause, MortalityData Total, bool IsShock)
{
    /// <summary>
    /// The screen for a surge: causes that rise by this many standard deviations add this part of all deaths.
    /// </summary>
    /// <remarks>
    /// Both are below the finder's own limits, so that it sees every year which it might take for a shock.
    /// </remarks>
    private const double SuspectRise = 2.5, SuspectGain = 0.02;

    /// <summary>The last year of <paramref name="longer"/>; null if it calls for a full fit.</summary>
    /// <remarks>It does if it has only some of an age's causes, or shows that a shock was a lasting change.</remarks>
    public static NextYear? Of(
        History history, CauseSeries series, MortalityData longer, IReadOnlyList<int> excludedYears)
    {
        int year = longer.Years.Last;
        bool isShock = false;
        if (history.FindsDisruptions)
        {
            // The search by cause costs several times the whole update, so it runs only where it may find more.
            bool byCause = history.EndsInShock || (series.Count > 1 && MayBeSurge(series, longer));
            List<int> shocks = ShockFinder.Years(CauseSurface.All(byCause ? longer : TotalOf(longer), excludedYears));
            int last = longer.Years.Count - 1;
            if (history.EndsInShock && !shocks.Contains(last - 1))
            {
                return null;
            }

            isShock = shocks.Contains(last);
        }

        MortalityData next = TrainingData.Without(longer.SelectYears(year, year), isShock ? [year] : excludedYears);
        MortalityData nextTotal = TotalOf(next);
        int Missing(MortalityData data) => data.DeathCells.AsSpan().Count(double.NaN);
        return Missing(next) == Missing(nextTotal) * next.Causes.Count ? new(next, nextTotal, isShock) : null;
    }

    private static bool MayBeSurge(CauseSeries series, MortalityData longer)
    {
        CauseSurface[] causes = CauseSurface.All(longer.SelectYears(longer.Years.Last - 1, longer.Years.Last), []);
        double gained = 0, all = 0, net = 0;
        foreach ((int c, CauseSurface cause) in causes.Index())
        {
            foreach (YearlySteps.Step step in YearlySteps.Of(cause).Steps)
            {
                double surprise = step.Change - series.UsualChanges[c];
                double excess = step.After * (1 - Math.Exp(-surprise));
                gained += surprise > SuspectRise * series.Volatilities[c] * YearlySteps.TypicalVolatility ? excess : 0;
                net += excess;
                all += step.After;
            }
        }

        return Math.Min(gained, net) > SuspectGain * all;
    }

    private static MortalityData TotalOf(MortalityData data)
    {
        Layout layout = data.Layout;
        double[] deaths = layout.FillPlane((a, t) => layout.SumCauses(data.DeathCells, layout.At(a, t)));
        return new(layout.With(causes: CauseList.Undivided), deaths, data.ExposureCells, data.Info);
    }
}
