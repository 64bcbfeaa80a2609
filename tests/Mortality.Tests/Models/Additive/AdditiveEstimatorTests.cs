using CsCheck;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using Mortality.Models;

namespace Mortality.Tests.Models.Additive;

public class AdditiveEstimatorTests
{
    private static readonly AdditiveTruth Truth = new();
    private static readonly string[] WithFactors = ["heart", "lung"];
    private static readonly McmcOptions Short = new() { Chains = 2, Warmup = 60, Draws = 150 };

    public static TheoryData<AdditiveEstimator> Estimators => [.. Enum.GetValues<AdditiveEstimator>()];

    [Theory]
    [MemberData(nameof(Estimators))]
    public void Fit_LongSimulatedHistory_RecoversTheParametersAndFactors(AdditiveEstimator estimator)
    {
        AdditiveTruth truth = Truth with { Years = new(1901, 2020), Exposure = 2e6 };
        AdditiveFit fit = (AdditiveTruth.Model with { Estimator = estimator, Mcmc = Short }).Fit(truth.Generate(1));
        AdditiveParameters found = fit.Parameters;
        found.ReferenceCause.Should().Be("other");
        foreach (int age in truth.Ages.Select(group => group.Start))
        {
            found.Alpha(age).Should().BeApproximately(truth.Alpha(age), 0.05);
            found.Beta(age).Should().BeApproximately(AdditiveTruth.Beta(age), 0.0008);
            foreach (string cause in WithFactors)
            {
                found.WeightLevel(age, cause).Should().BeApproximately(AdditiveTruth.U(age, cause) - AdditiveTruth.U(age, "other"), 0.07);
                found.WeightTrend(age, cause).Should().BeApproximately(AdditiveTruth.V(cause) - AdditiveTruth.V("other"), 0.0012);
            }
        }

        AdditiveTruth.Causes.Select(cause => Math.Sqrt(found.FactorVariance(cause))).ShouldBeNear(truth.Deviations, 0.2);
        Dictionary<(string, int), double> factors = truth.Factors(1);
        Correlation.Pearson(truth.Years.Select(year => fit.Factor("lung", year)), truth.Years.Select(year => factors[("lung", year)]))
            .Should().BeGreaterThan(0.97);
    }

    [Theory]
    [InlineData(AdditiveEstimator.MaximumLikelihood)]
    [InlineData(AdditiveEstimator.Mcmc)]
    public void Interval_SimulatedHistories_CoverAtAboutTheirLevel(AdditiveEstimator estimator)
    {
        List<bool> covered = [], deviations = [];
        for (int seed = 0; seed < 30; seed++)
        {
            AdditiveFit fit = (AdditiveTruth.Model with { Estimator = estimator, Mcmc = Short with { Seed = seed, Draws = 100 } }).Fit(Truth.Generate(seed));
            bool Covers(Func<AdditiveParameters, double> quantity, double known) =>
                fit.Interval(quantity, 0.8, seed) is var (lower, upper) && lower < known && known < upper;

            covered.AddRange(Covers(p => p.Alpha(100), Truth.Alpha(100)), Covers(p => p.Beta(60), AdditiveTruth.Beta(60)));
            covered.AddRange(AdditiveTruth.Causes.Select(cause => Covers(p => p.Rate(75, 2030, cause), Truth.Rate(75, 2030, cause))));
            deviations.AddRange(WithFactors.Select((cause, k) => Covers(p => Math.Sqrt(p.FactorVariance(cause)), Truth.Deviations[k + 1])));
        }

        covered.Average(hit => hit ? 1.0 : 0).Should().BeApproximately(0.8, 0.1);
        deviations.Average(hit => hit ? 1.0 : 0).Should().BeApproximately(0.8, 0.13);
    }

