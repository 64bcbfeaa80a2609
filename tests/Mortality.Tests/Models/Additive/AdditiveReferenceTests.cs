using System.Text.Json.Nodes;
using Mortality.Models;

namespace Mortality.Tests.Models.Additive;

public class AdditiveReferenceTests
{
    private static readonly JsonNode Expected = Reference.Load("additive");

    private static MortalityData Trap => Panels.Read("usa-6-causes", Sex.Female).SelectAges(50, 99).SelectYears(1999, 2018);

    private static MortalityData Australia => Panels.Read("australia", Sex.Female).SelectAges(50, 85).SelectYears(1987, 2011).GroupCauses(
        CauseGrouping.ByName(Expected["factorStandardDeviation"].AsObject().Select(item => (item.Key, Enumerable.Repeat(item.Key, 1))), rest: "other"));

    [Fact]
    public void MaximumLikelihood_Australia_MatchesTheReference()
    {
        AdditiveFit fit = (AdditiveTruth.Model with { CentreFactors = false }).Fit(Australia);
        int[] ages = [.. Expected["ages"].Numbers().Select(age => (int)age)];
        fit.LogLikelihood.Should().BeApproximately((double)Expected["logLikelihood"], 1e-6);
        ages.Select(fit.Parameters.Alpha).ShouldBeNear(Expected["alpha"].Numbers(), 1e-5);
        ages.Select(fit.Parameters.Beta).ShouldBeNear(Expected["beta"].Numbers(), 1e-5);
        foreach ((string cause, JsonNode deviation) in Expected["factorStandardDeviation"].AsObject())
        {
            Math.Sqrt(fit.Parameters.FactorVariance(cause)).ShouldBeNear((double)deviation, 1e-4, cause);
        }

        fit.DriftedCauses.Should().BeEmpty();
    }

    [Fact]
    public void Mcmc_Australia_ConvergesForEveryParameter()
    {
        AdditiveFit fit = (AdditiveTruth.Model with { Estimator = AdditiveEstimator.Mcmc, Mcmc = new() { Draws = 400, Warmup = 100 } }).Fit(Australia);
        fit.Mcmc.Parameters.Should().HaveCount(186).And.OnlyContain(parameter => parameter.RHat < 1.05 && parameter.EffectiveDraws >= 400);
        fit.Mcmc.Converged.Should().BeTrue();
        fit.Mcmc.Dic.Should().BeApproximately(2 * 186 - 2 * (double)Expected["logLikelihood"], 15, "with flat priors DIC is close to AIC");
    }

    [Theory]
    [InlineData(AdditiveEstimator.MaximumLikelihood)]
    [InlineData(AdditiveEstimator.MaximumAPosteriori)]
    [InlineData(AdditiveEstimator.Mcmc)]
    public void Fit_Trap_DoesNotDrift(AdditiveEstimator estimator)
    {
        MortalityData data = Trap;
        AdditiveFit fit = (AdditiveTruth.Model with { Estimator = estimator, Mcmc = new() { Chains = 2, Draws = 150, Warmup = 50 } }).Fit(data);
        fit.DriftedCauses.Should().BeEmpty();
        foreach (string cause in data.Causes)
        {
            data.Years.Average(year => fit.Factor(cause, year)).Should().BeApproximately(1, estimator == AdditiveEstimator.Mcmc ? 0.015 : 0.001);
        }

        fit.Parameters.FactorVariance("neoplasms").Should().BeLessThan(0.01 * 0.01);
        data.Years.Average(year => fit.Parameters.Rate(50, year)).ShouldBeNear(data.Years.Average(year => data.Rates.Rate(50, year)), 0.01);
    }

    [Fact]
    public void Fit_TrapWithNoSettings_CentresAFactorForEveryCause()
    {
        AdditiveFit fit = new AdditiveModel().Fit(Trap);
        fit.DriftedCauses.Should().BeEmpty();
        fit.Parameters.FactorVariance("other").Should().BePositive();
        Trap.Causes.Select(cause => Trap.Years.Average(year => fit.Factor(cause, year))).Should().AllSatisfy(mean => mean.Should().BeApproximately(1, 0.001));
        Trap.Years.Average(year => fit.Parameters.Rate(50, year)).ShouldBeNear(Trap.Years.Average(year => Trap.Rates.Rate(50, year)), 0.01);
    }

    [Fact]
    public void Fit_TrapWithoutCentring_ReportsTheDrift()
    {
        AdditiveFit fit = (AdditiveTruth.Model with { CentreFactors = false }).Fit(Trap);
        fit.DriftedCauses.Should().NotBeEmpty();
        fit.Notes.Should().Contain(note => note.Kind == FitNoteKind.Warning && note.Cause == fit.DriftedCauses[0] && note.Text.Contains("drifted"));
        fit.LogLikelihood.Should().BeGreaterThan(AdditiveTruth.Model.Fit(Trap).LogLikelihood + 100);
    }

    [Fact]
    public void Fit_Covid_IsACatastropheAndNotATrend()
    {
        MortalityData data = Panels.Read("usa-single-ages", Sex.Male).SelectYears(2006, 2020);
        AdditiveFit fit = new AdditiveModel().Fit(data);
        fit.Parameters.Rate(80, 2050, "U00-U99").Should().BeLessThan(data.Rates.Rate(80, 2020, "U00-U99") / 10);
        fit.Factor("U00-U99", 2020).Should().BeApproximately(15, 0.1);
        fit.Notes.Should().Contain(note => note.Cause == "U00-U99" && note.Text.Contains("ExcludedYears"));
    }
}
