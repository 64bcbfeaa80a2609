using MathNet.Numerics.Statistics;
using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>Equally likely simulated amounts, several to a path. Those of one path are not independent.</summary>
internal sealed class Outcomes
{
    /// <summary>
    /// The book's own deaths are drawn about this often in all, which leaves them an error under 1% at 99.5%.
    /// </summary>
    private const int Wanted = 100_000;

    private const int Resamples = 200;

    private readonly double[] sorted;

    /// <summary>The place of each sorted amount among those given.</summary>
    private readonly int[] places;

    /// <summary>For each resample, how often it holds each path.</summary>
    private readonly byte[][] counts;

    /// <param name="amounts">The amounts, path by path.</param>
    /// <param name="repeats">The number for each path.</param>
    /// <param name="seed">For the resamples.</param>
    public Outcomes(double[] amounts, int repeats, int seed)
    {
        Repeats = repeats;
        Paths = amounts.Length / repeats;
        sorted = [.. amounts];
        places = [.. Enumerable.Range(0, amounts.Length)];
        Array.Sort(sorted, places);
        (Mean, StandardDeviation) = ArrayStatistics.MeanStandardDeviation(sorted);
        counts = [.. Enumerable.Range(0, Resamples).Select(i => Resample(CapitalStreams.Resampling.For(seed, i)))];
    }

    public int Paths { get; }

    public int Repeats { get; }

    public double Mean { get; }

    public double StandardDeviation { get; }

    public static int RepeatsFor(int paths) => Math.Max(1, Wanted / paths);

    /// <summary>The numbers that <paramref name="paths"/> need, in units of 8 bytes, for the limit on memory.</summary>
    public static long SizeFor(int paths) => (long)paths * (Resamples / 8 + 2 * RepeatsFor(paths));

    /// <summary>The mean and the standard deviation of a quantile over the resamples of whole paths.</summary>
    /// <remarks>
    /// With one amount to a path that mean is Harrell and Davis's estimate. Their weights, applied to all the amounts,
    /// would blur the step that a large sum at risk makes; every resample has that step in the same place.
    /// </remarks>
    public (double Value, double StandardError) Quantile(double level)
    {
        Require.Probability(level);
        (double mean, double deviation) =
            ArrayStatistics.MeanStandardDeviation(Array.ConvertAll(counts, resample => Quantile(resample, level)));
        return (level switch { 0 => sorted[0], 1 => sorted[^1], _ => mean }, deviation);
    }

    public double ExpectedShortfall(double level)
    {
        // ES = VaR + E[(S - VaR)+] / (1 - level)
        double quantile = Quantile(Require.Level(level)).Value;
        return quantile + sorted.Average(amount => Math.Max(amount - quantile, 0)) / (1 - level);
    }

    /// <summary>
    /// The most extreme amounts whose mean is <paramref name="target"/>, by place, with weights that add up to 1.
    /// </summary>
    public (int Place, double Weight)[] TailWithMean(double target)
    {
        int side = target >= Mean ? 1 : -1;
        var tail = new List<(int Place, double Weight)>();
        double surplus = 0;
        for (int i = side > 0 ? sorted.Length - 1 : 0; i >= 0 && i < sorted.Length; i -= side)
        {
            double excess = side * (sorted[i] - target);
            if (tail.Count > 0 && surplus + excess < 0)
            {
                // Just enough of this one to use up what the more extreme ones have over the target.
                tail.Add((places[i], Math.Max(surplus, 0) / -excess));
                break;
            }

            tail.Add((places[i], 1));
            surplus += excess;
        }

        double total = tail.Sum(outcome => outcome.Weight);
        return [.. tail.Select(outcome => (outcome.Place, outcome.Weight / total))];
    }

    private byte[] Resample(RandomStream random)
    {
        var resample = new byte[Paths];
        for (int i = 0; i < Paths; i++)
        {
            resample[random.Next(Paths)]++;
        }

        return resample;
    }

    /// <summary>Counts inwards from the nearer end, until the resample's tail holds its share of the amounts.</summary>
    private double Quantile(byte[] resample, double level)
    {
        // A share that is a whole number of amounts must not be missed by rounding.
        double wanted = Math.Min(level, 1 - level) * sorted.Length * (1 - 1e-12);
        int step = level < 0.5 ? 1 : -1;
        int i = level < 0.5 ? 0 : sorted.Length - 1;
        for (long seen = 0; ; i += step)
        {
            seen += resample[places[i] / Repeats];
            if (seen > 0 && seen >= wanted)
            {
                return sorted[i];
            }
        }
    }
}
