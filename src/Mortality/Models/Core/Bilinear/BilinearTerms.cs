using System.Numerics.Tensors;

namespace Mortality.Models;

/// <summary>One cause's estimates: a, and for each term b by age and k by year.</summary>
internal sealed record BilinearTerms(double[] A, double[][] B, double[][] K)
{
    /// <summary>The yearly volatility that a prior on k assumed, on the scale of k; 0 without one.</summary>
    public double PriorVolatility { get; init; }

    /// <summary>Each term's part of the sum of squares, if the terms come from an SVD.</summary>
    public double[]? Shares { get; init; }

    /// <summary>Whether b is the same at every age by assumption.</summary>
    public bool IsProportional { get; init; }

    /// <summary>
    /// The same rates with sum(k) = 0 over the <paramref name="known"/> years, and the other years filled in. The first b has sum 1.
    /// Later ones, and a first whose sum vanishes, have unit length instead.
    /// </summary>
    public BilinearTerms Normalised(int[] known)
    {
        double[] a = [.. A], scales = [.. B.Select(Scale)];
        double[][] k = [.. K.Select((index, j) =>
        {
            double centre = known.Average(t => index[t]);
            TensorPrimitives.MultiplyAdd<double>(B[j], centre, a, a);
            double[] scaled = Array.ConvertAll(index, value => (value - centre) * scales[j]);
            PeriodIndex.Interpolate(scaled, known);
            return scaled;
        })];
        double[][] b = [.. B.Select((ages, j) => Array.ConvertAll(ages, value => value / scales[j]))];
        return this with { A = a, B = b, K = k, PriorVolatility = PriorVolatility * Math.Abs(scales[0]) };
    }

    /// <summary>The rates of all years, ages running fastest.</summary>
    public double[] Rates()
    {
        var rates = new double[A.Length * K[0].Length];
        Fill(rates, A, B, K);
        return rates;
    }

    /// <summary>Writes exp(<paramref name="start"/> + sum of b k) for each year of <paramref name="k"/>.</summary>
    public static void Fill(Span<double> plane, double[] start, double[][] b, ReadOnlySpan<double[]> k)
    {
        FillLogs(plane, start, b, k);
        TensorPrimitives.Exp(plane, plane);
    }

    public static void FillLogs(Span<double> plane, double[] start, double[][] b, ReadOnlySpan<double[]> k)
    {
        for (int t = 0; t < plane.Length / start.Length; t++)
        {
            Span<double> year = plane.Slice(t * start.Length, start.Length);
            start.CopyTo(year);
            for (int j = 0; j < b.Length; j++)
            {
                TensorPrimitives.MultiplyAdd(b[j], k[j][t], year, year);
            }
        }
    }

    private static double Scale(double[] b, int term)
    {
        double sum = b.Sum(), length = TensorPrimitives.Norm<double>(b);
        return term == 0 && Math.Abs(sum) > 1e-8 * length ? sum : Math.CopySign(length, TensorPrimitives.MaxMagnitude<double>(b));
    }
}
