using System.Diagnostics;

namespace Mortality.Benchmarks;

/// <summary>Times work that takes long enough for a stopwatch.</summary>
internal static class Clock
{
    /// <summary>
    /// The seconds of the quickest of some runs, of which the first also compiles the code, and the last result.
    /// </summary>
    public static (double Seconds, T Result) Best<T>(int runs, Func<T> work)
    {
        double best = double.PositiveInfinity;
        T result = default!;
        for (int run = 0; run < runs; run++)
        {
            GC.Collect();
            long start = Stopwatch.GetTimestamp();
            result = work();
            best = Math.Min(best, Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        return (best, result);
    }
}
