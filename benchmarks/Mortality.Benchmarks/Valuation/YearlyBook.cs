using Mortality.CompetingRisks;
using Mortality.Valuation;

namespace Mortality.Benchmarks.Valuation;

/// <summary>
/// A million simulated yearly policies. It uses the first release's calls alone, and is compiled against that too.
/// </summary>
internal static class YearlyBook
{
    private const int Policies = 1_000_000, Sample = 300;

    /// <summary>Seconds under names that begin with "time", and results under the others.</summary>
    public static IEnumerable<(string Name, double Value)> Measure()
    {
        var basis = new ValuationBasis(Rates(level: 1), Rates(level: 1.5), YieldCurve.Flat(0.02));
        Policy[] policies = Simulate();
        var book = new Portfolio(policies);
        ContractValue Value(Policy policy, ValuationBasis on) => on.Value(policy.Contract, policy.Age, policy.Sex);

        yield return ("time to group them", Best(4, () => new Portfolio(policies)));
        yield return ("time to value each", Best(40, () => book.Value(basis).ByPolicy));
        yield return ("time for the standard formula", Best(8, () => book.StandardFormula(basis)));
        yield return (
            Invariant($"time for {Sample} one at a time, with variances"),
            Best(10, () => policies.Take(Sample).Sum(policy => Value(policy, basis).Loss.Variance)));

        (string Name, ValuationBasis Basis)[] bases =
        [
            ("flat", basis),
            ("curve", basis with { Interest = YieldCurve.FromSpotRates([(1, -0.004), (15, 0.02)], 0.035) }),
            ("uniform", basis with { Convention = LifeTableConvention.UniformDeaths }),
            ("copula", basis.Under(Scenario.Cure("cancer"), Copula.Clayton(1))),
        ];
        foreach ((string name, ValuationBasis on) in bases)
        {
            yield return ($"{name} provisions", book.Value(on).Provisions);
            foreach ((int i, ContractValue value) in policies.Take(40).Select(policy => Value(policy, on)).Index())
            {
                yield return (Invariant($"{name} {i} benefits"), value.Benefits.Mean);
                yield return (Invariant($"{name} {i} variance"), value.Loss.Variance);
                yield return (Invariant($"{name} {i} premium"), value.NetPremium);
                yield return (Invariant($"{name} {i} reserve"), value.Reserve(1));
            }
        }
    }

    private static double Best(int runs, Func<object> work) => Clock.Best(runs, work).Seconds;

    /// <summary>Every policy has its own amount.</summary>
    public static Policy[] Simulate()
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

    /// <summary>Rates from a formula, since a model's forecast may differ between releases.</summary>
    private static MortalityRates Rates(double level) => MortalityRates.Create(
        AgeGrid.SingleYears(25, 100, open: true),
        new(2025, 2125),
        ["external", "cancer", "other"],
        (age, year, cause) => level * cause switch
        {
            "external" => 4e-4,
            "cancer" => 2e-5 * Math.Exp(0.08 * age - 0.005 * (year - 2025)),
            _ => 1e-5 * Math.Exp(0.105 * age - 0.008 * (year - 2025)),
        });
}
