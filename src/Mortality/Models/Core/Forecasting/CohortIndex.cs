using Mortality.Numerics;
using Mortality.TimeSeries;

namespace Mortality.Models;

/// <summary>A cohort effect's time series. It runs on from the last fitted cohort, so it also covers young cohorts that had no weight.</summary>
/// <param name="Index">The series of the fitted values.</param>
/// <param name="Length">The number of those values.</param>
/// <param name="StepsFor">The further values that a forecast of some years needs.</param>
internal sealed record CohortIndex(PeriodIndex Index, int Length, Func<int, int> StepsFor)
{
    public SeriesProjection Project(int years) => Index.Project(StepsFor(years));

    /// <summary>The same index, with the coefficients estimated from a simulated history.</summary>
    /// <remarks>
    /// A cohort series is often close to a unit root, and a history can fall on it and have no maximum. That replicate keeps the
    /// fitted coefficients, which are then as close to it.
    /// </remarks>
    public CohortIndex Resampled(RandomStream random)
    {
        try
        {
            return this with { Index = Index.Resampled(Shocks(random, Length)) };
        }
        catch (ConvergenceException)
        {
            return this;
        }
    }

    /// <summary>Independent standard normal shocks.</summary>
    public static double[] Shocks(RandomStream random, int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextNormal())];
}
