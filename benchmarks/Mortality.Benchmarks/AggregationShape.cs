using Mortality.Aggregation;

namespace Mortality.Benchmarks;

/// <summary>One simulated case of the aggregation grid.</summary>
/// <param name="Name">The count or factors, the expected claims and the amounts.</param>
/// <param name="Inputs">The same case for the peer, which reads it as JSON.</param>
/// <param name="Aggregate">Computes the distribution, and returns it with its 99.5% VaR.</param>
/// <param name="HasMethods">Whether there is a method to choose. Amounts of both signs always take the FFT.</param>
internal sealed record AggregationShape(
    string Name,
    object Inputs,
    Func<AggregationOptions, CancellationToken, AggregationShape.Result> Aggregate,
    bool HasMethods = true)
{
    private const double Level = 0.995;

    private static readonly Dictionary<string, double[]> Severities = new()
    {
        ["unit"] = [0, 1],
        ["short"] = Shape(20, j => j * Math.Exp(-j / 3.0)),
        ["light"] = Shape(800, j => j * Math.Exp(-j / 70.0)),
        ["heavy"] = Shape(10_000, j => j == 0 ? 0 : Math.Pow(1 + j / 20.0, -2.5)),
        ["gapped"] = Shape(1000, j => j is 3 or 10 or 25 or 50 or 100 or 250 or 500 or 1000 ? 1 / Math.Sqrt(j) : 0),
    };

    public static AggregationShape[] Grid() =>
    [
        NegativeBinomial(8, 400, "light"),
        NegativeBinomial(2, 10, "heavy"),
        NegativeBinomial(10, 500, "unit"),
        NegativeBinomial(50, 10_000, "gapped"),
        NegativeBinomial(1000, 100_000, "short"),
        NegativeBinomial(4, 100, "gapped", zero: 0.1),
        Poisson(10, "short"),
        Poisson(10, "light"),
        Poisson(10, "heavy"),
        Poisson(10, "gapped"),
        Poisson(30, "heavy", zero: 0.2),
        Poisson(100, "unit"),
        Poisson(1000, "light"),
        Poisson(1000, "heavy"),
        Poisson(100_000, "light"),
        Poisson(100_000, "heavy"),
        Poisson(100_000, "gapped"),
        Geometric(10, "gapped"),
        Geometric(100, "light"),
        Geometric(1000, "short"),
        Binomial(20, 0.5, "short"),
        Binomial(100, 0.1, "light"),
        Binomial(2000, 0.5, "heavy"),
        Binomial(1_000_000, 0.1, "gapped"),
        Logarithmic(0.98, "light"),
        Logarithmic(0.9985, "short"),
        Book(1, 10, "gapped"),
        Book(3, 100, "heavy"),
        Book(10, 1000, "light"),
        Book(10, 100_000, "short"),
        Book(50, 30, "short"),
        Book(50, 10_000, "gapped"),
        BothSigns(1, 10, "light"),
        BothSigns(5, 100_000, "gapped"),
        BothSigns(18, 1000, "heavy"),
        BothSigns(50, 1000, "light"),
    ];

    private static AggregationShape Poisson(double mean, string severity, double? zero = null) =>
        Of(Invariant($"Poisson, {mean:N0}"), ClaimCount.Poisson(mean), "poisson", [mean], severity, zero);

    private static AggregationShape NegativeBinomial(
        double size, double mean, string severity, double? zero = null) => Of(
        Invariant($"Negative binomial of size {size:N0}, {mean:N0}"),
        ClaimCount.NegativeBinomial(size, mean), "negativeBinomial", [size, mean], severity, zero);

    private static AggregationShape Geometric(double mean, string severity) =>
        Of(Invariant($"Geometric, {mean:N0}"), ClaimCount.Geometric(mean), "geometric", [mean], severity);

    private static AggregationShape Binomial(int trials, double probability, string severity) => Of(
        Invariant($"Binomial of {trials:N0} trials, {trials * probability:N0}"),
        ClaimCount.Binomial(trials, probability), "binomial", [trials, probability], severity);

    private static AggregationShape Logarithmic(double probability, string severity) => Of(
        Invariant($"Logarithmic, {ClaimCount.Logarithmic(probability).Mean:N0}"),
        ClaimCount.Logarithmic(probability), "logarithmic", [probability], severity);

    private static AggregationShape Of(
        string name, ClaimCount count, string family, double[] parameters, string severity, double? zero = null)
    {
        double[] masses = Severities[severity];
        count = zero is double modified ? count.ZeroModified(modified) : count;
        return new(
            $"{name}, {severity}{(zero is null ? "" : ", zero-modified")}",
            new { family, parameters, zero, first = 0, rows = new[] { masses } },
            (options, token) => Read(Compound.Aggregate(count, masses, options, null, token)));
    }

    private static AggregationShape Book(int factors, double claims, string severity)
    {
        double[] variances = Variances(factors);
        double[][] rows = Sectors(factors, claims, Severities[severity]);
        var book = new RiskPortfolio(variances);
        for (int amount = 1; amount < rows[0].Length; amount++)
        {
            double intensity = rows.Sum(row => row[amount]);
            if (intensity > 0)
            {
                book.Add(intensity, amount, [.. rows.Select(row => row[amount] / intensity)]);
            }
        }

        return new(
            Invariant($"Book on {Factors(factors)}, {claims:N0}, {severity}"),
            new { family = "book", parameters = variances, first = 0, rows },
            (options, token) => Read(book.Aggregate(options, null, token)));
    }

    /// <summary>Two claims in five are gains.</summary>
    private static AggregationShape BothSigns(int factors, double claims, string severity)
    {
        double[] variances = Variances(factors), masses = Severities[severity];
        double[] both = [.. masses.Skip(1).Reverse().Select(mass => 0.4 * mass), .. masses.Select(mass => 0.6 * mass)];
        double[][] rows = Sectors(factors, claims, both);
        int first = 1 - masses.Length;
        var book = new NetRiskPortfolio(variances, lossUnit: 1);
        for (int k = 0; k <= factors; k++)
        {
            for (int i = 0; i < both.Length; i++)
            {
                book.Add(k, rows[k][i], first + i);
            }
        }

        return new(
            Invariant($"Both signs on {Factors(factors)}, {claims:N0}, {severity}"),
            new { family = "book", parameters = variances, first, rows },
            (_, token) => Read(book.Aggregate(token)),
            HasMethods: false);
    }

    private static string Factors(int count) => count == 1 ? "1 factor" : Invariant($"{count} factors");

    private static double[] Variances(int factors) => [.. Enumerable.Range(1, factors).Select(k => 0.02 * k / factors)];

    /// <summary>Each amount's expected claims, shared unevenly between the sectors.</summary>
    private static double[][] Sectors(int factors, double claims, double[] masses)
    {
        static double Weight(int amount, int sector) => 1 + (amount + 3 * sector) % 7;
        double[] totals = [.. masses.Select((_, i) => Enumerable.Range(0, factors + 1).Sum(k => Weight(i, k)))];
        return [.. Enumerable.Range(0, factors + 1)
            .Select(k => masses.Select((mass, i) => claims * mass * Weight(i, k) / totals[i]).ToArray())];
    }

    private static double[] Shape(int largest, Func<int, double> weight) =>
        AggregationCases.Normalised([.. Enumerable.Range(0, largest + 1).Select(weight)]);

    private static Result Read(LossDistribution loss) =>
        new(loss.ValueAtRisk(Level), loss.Survival, loss.Probabilities);

    private static Result Read(NetLossDistribution loss) =>
        new(loss.ValueAtRisk(Level), loss.Survival, loss.Probabilities);

    internal sealed record Result(
        double ValueAtRisk, Func<double, double> Survival, Func<IEnumerable<(double Loss, double Probability)>> Points);
}