    [Fact]
    public void MaximumLikelihood_AnySize_IsAPeakOfTheDefinedLikelihood() => Gen.Select(Gen.Int[0, 9999], Gen.Double[4.3, 6.5]).ForAll(drawn =>
    {
        MortalityData data = (Truth with { Exposure = Math.Pow(10, drawn.Item2), Years = new(2001, 2015) }).Generate(drawn.Item1);
        AdditiveFit fit = (AdditiveTruth.Model with { CentreFactors = false }).Fit(data);
        AdditiveParameters p = fit.Parameters;
        double Moved(double alpha, double v, double variance) => AdditiveTruth.LogLikelihood(
            data,
            (age, year, cause) =>
            {
                double time = 150 * Math.Atan((year - 2001) / 150.0);
                double Score(string name) => Math.Exp(p.WeightLevel(age, name) + (p.WeightTrend(age, name) + (name == "lung" ? v : 0)) * time);
                return AdditiveTruth.Link(p.Alpha(age) + alpha + p.Beta(age) * time) * Score(cause) / data.Causes.Sum(Score);
            },
            cause => p.FactorVariance(cause) * (1 + variance));

        double peak = Moved(0, 0, 0);
        fit.LogLikelihood.Should().BeApproximately(peak, 1e-6);
        new[] { -1, 1 }.SelectMany(sign => new[] { Moved(sign * 1e-4, 0, 0), Moved(0, sign * 5e-5, 0), Moved(0, 0, sign * 5e-3) })
            .Should().OnlyContain(value => value < peak);
    }, cases: 8);

    [Fact]
    public void Factor_IsThePosteriorMeanOrForMapTheModeThatSolvesTheVarianceEquation()
    {
        MortalityData data = Truth.Generate(2);
        AdditiveFit map = (AdditiveTruth.Model with { Estimator = AdditiveEstimator.MaximumAPosteriori }).Fit(data), plain = AdditiveTruth.Model.Fit(data);
        foreach (string cause in WithFactors)
        {
            IEnumerable<double> Posterior(AdditiveParameters p, double offset) => data.Years.Select(year =>
                (1 / p.FactorVariance(cause) + data.TotalDeaths(year, cause) + offset)
                    / (1 / p.FactorVariance(cause) + AdditiveTruth.ExpectedDeaths(data, p, year, cause)));

            data.Years.Select(year => plain.Factor(cause, year)).ShouldBeNear(Posterior(plain.Parameters, 0), 1e-12);
            data.Years.Select(year => map.Factor(cause, year)).ShouldBeNear(Posterior(map.Parameters, -1), 1e-12);
            double variance = map.Parameters.FactorVariance(cause);
            (Math.Log(variance) + SpecialFunctions.DiGamma(1 / variance)).ShouldBeNear(Posterior(map.Parameters, -1).Average(l => 1 + Math.Log(l) - l), 1e-7);
        }
    }

    [Fact]
    public void MaximumAPosteriori_WeakFactor_CollapsesWithANoteButKeepsItsInterval()
    {
        AdditiveTruth truth = Truth with { Deviations = [0, 0.01, 0.12] };
        MortalityData data = truth.Generate(8);
        AdditiveFit map = (AdditiveTruth.Model with { Estimator = AdditiveEstimator.MaximumAPosteriori }).Fit(data);
        map.Parameters.FactorVariance("heart").Should().Be(0);
        map.Notes.Should().ContainSingle(note => note.Cause == "heart" && note.Kind == FitNoteKind.Fallback);
        (double lower, double upper) = map.Interval(p => Math.Sqrt(p.FactorVariance("heart")));
        truth.Deviations[1].Should().BeInRange(lower, upper);
        upper.ShouldBeNear(AdditiveTruth.Model.Fit(data).Interval(p => Math.Sqrt(p.FactorVariance("heart"))).Upper, 0.01);
    }

    [Fact]
    public void Moments_AreThePlainRegressionsAndTheExcessVariance()
    {
        MortalityData data = Truth.Generate(3);
        AdditiveParameters p = (AdditiveTruth.Model with { Estimator = AdditiveEstimator.Moments }).Fit(data).Parameters;
        (double, double) Line(Func<int, double> value) => Fit.Line([.. data.Years.Select(Truth.Time)], [.. data.Years.Select(value)]);
        (double alpha, double beta) = Line(year => Math.Log(2 * data.Rates.Rate(75, year)));
        (double u, double v) = Line(year => Math.Log(data.Deaths(75, year, "lung") / data.Deaths(75, year, p.ReferenceCause)));
        double excess = data.Years.Select(year => (N: data.TotalDeaths(year, "lung"), Rho: AdditiveTruth.ExpectedDeaths(data, p, year, "lung")))
            .Average(year => (Math.Pow(year.N - year.Rho, 2) - year.Rho) / (year.Rho * year.Rho));
        new[] { p.Alpha(75), p.Beta(75), p.WeightLevel(75, "lung"), p.WeightTrend(75, "lung"), p.FactorVariance("lung") }
            .ShouldBeNear([alpha, beta, u, v, excess], 1e-10);
    }

