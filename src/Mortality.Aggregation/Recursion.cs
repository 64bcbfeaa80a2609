using System.Numerics;
using System.Numerics.Tensors;

namespace Mortality.Aggregation;

/// <summary>
/// The CreditRisk+ recursion: s p(s) = sum over sectors k and sizes y of y a(k, y) g(k, s - y), with
/// g(k, s) = (p(s) + v(k) sum over y of a(k, y) g(k, s - y)) / (1 + v(k) mu(k)).
/// </summary>
internal static class Recursion
{
    private const int MostPoints = 50_000_000, RescaleBits = 400;

    public static LossDistribution Aggregate(Sector[] sectors, AggregationOptions options)
    {
        double points = Points(sectors, options.TailProbability);
        return points <= MostPoints
            ? new(Run(sectors, (int)points), options.LossUnit)
            : throw new ArgumentException(Invariant($"The distribution needs {points:N0} points, above the limit of {MostPoints:N0}. Raise LossUnit."));
    }

    /// <summary>Chernoff's bound: P(S >= n) is at most exp(K(t) - t n) for every t.</summary>
    private static double Points(Sector[] sectors, double tail) =>
        Math.Ceiling(Enumerable.Range(-16, 160).Select(i => Math.Pow(2, -i / 4.0)).Min(t => (sectors.Sum(s => s.Cumulant(t)) - Math.Log(tail)) / t));

    private static double[] Run(Sector[] sectors, int points)
    {
        int reach = sectors.Max(sector => sector.Intensities.Length), block = Vector<double>.Count;
        double[][] g = [.. sectors.Select(_ => new double[reach + points + block])];
        double[][] plain = [.. sectors.Select(_ => new double[block])];
        double[] weighted = new double[block], p = new double[points];

        // p(0) underflows in a large book, so values are held as multiples of 2^exponent.
        double log2Start = sectors.Sum(sector => sector.Cumulant(double.NegativeInfinity)) / Math.Log(2);
        long exponent = (long)Math.Floor(log2Start);
        for (int start = 0; start < points; start += block)
        {
            // The history before the block reaches all its outputs at once; the block's own cells are still 0.
            Vector<double> far = Vector<double>.Zero;
            for (int k = 0; k < sectors.Length; k++)
            {
                Vector<double> sum = Vector<double>.Zero;
                double[] a = sectors[k].Intensities;
                for (int y = 1; y < a.Length; y++)
                {
                    Vector<double> term = new Vector<double>(g[k], reach + start - y) * a[y];
                    (sum, far) = (sum + term, far + term * y);
                }

                sum.CopyTo(plain[k]);
            }

            far.CopyTo(weighted);
            for (int j = 0, s = start; j < block && s < points; j++, s++)
            {
                for (int k = 0; k < sectors.Length; k++)
                {
                    for (int y = Math.Min(j, sectors[k].Intensities.Length - 1); y >= 1; y--)
                    {
                        double term = sectors[k].Intensities[y] * g[k][reach + s - y];
                        (plain[k][j], weighted[j]) = (plain[k][j] + term, weighted[j] + term * y);
                    }
                }

                double value = s == 0 ? Math.Pow(2, log2Start - exponent) : weighted[j] / s;
                p[s] = Math.ScaleB(value, (int)Math.Max(exponent, -4000));
                for (int k = 0; k < sectors.Length; k++)
                {
                    g[k][reach + s] = (value + sectors[k].Variance * plain[k][j]) / (1 + sectors[k].Variance * sectors[k].Total);
                }

                if (Math.ILogB(value) > RescaleBits)
                {
                    exponent += RescaleBits;
                    Shrink(weighted);
                    for (int k = 0; k < sectors.Length; k++)
                    {
                        Shrink(plain[k]);
                        Shrink(g[k].AsSpan(s, reach + 1));
                    }
                }
            }
        }

        return p;
    }

    private static void Shrink(Span<double> values) => TensorPrimitives.Multiply(values, Math.ScaleB(1, -RescaleBits), values);
}
