using Mortality.Aggregation;

namespace Mortality.Charts.Tests;

public class LossChartTests
{
    [Fact]
    public void Loss_MarksAndStatesTheRiskMeasures()
    {
        // For a Poisson count of mean 2, P(N <= 4) = 0.947, P(N <= 5) = 0.983 and E[(N - 5)+] = 0.022488.
        var picture = new Picture(Chart.Loss(Examples.PoissonLoss(mean: 2, amount: 10_000), level: 0.95, currency: "EUR"));
        picture.Texts.Should().Contain(["mean: 20,000", "VaR 95%: 50,000", "expected shortfall 95%: 54,498", "Total loss, EUR"]);
        picture.XLabels.Should().Contain("40,000");
        picture.Marks("stroke", Picture.Vermilion).Single().Should().AllSatisfy(point => point.X.Should().BeApproximately(50_000, 30));
        picture.Marks("stroke", Picture.Black)[^1].Should().AllSatisfy(point => point.X.Should().BeApproximately(54_498, 30));
    }

    [Fact]
    public void Bars_FollowTheCoarsestLattice()
    {
        var bars = new LossBars(new(Examples.PoissonLoss(mean: 2, amount: 10_000)), 1e-4, []);
        (bars.Start, bars.Width).Should().Be((-5000, 10_000));
        bars.Probabilities.Take(4).Should().Equal([1, 2, 2, 4.0 / 3], (bar, weight) => Math.Abs(bar - weight * Math.Exp(-2)) < 1e-12);
    }

    [Fact]
    public void Loss_AMillionPoints_StaysSmallAndSmooth()
    {
        // A geometric count: each bar is a fixed part of the one before, unless some hold more points than others.
        LossDistribution loss = Compound.Aggregate(ClaimCount.NegativeBinomial(size: 1, mean: 60_000), [0, 1], new AggregationOptions { Method = AggregationMethod.Panjer });
        loss.Probabilities().Count().Should().BeGreaterThan(1_000_000);
        string svg = Chart.Loss(loss);
        svg.Length.Should().BeLessThan(12_000);
        new Picture(svg).ShouldBeSound().Words.Should().Contain("beyond the ends of the axis");
        var bars = new LossBars(new(loss), 1e-4, []);
        bars.Probabilities.Zip(bars.Probabilities.Skip(1), (a, b) => b / a)
            .Should().AllSatisfy(ratio => ratio.Should().BeApproximately(Math.Pow(60_000.0 / 60_001, bars.Width), 1e-7));
    }

    [Fact]
    public void Loss_Reflected_HasNegativeAmounts() =>
        new Picture(Chart.Loss(Examples.PoissonLoss(2, 10_000).SubtractFrom(0), shortfallLevel: 0.99)).ShouldBeSound()
            .Texts.Should().Contain(["mean: -20,000", "VaR 99.5%: 0", "expected shortfall 99%: 0"]);

    [Fact]
    public void NetLoss_ShowsGainsBelowZero()
    {
        // The difference is at most 1 with probability 0.937, and at most 2 with probability 0.983.
        var picture = new Picture(Chart.NetLoss(Examples.GainsAndLosses(), level: 0.95, currency: "EUR"));
        picture.Texts.Should().Contain(["mean: -1,250", "VaR 95%: 1,750", "Net loss, EUR", "-4,000"]);
        Picture.Area(picture.Marks("fill", "#72B1D4").Single()).Should().BeApproximately(100 * 1000, 300);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-7)]
    public void Loss_AlmostCertainlyNothing_IsStillDrawn(double mean) =>
        new Picture(Chart.Loss(Examples.PoissonLoss(mean, 1e9))).ShouldBeSound().Words.Should().Contain("VaR 99.5%: 0");
}
