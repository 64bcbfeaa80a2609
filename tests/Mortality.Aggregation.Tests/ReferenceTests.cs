using System.Globalization;

namespace Mortality.Aggregation.Tests;

public class ReferenceTests
{
    [Theory]
    [InlineData("ten-thousand-lives")]
    [InlineData("ten-thousand-lives-one-factor")]
    [InlineData("poisson-745")]
    [InlineData("compound")]
    [InlineData("small-book")]
    [InlineData("large-book")]
    public void Aggregate_MatchesReference(string name)
    {
        var expected = Reference.Load("aggregation")[name];
        LossDistribution loss = Aggregate(name);
        loss.Mean.ShouldBeNear((double)expected["mean"], 1e-9);
        loss.Variance.ShouldBeNear((double)expected["variance"], 1e-9);
        foreach ((string key, Func<double, double> actual, double tolerance) in new (string, Func<double, double>, double)[]
            { ("probability", loss.Probability, 1e-9), ("valueAtRisk", loss.ValueAtRisk, 0), ("expectedShortfall", loss.ExpectedShortfall, 1e-9) })
        {
            foreach (var point in expected[key].AsObject())
            {
                actual(double.Parse(point.Key, CultureInfo.InvariantCulture)).ShouldBeNear((double)point.Value, tolerance, key);
            }
        }
    }

    private static LossDistribution Aggregate(string name)
    {
        double[] shape = [.. Enumerable.Range(0, 1001).Select(j => j * Math.Exp(-12.0 * j / 1000))];
        return name switch
        {
            "poisson-745" => Compound.Aggregate(ClaimCount.Poisson(745), [0, 1]),
            "compound" => Compound.Aggregate(ClaimCount.NegativeBinomial(10, 500), Normalised(shape)),
            "small-book" => Book(10_000, 3).Aggregate(),
            "large-book" => Book(1_000_000, 10).Aggregate(),
            _ => Lives(name.EndsWith("factor", StringComparison.Ordinal) ? 1 : 0).Aggregate(),
        };
    }

    private static double[] Normalised(double[] values) => [.. values.Select(value => value / values.Sum())];

    private static RiskPortfolio Lives(double weight)
    {
        var book = new RiskPortfolio([0.1]);
        book.Add(0.05, 1, [1 - weight, weight], 10_000);
        return book;
    }

    private static RiskPortfolio Book(int policies, int factors)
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
