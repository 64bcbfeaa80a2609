using System.Diagnostics;
using BenchmarkDotNet.Attributes;
using Mortality.Aggregation;

namespace Mortality.Benchmarks;

/// <summary>Time against the number of points, and memory against the number of policies. It has no peer.</summary>
internal sealed class AggregationScaling : IComparison
{
    public string Name => "aggregation-scaling";

    public void Run()
    {
        foreach (int policies in (int[])[100_000, 1_000_000, 10_000_000])
        {
            (long bytes, long start) = (GC.GetAllocatedBytesForCurrentThread(), Stopwatch.GetTimestamp());
            AggregationCases.Book(policies);
            (bytes, double milliseconds) = (GC.GetAllocatedBytesForCurrentThread() - bytes, Stopwatch.GetElapsedTime(start).TotalMilliseconds);
            Console.WriteLine(Invariant($"Adding {policies:N0} policies: {milliseconds:F0} ms, {bytes:N0} bytes allocated"));
        }

        var timings = new AggregationScalingTimings();
        Dictionary<string, double> seconds = Timing.Measure<AggregationScalingTimings>();
        Print("recursion", timings.SmallByRecursion(), seconds[nameof(timings.SmallByRecursion)],
            timings.LargeByRecursion(), seconds[nameof(timings.LargeByRecursion)]);
        Print("FFT", timings.SmallByFft(), seconds[nameof(timings.SmallByFft)], timings.LargeByFft(), seconds[nameof(timings.LargeByFft)]);
    }

    private static void Print(string method, LossDistribution small, double smallSeconds, LossDistribution large, double largeSeconds)
    {
        (double few, double many) = (small.Diagnostics.Points, large.Diagnostics.Points);
        Console.WriteLine(Invariant($"{method}: {few:N0} points in {smallSeconds * 1e3:G4} ms, {many:N0} in {largeSeconds * 1e3:G4} ms"));
        Console.WriteLine(Invariant($"{method}: {many / few:F1} times the points, {largeSeconds / smallSeconds:F1} times the time"));
    }
}

public class AggregationScalingTimings
{
    private readonly RiskPortfolio small = AggregationCases.Book(1_000_000), large = AggregationCases.Book(10_000_000);

    [Benchmark]
    public LossDistribution SmallByRecursion() => small.Aggregate(AggregationCases.By(AggregationMethod.Panjer));

    [Benchmark]
    public LossDistribution LargeByRecursion() => large.Aggregate(AggregationCases.By(AggregationMethod.Panjer));

    [Benchmark]
    public LossDistribution SmallByFft() => small.Aggregate(AggregationCases.By(AggregationMethod.Fft));

    [Benchmark]
    public LossDistribution LargeByFft() => large.Aggregate(AggregationCases.By(AggregationMethod.Fft));
}
