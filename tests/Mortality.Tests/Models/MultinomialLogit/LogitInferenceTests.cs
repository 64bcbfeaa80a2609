using Mortality.Models;
using Mortality.Numerics;
using static Mortality.Models.LogitTerm;
using static Mortality.Tests.Models.MultinomialLogit.Invented;

namespace Mortality.Tests.Models.MultinomialLogit;

/// <summary>Expected values are R's. Those for maximum likelihood come from a quasi-Poisson glm with an effect for each age and year.</summary>
public sealed class LogitInferenceTests
{
    private const double Digits = 1e-9;

    private static readonly int[] Sample = [0, 11, 22, 33, 43];

    [Fact]
    public void Coefficients_LeastSquares_MatchLm()
    {
        MultinomialLogitFit fit = LeastSquares.Fit(Invented.Data);
        fit.Coefficients.Select(row => row.Name).Should().Equal("(Intercept)", "cause[second]", "cause[third]", "log(t)", "age[65-69]", "age[70-74]");
        fit.Estimates().ShouldBeNear([-2.97050936696, -0.727583072748, -1.87840897342, -0.232651458197, 0.727254031859, 1.37128380392], Digits);
        fit.Coefficients.Select(row => row.StandardError.Value)
            .ShouldBeNear([0.0804583482777, 0.0703369402528, 0.0716623042677, 0.05088061436, 0.0716623042677, 0.0716623042677], Digits);
        fit.Coefficients.Select(row => row.PValue.Value)
            .ShouldBeNear([2.22835503845e-31, 1.32159138536e-12, 6.15165248949e-26, 4.99784321506e-05, 2.26379274475e-12, 4.17684911007e-21], Digits);
        fit.Coefficients.Find(Age, age: 67).Statistic.Value.ShouldBeNear(10.148348414, Digits);

        LogitStatistics s = fit.Statistics;
        new[] { s.RSquared, s.AdjustedRSquared, s.Deviance, s.Dispersion, s.LogLikelihood, s.Aic, s.ResidualDegreesOfFreedom }
            .ShouldBeNear([0.964645833435, 0.959993969414, 1.40997627178, 0.0371046387309, 13.2602732193, -12.5205464387, 38], Digits);
        fit.Notes.Should().ContainSingle(note => note.Kind == FitNoteKind.LeftOut).Which.Text.Should().StartWith("1 cell");
        fit.ToString().Should().MatchRegex(@"log\(t\) +-0.232651 +0.0508806 +-4.57 +5e-05").And.Contain("<2e-16").And.Contain("adjusted R squared");
    }

    [Fact]
    public void Coefficients_InteractionsAndHalfADeath_MatchLm() =>
        (LeastSquares with { Terms = [Cause * Time, Cause, Time, Age, Time * Age, Age], ZeroCells = LogitZeroCells.HalfDeath }).Fit(Invented.Data).Estimates().ShouldBeNear(
            [
                -2.64687839496, -0.77720903736, -1.77518578005, -0.226728174635, 0.486081838919, 0.893545905226,
                0.016541988204, -0.101302813572, 0.147285813428, 0.226141048678,
            ],
            Digits);

    [Fact]
    public void Coefficients_Aliased_AreReportedAsLmDoes()
    {
        MultinomialLogitFit fit = (LeastSquares with { Terms = [Cause, Time, LogTime] }).Fit(Invented.Data.SelectYears(2001, 2002));
        fit.Estimates().ShouldBeNear([-2.1804623235, -0.753003070976, -1.8764231063, -0.114503171167], Digits);
        fit.Coefficients.Find(LogTime).Status.Should().Be(LogitCoefficientStatus.Aliased);
        fit.Statistics.ParameterCount.Should().Be(4);
        fit.Notes.Should().Contain(note => note.Text.Contains("aliased") && note.Text.Contains("log(t)"));
    }

