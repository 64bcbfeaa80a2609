using CsCheck;

namespace Mortality.Aggregation.Tests;

/// <summary>The reference cases, and small random books.</summary>
internal static class Cases
{
    public static TheoryData<AggregationMethod> Methods => [AggregationMethod.Panjer, AggregationMethod.Fft];

    public static RiskPortfolio LargeBook { get; } = Book(1_000_000, 10);

    /// <summary>Up to three factors, one of which may have no variance, and up to six policies whose amounts reach across a block of the kernel.</summary>
    public static Gen<SmallBook> SmallBooks { get; } = Gen.Int[0, 3].SelectMany(factors => Gen.Select(
        Gen.OneOfConst(0, 1e-9, 0.02, 0.3, 1.5).Array[factors],
        Gen.Select(Gen.Double[0.01, 1.5], Gen.OneOf(Gen.Int[1, 5], Gen.Int[1, 45]), Gen.Double[0.01, 1].Array[factors + 1],
            (intensity, amount, weights) => new Life(intensity, amount, Normalised(weights))).Array[1, 6],
        (variances, lives) => new SmallBook(variances, lives)));

    public static AggregationOptions By(AggregationMethod method) => new() { LossUnit = 1, Method = method };

    public static double[] Normalised(double[] values)
    {
        double sum = values.Sum();
        return [.. values.Select(value => value / sum)];
    }

    public static RiskPortfolio Lives(double weight)
    {
        var book = new RiskPortfolio([0.1]);
        book.Add(0.05, 1, [1 - weight, weight], 10_000);
        return book;
    }

    public static RiskPortfolio Book(int policies, int factors)
    {
        var book = new RiskPortfolio(Enumerable.Range(1, factors).Select(k => 0.002 * k));
        double[][] weights = [.. Enumerable.Range(0, 7).Select(i => Normalised([.. Enumerable.Range(0, factors + 1).Select(k => 1.0 + (i + 3 * k) % 7)]))];
        for (long i = 0; i < policies; i++)
        {
            book.Add(0.0005 * Math.Pow(1.09, i % 60), 1 + 7919 * i % 100, weights[i % 7]);
        }

        return book;
    }
}

internal sealed record Life(double Intensity, double Amount, double[] Weights);

internal sealed record SmallBook(double[] Variances, Life[] Lives)
{
    public RiskPortfolio Build()
    {
        var book = new RiskPortfolio(Variances);
        Array.ForEach(Lives, life => book.Add(life.Intensity, life.Amount, life.Weights));
        return book;
    }

    public SmallBook With(int index, Life life) => this with { Lives = [.. Lives.Select((old, i) => i == index ? life : old)] };
}
