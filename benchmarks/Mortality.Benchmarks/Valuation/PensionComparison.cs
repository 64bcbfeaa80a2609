using System.Runtime.InteropServices;
using Mortality.Valuation;

namespace Mortality.Benchmarks.Valuation;

/// <summary>
/// A million simulated monthly pensions, no two lives of the same age, against NumPy on a sample of them.
/// </summary>
internal sealed class PensionComparison : IComparison
{
    private const int Policies = 1_000_000, Sample = 50_000;

    /// <summary>The shape of the table of hazards that the peer reads.</summary>
    private const int Ages = 122, Years = 80;

    /// <summary>The quickest of these counts, as it does for the peer.</summary>
    private const int Runs = 5;

    public string Name => "pensions";

    public void Run()
    {
        MortalityRates[] rates = [Forecast(Sex.Female), Forecast(Sex.Male)];
        var basis = new ValuationBasis(rates[0], rates[1], YieldCurve.Flat(0.03));
        Policy[] policies = Simulate();

        Dictionary<string, double> peer = RunPeer(rates, policies[..Sample]);
        double peerSeconds = peer["seconds"] * Policies / Sample;
        Portfolio book = new(policies);
        double sampleTotal = book.Value(basis).ByPolicy.Take(Sample).Sum();
        Peer.Agree("The sample's provisions", sampleTotal, peer["total"], 1e-9);
        Console.WriteLine(Invariant($"The sample's totals differ by {Math.Abs(sampleTotal / peer["total"] - 1):G2}."));

        const string Label = "NumPy, scaled from the sample";
        double Seconds(Func<PortfolioValue> value) => Clock.Best(Runs, () => value().ByPolicy).Seconds;
        ValuationBasis uniform = basis with { Convention = LifeTableConvention.UniformDeaths };
        Timing.PrintRatio("Valuing each policy", Seconds(() => book.Value(basis)), Label, peerSeconds);
        double withBuilding = Seconds(() => new Portfolio(policies).Value(basis));
        Timing.PrintRatio("The same with building the portfolio", withBuilding, Label, peerSeconds);
        Console.WriteLine(Invariant($"Valuing under uniform deaths: {1e3 * Seconds(() => book.Value(uniform)):F0} ms"));

        foreach (int count in new[] { Policies / 10, Policies })
        {
            Policy[] some = policies[..count];
            long before = GC.GetTotalAllocatedBytes(precise: true);
            GC.KeepAlive(new Portfolio(some).Value(basis).ByPolicy);
            double bytes = GC.GetTotalAllocatedBytes(precise: true) - before;
            Console.WriteLine(
                Invariant($"All memory allocated for {count:N0} policies: {bytes / count:F0} bytes each"));
        }
    }

    /// <summary>Makeham's law with a yearly improvement. So few reach 120 that the peer can stop there.</summary>
    private static MortalityRates Forecast(Sex sex) => MortalityRates.Create(
        AgeGrid.SingleYears(40, 120, open: true), new(2025, 2024 + Years), [MortalityData.AllCauses], (age, year, _) =>
            (sex == Sex.Male ? 1.4 : 1) * (0.00022 + 2.7e-6 * Math.Pow(1.124, age)) * Math.Pow(0.995, year - 2025));

    private static Policy[] Simulate()
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, Policies).Select(_ =>
        {
            double age = 55 + 40 * random.NextDouble();
            var sex = (Sex)random.Next(2);
            LifeContract pension = LifeContract.Annuity(2000 * Math.Exp(3 * random.NextDouble()))
                .Paid(PaymentFrequency.Monthly).Escalating(0.025).Guaranteed(years: 5).WithReversion(share: 0.5);
            return new Policy(new Life(age, sex), pension)
            {
                Spouse = new(age - 8 + 16 * random.NextDouble(), sex == Sex.Male ? Sex.Female : Sex.Male),
            };
        })];
    }

    private static Dictionary<string, double> RunPeer(MortalityRates[] rates, Policy[] sample)
    {
        double[] numbers =
        [
            .. from ofSex in rates
               from age in Enumerable.Range(0, Ages)
               from year in Enumerable.Range(0, Years)
               select ofSex.Rate(Math.Max(age + year, ofSex.Ages.Start), ofSex.Years[year]),
            .. sample.SelectMany(
                policy => new[] { policy.Life.Age, (int)policy.Sex!, policy.Spouse!.Age, policy.Contract.Amount }),
        ];
        string path = Path.GetTempFileName();
        try
        {
            File.WriteAllBytes(path, MemoryMarshal.AsBytes(numbers.AsSpan()));
            return Peer.Run("pensions.py", path);
        }
        finally
        {
            File.Delete(path);
        }
    }
}
