namespace Mortality.Aggregation.Tests;

public class SimulationTests
{
    private const int Paths = 20_000;

    // The Kolmogorov-Smirnov distance that a right sampler exceeds once in a thousand seeds.
    private static readonly double Distance = 1.95 / Math.Sqrt(Paths);

    [Theory]
    [InlineData(1, 600, IntensityKind.Probability)]
    [InlineData(40, 1, IntensityKind.Probability)]
    [InlineData(20, 2, IntensityKind.Force)]
    public void IndependentLives_AreBinomial(int groups, int count, IntensityKind kind)
    {
        var book = new RiskPortfolio([]) { KeepPolicies = true };
        for (int i = 0; i < groups; i++)
        {
            book.Add(kind == IntensityKind.Force ? -Math.Log(0.7) : 0.3, 1, [1], count);
        }

        SimulatedLosses losses = book.Simulate(Paths, seed: 1, kind);
        double below = 0;
        Direct.Binomial(groups * count, 0.3).Select((p, n) => Math.Abs((below += p) - losses.DistributionFunction(n))).Max().Should().BeLessThan(Distance);
        (losses.Variance / book.Aggregate().Variance).Should().BeLessThan(0.75, "the Poisson approximation lets a life die twice");
    }

    [Fact]
    public void RareDeaths_FollowThePoissonBook()
    {
        var book = new RiskPortfolio([0.5, 2, 0.3]) { KeepPolicies = true };
        book.Add(1e-4, 2, [0, 1, 0, 0], 30_000);
        for (int i = 1; i <= 30; i++)
        {
            book.Add(1e-5 * i, Severity.FromAmounts([i, 1], [0.3, 0.7]), [0.1, 0.2, i / 60.0, 0.7 - i / 60.0], 1000);
        }

        RiskPortfolio scenario = book.WithFixedFactor(3, 1.5);
        (SimulatedLosses simulated, LossDistribution exact) = (scenario.Simulate(Paths, seed: 2), scenario.Aggregate());
        Enumerable.Range(0, 300).Max(s => Math.Abs(simulated.Survival(s) - exact.Survival(s))).Should().BeLessThan(Distance);
        simulated.Mean.Should().BeApproximately(exact.Mean, 3.5 * simulated.StandardError);
        simulated.CappedPaths.Should().Be(0);
    }

    [Fact]
    public void AProbabilityAboveOne_IsCappedAndCounted()
    {
        var book = new RiskPortfolio([1]) { KeepPolicies = true };
        book.Add(0.5, 1, [0, 1]);
        SimulatedLosses losses = book.Simulate(Paths, seed: 3);
        ((double)losses.CappedPaths / Paths).Should().BeApproximately(Math.Exp(-2), Distance);
        losses.Mean.Should().BeApproximately(0.5 * (1 - Math.Exp(-2)), Distance);
    }

    [Fact]
    public void ASeed_FixesEachPath()
    {
        var book = new RiskPortfolio([0.1]) { KeepPolicies = true };
        book.Add(0.05, 1, [0.5, 0.5], 1000);
        book.Simulate(3000, seed: 4).Losses.Take(700).Should().Equal(book.Simulate(700, seed: 4).Losses).And.NotEqual(book.Simulate(700, seed: 5).Losses);
    }

    [Fact]
    public void RiskMeasures_FollowTheirDefinitions()
    {
        var losses = new SimulatedLosses([5, 1, 9, 3, 7, 2, 8, 4, 10, 6], 0);
        (losses.ValueAtRisk(0.7), losses.ValueAtRisk(0.75), losses.SubtractFrom(10).ValueAtRisk(0.9)).Should().Be((7, 8, 8));
        losses.ExpectedShortfall(0.75).ShouldBeNear((10 + 9 + 0.5 * 8) / 2.5, 1e-14);
        losses.Invoking(few => few.ValueAtRisk(0.995)).Should().Throw<ArgumentOutOfRangeException>().WithMessage("*at least 200*");
        losses.ToString().Should().Contain("5.5");
    }

    [Fact]
    public void Simulate_WithoutLives_IsRefused()
    {
        Cases.Lives(1).Invoking(book => book.Simulate(100, 1)).Should().Throw<InvalidOperationException>().WithMessage("*KeepPolicies*");
        var pooled = new RiskPortfolio([]) { KeepPolicies = true };
        pooled.Add(500, 1, [1]);
        pooled.Invoking(book => book.Simulate(100, 1)).Should().Throw<ArgumentException>().WithMessage("*intensity 500*");
    }
}