    [Theory]
    [MemberData(nameof(Estimators))]
    public void Fit_DeathsExactlyAsExpected_FindsNoFactorVariance(AdditiveEstimator estimator)
    {
        MortalityData data = MortalityData.Create(
            Truth.Ages, Truth.Years, AdditiveTruth.Causes, (age, year, cause) => 1e6 * Truth.Rate(age, year, cause), (_, _) => 1e6);
        AdditiveParameters p = (AdditiveTruth.Model with { Estimator = estimator, Mcmc = Short }).Fit(data).Parameters;
        bool sampled = estimator == AdditiveEstimator.Mcmc;
        p.FactorVariance("lung").Should().BeLessThanOrEqualTo(sampled ? 1e-6 : 0);
        p.Rate(100, 2040, "lung").ShouldBeNear(Truth.Rate(100, 2040, "lung"), sampled ? 1e-3 : 1e-8);
    }

    [Fact]
    public void Mcmc_OneAgeAndCause_MatchesQuadratureOfThePosterior()
    {
        double[] deaths = [204, 151, 230, 176, 141, 199, 160, 183, 122, 170];
        MortalityData data = MortalityData.Create(AgeGrid.Open([80]), new(2001, 2010), ["all"], (_, year, _) => deaths[year - 2001], (_, _) => 2000);
        var model = new AdditiveModel
        {
            Estimator = AdditiveEstimator.Mcmc,
            CentreFactors = false,
            Trend = new() { Eta = 0, Zeta = 2005.5 },
            Mcmc = new() { Draws = 2500 },
        };
        double mass = 0, sum = 0, squares = 0;
        for (double s = 0.01; s < 0.8; s += 0.02)
        {
            for (double alpha = -2.25; alpha < -1.25; alpha += 0.025)
            {
                for (double beta = -0.19; beta < 0.13; beta += 0.01)
                {
                    double r = 1 / (s * s), log = 10 * (r * Math.Log(r) - SpecialFunctions.GammaLn(r)) - 2.5 * Math.Log(1 + s * s / 4) - 7240;
                    for (int t = 0; t < 10; t++)
                    {
                        double rho = 1000 * Math.Exp(alpha + beta * (t - 4.5));
                        log += deaths[t] * Math.Log(rho) + SpecialFunctions.GammaLn(r + deaths[t]) - (r + deaths[t]) * Math.Log(r + rho);
                    }

                    (mass, sum, squares) = (mass + Math.Exp(log), sum + s * Math.Exp(log), squares + Math.Pow(beta, 2) * Math.Exp(log));
                }
            }
        }

        IReadOnlyList<McmcParameter> found = model.Fit(data).Mcmc.Parameters;
        found.Select(parameter => parameter.Name).Should().Equal("alpha, age 80+", "beta, age 80+", "factor sd, all");
        found[2].Mean.ShouldBeNear(sum / mass, 0.02);
        (Math.Pow(found[1].Mean, 2) + Math.Pow(found[1].StandardDeviation, 2)).ShouldBeNear(squares / mass, 0.05);
    }

    [Fact]
    public void Mcmc_IsSeededChainByChainAndWarnsWhenTooShort()
    {
        AdditiveModel model = AdditiveTruth.Model with { Estimator = AdditiveEstimator.Mcmc, Mcmc = Short };
        MortalityData data = Truth.Generate(4);
        AdditiveFit fit = model.Fit(data);
        fit.Mcmc.Parameters.Should().Equal(model.Fit(data).Mcmc.Parameters)
            .And.NotEqual((model with { Mcmc = Short with { Seed = 2 } }).Fit(data).Mcmc.Parameters);
        fit.Mcmc.Converged.Should().BeFalse();
        fit.Notes.Should().Contain(note => note.Kind == FitNoteKind.Warning && note.Text.Contains("not converged"));
        fit.Mcmc.ToString().Should().Contain("300 draws").And.Contain("R-hat");
    }

