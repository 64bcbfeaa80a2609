using BenchmarkDotNet.Attributes;
using Mortality.Models;

namespace Mortality.Benchmarks;

/// <summary>Poisson Lee-Carter on a simulated population, 101 ages by 51 years, against R's gnm with eliminate.</summary>
public class LeeCarterComparison : IComparison
{
    private static readonly MortalityData Data = new SimulatedPopulation { Sex = Sex.Male, Ages = AgeGrid.SingleYears(0, 100, open: true), Years = new(1974, 2024) }
        .Generate(seed: 1).GroupCauses(CauseGrouping.AllCauses);

    public string Name => "lee-carter";

    private LeeCarterModel Model { get; } = new();

    [Benchmark]
    public double Fit() => Model.Fit(Data).Deviance;

    public void Run()
    {
        Dictionary<string, double> peer = Peer.RunOn(Data, "lee-carter.R");
        Peer.Agree("The deviance", Fit(), peer["deviance"], 1e-8);
        Peer.Agree("The deviance from the SVD's start", Fit(), peer["devianceFromSvd"], 1e-8);

        double seconds = Timing.Measure<LeeCarterComparison>()[nameof(Fit)];
        Timing.PrintRatio("Poisson Lee-Carter, 101 x 51", seconds, "gnm", peer["seconds"]);
        Timing.PrintRatio("Poisson Lee-Carter, 101 x 51", seconds, "gnm started from the SVD", peer["secondsFromSvd"]);
    }
}