    [Fact]
    public void Coefficients_MaximumLikelihood_MatchGlm()
    {
        MultinomialLogitFit fit = Likelihood.Fit(Invented.Data);
        fit.Estimates().ShouldBeNear([-3.0086294502, -0.745560923244, -1.91140594213, -0.20782560573, 0.760913075765, 1.4153362567], Digits);
        fit.Coefficients.Select(row => row.StandardError.Value)
            .ShouldBeNear([0.0593921749006, 0.0443617451749, 0.0701128723163, 0.0370542532785, 0.0594389099743, 0.0567210949799], Digits);
        fit.Coefficients.Find(LogTime).PValue.Value.ShouldBeNear(1.80976685542e-06, Digits);
        fit.Notes.Should().Contain(note => note.Text.StartsWith("Over-dispersion: deaths vary 1.191"));

        LogitStatistics s = fit.Statistics;
        new[] { s.Deviance, s.NullDeviance, s.Dispersion, s.LogLikelihood, s.Aic, s.ResidualDegreesOfFreedom }
            .ShouldBeNear([55.3035434201, 2275.59649054, 1.19054748876, -153.183998848, 318.367997696, 39], Digits);
        Sample.Select(i => fit.Diagnostics.Residuals[i].Standardised.Value)
            .ShouldBeNear([0.927839723558, 0.252285388397, -0.241343105167, -0.304280854898, 0.0702583202939], Digits);

        LogitCoefficient plain = (Likelihood with { AllowOverdispersion = false }).Fit(Invented.Data).Coefficients.Find(LogTime);
        new[] { plain.StandardError.Value, plain.PValue.Value }.ShouldBeNear([0.0339597671742, 9.3716729795e-10], Digits);
    }

    [Fact]
    public void Coefficients_MissingCause_MatchGlmWithoutThatCell() =>
        Likelihood.Fit(With((age, year, cause, deaths) => (age, year, cause) == (65, 2003, "second") ? null : deaths)).Estimates()
            .ShouldBeNear([-3.00970973482, -0.743215633653, -1.91140594213, -0.207386788219, 0.763160146735, 1.41532645386], Digits);

    [Fact]
    public void Tests_LeastSquares_MatchAnova()
    {
        MultinomialLogitFit small = LeastSquares.Fit(Invented.Data), large = (LeastSquares with { Terms = [Cause * Age, LogTime] }).Fit(Invented.Data);
        NestedModelTest f = small.FTest(large), ratio = large.LikelihoodRatioTest(small);
        new[] { f.Statistic, f.PValue, f.DegreesOfFreedom, f.ResidualDegreesOfFreedom, ratio.Statistic, ratio.PValue }
            .ShouldBeNear([0.346391475962, 0.844661064833, 4, 34, 1.75751265997, 0.780245786021], Digits);
        f.ToString().Should().Contain("cause + log(t) + age").And.EndWith("0.845");
    }

    [Fact]
    public void Tests_MaximumLikelihood_MatchAnova()
    {
        MultinomialLogitFit small = (Likelihood with { Terms = [Cause, Age] }).Fit(Invented.Data), large = Likelihood.Fit(Invented.Data);
        NestedModelTest f = large.FTest(small), plain = small.LikelihoodRatioTest((Likelihood with { AllowOverdispersion = false }).Fit(Invented.Data));
        new[] { f.Statistic, f.PValue, large.LikelihoodRatioTest(small).PValue, plain.Statistic, plain.PValue }
            .ShouldBeNear([31.0831779332, 2.01380931327e-06, 2.47204518923e-08, 37.0059994312, 1.17766333441e-09], Digits);
    }

    [Fact]
    public void Tests_FitsThatAreNotNested_AreRefused()
    {
        MultinomialLogitFit fit = LeastSquares.Fit(Invented.Data);
        void Refuses(MultinomialLogitModel model, MortalityData data, string reason) =>
            fit.Invoking(f => f.FTest(model.Fit(data))).Should().Throw<ArgumentException>().WithMessage(reason);

        Refuses(LeastSquares, Invented.Data, "*AIC*");
        Refuses(LeastSquares with { Terms = [Cause * Age, Time] }, Invented.Data, "*AIC*");
        Refuses(Likelihood with { Terms = [Cause] }, Invented.Data, "*different responses*");
        Refuses(LeastSquares with { Terms = [Cause], Convention = LifeTableConvention.ConstantForce }, Invented.Data, "*different responses*");
        Refuses(LeastSquares with { Terms = [Cause] }, With((_, _, _, deaths) => 1.1 * deaths), "*different responses*");
    }

