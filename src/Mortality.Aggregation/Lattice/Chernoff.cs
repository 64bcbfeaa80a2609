namespace Mortality.Aggregation;

/// <summary>
/// Chernoff's bounds from a cumulant function K: P(S >= s) is at most exp(K(t) - t s) for every t > 0, and P(S &lt;= s) for every t &lt; 0.
/// Any t gives a true bound, so the search for the best need not be exact. A side is 1 for the upper tail and -1 for the lower.
/// </summary>
/// <param name="cumulant">K.</param>
/// <param name="deviation">A rough standard deviation, where the search starts.</param>
/// <param name="smallest">The smallest claim size.</param>
/// <param name="largest">The largest claim size. With the smallest it keeps exp(t y) within range.</param>
internal sealed class Chernoff(Func<double, double> cumulant, double deviation, double smallest, double largest)
{
    /// <summary>A point with at most exp(<paramref name="logTail"/>) at or beyond it.</summary>
    public double Edge(int side, double logTail) =>
        side * Math.Ceiling(Minimise(t => (cumulant(side * t) - logTail) / t, side, steps: 14).Value);

    /// <summary>The tilt that moves the mean to <paramref name="point"/>, and the log of the bound there.</summary>
    public (double Tilt, double LogBound) Saddle(int side, double point)
    {
        (double t, double value) = Minimise(t => cumulant(side * t) - side * t * point, side, steps: 24);
        return (side * t, value);
    }

    /// <summary>Brackets the minimum over t > 0 by doubling or halving, then narrows it by golden section.</summary>
    private (double At, double Value) Minimise(Func<double, double> function, int side, int steps)
    {
        double most = 600 / (side > 0 ? largest : smallest), best = Math.Min(4 / deviation, most), value = At(best);
        while (value == double.PositiveInfinity && best > 1e-300)
        {
            value = At(best /= 2);
        }

        foreach (double factor in (ReadOnlySpan<double>)[2, 0.5])
        {
            for (int i = 0; i < 60 && At(best * factor) is double next && next < value; i++)
            {
                (best, value) = (best * factor, next);
            }
        }

        double low = best / 2, high = best * 2;
        for (int i = 0; i < steps; i++)
        {
            double trial = best + 0.382 * (high - best > best - low ? high - best : low - best), found = At(trial);
            if (found < value)
            {
                (best, trial, value) = (trial, best, found);
            }

            (low, high) = trial < best ? (trial, high) : (low, trial);
        }

        return (best, value);

        double At(double t) => t <= most && function(t) is double result && double.IsFinite(result) ? result : double.PositiveInfinity;
    }
}
