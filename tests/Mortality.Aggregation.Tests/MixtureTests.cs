namespace Mortality.Aggregation.Tests;

public class MixtureTests
{
    [Theory]
    [MemberData(nameof(Cases.Methods), MemberType = typeof(Cases))]
    public void Mixture_IsTheWeightedSum_IntoBothTails(AggregationMethod method)
    {
        LossDistribution[] Parts(AggregationMethod by) =>
        [
            Compound.Aggregate(ClaimCount.Poisson(40_000), [0, 0, 1], Cases.By(by)),
            Compound.Aggregate(ClaimCount.Poisson(0), [0, 1], Cases.By(by)),
            Compound.Aggregate(ClaimCount.NegativeBinomial(9000, 27_000), [0, 0, 0, 1], Cases.By(by)),
        ];
        double[] weights = [0.3, 0.1, 0.6];
        LossDistribution[] parts = Parts(AggregationMethod.Panjer);
        LossDistribution mixture = LossDistribution.Mixture(Parts(method), weights);
        double Expect(Func<LossDistribution, double> f) => parts.Select((part, i) => weights[i] * f(part)).Sum();
        foreach (double s in new double[] { 0, 66_000, 80_001, 80_003, 80_004, 88_002, 105_000 })
        {
            mixture.Probability(s).ShouldBeNear(Expect(part => part.Probability(s)), 1e-9);
            mixture.Survival(s).ShouldBeNear(Expect(part => part.Survival(s)), 1e-9);
            mixture.StopLoss(s).ShouldBeNear(Expect(part => part.StopLoss(s)), 1e-9);
        }

        mixture.Mean.ShouldBeNear(0.3 * 80_000 + 0.6 * 81_000, 1e-14);
        mixture.Skewness.ShouldBeNear(
            mixture.Probabilities().Sum(point => point.Probability * Math.Pow((point.Loss - mixture.Mean) / mixture.StandardDeviation, 3)), 1e-8);
        mixture.Diagnostics.VarianceError.Should().BeApproximately(0, 1e-10);
    }

    [Fact]
    public void Mixture_OverTheFactorsDensity_IsTheGammaMixedBook()
    {
        double[] levels = [.. Enumerable.Range(1, 250).Select(i => i * 0.02)];
        RiskPortfolio book = Cases.Lives(1);
        LossDistribution mixture = LossDistribution.Mixture(
            levels.Select(level => book.WithFixedFactor(1, level).Aggregate()), Cases.Normalised([.. levels.Select(x => Math.Pow(x, 9) * Math.Exp(-10 * x))]));
        mixture.Probability(483).ShouldBeNear(0.002549035782005219, 1e-9);
        mixture.ValueAtRisk(0.995).Should().Be(1005);
    }

    [Fact]
    public void Mixture_ByDefault_WeighsEqually_AndCanBeNested()
    {
        LossDistribution[] parts = [.. new[] { 1.0, 2, 3 }.Select(mean => Compound.Aggregate(ClaimCount.Poisson(mean), [0, 1]))];
        LossDistribution.Mixture([LossDistribution.Mixture(parts[..2]), parts[2]]).Probability(1)
            .ShouldBeNear(Math.Exp(-1) / 4 + Math.Exp(-2) / 2 + 1.5 * Math.Exp(-3), 1e-14);
    }

    [Fact]
    public void Mixture_OfUnlikeParts_IsRefused()
    {
        LossDistribution loss = Cases.Lives(1).Aggregate();
        (Action Act, string Message)[] cases =
        [
            (() => LossDistribution.Mixture([loss, Cases.Lives(1).Aggregate(new() { LossUnit = 2 })]), "*loss units 1 and 2*"),
            (() => LossDistribution.Mixture([loss, loss.SubtractFrom(3)]), "*SubtractFrom*"),
            (() => LossDistribution.Mixture([loss, loss], [1]), "There are 2 components and 1 weights*"),
            (() => LossDistribution.Mixture([]), "There are 0 components*"),
        ];
        Array.ForEach(cases, item => item.Act.Should().Throw<ArgumentException>().WithMessage(item.Message));
    }
}
