using System.Diagnostics;
using System.Numerics;
using System.Runtime.Intrinsics;
using Mortality.Aggregation;

namespace Mortality.Benchmarks;

/// <summary>A whole distribution and its 99.5% VaR, against actuar and SciPy; and the recursion against the core's multiply-add peak.</summary>
internal sealed class AggregationComparison : IComparison
{
    public string Name => "aggregation";

    public void Run()
    {
        Console.WriteLine(AggregationCases.Instructions);
        RiskPortfolio book = AggregationCases.Book(1_000_000);
        LossDistribution recursion = First("large-book, recursion", () => book.Aggregate(AggregationCases.By(AggregationMethod.Panjer)));
        LossDistribution fft = First("large-book, FFT", () => book.Aggregate(AggregationCases.By(AggregationMethod.Fft)));
        LossDistribution compound = First("compound, recursion", () => AggregationCases.Compound());

        Dictionary<string, double> actuar = Peer.Run("aggregation_actuar.R"), scipy = Peer.Run("aggregation_scipy.py");
        Agree(compound, 80_496, actuar);
        Agree(recursion, 783_661, scipy);
        Agree(fft, 783_661, scipy);

        double compoundSeconds = Median(() => AggregationCases.Compound());
        double bookSeconds = Median(() => book.Aggregate(AggregationCases.By(AggregationMethod.Panjer)));
        double fftSeconds = Median(() => book.Aggregate(AggregationCases.By(AggregationMethod.Fft)));
        Timing.PrintRatio("compound, recursion", compoundSeconds, "actuar", actuar["seconds"]);
        foreach ((string peer, double seconds) in new[] { ("SciPy", scipy["seconds"]), ("SciPy with a tuned logarithm", scipy["tunedSeconds"]) })
        {
            Timing.PrintRatio("large-book, recursion", bookSeconds, peer, seconds);
            Timing.PrintRatio("large-book, FFT", fftSeconds, peer, seconds);
        }

        // The textbook recursion has two multiply-adds for each point, amount and gamma sector, and one for a Poisson sector.
        // Those are counted. Half of them are done as additions, and the large book has a second core, so a share can
        // pass 100%.
        double peak = MultiplyAddPeak.Measure();
        Console.WriteLine(
            Invariant($"Peak of one core: {peak / 1e9:F1} billion multiply-adds a second, {(Vector512.IsHardwareAccelerated ? 8 : Vector<double>.Count)} lanes"));
        PrintShare("compound", compound.Diagnostics.Points, 2 * 1000, compoundSeconds, peak);
        PrintShare("large-book", recursion.Diagnostics.Points, 21 * 100, bookSeconds, peak);
    }

    private static double Median(Func<LossDistribution> aggregate) =>
        AggregationCases.Median(() => aggregate().ValueAtRisk(0.995));

    /// <summary>One call before any warm-up, so with the compilation of whatever code has not run yet.</summary>
    private static LossDistribution First(string label, Func<LossDistribution> aggregate)
    {
        long start = Stopwatch.GetTimestamp();
        LossDistribution loss = aggregate();
        loss.ValueAtRisk(0.995);
        Console.WriteLine(Invariant($"{label}, first call: {Stopwatch.GetElapsedTime(start).TotalMilliseconds:F0} ms"));
        return loss;
    }

    private static void Agree(LossDistribution loss, double median, Dictionary<string, double> peer)
    {
        Peer.Agree("The VaR", loss.ValueAtRisk(0.995), peer["quantile"], 0);
        Peer.Agree("The probability at the median", loss.Probability(median), peer["probability"], 1e-9);
    }

    private static void PrintShare(string label, int points, double perPoint, double seconds, double peak) => Console.WriteLine(Invariant(
        $"{label}: {points:N0} points, {points * perPoint / seconds / 1e9:F1} billion a second, {points * perPoint / seconds / peak:P0} of that peak"));
}
