namespace Mortality.Aggregation.Tests;

public class SeverityTests
{
    [Theory]
    [InlineData(Discretisation.Lower, 0)]
    [InlineData(Discretisation.Rounding, 0.25)]
    [InlineData(Discretisation.Upper, 0.5)]
    public void FromDistribution_TakesTheStatedIntervals(Discretisation method, double offset)
    {
        Severity severity = Severity.FromDistribution(Exponential, unit: 0.5, limit: 1.5, method);
        double[] survival = [1, Math.Exp(-offset), Math.Exp(-offset - 0.5), Math.Exp(-offset - 1), 0];
        severity.Amounts.Should().Equal(0, 0.5, 1, 1.5);
        severity.Probabilities.ShouldBeNear(survival.Zip(survival.Skip(1), (from, to) => from - to), 1e-14);
        severity.ProbabilityAboveLimit.ShouldBeNear(Math.Exp(-1.5), 1e-14);
    }

    [Fact]
    public void MeanPreserving_MatchesTheLimitedExpectedValue()
    {
        Severity smooth = Severity.FromDistribution(Exponential, unit: 0.5, limit: 10);
        smooth.Mean.ShouldBeNear(1 - Math.Exp(-10), 1e-13);
        smooth.Probabilities[3].ShouldBeNear((Math.Exp(-1) - 2 * Math.Exp(-1.5) + Math.Exp(-2)) / 0.5, 1e-12);

        // An infinite density at 0, a whole distribution within one cell, and jumps.
        Severity.FromDistribution(x => Math.Min(Math.Sqrt(x), 1), 0.4, 2).Mean.ShouldBeNear(1.0 / 3, 1e-12);
        Severity.FromDistribution(Exponential, 1000, 2000).Mean.ShouldBeNear(1, 1e-9);
        Severity.FromDistribution(x => Math.Min(Math.Floor(x) / 20, 1), 10, 30).Mean.ShouldBeNear(10.5, 1e-11);
    }

    [Fact]
    public void Compound_WithExponentialClaims_IsBracketedByLowerAndUpper()
    {
        // A geometric number of exponential claims has an exponential tail.
        double Survival(Discretisation method) =>
            Compound.Aggregate(ClaimCount.Geometric(3), Severity.FromDistribution(Exponential, 0.02, 30, method)).Survival(10);
        double exact = 0.75 * Math.Exp(-10.01 / 4);
        exact.Should().BeInRange(Survival(Discretisation.Upper), Survival(Discretisation.Lower));
        Survival(Discretisation.MeanPreserving).ShouldBeNear(exact, 1e-4);
    }

    [Theory]
    [MemberData(nameof(Cases.Methods), MemberType = typeof(Cases))]
    public void Compound_OnACoarserUnit_RoundsClaimsToZeroToo(AggregationMethod method)
    {
        double[] counts = [.. Direct.Binomial(6, 0.9)];
        LossDistribution loss = Compound.Aggregate(
            ClaimCount.Binomial(6, 0.9).ZeroModified(0.1), Severity.FromAmounts([0, 25, 125], [0.4, 0.2, 0.4]), new() { LossUnit = 100, Method = method });
        double[] expected = Direct.Compound([0.1, .. counts.Skip(1).Select(p => p * 0.9 / (1 - counts[0]))], [0.55, 0.35, 0.1], 14);
        Enumerable.Range(0, 14).Select(s => loss.Probability(100 * s)).ShouldBeNear(expected, 1e-9);
    }

    [Theory]
    [MemberData(nameof(Cases.Methods), MemberType = typeof(Cases))]
    public void Compound_ThatIsCertain_HasOnePoint(AggregationMethod method)
    {
        (ClaimCount Count, double[] Severity, double Total)[] cases =
        [
            (ClaimCount.Binomial(7, 1), [0, 0, 0, 1], 21), (ClaimCount.Binomial(1, 0.3).ZeroModified(0), [0, 1], 1), (ClaimCount.Binomial(0, 0.5), [0, 1], 0),
            (ClaimCount.Logarithmic(0.5), [1], 0), (ClaimCount.Poisson(5).ZeroModified(1), [0, 1], 0),
        ];
        foreach ((ClaimCount count, double[] severity, double total) in cases)
        {
            LossDistribution loss = Compound.Aggregate(count, Severity.FromProbabilities(severity), new() { Method = method });
            new[] { loss.Probability(total), loss.ValueAtRisk(0.01), loss.ExpectedShortfall(0.99), loss.Variance }.ShouldBeNear([1, total, total, 0], 1e-14);
        }
    }

    [Fact]
    public void Compound_WithALossUnit_CountsTheSeverityInUnits() =>
        Compound.Aggregate(ClaimCount.Poisson(745), [0, 1], new() { LossUnit = 1000 }).ValueAtRisk(0.995).Should().Be(816_000);

    [Fact]
    public void BadInput_IsNamed()
    {
        (Action Act, string Message)[] cases =
        [
            (() => Compound.Aggregate(ClaimCount.Poisson(1), [0.5, 0.4]), "The sum of severity is 0.9*"),
            (() => Compound.Aggregate(ClaimCount.Poisson(1), [0.5, -0.5, 1]), "severity[1] is -0.5*"),
            (() => Compound.Aggregate(ClaimCount.Poisson(1), [0, 1], new() { Rounding = AmountRounding.Banding }), "Banding*"),
            (() => Severity.FromAmounts([1, 2], [1]), "There are 2 amounts and 1 probabilities*"),
            (() => Severity.FromDistribution(x => Math.Exp(-x), 1, 5), "The distribution function falls*"),
            (() => Severity.FromDistribution(x => double.NaN, 1, 5), "The distribution function is NaN*"),
            (() => Severity.FromDistribution(Exponential, 2, 5), "The limit 5 is 2.5 units*"),
            (() => ClaimCount.Binomial(5, 1.1), "probability is 1.1*"),
            (() => ClaimCount.Logarithmic(1), "probability is 1*"),
            (() => ClaimCount.NegativeBinomial(0, 1), "size is 0*"),
        ];
        Array.ForEach(cases, item => item.Act.Should().Throw<ArgumentException>().WithMessage(item.Message));
        ClaimCount.Poisson(0).Invoking(count => count.ZeroModified(0.5))
            .Should().Throw<InvalidOperationException>().WithMessage("Poisson(mean 0) is always 0*");
    }

    private static double Exponential(double x) => 1 - Math.Exp(-x);
}
