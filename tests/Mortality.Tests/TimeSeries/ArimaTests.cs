using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Mortality.Numerics;
using Mortality.TimeSeries;

namespace Mortality.Tests.TimeSeries;

public class ArimaTests
{
    private static readonly double[] Index = Reference.Load("arima")["series"].Numbers();

    public static TheoryData<int> ReferenceFits => [.. Enumerable.Range(0, 6)];

    [Theory]
    [MemberData(nameof(ReferenceFits))]
    public void Fit_MatchesR(int number)
    {
        var expected = Reference.Load("arima")["fits"][number];
        double[] order = expected["order"].Numbers();
        ArimaFit fit = new Arima((int)order[0], (int)order[1], (int)order[2]) { Drift = (bool)expected["drift"] }.Fit(Index, firstYear: 1979);

        fit.Coefficients.Keys.Should().Equal(expected["coefficients"].AsObject().Select(pair => pair.Key));
        fit.Coefficients.Values.Select(item => item.Estimate).ShouldBeNear(expected["coefficients"].AsObject().Select(pair => (double)pair.Value), 1e-3);
        fit.LogLikelihood.ShouldBeNear((double)expected["logLikelihood"], 1e-3);
        fit.Aicc.ShouldBeNear((double)expected["aicc"], 1e-3);
        fit.Variance.ShouldBeNear((double)expected["sigma2"], 1e-3);
        int[] years = [2019, 2023, 2038];
        years.Select(fit.Forecast(20).Mean).ShouldBeNear(expected["mean"].Numbers(), 1e-3);
        years.Select(fit.Forecast(20).Upper).ShouldBeNear(expected["upper95"].Numbers(), 1e-3);
    }

    [Fact]
    public void RandomWalk_HasItsClosedForms()
    {
        // Steps 1, 3, 2, 6: mean 3, variance 14 / 3.
        ArimaFit fit = Arima.RandomWalk.Fit([0, 1, 4, 6, 12], firstYear: 2000);
        fit.Drift.ShouldBeNear(3, 1e-14);
        fit.Coefficients["drift"].StandardError.Value.ShouldBeNear(Math.Sqrt(14.0 / 12), 1e-14);
        fit.Residuals.Keys.Should().Equal(2001, 2002, 2003, 2004);
        fit.Bic.ShouldBeNear(4 * (Math.Log(Math.Tau * 3.5) + 1) + 2 * Math.Log(4), 1e-14);
        fit.Forecast(6).StandardError(2010).ShouldBeNear(Math.Sqrt(6 * 14.0 / 3), 1e-14);
        fit.Forecast(6, 0.9, parameterError: true).Lower(2010).ShouldBeNear(30 - 2.353363434801823 * Math.Sqrt((6 + 36.0 / 4) * 14 / 3), 1e-8);
        fit.ToString().Should().Contain("ARIMA(0,1,0) with drift, 2000-2004");
        fit.Forecast(1).ToString().Should().Contain("95% intervals");
    }

    [Fact]
    public void RandomWalk_MissingYears_CountAsLongerSteps()
    {
        ArimaFit fit = Arima.RandomWalk.Fit([null, 0, 1, null, 7, 8, null]);
        fit.Drift.ShouldBeNear(2, 1e-14);
        fit.Variance.ShouldBeNear((1 + 4 / 2.0 + 1) / 2, 1e-14);
        fit.Forecast(1).Mean(8).ShouldBeNear(12, 1e-14);
        fit.Forecast(1).StandardError(8).ShouldBeNear(2, 1e-14);
    }

    [Fact]
    public void Interventions_PulseFadesAndStepStays()
    {
        double[] shocked = [.. Index.Select((value, t) => value + (t == 39 ? 5 : 0) + (t >= 10 ? 2 : 0))];
        var model = new Arima(1, 1, 0) { Interventions = [Intervention.Pulse(40), Intervention.Step(11)] };
        ArimaFit before = model.Fit(Index), after = model.Fit(shocked);
        (after.Coefficients["pulse 40"].Estimate - before.Coefficients["pulse 40"].Estimate).ShouldBeNear(5, 1e-5);
        (after.Coefficients["step 11"].Estimate - before.Coefficients["step 11"].Estimate).ShouldBeNear(2, 1e-5);
        (after.Forecast(3).Mean(43) - before.Forecast(3).Mean(43)).ShouldBeNear(2, 1e-5);
    }