    [Fact]
    public void Mcmc_ReportsRisingProgressAndStopsWhenCancelled()
    {
        AdditiveModel model = AdditiveTruth.Model with { Estimator = AdditiveEstimator.Mcmc, Mcmc = Short };
        List<double> reports = [];
        model.Fit(Truth.Generate(5), new Listener(reports.Add));
        reports.Should().BeInAscendingOrder().And.HaveCountGreaterThan(10).And.EndWith(1);

        using var source = new CancellationTokenSource();
        var halfway = new Listener(done =>
        {
            if (done > 0.5)
            {
                source.Cancel();
            }
        });
        model.Invoking(m => m.Fit(Truth.Generate(5), halfway, source.Token)).Should().ThrowExactly<OperationCanceledException>();
    }

    [Theory]
    [InlineData(AdditiveEstimator.MaximumLikelihood)]
    [InlineData(AdditiveEstimator.Mcmc)]
    public void Smoothing_Tight_MakesTheParametersPolynomialsInAge(AdditiveEstimator estimator)
    {
        MortalityData data = (Truth with { Ages = AgeGrid.Open([60, 70, 80, 90]), Exposure = 20_000 }).Generate(6);
        AdditiveModel model = AdditiveTruth.Model with { Estimator = estimator, Mcmc = Short, Smoothing = new() { Alpha = 1e-6, WeightLevel = 1e-6 } };
        AdditiveParameters second = model.Fit(data).Parameters;
        AdditiveParameters first = (model with { Smoothing = new() { Order = 1, Beta = 1e-7, WeightTrend = 1e-7 } }).Fit(data).Parameters;
        (second.Alpha(60) - 2 * second.Alpha(70) + second.Alpha(80)).Should().BeApproximately(0, 1e-6);
        (second.WeightLevel(70, "lung") - 2 * second.WeightLevel(80, "lung") + second.WeightLevel(90, "lung")).Should().BeApproximately(0, 1e-6);
        (second.Alpha(70) - second.Alpha(60)).Should().BeApproximately(1.1, 0.05);
        first.Beta(60).Should().BeApproximately(first.Beta(90), 1e-6).And.BeInRange(AdditiveTruth.Beta(60), AdditiveTruth.Beta(90));
        first.WeightTrend(60, "lung").Should().BeApproximately(first.WeightTrend(90, "lung"), 1e-6);
    }

    [Theory]
    [InlineData(AdditiveEstimator.MaximumLikelihood)]
    [InlineData(AdditiveEstimator.Mcmc)]
    public void CohortTerm_RecoversAWave(AdditiveEstimator estimator)
    {
        AdditiveTruth truth = Truth with
        {
            Ages = AgeGrid.SingleYears(70, 79, open: false),
            Years = new(2001, 2015),
            Exposure = 3e6,
            Gamma = born => 0.06 * Math.Cos((born - 1933.5) * Math.PI / 2),
        };
        MortalityData data = truth.Generate(7);
        AdditiveFit fit = (AdditiveTruth.Model with { CohortTerm = true, Estimator = estimator, Mcmc = Short }).Fit(data), plain = AdditiveTruth.Model.Fit(data);
        Enumerable.Range(1925, 18).Should().OnlyContain(born => Math.Abs(fit.Parameters.Gamma(born) - truth.Gamma(born)) < 0.02);
        fit.Parameters.Gamma(1960).Should().Be(0);
        fit.Forecast(1).Rate(75, 2016).ShouldBeNear(
            AdditiveTruth.Link(fit.Parameters.Alpha(75) + fit.Parameters.Beta(75) * truth.Time(2016) + fit.Parameters.Gamma(1941)), 1e-13);
        fit.ParameterCount.Should().Be(plain.ParameterCount + 24 - 3);
        fit.Bic.Should().BeLessThan(plain.Bic);
    }

    private sealed class Listener(Action<double> heard) : IProgress<double>
    {
        public void Report(double value) => heard(value);
    }
}
