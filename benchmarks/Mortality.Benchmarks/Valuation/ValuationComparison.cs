using Mortality.Models;
using Mortality.Valuation;

namespace Mortality.Benchmarks.Valuation;

/// <summary>
/// The <see cref="YearlyBook"/> against the first release, for speed and for results, and then its one-year loss.
/// </summary>
internal sealed class ValuationComparison : IComparison
{
    public string Name => "valuation";

    public void Run()
    {
        Dictionary<string, double> released = Peer.Run("released.sh", "valuation");
        double largestGap = 0;
        foreach ((string name, double value) in YearlyBook.Measure())
        {
            if (name.StartsWith("time", StringComparison.Ordinal))
            {
                Timing.PrintRatio($"A million policies, {name}", value, "first release", released[name]);
                continue;
            }

            Peer.Agree(name, value, released[name], 1e-11);
            largestGap = Math.Max(largestGap, value == released[name] ? 0 : Math.Abs(value / released[name] - 1));
        }

        Console.WriteLine(Invariant($"Results differ from the first release's by {largestGap:G2} at most."));

        AdditiveJointFit fit = new AdditiveModel().FitBothSexes(Data(Sex.Female), Data(Sex.Male));
        var book = new Portfolio(YearlyBook.Simulate());
        foreach (int draws in new[] { 0, 50 })
        {
            (double seconds, _) = Clock.Best(
                1, () => book.OneYearLoss(fit, YieldCurve.Flat(0.02), new() { ParameterDraws = draws }));
            Console.WriteLine(Invariant($"One-year loss with {draws} parameter draws: {1e3 * seconds:N0} ms"));
        }
    }

    private static MortalityData Data(Sex sex) => new SimulatedPopulation { Sex = sex }.Generate(seed: 1).SelectAges(25, 100);
}
