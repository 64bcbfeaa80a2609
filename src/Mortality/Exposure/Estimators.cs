using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Mortality.Numerics;

namespace Mortality.Exposure;

/// <summary>The binomial, Poisson and multi-state estimators, from counts and exposure. Counts may be fractional.</summary>
public static class Estimators
{
    /// <summary>From this many events the Wilson-Hilferty limit is more accurate than an inverted incomplete gamma function.</summary>
    private const double ManyEvents = 1e6;

    /// <summary>The death probability q = deaths / lives, with Clopper and Pearson's exact interval.</summary>
    /// <param name="deaths">The deaths.</param>
    /// <param name="lives">The lives at the start, or the initial exposure.</param>
    /// <param name="level">The confidence level.</param>
    public static RateEstimate Binomial(double deaths, double lives, double level = 0.95)
    {
        if (Require.NonNegative(deaths) > Require.Positive(lives))
        {
            throw new ArgumentException(Invariant($"There are {deaths} deaths among {lives} lives. Give the initial exposure, or use the Poisson estimator."), nameof(deaths));
        }

        double tail = (1 - Require.Level(level)) / 2, q = deaths / lives, survivors = lives - deaths;
        double lower = deaths == 0 ? 0 : Root(p => SpecialFunctions.BetaRegularized(deaths, survivors + 1, p) - tail, 0, q);
        double upper = survivors == 0 ? 1 : Root(p => SpecialFunctions.BetaRegularized(deaths + 1, survivors, p) - (1 - tail), q, 1);
        return new(q, Math.Sqrt(q * (survivors / lives) / lives), lower, upper, level, isProbability: true);
    }

    /// <summary>The constant force deaths / exposure, with Garwood's exact interval. It is also the estimate of the two-state model.</summary>
    /// <param name="deaths">The deaths.</param>
    /// <param name="exposure">The central exposure, in years.</param>
    /// <param name="level">The confidence level.</param>
    /// <remarks>No deaths in 100 years give 0, with a 95% interval up to 0.0369.</remarks>
    public static RateEstimate Poisson(double deaths, double exposure, double level = 0.95)
    {
        Require.NonNegative(deaths);
        Require.Positive(exposure);
        double tail = (1 - Require.Level(level)) / 2;
        double lower = deaths == 0 ? 0 : GammaQuantile(deaths, tail, upper: false), upper = GammaQuantile(deaths + 1, tail, upper: true);
        return new(deaths / exposure, Math.Sqrt(deaths) / exposure, lower / exposure, upper / exposure, level, isProbability: false);
    }

    /// <summary>The constant intensities of a Markov model: each count of transitions over the time spent in the state that they leave.</summary>
    /// <param name="waitingTimes">The total years spent in each state that can be left. A state with none is absorbing.</param>
    /// <param name="transitions">The number of moves between two states. A pair that is given twice is refused.</param>
    public static MultiStateEstimate MultiState(
        IEnumerable<(string State, double Years)> waitingTimes, IEnumerable<(string From, string To, double Count)> transitions) =>
        new(waitingTimes, transitions);

    private static double GammaQuantile(double shape, double tail, bool upper)
    {
        if (shape >= ManyEvents)
        {
            double z = Normal.InvCDF(0, 1, tail) * (upper ? -1 : 1);
            return shape * Math.Pow(1 - 1 / (9 * shape) + z / (3 * Math.Sqrt(shape)), 3);
        }

        return upper
            ? Root(x => tail - SpecialFunctions.GammaUpperRegularized(shape, x), 0, shape + 10 * Math.Sqrt(shape) + 50)
            : Root(x => SpecialFunctions.GammaLowerRegularized(shape, x) - tail, 0, shape);
    }

    /// <summary>
    /// Where a rising function crosses 0. Math.NET's quantiles stop at an absolute error, which is coarse for small probabilities;
    /// halving the bit patterns reaches neighbouring doubles at any scale within 63 steps.
    /// </summary>
    private static double Root(Func<double, double> rising, double from, double to)
    {
        long low = BitConverter.DoubleToInt64Bits(Math.Abs(from)), high = BitConverter.DoubleToInt64Bits(to);
        while (high - low > 1)
        {
            long middle = low + (high - low) / 2;
            (low, high) = rising(BitConverter.Int64BitsToDouble(middle)) < 0 ? (middle, high) : (low, middle);
        }

        return BitConverter.Int64BitsToDouble(high);
    }
}
