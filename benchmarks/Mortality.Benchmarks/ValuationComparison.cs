using System.Diagnostics;
using Mortality.Models;
using Mortality.Valuation;

namespace Mortality.Benchmarks;

/// <summary>A million simulated policies, valued as a portfolio and, for a sample of them, one at a time.</summary>
internal sealed class ValuationComparison : IComparison
{
    private const int Policies = 1_000_000, Sample = 2000;

    public string Name => "valuation";

    public void Run()
    {
        AdditiveJointFit fit = new AdditiveModel().FitBothSexes(Data(Sex.Female), Data(Sex.Male));
        var basis = new ValuationBasis(fit.Female.Forecast(100), fit.Male.Forecast(100), YieldCurve.Flat(0.02));
        Policy[] policies = Simulate();

        Portfolio book = Time("Grouping a million policies", 3, () => new Portfolio(policies));
        PortfolioValue value = Time("Valuing them", 9, () => book.Value(basis));
        double alone = Time(Invariant($"Valuing {Sample:N0} of them one at a time, with variances"), 1, () =>
            policies.Take(Sample).Sum(policy => basis.Value(policy.Contract, policy.Age, policy.Sex).Reserve(0)));
        Peer.Agree("The sample's provisions", value.ByPolicy.Take(Sample).Sum(), alone, 1e-12);

        Time("Standard formula", 3, () => book.StandardFormula(basis));
        OneYearLoss loss = Time("One-year loss on the estimate", 1, () => book.OneYearLoss(fit, basis.Interest, new() { ParameterDraws = 0 }));
        Time("Its contributions by policy", 1, () => loss.Contributions());
        Time("One-year loss with 50 parameter draws", 1, () => book.OneYearLoss(fit, basis.Interest, new() { ParameterDraws = 50 }));
    }

    private static MortalityData Data(Sex sex) => new SimulatedPopulation { Sex = sex }.Generate(seed: 1).SelectAges(25, 100);

    private static T Time<T>(string label, int runs, Func<T> work)
    {
        (T Result, double Seconds)[] timed = [.. Enumerable.Range(0, runs).Select(_ =>
        {
            long start = Stopwatch.GetTimestamp();
            return (Result: work(), Seconds: Stopwatch.GetElapsedTime(start).TotalSeconds);
        }).OrderBy(run => run.Seconds)];
        Console.WriteLine(Invariant($"{label}: {1e3 * timed[runs / 2].Seconds:N0} ms (median of {runs})"));
        return timed[0].Result;
    }

    /// <summary>Every policy has its own amount.</summary>
    private static Policy[] Simulate()
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, Policies).Select(i =>
        {
            (double sum, int years) = (20_000 * Math.Exp(3 * random.NextDouble()), random.Next(1, 31));
            (int age, LifeContract contract) = (i % 5) switch
            {
                0 => (random.Next(25, 66), LifeContract.Term(years, sum).WithPremium(0.003 * sum)),
                1 => (random.Next(25, 66), LifeContract.Term(years, sum).WithRider("external", sum).WithPremium(0.004 * sum)),
                2 => (random.Next(25, 66), LifeContract.Endowment(years, sum).WithPremium(0.02 * sum)),
                3 => (random.Next(25, 91), LifeContract.WholeLife(sum)),
                _ => (random.Next(60, 96), LifeContract.Annuity(sum / 15)),
            };
            return new Policy(age, contract) { Sex = (Sex)random.Next(2) };
        })];
    }
}
