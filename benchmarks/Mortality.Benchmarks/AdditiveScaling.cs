using System.Diagnostics;
using MathNet.Numerics.Distributions;
using Mortality.Models;

namespace Mortality.Benchmarks;

/// <summary>
/// How the time of an additive fit grows with the number of causes, on simulated deaths of 18 ages by 20 years.
/// </summary>
internal sealed class AdditiveScaling : IComparison
{
    private const int Years = 20;
    private const double Exposure = 2e6;

    public string Name => "additive-causes";

    public void Run()
    {
        double before = 0;
        foreach (int causes in (int[])[60, 120, 240, 480, 960])
        {
            MortalityData data = Simulate(causes);
            double seconds = Enumerable.Range(0, causes == 60 ? 5 : 2).Min(_ => Seconds(data));
            string growth = before > 0 ? Invariant($", {seconds / before:F1} times that for half as many") : "";
            Console.WriteLine(Invariant($"{causes} causes: {seconds:F2} s{growth}"));
            before = seconds;
        }
    }

    private static double Seconds(MortalityData data)
    {
        long start = Stopwatch.GetTimestamp();
        new AdditiveModel().Fit(data);
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>
    /// Cause k has a share in proportion to 1 / (k + 1), its own slopes in age and time, and a factor of 5%.
    /// </summary>
    private static MortalityData Simulate(int causes)
    {
        var random = new Random(1);
        Dictionary<string, int> numbers = Enumerable.Range(0, causes).ToDictionary(k => Invariant($"cause {k}"));
        double[][] factors = [.. numbers.Select(_ => Gamma.Samples(random, 400, 400).Take(Years).ToArray())];
        double Rate(int age, int t, int k) =>
            factors[k][t] * 5e-4 / (k + 1) * Math.Exp((0.06 + 0.01 * (k % 3)) * (age - 45) + 0.01 * (k % 7 - 4) * t);

        return MortalityData.Create(
            AgeGrid.Open(Enumerable.Range(0, 18).Select(i => 5 * i)),
            new(2000, 2000 + Years - 1),
            numbers.Keys,
            (age, year, cause) => Poisson.Sample(random, Exposure * Rate(age, year - 2000, numbers[cause])),
            (_, _) => Exposure);
    }
}
