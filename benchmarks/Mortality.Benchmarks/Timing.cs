using System.Diagnostics;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;

namespace Mortality.Benchmarks;

/// <summary>The library's side of a comparison, timed by BenchmarkDotNet.</summary>
internal static class Timing
{
    /// <summary>The median seconds of each benchmark method of <typeparamref name="T"/>, by its name.</summary>
    public static Dictionary<string, double> Measure<T>()
    {
        // The runtime compiles in stages over several seconds. A shorter warm-up times a different stage in each run.
        Job job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance)
            .WithIterationTime(TimeInterval.FromMilliseconds(150)).WithWarmupCount(60).WithIterationCount(9);
        Summary summary = BenchmarkRunner.Run<T>(ManualConfig.CreateEmpty().AddJob(job).AddLogger(BenchmarkDotNet.Loggers.NullLogger.Instance));
        return summary.Reports.Length > 0 && summary.Reports.All(report => report.Success)
            ? summary.Reports.ToDictionary(report => report.BenchmarkCase.Descriptor.WorkloadMethod.Name, report => report.ResultStatistics!.Median / 1e9)
            : throw new InvalidOperationException($"{typeof(T).Name} did not run. {string.Join(' ', summary.ValidationErrors.Select(error => error.Message))}");
    }

    /// <summary>The median seconds of an action, for cases that are built at run time. It is warmed up for four seconds and timed for one.</summary>
    public static double Median(Action action)
    {
        const double WarmUpSeconds = 4, TimedSeconds = 1;
        Times(action, WarmUpSeconds, leastRuns: 1);
        List<double> seconds = Times(action, TimedSeconds, leastRuns: 3);
        return seconds.Order().ElementAt(seconds.Count / 2);
    }

    public static void PrintRatio(string label, double ours, string peer, double theirs) =>
        Console.WriteLine(Invariant($"{label}: {ours * 1e3:G4} ms; {peer}: {theirs * 1e3:G5} ms; {theirs / ours:F1} times faster"));

    private static List<double> Times(Action action, double totalSeconds, int leastRuns)
    {
        var seconds = new List<double>();
        var total = Stopwatch.StartNew();
        while (seconds.Count < leastRuns || total.Elapsed.TotalSeconds < totalSeconds)
        {
            long start = Stopwatch.GetTimestamp();
            action();
            seconds.Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        return seconds;
    }
}
