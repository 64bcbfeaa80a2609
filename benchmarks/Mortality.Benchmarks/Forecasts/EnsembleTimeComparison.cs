namespace Mortality.Benchmarks.Forecasts;

/// <summary>The time of the ensemble's fit, against the first release's.</summary>
internal sealed class EnsembleTimeComparison : IComparison
{
    public string Name => "ensemble";

    public void Run()
    {
        Dictionary<string, double> released = Peer.Run("released.sh", "fits");
        foreach ((string name, double seconds) in EnsembleTimes.Measure())
        {
            Timing.PrintRatio(name, seconds, "first release", released[name]);
        }
    }
}
