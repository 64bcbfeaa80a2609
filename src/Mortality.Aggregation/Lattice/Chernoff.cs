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
    // The search for an edge ends when both ends of its bracket are within this many deviations of the best value.
    private const double EdgeTolerance = 0.25;

    /// <summary>A point with at most exp(<paramref name="logTail"/>) at or beyond it.</summary>
    public double Edge(int side, double logTail)
    {
        // The start is the best t for a normal distribution.
        double start = Math.Sqrt(-2 * logTail) / deviation;
        Trial best =
            Minimise(t => (cumulant(side * t) - logTail) / t, side, start, steps: 14, EdgeTolerance * deviation);
        return side * Math.Ceiling(best.Value);
    }

    /// <summary>The tilt that moves the mean to <paramref name="point"/>, and the log of the bound there.</summary>
    public (double Tilt, double LogBound) Saddle(int side, double point)
    {
        Trial best = Minimise(t => cumulant(side * t) - side * t * point, side, 4 / deviation, steps: 24, tolerance: 0);
        return (side * best.At, best.Value);
    }

    /// <summary>Brackets the minimum over t > 0 by doubling or halving, then narrows it by golden section.</summary>
    private Trial Minimise(Func<double, double> function, int side, double start, int steps, double tolerance)
    {
        double most = 600 / (side > 0 ? largest : smallest);
        Trial best = Try(Math.Min(start, most)), high = Try(2 * best.At);
        while (best.Value == double.PositiveInfinity && best.At > 1e-300)
        {
            (best, high) = (Try(best.At / 2), best);
        }

        Trial low = high.Value < best.Value ? best : Try(best.At / 2);
        for (int i = 0; i < 60 && high.Value < best.Value; i++)
        {
            (low, best, high) = (best, high, Try(2 * high.At));
        }

        for (int i = 0; i < 60 && low.Value < best.Value; i++)
        {
            (low, best, high) = (Try(low.At / 2), low, best);
        }

        for (int i = 0; i < steps && !(Math.Max(low.Value, high.Value) - best.Value < tolerance); i++)
        {
            double up = high.At - best.At, down = best.At - low.At;
            Trial trial = Try(best.At + 0.382 * (up > down ? up : -down));
            if (trial.Value < best.Value)
            {
                (best, trial) = (trial, best);
            }

            (low, high) = trial.At < best.At ? (trial, high) : (low, trial);
        }

        return best;

        Trial Try(double t) => t <= most && function(t) is double value && double.IsFinite(value)
            ? new(t, value)
            : new(t, double.PositiveInfinity);
    }

    private readonly record struct Trial(double At, double Value);
}
