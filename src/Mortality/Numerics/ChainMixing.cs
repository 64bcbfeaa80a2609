using System.Numerics.Tensors;

namespace Mortality.Numerics;

/// <summary>How well several Markov chains of one quantity agree, each cut in two so that a trend within a chain shows too.</summary>
internal static class ChainMixing
{
    /// <summary>Split R-hat, and the effective sample size by Geyer's initial monotone sequence. Chains that never move give infinity and 0.</summary>
    public static (double RHat, double EffectiveDraws) Of(IReadOnlyList<double[]> chains)
    {
        int n = chains[0].Length / 2;
        double[][] halves = [.. chains.SelectMany(chain => new[] { chain[..n], chain[^n..] })];
        double[] means = [.. halves.Select(half => TensorPrimitives.Sum<double>(half) / n)];
        for (int h = 0; h < halves.Length; h++)
        {
            TensorPrimitives.Subtract<double>(halves[h], means[h], halves[h]);
        }

        double Autocovariance(int lag) => halves.Average(half => TensorPrimitives.Dot<double>(half.AsSpan(lag), half.AsSpan(0, n - lag))) / n;

        double grand = means.Average(), within = Autocovariance(0) * n / (n - 1);
        double pooled = within * (n - 1) / n + means.Sum(mean => (mean - grand) * (mean - grand)) / (means.Length - 1);
        if (!(within > 0))
        {
            return (double.PositiveInfinity, 0);
        }

        double Correlation(int lag) => lag == 0 ? 1 : 1 - (within - Autocovariance(lag)) / pooled;

        double time = -1, pair = double.PositiveInfinity, draws = (double)n * halves.Length;
        for (int lag = 0; lag + 1 < n && (pair = Math.Min(pair, Correlation(lag) + Correlation(lag + 1))) > 0; lag += 2)
        {
            time += 2 * pair;
        }

        // Alternating chains can beat independent draws, but an estimate far beyond that is noise.
        return (Math.Sqrt(pooled / within), draws / Math.Max(time, 1 / Math.Log10(draws)));
    }
}
