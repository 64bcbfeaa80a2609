using System.Diagnostics;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Mortality.Aggregation;

namespace Mortality.Benchmarks;

/// <summary>The simulated inputs of the aggregation comparisons. Tails are cut at 1e-10, as in the peers.</summary>
internal static class AggregationCases
{
    public static double[] Severity { get; } = Normalised([.. Enumerable.Range(0, 1001).Select(j => j * Math.Exp(-12.0 * j / 1000))]);

    /// <summary>The vector instructions in use, which belong beside every figure.</summary>
    public static string Instructions =>
        Vector512.IsHardwareAccelerated ? "AVX-512"
        : Avx2.IsSupported ? "AVX2"
        : Vector128.IsHardwareAccelerated ? "128-bit vectors"
        : "No vector instructions";

    public static AggregationOptions By(AggregationMethod method) => new() { LossUnit = 1, Method = method, TailProbability = 1e-10 };

    public static LossDistribution Compound(double mean = 500) =>
        Aggregation.Compound.Aggregate(ClaimCount.NegativeBinomial(size: 10, mean), Severity, By(AggregationMethod.Panjer));

    /// <summary>
    /// The median seconds of the calls in a second, after a second of warm-up. The kernels need no more.
    /// </summary>
    public static double Median(Action call)
    {
        List<double> seconds = [];
        for (var clock = Stopwatch.StartNew(); seconds.Count < 3 || clock.Elapsed.TotalSeconds < 2;)
        {
            double start = clock.Elapsed.TotalSeconds;
            call();
            if (start > 1)
            {
                seconds.Add(clock.Elapsed.TotalSeconds - start);
            }
        }

        return seconds.Order().ElementAt(seconds.Count / 2);
    }

    /// <summary>Ten factors and amounts from 1 to 100.</summary>
    public static RiskPortfolio Book(int policies)
    {
        var book = new RiskPortfolio(Enumerable.Range(1, 10).Select(k => 0.002 * k));
        double[][] weights = [.. Enumerable.Range(0, 7).Select(i => Normalised([.. Enumerable.Range(0, 11).Select(k => 1.0 + (i + 3 * k) % 7)]))];
        double[] intensities = [.. Enumerable.Range(0, 60).Select(i => 0.0005 * Math.Pow(1.09, i))];
        for (long i = 0; i < policies; i++)
        {
            book.Add(intensities[i % 60], 1 + 7919 * i % 100, weights[i % 7]);
        }

        return book;
    }

    public static double[] Normalised(double[] values)
    {
        double sum = values.Sum();
        return Array.ConvertAll(values, value => value / sum);
    }
}