    [Fact]
    public void Likelihood_WithGaps_EqualsTheDenseGaussianOne() => Gen.Select(Gen.Double[-0.9, 0.9], Gen.Double[-1, 1], Gen.Int[0, 2], Gen.Int[0, 11]).ForAll(item =>
    {
        (double ar, double ma, int d, int gap) = item;
        double[] values = [.. Index.Take(12).Select((value, t) => t == gap ? double.NaN : value)];
        int[] known = [.. Enumerable.Range(0, 12).Where(t => t != gap)];
        var covariance = CreateMatrix.Dense<double>(12, 12, (i, j) =>
            (i == j ? 1 + 2 * ar * ma + ma * ma : (1 + ar * ma) * (ar + ma) * Math.Pow(ar, Math.Abs(i - j) - 1)) / (1 - ar * ar));
        Matrix<double> sums = CreateMatrix.Dense<double>(12, 12, (i, j) => j <= i ? 1 : 0).Power(d), all = sums * covariance * sums.Transpose();
        Matrix<double> inverse = CreateMatrix.Dense<double>(11, 11, (i, j) => all[known[i], known[j]]).Inverse();
        var trend = CreateMatrix.Dense<double>(11, Math.Max(d, 1), (i, j) => Math.Pow(known[i], j));
        Matrix<double> gram = trend.Transpose() * inverse * trend;
        var y = CreateVector.Dense(11, i => values[known[i]]);
        double squares = y * (inverse - inverse * trend * gram.Inverse() * trend.Transpose() * inverse) * y;
        double volume = -Math.Log(inverse.Determinant()) + (d > 0 ? Math.Log(gram.Determinant()) : 0);

        new ArimaLikelihood(new(1, d, 1) { Drift = false }, values, 1).Profile([ar], [ma]).LogLikelihood
            .Should().BeApproximately(-((11 - d) * (Math.Log(Math.Tau * squares / (11 - d)) + 1) + volume) / 2, 1e-7);
    }, 40);

    [Fact]
    public void AutoArima_RanksByAicc()
    {
        ArimaFit fit = new AutoArima().Fit(Index);

        // From R's auto.arima(d = 1, max.p = 2, max.q = 2, stepwise = FALSE, approximation = FALSE).
        fit.Model.Should().Be(new Arima(0, 1, 2));
        fit.RunnersUp.Select(other => other.Aicc).Prepend(fit.Aicc).Take(7)
            .ShouldBeNear([19.0711237, 19.590396, 20.3310209, 20.597566, 21.6073698, 21.7291453, 22.2227345], 1e-5);
        fit.Coefficients["ma1"].StandardError.Value.ShouldBeNear(0.163664, 2e-3);
        fit.Coefficients["ma2"].StandardError.Value.ShouldBeNear(0.159425, 2e-3);
        fit.RunnersUp.Select(other => other.Aicc).Prepend(fit.Aicc).Should().BeInAscendingOrder();
    }

    [Fact]
    public void Kpss_MatchesR()
    {
        AutoArima.Kpss(Index).ShouldBeNear(2.03044685, 1e-8);
        AutoArima.Kpss([.. Index.Skip(1).Zip(Index, (now, before) => now - before)]).ShouldBeNear(0.195981262, 1e-8);
    }

    [Fact]
    public void Fit_GapsAndAPulse_MatchesR()
    {
        ArimaFit fit = new Arima(1, 1, 1) { Interventions = [Intervention.Pulse(30)] }.Fit(Index.Select((value, t) => t + 1 is 7 or 20 or 21 or 40 ? null : (double?)value));
        fit.Coefficients.Values.Select(item => item.Estimate).ShouldBeNear([0.729229502, -0.532021150, -0.351943177, 0.349495908], 1e-3);
        fit.LogLikelihood.ShouldBeNear(-6.32015924, 1e-4);
        fit.Forecast(5).Mean(45).ShouldBeNear(-9.03373501, 1e-4);
    }

