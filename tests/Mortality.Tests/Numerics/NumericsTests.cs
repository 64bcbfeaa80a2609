using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Mortality.Numerics;

namespace Mortality.Tests.Numerics;

public class NumericsTests
{
    private const int Draws = 100_000;

    [Theory]
    [InlineData(1e-20, 1e-20, 1e-20)]
    [InlineData(1e-10, 9.9999999995e-11, 1.00000000005e-10)]
    [InlineData(-0.5, -0.6931471805599453, -0.3934693402873666)]
    [InlineData(double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity)]
    public void Accurate_KeepsDigitsNearZero(double x, double log1p, double expm1)
    {
        Accurate.Log1p(x).ShouldBeNear(log1p, 1e-15);
        Accurate.ExpM1(x).ShouldBeNear(expm1, 1e-15);
    }

    [Fact]
    public void NextNormal_HasItsMoments() => CheckMoments(random => random.NextNormal(), 0, 1, 0);

    [Theory]
    [InlineData(0.3)]
    [InlineData(12)]
    public void NextGamma_HasItsMoments(double shape) => CheckMoments(random => random.NextGamma(shape), shape, shape, 6 / shape);

    [Theory]
    [InlineData(0.4)]
    [InlineData(31)]
    [InlineData(2e5)]
    public void PoissonSampler_HasItsMoments(double mean) => CheckMoments(random => Poisson.Sample(random, mean), mean, mean, 1 / mean);

    [Fact]
    public void Streams_AreRepeatableAndDistinct()
    {
        new RandomStream(1, 2).NextDouble().Should().Be(new RandomStream(1, 2).NextDouble());
        Enumerable.Range(0, 10_000).Select(i => new RandomStream(i / 100, i % 100).NextDouble()).Should().OnlyHaveUniqueItems();
    }

    private static void CheckMoments(Func<RandomStream, double> draw, double mean, double variance, double excessKurtosis)
    {
        var random = new RandomStream(7);
        double[] sample = [.. Enumerable.Range(0, Draws).Select(_ => draw(random))];
        sample.Mean().Should().BeApproximately(mean, 4 * Math.Sqrt(variance / Draws));
        sample.Variance().ShouldBeNear(variance, 4 * Math.Sqrt((2 + excessKurtosis) / Draws));
    }
}
