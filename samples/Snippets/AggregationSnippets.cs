using Mortality.Aggregation;

namespace Snippets;

internal static class AggregationSnippets
{
    [Snippet("aggregation-portfolio")]
    public static void Portfolio()
    {
        var book = new RiskPortfolio(factorVariances: [0.01, 0.04]);
        book.Add(intensity: 0.004, amount: 250_000, weights: [0.3, 0.3, 0.4], count: 20_000);   // w(0), w(1), w(2)
        book.Add(intensity: 0.03, Severity.FromAmounts([50_000, 100_000], [0.8, 0.2]), [0.2, 0.6, 0.2], count: 5000);

        LossDistribution loss = book.Aggregate();
        Console.WriteLine($"Mean {loss.Mean:N0}, standard deviation {loss.StandardDeviation:N0}");
        Console.WriteLine($"VaR 99.5% {loss.ValueAtRisk(0.995):N0}");
        Console.WriteLine($"Expected shortfall 99% {loss.ExpectedShortfall(0.99):N0}");
        Console.WriteLine($"P(S > 200 million) {loss.Survival(200e6):G4}");   // far beyond the stored points
    }

    [Snippet("aggregation-compound")]
    public static void CompoundDistribution()
    {
        Severity claim = Severity.FromDistribution(x => 1 - Math.Pow(1 + x / 2000, -3), unit: 50, limit: 100_000);
        ClaimCount count = ClaimCount.NegativeBinomial(size: 4, mean: 30).ZeroModified(probabilityOfZero: 0.1);
        LossDistribution total = Compound.Aggregate(count, claim, new AggregationOptions { Method = AggregationMethod.Panjer });
        Console.WriteLine(total.StopLoss(retention: 60_000));
        Console.WriteLine(total.Diagnostics);
    }

    [Snippet("aggregation-contributions")]
    public static void ContributionsAndSensitivities()
    {
        LossDistribution loss = Book().Aggregate();
        RiskContributions shares = loss.Contributions(level: 0.995);
        Console.WriteLine(shares);
        Console.WriteLine(shares.OfPolicy(intensity: 0.004, amount: 250_000, weights: [0.3, 0.3, 0.4]));

        RiskSensitivities slopes = loss.Sensitivities(level: 0.995);
        Console.WriteLine(slopes.ToFactorVariance(sector: 2).ExpectedShortfall);
    }

    [Snippet("aggregation-scenarios")]
    public static void ScenariosAndAnnuities()
    {
        RiskPortfolio book = Book();
        var options = new AggregationOptions { LossUnit = 50_000 };
        LossDistribution epidemic = book.WithFixedFactor(sector: 2, value: 2.5).Aggregate(options);
        LossDistribution either = LossDistribution.Mixture([book.Aggregate(options), epidemic], weights: [0.98, 0.02]);
        Console.WriteLine(either.ExpectedShortfall(0.99));

        var annuitants = new RiskPortfolio(factorVariances: [0.01]);
        annuitants.Add(intensity: 0.03, amount: 12_000, weights: [0.2, 0.8], count: 10_000);
        LossDistribution payments = annuitants.Aggregate().SubtractFrom(12_000 * 10_000);   // less what deaths release
        Console.WriteLine(payments.ValueAtRisk(0.995));
    }

    [Snippet("aggregation-bernoulli")]
    public static void PoissonApproximation()
    {
        var book = new RiskPortfolio(factorVariances: [0.001]) { KeepPolicies = true };
        book.Add(intensity: 0.25, amount: 1, weights: [0.5, 0.5], count: 1000);
        SimulatedLosses once = book.Simulate(paths: 100_000, seed: 1);
        Console.WriteLine($"VaR with Poisson deaths: {book.Aggregate().ValueAtRisk(0.995)}");
        Console.WriteLine($"VaR with Bernoulli deaths: {once.ValueAtRisk(0.995)}");
    }

    private static RiskPortfolio Book()
    {
        var book = new RiskPortfolio(factorVariances: [0.01, 0.04]);
        book.Add(0.004, 250_000, [0.3, 0.3, 0.4], 20_000);
        book.Add(0.03, 50_000, [0.2, 0.6, 0.2], 5000);
        return book;
    }
}
