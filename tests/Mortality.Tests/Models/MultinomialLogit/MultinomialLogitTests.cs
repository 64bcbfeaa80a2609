using System.Text.Json.Nodes;
using Mortality.Models;
using static Mortality.Models.LogitTerm;

namespace Mortality.Tests.Models.MultinomialLogit;

public sealed class MultinomialLogitTests() : ModelContract(new MultinomialLogitModel())
{
    private static readonly JsonNode Expected = Reference.Load("multinomial-logit");

    private static MortalityData ReferenceData => Panels.Read("usa-6-causes", Sex.Female).SelectAges(40, 84).SelectYears(2004, 2018);

    [Fact]
    public void Fit_LeastSquares_MatchesTheReference()
    {
        MultinomialLogitFit fit = MultinomialLogitModel.Valter.Fit(ReferenceData);
        JsonNode expected = Expected["leastSquares"];
        fit.Coefficients.Select(row => row.Estimate.Value).ShouldBeNear(expected["estimate"].Numbers(), 1e-9);
        fit.Coefficients.Select(row => row.StandardError.Value).ShouldBeNear(expected["standardError"].Numbers(), 1e-9);
        fit.Statistics.RSquared.ShouldBeNear((double)expected["rSquared"], 1e-9);
        fit.Statistics.AdjustedRSquared.ShouldBeNear((double)expected["adjustedRSquared"], 1e-9);

        NestedModelTest test = fit.FTest((MultinomialLogitModel.Valter with { Terms = [Cause, LogTime, Age, LogTime * Age] }).Fit(ReferenceData));
        test.Statistic.ShouldBeNear((double)Expected["interactionTest"]["f"], 1e-9);
        test.PValue.ShouldBeNear((double)Expected["interactionTest"]["p"], 1e-9);
    }

    [Fact]
    public void Fit_MaximumLikelihood_MatchesTheReference()
    {
        MultinomialLogitFit fit = (MultinomialLogitModel.Valter with { Estimator = LogitEstimator.MaximumLikelihood }).Fit(ReferenceData);
        fit.Coefficients.Select(row => row.Estimate.Value).ShouldBeNear(Expected["maximumLikelihood"]["estimate"].Numbers(), 1e-9);
        fit.Statistics.Deviance.ShouldBeNear((double)Expected["maximumLikelihood"]["deviance"], 1e-9);
    }

    [Fact]
    public void Equals_SameSettings_AreEqual()
    {
        new MultinomialLogitModel { Terms = [Time * Age * Cause, Age * Cause], ExcludedYears = [] }.Should().Be(new MultinomialLogitModel());
        new MultinomialLogitModel { ExcludedYears = [2020] }.Should().NotBe(new MultinomialLogitModel());
    }
}
