using CsCheck;

namespace Mortality.Aggregation.Tests;

public class AgreementTests
{
    private const int Length = 150;

    [Fact]
    public void Portfolio_RecursionFftAndConvolution_Agree() => Cases.SmallBooks.ForAll(book =>
        Compare(method => book.Build().Aggregate(Cases.By(method)), Direct.Book(book, Length)), cases: 60);

    [Fact]
    public void Compound_RecursionFftAndConvolution_Agree() => Gen.Select(
        Gen.Int[0, 4], Gen.Double[0.05, 0.9], Gen.Int[1, 30], Gen.OneOfConst<double?>(null, 0, 0.3, 0.95),
        Gen.OneOf(Gen.Const(0.0), Gen.Double[0.05, 1]).Array[1, 6])
        .ForAll(input =>
        {
            (int family, double q, int n, double? zero, double[] shape) = input;
            double[] severity = Cases.Normalised([.. shape, 0.5]);
            (ClaimCount count, double[] counts) = Count(family, q, n);
            if (zero is double modified)
            {
                double others = counts.Skip(1).Sum();
                (count, counts) = (count.ZeroModified(modified), [modified, .. counts.Skip(1).Select(p => p * (1 - modified) / others)]);
            }

            double mean = counts.Select((p, i) => p * i).Sum();
            count.Mean.ShouldBeNear(mean, 1e-12);
            count.Variance.Should().BeApproximately(counts.Select((p, i) => p * (i - mean) * (i - mean)).Sum(), 1e-11 * mean * mean);
            Compare(method => Compound.Aggregate(count, severity, Cases.By(method)), Direct.Compound(counts, severity, Length));
        }, cases: 120);

    [Fact]
    public void RiskMeasures_OnBothSides_FollowTheirDefinitions() => Cases.SmallBooks.ForAll(book =>
    {
        LossDistribution claims = book.Build().Aggregate(Cases.By(AggregationMethod.Panjer) with { TailProbability = 1e-30 });
        LossDistribution byFft = book.Build().Aggregate(Cases.By(AggregationMethod.Fft));
        foreach ((LossDistribution listed, LossDistribution loss) in new[] { (claims, byFft), (claims.SubtractFrom(70.5), byFft.SubtractFrom(70.5)) })
        {
            (double Loss, double Probability)[] points = [.. listed.Probabilities()];
            double Expect(Func<double, double> f) => points.Sum(point => point.Probability * f(point.Loss));
            points.Select(point => point.Loss).Zip(points.Skip(1)).All(pair => pair.First < pair.Second.Loss).Should().BeTrue();
            loss.Mean.ShouldBeNear(Expect(s => s), 1e-9);
            loss.Variance.ShouldBeNear(Expect(s => Math.Pow(s - loss.Mean, 2)), 1e-10);
            loss.Skewness.ShouldBeNear(Expect(s => Math.Pow((s - loss.Mean) / loss.StandardDeviation, 3)), 1e-9);
            foreach (double x in new[] { -3.2, 0, 7, 20.5, 70.5, 71 })
            {
                loss.DistributionFunction(x).Should().BeApproximately(Expect(s => s <= x ? 1 : 0), 1e-12);
                loss.Survival(x).Should().BeApproximately(Expect(s => s > x ? 1 : 0), 1e-12);
                loss.StopLoss(x).Should().BeApproximately(Expect(s => Math.Max(s - x, 0)), 1e-9);
            }

            foreach (double level in new[] { 0.003, 0.5, 0.9, 0.9999 })
            {
                double below = 0, quantile = points.First(point => (below += point.Probability) >= level).Loss;
                loss.ValueAtRisk(level).Should().Be(quantile);
                loss.ExpectedShortfall(level).ShouldBeNear(quantile + Expect(s => Math.Max(s - quantile, 0)) / (1 - level), 1e-9);
            }
        }
    }, cases: 25);

    private static (ClaimCount, double[]) Count(int family, double q, int n) => family switch
    {
        0 => (ClaimCount.Poisson(n * q), [.. Direct.MixedPoisson(n * q, 0, 900)]),
        1 => (ClaimCount.NegativeBinomial(n / 4.0, 2 * q), [.. Direct.MixedPoisson(2 * q, 4.0 / n, 900)]),
        2 => (ClaimCount.Geometric(q / (1 - q)), [.. Enumerable.Range(0, 900).Select(i => (1 - q) * Math.Pow(q, i))]),
        3 => (ClaimCount.Binomial(n, n % 4 == 0 ? 1 : q), [.. Direct.Binomial(n, n % 4 == 0 ? 1 : q)]),
        _ => (ClaimCount.Logarithmic(q), [0, .. Enumerable.Range(1, 900).Select(i => -Math.Pow(q, i) / (i * Math.Log(1 - q)))]),
    };

    private static void Compare(Func<AggregationMethod, LossDistribution> aggregate, double[] expected)
    {
        foreach ((AggregationMethod method, double tolerance) in new[] { (AggregationMethod.Panjer, 1e-10), (AggregationMethod.Fft, 1e-9) })
        {
            LossDistribution loss = aggregate(method);
            Enumerable.Range(0, Length).Select(s => loss.Probability(s)).ShouldBeNear(expected, tolerance, method.ToString());
            loss.Diagnostics.MeanError.Should().BeApproximately(0, 1e-10);
            loss.Diagnostics.VarianceError.Should().BeApproximately(0, 1e-7);

            // The stated noise must cover the true error of the points that are listed without a second pass.
            loss.Probabilities().TakeWhile(point => point.Loss < Length)
                .Max(point => (double?)Math.Abs(point.Probability - expected[(int)point.Loss]) - 1e-13 * point.Probability)
                .GetValueOrDefault().Should().BeLessThanOrEqualTo(loss.Diagnostics.Noise + loss.Diagnostics.TruncatedMass);
        }
    }
}
