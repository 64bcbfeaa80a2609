using System.Diagnostics;
using BenchmarkDotNet.Attributes;
using Mortality.IO;
using Mortality.Models;

namespace Mortality.Benchmarks;

/// <summary>The additive model on Australian women of 50 and over, 1987-2011: maximum likelihood against R's optim, and the pace of MCMC.</summary>
public class AdditiveComparison : IComparison
{
    private const string Australia = "panels/australia.csv";

    private static readonly string[] Chapters =
        ["A00-B99", "C00-D48", "E00-E90", "F00-F99", "G00-G99", "I00-I99", "J00-J99", "K00-K93", "N00-N99", "V01-Y98"];

    private static readonly Lazy<MortalityData> SingleAges = new(() => Women("panels/usa-single-ages.csv"));

    private readonly AdditiveModel standard = new(), free = new() { CentreFactors = false, IdiosyncraticCauses = ["other"] };

    public string Name => "additive";

    internal static MortalityData Case => field ??= Women(Australia).SelectYears(1987, 2011).SelectAges(50, 85)
        .GroupCauses(CauseGrouping.ByName(Chapters.Select(chapter => (chapter, Enumerable.Repeat(chapter, 1))), rest: "other"));

    [Benchmark]
    public AdditiveFit MaximumLikelihood() => free.Fit(Case);

    [Benchmark]
    public AdditiveFit DefaultOnSingleAges() => standard.Fit(SingleAges.Value);

    public void Run()
    {
        Dictionary<string, double> ours = Timing.Measure<AdditiveComparison>(), theirs = Peer.Run("additive.R", [Peer.DataFile(Australia), .. Chapters]);
        foreach ((string run, string label) in new[] { ("plain", "optim BFGS"), ("scaled", "optim BFGS with standard errors as parscale") })
        {
            Peer.Agree("The log-likelihood", MaximumLikelihood().LogLikelihood, theirs[run + ".logLikelihood"], 1e-6);
            Timing.PrintRatio(
                "Maximum likelihood", ours[nameof(MaximumLikelihood)], Invariant($"{label}, {theirs[run + ".gradients"]} gradients"), theirs[run + ".seconds"]);
        }

        Console.WriteLine(Invariant($"Default fit, 101 ages x 21 years x 18 causes: {ours[nameof(DefaultOnSingleAges)] * 1e3:F0} ms"));
        for (int seed = 1; seed <= 5; seed++)
        {
            long start = Stopwatch.GetTimestamp();
            McmcDiagnostics mcmc = (free with { CentreFactors = true, Estimator = AdditiveEstimator.Mcmc, Mcmc = new() { Seed = seed } }).Fit(Case).Mcmc!;
            double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds, fewest = mcmc.FewestEffectiveDraws;
            Console.WriteLine(
                Invariant($"MCMC, seed {seed}: {seconds:F2} s; worst of {mcmc.Parameters.Count} parameters: ") +
                Invariant($"R-hat {mcmc.LargestRHat:F3}, {fewest:F0} effective draws, {fewest / seconds:F0} a second"));
        }
    }

    private static MortalityData Women(string file) => MortalityFile.Read(Peer.DataFile(file), new ReadOptions { Sex = Sex.Female });
}