    [Fact]
    public void Diagnostics_LeastSquares_MatchPlotLm()
    {
        LogitDiagnostics plots = LeastSquares.Fit(Invented.Data).Diagnostics;
        static void Check(Func<int, double> value, double[] expected) => Sample.Select(value).ShouldBeNear(expected, Digits);

        Check(i => plots.Residuals[i].Leverage, [0.174467291125, 0.128098978194, 0.123861817983, 0.140353998005, 0.144970391472]);
        Check(i => plots.Residuals[i].Standardised.Value, [0.314491327678, 0.14774057013, 0.838746911155, 0.552531219211, 1.75686220109]);
        Check(i => plots.ResidualsAgainstFitted.Line[i].X, [-5.22335641759, -3.95368619066, -3.29303277156, -2.5657787397, -1.59922556304]);
        Check(i => plots.ResidualsAgainstFitted.Line[i].Y, [0.135874546238, 0.0490223963664, -0.0352132292902, 0.00946194505035, 0.038233553618]);
        Check(i => plots.ScaleLocation.Line[i].Y, [1.53197690177, 0.988376362922, 0.775880364377, 0.522802827529, 0.534028018776]);
        Check(i => plots.NormalQuantiles.Points[i].X, [-2.27798833303, -0.639147052596, 0.0284882651663, 0.710695857455, 2.27798833303]);
        Check(i => plots.NormalQuantiles.Points[i].Y, [-2.7161204405, -0.349968519823, 0.0887475326848, 0.552531219211, 2.91461496612]);
        Check(i => plots.NormalQuantiles.Line[i].Y, [-1.35862516368, -0.336678732935, 0.0796443961998, 0.505054484589, 1.4823846083]);
    }

    [Fact]
    public void Lowess_TiesOutliersAndInterpolation_MatchR()
    {
        (double X, double Y)[] points = [.. Enumerable.Range(0, 300)
            .Select(i => (i, x: Math.Pow(i * 37 % 301 / 2, 1.5)))
            .Select(point => (point.x, Math.Sin(point.x / 300) + point.i * 53 % 17 / 20.0 + (point.i % 41 == 0 ? 5 : 0)))
            .OrderBy(point => point.x)];
        double[] smooth = Lowess.Smooth([.. points.Select(point => point.X)], [.. points.Select(point => point.Y)]);
        new[] { smooth[0], smooth[76], smooth[149], smooth[221], smooth[298], smooth[299] }
            .ShouldBeNear([0.674741493532, 0.93772684299, 0.976394770132, 0.0211841693333, -0.611852888521, -0.625083229981], Digits);
        Lowess.Smooth([1, 2, 2, 4, 9], [3, 1, 4, 1, 5]).ShouldBeNear([3, 2.5, 2.5, 1, 5], Digits);
        Lowess.Smooth([1, 1, 1, 1, 1, 2], [3, 1, 4, 1, 5, 9]).ShouldBeNear([.. Enumerable.Repeat(2.79626380741, 5), 9], Digits);
    }

    [Fact]
    public void Tail_ManyDegreesOfFreedom_MatchesR() =>
        new[] { Tail.F(900, 1, 30000), Tail.F(1e-4, 1, 30000), Tail.F(1.2, 1818, 27000), Tail.ChiSquared(2200, 1818), Tail.ChiSquared(400, 1) }
            .ShouldBeNear([7.4538738424e-195, 0.992021353864, 2.192350403e-08, 1.34267055212e-09, 5.50724823721e-89], Digits);
}
