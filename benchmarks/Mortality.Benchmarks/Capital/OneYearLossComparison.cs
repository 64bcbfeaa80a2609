using Mortality.Models;

namespace Mortality.Benchmarks.Capital;

/// <summary>The study's one-year loss against the same call in the first release.</summary>
internal sealed class OneYearLossComparison : IComparison
{
    public string Name => "one-year-loss";

    public void Run()
    {
        Dictionary<string, double> released = Peer.Run("released.sh", "loss");
        foreach (JumpOff jumpOff in new[] { JumpOff.Observed, JumpOff.Fitted })
        {
            foreach ((string name, double value) in StudyBook.Measure(new AdditiveModel { JumpOff = jumpOff }))
            {
                if (name == StudyBook.Capital)
                {
                    Console.WriteLine(Invariant($"{jumpOff}, {name}: {value:N0}; first release: {released[name]:N0}"));
                }
                else
                {
                    Timing.PrintRatio($"{jumpOff}, {name}", value, "first release", released[name]);
                }
            }
        }
    }
}
