using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Mortality.Models;

namespace Mortality.Tests.Models.Additive;

public class AdditiveSizeTests
{
    /// <summary>Smoothing this weak changes nothing, but it makes the search use the exact curvature by age.</summary>
    private static readonly AgeSmoothing Idle = new() { Alpha = 1e6 };

    [Theory]
    [InlineData(1e6, false)]
    [InlineData(2e4, false)]
    [InlineData(1e6, true)]
    public void Fit_ManyCauses_FindsThePeakOfTheExactSearch(double exposure, bool cohorts)
    {
        MortalityData data = ManyCauses(exposure);
        var model = new AdditiveModel { CohortTerm = cohorts, WeightTrend = new() { Eta = 0.02 } };
        AdditiveFit quick = model.Fit(data);
        AdditiveFit exact = (model with { Smoothing = Idle }).Fit(data);
        quick.LogLikelihood.Should().BeApproximately(exact.LogLikelihood, 1e-3);
        quick.Forecast(10).RateCells.ShouldBeNear(exact.Forecast(10).RateCells, 1e-4);
    }

    [Fact]
    public void DrawParameters_ManyCauses_HasTheSpreadOfTheExactCurvature()
    {
        double[] Spreads(AdditiveModel model)
        {
            AdditiveParameters[] draws = [.. model.Fit(ManyCauses(1e6)).DrawParameters(1500, seed: 1)];
            Func<AdditiveParameters, double>[] quantities =
                [p => p.Alpha(60), p => p.Beta(80), p => p.WeightTrend(70, "c7"), p => p.Rate(50, 2025, "c30")];
            return [.. quantities.Select(quantity => draws.Select(quantity).StandardDeviation())];
        }

        Spreads(new()).ShouldBeNear(Spreads(new() { Smoothing = Idle }), 0.1);
    }

    [Fact]
    public void Limits_RefuseAtOnceAndCanBeRaised()
    {
        MortalityData data = new AdditiveTruth().Generate(1);
        var chains = new McmcOptions { Chains = 2, Warmup = 20, Draws = 30 };
        var mcmc = new AdditiveModel { Estimator = AdditiveEstimator.Mcmc, Mcmc = chains };
        void ShouldRefuse(Action action, string message) =>
            action.Should().Throw<ArgumentOutOfRangeException>().WithMessage(message);

        ShouldRefuse(
            () => (mcmc with { Mcmc = new() { Draws = 2_000_000_000 } }).Fit(data),
            "8,000,000,000 draws*SizeLimits.MaxDraws*");
        ShouldRefuse(() => (mcmc with { Limits = new() { MaxDraws = 59 } }).Fit(data), "60 draws*");
        ShouldRefuse(
            () => (mcmc with { Limits = new() { MaxValues = 1000 } }).Fit(data), "*60 draws of 24 parameters*");
        ShouldRefuse(() => new AdditiveModel { Limits = new() { MaxCauses = 2 } }.Fit(data), "3 causes*GroupCauses*");
        ShouldRefuse(() => new AdditiveModel().Fit(data).Check(paths: 2_000_000_000), "*SizeLimits.MaxPaths*");
        (mcmc with { Limits = new() { MaxDraws = 60, MaxCauses = 3 } }).Fit(data).Mcmc.Should().NotBeNull();
    }

    /// <summary>
    /// Forty causes of very different sizes and trends, whose leading cause changes with age. One is an epidemic.
    /// </summary>
    private static MortalityData ManyCauses(double exposure)
    {
        var random = new Random(1);
        double[,] factors = new double[40, 12];
        for (int i = 0; i < factors.Length; i++)
        {
            factors[i / 12, i % 12] = i / 12 == 39 ? (i % 12 == 9 ? 30 : 0) : Gamma.Sample(random, 400, 400);
        }

        double Deaths(int age, int year, int k)
        {
            double logRate = (0.06 + 0.02 * (k % 3)) * (age - 50) + 0.01 * (k % 7 - 4) * (year - 2014);
            return Poisson.Sample(
                random, 1e-9 + exposure * factors[k, year - 2008] * 1e-3 / (1 + k) * Math.Exp(logRate));
        }

        return MortalityData.Create(
            AgeGrid.Open([50, 60, 70, 80]),
            new(2008, 2019),
            Enumerable.Range(0, 40).Select(k => Invariant($"c{k}")),
            (age, year, cause) =>
                Deaths(age, year, int.Parse(cause[1..], System.Globalization.CultureInfo.InvariantCulture)),
            (_, _) => exposure);
    }
}
