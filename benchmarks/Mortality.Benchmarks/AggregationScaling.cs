using System.Diagnostics;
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

        RiskPortfolio small = AggregationCases.Book(1_000_000), large = AggregationCases.Book(10_000_000);
        foreach (AggregationMethod method in (AggregationMethod[])[AggregationMethod.Panjer, AggregationMethod.Fft])
        {
            (double few, double smallSeconds) = Measure(small, method);
            (double many, double largeSeconds) = Measure(large, method);
            Console.WriteLine(Invariant(
                $"{method}: {few:N0} points in {smallSeconds * 1e3:G4} ms, {many:N0} in {largeSeconds * 1e3:G4} ms"));
            Console.WriteLine(Invariant(
                $"{method}: {many / few:F1} times the points, {largeSeconds / smallSeconds:F1} times the time"));
        }
    }

    private static (double Points, double Seconds) Measure(RiskPortfolio book, AggregationMethod method)
    {
        AggregationOptions options = AggregationCases.By(method);
        return (book.Aggregate(options).Diagnostics.Points, AggregationCases.Median(() => book.Aggregate(options)));
    }
}
