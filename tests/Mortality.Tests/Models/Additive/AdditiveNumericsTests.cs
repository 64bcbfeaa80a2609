using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using Mortality.Models;
using Mortality.Numerics;

namespace Mortality.Tests.Models.Additive;

public class AdditiveNumericsTests
{
    /// <summary>The expected values are the textbook formulas in 60-digit arithmetic.</summary>
    [Theory]
    [InlineData(1e-12, 1050, 1000, -999.999999999275, -7.249999980094084e-22)]
    [InlineData(1e-4, 300000.5, 310000, -309843.82935393904, -0.0004502599808133925)]
    [InlineData(0.04, 7, 12.5, -12.199520078335674, -0.0075114237584844815)]
    [InlineData(0.3, 0, 2, -1.5666787641524518, -0.09500362924573555)]
    [InlineData(120, 0, 9000, -0.11577060437521583, -12.892473450950968)]
    [InlineData(120, 180000, 9000, 359221.7134862031, 99.7718452017394)]
    public void GammaFactor_AnyVariance_KeepsItsAccuracy(double variance, double n, double rho, double logLikelihood, double score)
    {
        GammaFactor.LogLikelihood(variance, n, rho).ShouldBeNear(logLikelihood, 1e-12);
        GammaFactor.Score(variance, n, rho).ShouldBeNear(score, 1e-6);
    }

    [Fact]
    public void SkylineMatrix_AnyOutline_SolvesAsADenseMatrixDoes() => Gen.Int[0, 9999].ForAll(seed =>
    {
        var random = new Random(seed);
        int[] first = [.. Enumerable.Range(0, random.Next(1, 30)).Select(row => random.Next(row + 1))];
        var skyline = new SkylineMatrix(first);
        Matrix<double> dense = Matrix<double>.Build.Dense(first.Length, first.Length);
        for (int i = 0; i < first.Length; i++)
        {
            for (int j = first[i]; j <= i; j++)
            {
                dense[i, j] = dense[j, i] = skyline[i, j] = random.NextDouble() + (i == j ? 30 : 0);
            }
        }

        double[] x = [.. first.Select(_ => 1 + random.NextDouble())], solved = [.. dense * Vector<double>.Build.Dense(x)];
        skyline.TryFactor().Should().BeTrue();
        skyline.SolveLower(solved);
        skyline.SolveUpper(solved);
        solved.ShouldBeNear(x, 1e-13);
        new SkylineMatrix(first).TryFactor().Should().BeFalse();
    }, cases: 30);

    [Theory]
    [InlineData(0)]
    [InlineData(0.8)]
    [InlineData(-0.3)]
    public void ChainMixing_Autoregression_HasItsKnownEffectiveSize(double phi)
    {
        var random = new RandomStream(1);
        double x = 0;
        double[][] chains = [.. Enumerable.Range(0, 4).Select(_ => Enumerable.Range(0, 10_000).Select(_ => x = phi * x + random.NextNormal()).ToArray())];
        (double rHat, double effective) = ChainMixing.Of(chains);
        rHat.Should().BeApproximately(1, 0.005);
        effective.ShouldBeNear(40_000 * (1 - phi) / (1 + phi), 0.12);
    }

    [Fact]
    public void ChainMixing_HalvesThatDisagree_RaiseRHat()
    {
        // Halves with means 1 and 5 and variances 2: sqrt((2 / 2 + 8) / 2).
        ChainMixing.Of([[0, 2, 4, 6]]).RHat.ShouldBeNear(Math.Sqrt(4.5), 1e-15);
        ChainMixing.Of([[1, 1, 1, 1]]).Should().Be((double.PositiveInfinity, 0));
    }

    [Fact]
    public void AdditiveDensity_Gradient_MatchesFiniteDifferences()
    {
        AdditiveModel model = AdditiveTruth.Model with { CohortTerm = true, Smoothing = new() { Beta = 0.01 }, WeightTrend = new() { Eta = 0.05 } };
        var panel = new AdditivePanel(model, [new AdditiveTruth { Exposure = 2000, Years = new(2011, 2020) }.Generate(1)]);
        var search = new AdditiveSearch(panel, new(panel));
        search.Climb(_ => { }, default);
        double[][] centring = [.. search.Tracks.Select(track => Enumerable.Repeat(300.0, track.Constraints).ToArray())];
        (AdditivePoint centre, AdditiveCurvature precision) = search.Approximate(centring);
        var density = new AdditiveDensity(panel, search, centre, precision, centring);
        var random = new RandomStream(1);
        double[] position = [.. Enumerable.Range(0, density.Dimension).Select(_ => 2 * random.NextNormal())], gradient = new double[position.Length];
        density.Evaluate(position, gradient);
        for (int i = 0; i < position.Length; i++)
        {
            double At(double shift) => density.Evaluate([.. position.Select((value, j) => j == i ? value + shift : value)], new double[position.Length]);
            gradient[i].Should().BeApproximately((At(1e-4) - At(-1e-4)) / 2e-4, 1e-5);
        }
    }
}
