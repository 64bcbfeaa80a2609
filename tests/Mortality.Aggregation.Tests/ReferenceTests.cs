using System.Globalization;

namespace Mortality.Aggregation.Tests;

public class ReferenceTests
{
    public static MatrixTheoryData<string, AggregationMethod> All => new(
        ["ten-thousand-lives", "ten-thousand-lives-one-factor", "poisson-745", "compound", "small-book", "large-book"],
        [AggregationMethod.Panjer, AggregationMethod.Fft]);

    [Theory]
    [MemberData(nameof(All))]
    public void Aggregate_MatchesReference(string name, AggregationMethod method)
    {
        var expected = Reference.Load("aggregation")[name];
        LossDistribution loss = Aggregate(name, Cases.By(method));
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

        loss.Diagnostics.Method.Should().Be(method);
        loss.Diagnostics.TruncatedMass.Should().BeInRange(double.Epsilon, 1.001e-20);
        loss.Diagnostics.MeanError.Should().BeApproximately(0, 1e-12);
        loss.Diagnostics.VarianceError.Should().BeApproximately(0, 1e-10);
    }

    [Theory]
    [InlineData("one", 11_089_455, 38_908_486, 55_311_503, 77_133_478)]
    [InlineData("three", 11_638_427, 36_057_338, 49_931_502, 68_017_542)]
    [InlineData("weights", 11_879_523, 34_771_678, 47_368_235, 63_422_062)]
    public void Banding_GivesThePercentilesOf1997(string example, double median, double at95, double at99, double at999)
    {
        var book = new RiskPortfolio([0.25, 0.25, 0.25]);
        foreach (string[] row in File.ReadLines(RealData.File("policies/creditrisk-1997.csv")).Skip(1).Select(line => line.Split(',')))
        {
            double Number(int column) => double.Parse(row[column], CultureInfo.InvariantCulture);
            double In(string sector) => row[3] == sector ? 1 : 0;
            book.Add(Number(2), Number(1),
                example == "one" ? [0, 1, 0, 0] : example == "three" ? [0, In("US"), In("JP"), In("EU")] : [Number(4), Number(5), Number(6), Number(7)]);
        }

        foreach (AggregationMethod method in Enum.GetValues<AggregationMethod>())
        {
            LossDistribution loss = book.Aggregate(new() { LossUnit = 202_389, Rounding = AmountRounding.Banding, Method = method });
            loss.Mean.Should().BeApproximately(14_221_863, 1);
            new[] { 0.5, 0.95, 0.99, 0.999 }.Select(loss.InterpolatedValueAtRisk).Should().Equal([median, at95, at99, at999], (a, b) => Math.Abs(a - b) <= 1);
        }
    }

    [Theory]
    [MemberData(nameof(Cases.Methods), MemberType = typeof(Cases))]
    public void EdgeCases_Match(AggregationMethod method)
    {
        Compound.Aggregate(ClaimCount.Poisson(745), [0, 1], Cases.By(method)).ValueAtRisk(0.995).Should().Be(816);
        Compound.Aggregate(ClaimCount.Poisson(1000), [0, 1], Cases.By(method)).Probability(1000).ShouldBeNear(0.0126146113487, 1e-11);
        Compound.Aggregate(ClaimCount.Poisson(1400), [0, 1], Cases.By(method)).Probability(1000).ShouldBeNear(3.24426851295e-30, 1e-11);
        Compound.Aggregate(ClaimCount.Binomial(50, 0.9), [0, 0.5, 0, 0, 0.5], Cases.By(method)).Probability(120).ShouldBeNear(0.0280673735687, 1e-11);
    }

    [Fact]
    public void Fft_OnSixteenPoints_IsRefused() => FluentActions
        .Invoking(() => Compound.Aggregate(ClaimCount.Poisson(10), [0, 1], new() { Method = AggregationMethod.Fft, MaxPoints = 16 }))
        .Should().Throw<AggregationLimitException>().WithMessage("*MaxPoints is 16*Severity.FromProbabilities*LossUnit = *");

    private static LossDistribution Aggregate(string name, AggregationOptions options) => name switch
    {
        "poisson-745" => Compound.Aggregate(ClaimCount.Poisson(745), [0, 1], options),
        "compound" => Compound.Aggregate(
            ClaimCount.NegativeBinomial(10, 500), Cases.Normalised([.. Enumerable.Range(0, 1001).Select(j => j * Math.Exp(-12.0 * j / 1000))]), options),
        "small-book" => Cases.Book(10_000, 3).Aggregate(options),
        "large-book" => Cases.LargeBook.Aggregate(options),
        _ => Cases.Lives(name.EndsWith("factor", StringComparison.Ordinal) ? 1 : 0).Aggregate(options),
    };
}
