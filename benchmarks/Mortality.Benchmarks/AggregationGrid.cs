using System.Diagnostics;
using System.Text.Json;
using Mortality.Aggregation;

namespace Mortality.Benchmarks;

/// <summary>
/// The default method against SciPy's FFT at its best, and against the better of the two methods, on many shapes.
/// </summary>
internal sealed class AggregationGrid : IComparison
{
    private const int Rounds = 7;
    private const double WarmUpSeconds = 5, RoundSeconds = 0.004;

    private static readonly AggregationOptions Automatic = AggregationCases.By(AggregationMethod.Automatic);

    public string Name => "aggregation-grid";

    public void Run()
    {
        AggregationShape[] shapes = AggregationShape.Grid();
        AggregationShape.Result[] results = Array.ConvertAll(shapes, shape => shape.Aggregate(Automatic, default));
        Dictionary<string, double> peer = RunPeer(shapes, results);
        AggregationMethod[][] methods = Array.ConvertAll(shapes, MethodsToTime);
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < WarmUpSeconds;)
        {
            _ = shapes.Zip(methods, (shape, own) => Time(shape, Automatic, own, rounds: 1)).ToArray();
        }

        Console.WriteLine(
            $"{AggregationCases.Instructions}. Times in ms; the last columns are Automatic over the better method.");
        Console.WriteLine(
            "| Shape | SciPy's points | Mortality | SciPy | Times faster "
            + "| FFT | Recursion | Tail 1e-10 | Default tail |");
        List<double> ratios = [], choices = [];
        foreach ((int i, AggregationShape shape) in shapes.Index())
        {
            double quantile = results[i].ValueAtRisk, theirs = peer[$"seconds{i}"];
            Peer.Agree($"{shape.Name}: the VaR", quantile, peer[$"quantile{i}"], 0);
            Peer.Agree($"{shape.Name}: the chance of more", results[i].Survival(quantile), peer[$"survival{i}"], 1e-7);

            double[] ours = Time(shape, Automatic, methods[i], Rounds);
            double[] deep = shape.HasMethods ? Time(shape, new() { LossUnit = 1 }, methods[i], Rounds) : ours;
            ratios.Add(theirs / ours[0]);
            choices.AddRange(OverBetter(ours), OverBetter(deep));
            string Cell(int method) => method < ours.Length ? Invariant($"{ours[method] * 1e3:G3}") : "";
            Console.WriteLine(
                Invariant(
                    $"| {shape.Name} | {peer[$"points{i}"]:N0} | {Cell(0)} | {theirs * 1e3:G3} | {ratios[^1]:F1} ")
                + Invariant($"| {Cell(1)} | {Cell(2)} | {choices[^2]:F2} | {choices[^1]:F2} |"));
        }

        double mean = Math.Exp(ratios.Average(Math.Log));
        Console.WriteLine(
            Invariant($"{shapes.Length} shapes: geometric mean {mean:F1} times faster, worst {ratios.Min():F1}"));
        Console.WriteLine(Invariant($"Automatic takes at most {choices.Max():F2} times as long as the better method"));
    }

    private static double OverBetter(double[] seconds) => seconds.Length == 1 ? 1 : seconds[0] / seconds[1..].Min();

    private static Dictionary<string, double> RunPeer(AggregationShape[] shapes, AggregationShape.Result[] results)
    {
        string path = Path.GetTempFileName();
        try
        {
            File.WriteAllText(path, JsonSerializer.Serialize(shapes.Zip(results, (shape, result) => new
            {
                inputs = shape.Inputs,
                low = result.Points().First().Loss,
                high = result.Points().Last().Loss,
            })));
            return Peer.Run("aggregation_grid.py", path);
        }
        finally
        {
            File.Delete(path);
        }
    }

    /// <summary>The recursion is left out where it needs over 50 ms, which is several times any shape's FFT.</summary>
    private static AggregationMethod[] MethodsToTime(AggregationShape shape)
    {
        if (!shape.HasMethods)
        {
            return [AggregationMethod.Automatic];
        }

        for (int attempt = 0; attempt < 2; attempt++)
        {
            try
            {
                using var patience = new CancellationTokenSource(TimeSpan.FromMilliseconds(50));
                shape.Aggregate(AggregationCases.By(AggregationMethod.Panjer), patience.Token);
                return [AggregationMethod.Automatic, AggregationMethod.Fft, AggregationMethod.Panjer];
            }
            catch (OperationCanceledException)
            {
                // The first attempt may have spent its time compiling.
            }
        }

        return [AggregationMethod.Automatic, AggregationMethod.Fft];
    }

    /// <summary>
    /// The median seconds of each method. They take turns, so that a slow spell falls on all of them.
    /// </summary>
    private static double[] Time(
        AggregationShape shape, AggregationOptions options, AggregationMethod[] methods, int rounds)
    {
        List<double>[] seconds = Array.ConvertAll(methods, _ => new List<double>());
        for (int turn = 0; turn < rounds * methods.Length; turn++)
        {
            AggregationOptions own = options with { Method = methods[turn % methods.Length] };
            int leastCalls = own.Method == AggregationMethod.Panjer ? 1 : 3;
            var clock = Stopwatch.StartNew();
            for (int calls = 0; calls < leastCalls || clock.Elapsed.TotalSeconds < RoundSeconds; calls++)
            {
                long start = Stopwatch.GetTimestamp();
                shape.Aggregate(own, default);
                seconds[turn % methods.Length].Add((double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency);
            }
        }

        return Array.ConvertAll(seconds, times => times.Order().ElementAt(times.Count / 2));
    }
}