    [Fact]
    public void AutoArima_FindsASimulatedOrder()
    {
        var random = new RandomStream(1);
        double level = 0, step = 0;
        double[] series = [.. Enumerable.Range(0, 200).Select(_ => level += 1 + (step = -0.7 * step + random.NextNormal()))];
        new AutoArima { MaxP = 1, MaxQ = 1, D = null }.Fit(series).Model.Should().Be(new Arima(1, 1, 0));
    }

    [Theory]
    [InlineData(0, 1, 0, false)]
    [InlineData(0, 2, 2, false)]
    [InlineData(0, 1, 0, true)]
    public void Simulate_HasTheForecastsMoments(int p, int d, int q, bool parameterError)
    {
        ArimaFit fit = new Arima(p, d, q).Fit(Index);
        SeriesForecast forecast = fit.Forecast(30, parameterError: parameterError);
        (double mean, double deviation) = fit.Simulate(30, 2000, seed: 1, parameterError).Select(path => path[70]).MeanStandardDeviation();
        mean.Should().BeApproximately(forecast.Mean(70), 4 * deviation / Math.Sqrt(2000));
        deviation.ShouldBeNear(forecast.StandardError(70), 4 / Math.Sqrt(4000));
    }

    [Fact]
    public void Fit_StraightLine_HasNoVariance()
    {
        double[] line = [.. Enumerable.Range(0, 12).Select(t => 0.3 - 0.1 * t)];
        foreach (SeriesModel model in new SeriesModel[] { Arima.RandomWalk, new Arima(1, 1, 1), new AutoArima() })
        {
            model.Fit(line).Forecast(2, parameterError: true).Upper(14).ShouldBeNear(-1, 1e-13);
        }
    }

    [Fact]
    public void Fit_BadInput_IsRefusedByName()
    {
        static void Refused(SeriesModel model, double?[] values, string message) =>
            model.Invoking(m => m.Fit(values, 2000)).Should().Throw<ArgumentException>().WithMessage(message);
        Refused(Arima.RandomWalk, [1, 2], "*2 known values*needs 3*");
        Refused(Arima.RandomWalk, [1, double.NaN, 2, 3], "*2001 is NaN*null*");
        Refused(new Arima(0, 2, 0) { Drift = true }, [1, 2, 4, 7, 9], "*remove a drift*");
        Refused(new Arima { Interventions = [Intervention.Pulse(1990)] }, [1, 2, 4, 7, 9], "*pulse 1990 cannot be estimated*");
        Refused(new Arima { Interventions = [Intervention.Pulse(2004), Intervention.Step(2004)] }, [1, 2, 4, 7, 9], "*step 2004 cannot be estimated*");
    }

    [Fact]
    public void MultivariateRandomWalk_MoreSeriesThanYears_KeepsTheSampleCovariance()
    {
        var random = new RandomStream(2);
        double[][] series = [.. Enumerable.Range(0, 12).Select(_ => Enumerable.Range(0, 5).Select(_ => random.NextNormal()).ToArray())];
        var walk = MultivariateRandomWalk.Fit(series.Select((values, i) => (Invariant($"s{i}"), values.AsEnumerable())));
        double[] Steps(int i) => [.. series[i].Skip(1).Zip(series[i], (now, before) => now - before)];
        var paths = walk.Simulate(2, 2000, seed: 1).ToArray();
        for (int i = 1; i < 12; i++)
        {
            string name = walk.Names[i];
            walk.Covariance("s0", name).ShouldBeNear(Steps(0).Covariance(Steps(i)), 1e-12);
            Correlation.Pearson(paths.Select(path => path["s0"][7]), paths.Select(path => path[name][7])).Should().BeApproximately(walk.Correlation("s0", name), 0.09);
        }

        FluentActions.Invoking(() => MultivariateRandomWalk.Fit([("a", [1, 2, 4]), ("b", [1, 2, 4, 5])])).Should().Throw<ArgumentException>().WithMessage("*same years*");
    }
}
