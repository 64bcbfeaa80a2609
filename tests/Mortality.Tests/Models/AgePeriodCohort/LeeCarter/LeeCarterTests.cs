using CsCheck;
using Mortality.Models;
using Mortality.Numerics;
using Mortality.TimeSeries;

namespace Mortality.Tests.Models;

public class LeeCarterTests() : ModelContract(new LeeCarterModel())
{
    private static readonly LeeCarterModel Poisson = new(), Svd = new() { Estimator = LeeCarterEstimator.Svd };

    private static MortalityData Small => Table(new double[,] { { 4, 2, 1, 0 }, { 10, 9, 7, 6 }, { 30, 26, 25, 21 } });

    [Theory]
    [InlineData(LeeCarterEstimator.Poisson, IndexAdjustment.None, "poisson", "k")]
    [InlineData(LeeCarterEstimator.Svd, IndexAdjustment.None, "svd", "k")]
    [InlineData(LeeCarterEstimator.Svd, IndexAdjustment.Deaths, "svd", "kMatchingDeaths")]
    public void Fit_MatchesReference(LeeCarterEstimator method, IndexAdjustment adjustment, string section, string index)
    {
        var expected = Reference.Load("lee-carter")[section];
        MortalityData data = Panels.Read("usa-6-causes", Sex.Female);
        LeeCarterParameters fit = new LeeCarterModel { Estimator = method, Adjustment = adjustment }.Fit(data)["circulatory"];
        data.Ages.Select(group => fit.A(group.Start)).ShouldBeNear(expected["a"].Numbers(), 1e-6);
        data.Ages.Select(group => fit.B(group.Start)).ShouldBeNear(expected["b"].Numbers(), 1e-6);
        data.Years.Select(fit.K).ShouldBeNear(expected[index].Numbers(), 1e-6);
        if (method == LeeCarterEstimator.Poisson)
        {
            fit.Deviance.ShouldBeNear((double)expected["deviance"], 1e-6);
        }
    }

    [Fact]
    public void Poisson_ZeroCellCounts()
    {
        LeeCarterFit fit = Poisson.Fit(Small);
        fit.Deviance.Should().BeApproximately(0.407648183, 1e-9);
        fit.Forecast(1).Rate(0, 5).Should().BePositive().And.BeLessThan(0.0005);
    }

    [Fact]
    public void Diagnostics_FollowFromTheFittedDeaths()
    {
        MortalityData data = Small;
        LeeCarterFit fit = Poisson.Fit(data);
        (int Age, int Year)[] cells = [.. from age in Enumerable.Range(0, 3) from year in data.Years select (age, year)];
        double logLikelihood = cells.Sum(cell => MathNet.Numerics.Distributions.Poisson.PMFLn(1000 * fit.FittedRates.Rate(cell.Age, cell.Year), (int)data.Deaths(cell.Age, cell.Year)));
        fit.Aic.ShouldBeNear(2 * 8 - 2 * logLikelihood, 1e-12);
        fit.Bic.ShouldBeNear(Math.Log(12) * 8 - 2 * logLikelihood, 1e-12);
        cells.Sum(cell => Math.Pow(fit.Residuals.Deviance(cell.Age, cell.Year, "all").Value, 2)).Should().BeApproximately(0.407648183, 1e-9);
        fit.Residuals.Pearson(0, 4, "all").Value.ShouldBeNear(-Math.Sqrt(1000 * fit.FittedRates.Rate(0, 4)), 1e-12);
        fit.Residuals.Deviance(0, 4, "all").Should().BeNegative();
        $"{fit}{fit["all"]}{fit.Factors[0]}{fit.Residuals}".Should().ContainAll("8 parameters", "parameters of all", "Age factor of all", "root mean square");
    }

    [Fact]
    public void Fit_ExactSurface_IsRecoveredByBothMethods() => Gen.Select(Gen.Double[-1, 2].Array[4], Gen.Double[-0.3, 0.3].Array[7]).ForAll(item =>
    {
        (double[] b, double[] k) = item;
        double Rate(int age, int year) => Math.Exp(-6 + age + (b[age] + 0.01 * age) * (k[year - 1] - 0.02 * year));
        var data = MortalityData.Create(AgeGrid.SingleYears(0, 3, open: true), new(1, 7), ["all"], (age, year, _) => 1e6 * Rate(age, year), (_, _) => 1e6);
        foreach (LeeCarterModel model in new[] { Poisson, Svd })
        {
            LeeCarterFit fit = model.Fit(data);
            fit.FittedRates.RateCells.ShouldBeNear(data.Rates.RateCells, 1e-9);
            Enumerable.Range(0, 4).Select(age => fit.Forecast(3).Rate(age, 10))
                .ShouldBeNear(Enumerable.Range(0, 4).Select(age => Rate(age, 7) * Math.Sqrt(Rate(age, 7) / Rate(age, 1))), 1e-9);
        }
    }, 30);

    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    public void Fit_AgesThatStandStillOrCancel_IsExact(double trend)
    {
        var data = MortalityData.Create(AgeGrid.Open([0, 50]), new(1, 5), ["all"], (age, year, _) => 300 * Math.Exp((age == 0 ? trend : -trend) * (year - 3)), (_, _) => 1e4);
        Poisson.Fit(data).Forecast(2).Rate(0, 7).ShouldBeNear(0.03 * Math.Exp(4 * trend), 1e-9);
        Svd.Fit(data).Forecast(2).Rate(0, 7).ShouldBeNear(0.03 * Math.Exp(4 * trend), 1e-9);
    }

    [Fact]
    public void Svd_FullRank_ReproducesTheData()
    {
        MortalityData data = Adults(1);
        LeeCarterFit fit = (Svd with { Rank = 5 }).Fit(data);
        fit.FittedRates.RateCells.ShouldBeNear(data.Rates.RateCells, 1e-11);
        fit["other"].Factors.Select(factor => factor.VarianceExplained.Value).Should().BeInDescendingOrder();
        fit["other"].Factors.Sum(factor => factor.VarianceExplained.Value).ShouldBeNear(1, 1e-12);
        fit.Forecast(2).Rate(70, 2026, "other").ShouldBeNear(
            data.Rates.Rate(70, 2024, "other") * Math.Pow(data.Rates.Rate(70, 2024, "other") / data.Rates.Rate(70, 2005, "other"), 2.0 / 19), 1e-10);
    }

    [Theory]
    [InlineData(89)]
    [InlineData(90)]
    public void Adjustment_MatchesLifeExpectancy(int oldest)
    {
        MortalityData data = Adults(2).SelectAges(50, oldest);
        var model = Svd with { Adjustment = IndexAdjustment.LifeExpectancy };
        double Lived(MortalityRates rates) => rates.PeriodTable(2010).TemporaryLifeExpectancy(50, data.Ages.End ?? double.PositiveInfinity);
        Lived((model with { ByCause = false }).Fit(data).FittedRates).ShouldBeNear(Lived(data.Rates), 1e-12);

        MortalityRates fitted = model.Fit(data).FittedRates;
        Lived(MortalityRates.Create(data.Ages, data.Years, data.Causes, (age, year, cause) => (cause == "circulatory" ? fitted : data.Rates).Rate(age, year, cause)))
            .ShouldBeNear(Lived(data.Rates), 1e-12);
    }

    [Fact]
    public void JumpOff_IsTheObservedOrTheFittedLastYear()
    {
        MortalityData data = Adults(3);
        LeeCarterFit observed = Poisson.Fit(data), fitted = (Poisson with { JumpOff = JumpOff.Fitted }).Fit(data);
        LeeCarterParameters cause = observed["external"];
        double change = cause.B(60) * 4 * (cause.K(2024) - cause.K(2005)) / 19;
        observed.Forecast(4).Rate(60, 2028, "external").ShouldBeNear(data.Rates.Rate(60, 2024, "external") * Math.Exp(change), 1e-12);
        fitted.Forecast(4).Rate(60, 2028, "external").ShouldBeNear(Math.Exp(cause.A(60) + cause.B(60) * cause.K(2024) + change), 1e-12);
    }

    [Fact]
    public void AllCausesTogether_ForecastsTheTotalAndKeepsTheLastShares()
    {
        MortalityData data = Adults(4);
        LeeCarterFit fit = (Poisson with { ByCause = false }).Fit(data);
        double total = Poisson.Fit(data.GroupCauses(CauseGrouping.AllCauses)).Forecast(5).Rate(80, 2029);
        fit.Forecast(5).Rate(80, 2029, "dementia").ShouldBeNear(total * data.Deaths(80, 2024, "dementia") / data.Deaths(80, 2024), 1e-12);
        fit.Invoking(f => f["dementia"]).Should().Throw<ArgumentException>().WithMessage("*fitted together*");
    }

    [Fact]
    public void Weights_SolveTheWeightedScoreEquations()
    {
        MortalityData data = Adults(5);
        static double Weight(int age, int year, string cause) => (age + year) % 3;
        LeeCarterFit fit = (Poisson with { Weights = Weight }).Fit(data);
        double Score(int age, int year) => Weight(age, year, "") * (data.Deaths(age, year, "other") - data.Exposure(age, year) * fit.FittedRates.Rate(age, year, "other"));
        data.Years.Sum(year => Score(70, year)).Should().BeApproximately(0, 1e-4);
        data.Years.Sum(year => Score(70, year) * fit["other"].K(year)).Should().BeApproximately(0, 1e-4);
        data.Ages.Sum(group => Score(group.Start, 2011) * fit["other"].B(group.Start)).Should().BeApproximately(0, 1e-4);
        fit.Residuals.Deviance(70, 2006, "other").Should().BeNull();
        fit.Notes.Should().Contain(note => note.Kind == FitNoteKind.LeftOut);
    }

    [Fact]
    public void Series_PulseInTheLastYear_LeavesTheForecast()
    {
        var data = MortalityData.Create(AgeGrid.Open([60, 80]), new(2011, 2020), ["all"], (age, year, _) => age * 100 * Math.Exp(-0.02 * (year - 2011) + (year == 2020 ? 0.3 : 0)), (_, _) => 1e5);
        var model = Poisson with { Series = new Arima { Interventions = [Intervention.Pulse(2020), Intervention.Pulse(1918)] } };
        model.Fit(data).Forecast(1).Rate(60, 2021).ShouldBeNear(0.06 * Math.Exp(-0.2), 1e-9);
    }

    [Fact]
    public void Fit_WithoutAMaximum_IsPenalisedOrRefused()
    {
        MortalityData data = Table(new double[,] { { 3, 0, 0, 0, 0 }, { 10, 9, 7, 6, 5 }, { 30, 26, 25, 21, 18 } });
        LeeCarterFit fit = Poisson.Fit(data);
        fit.Notes.Should().ContainSingle(note => note.Kind == FitNoteKind.Penalty);
        fit.Forecast(10).Rate(0, 15).Should().BeInRange(1e-6, 5e-4);
        (Poisson with { AllowPenalty = false }).Invoking(model => model.Fit(data)).Should().Throw<ConvergenceException>().WithMessage("*no maximum*AllowPenalty*");
    }

    [Fact]
    public void Penalty_KeepsTheTrendOfASparseCause()
    {
        // About 25 deaths a year over 22 ages, falling by 3% a year.
        var random = new RandomStream(1);
        var data = MortalityData.Create(AgeGrid.Abridged(100), new(1, 40), ["all"],
            (age, year, _) => random.NextPoisson(0.02 * Math.Exp(0.065 * age - 0.03 * year)), (_, _) => 1e5);
        LeeCarterFit fit = (Poisson with { JumpOff = JumpOff.Fitted }).Fit(data);
        MortalityRates future = fit.Forecast(11);
        fit.Notes.Where(note => !note.IsOfRunaway).Should().ContainSingle().Which.Kind.Should().Be(FitNoteKind.Penalty);
        double Deaths(int year) => data.Ages.Sum(group => future.Rate(group.Start, year));

        // Three standard errors of a Poisson regression on time.
        (Math.Log(Deaths(51) / Deaths(41)) / 10).Should().BeApproximately(-0.03, 0.008);
        data.Ages.Should().OnlyContain(group => future.Rate(group.Start, 51) <= future.Rate(group.Start, 41));
        fit.Simulate(10, 50, seed: 1).Select(path => Math.Log(path.Rate(90, 50) / future.Rate(90, 50))).Max().Should().BeInRange(0.03, 1);
    }

    [Fact]
    public void Fit_BadSettingsOrData_AreRefusedByName()
    {
        static void Refused(LeeCarterModel model, string message) => model.Invoking(m => m.Fit(Small)).Should().Throw<ArgumentException>().WithMessage(message);
        Refused(Poisson with { Rank = 2 }, "*Rank is 2*Svd*");
        Refused(Svd with { Rank = 4 }, "*Rank is 4*only 3*");
        Refused(Poisson with { ExcludedYears = [1, 2] }, "*2 usable years*");
        Refused(Poisson with { Weights = (_, _, _) => -1 }, "*weight for age 0, 1*is -1*");
        Refused(Poisson with { Weights = (_, _, _) => 0 }, "*0 usable years*");
        Refused(Svd with { Weights = (_, _, _) => 0.5 }, "*0 and 1 only*");
        Refused(Poisson with { Series = new Arima(2, 1, 2) }, "*period factor of \"all\"*needs 7*");
        (Poisson with { ExcludedYears = [2021, 2020] }).Should().Be(Poisson with { ExcludedYears = [2020, 2021] });
    }

    internal static MortalityData Adults(int seed) => new SimulatedPopulation { Years = new(2005, 2024), Ages = AgeGrid.Open([50, 60, 70, 80, 90]) }.Generate(seed);

    private static MortalityData Table(double[,] deaths) => MortalityData.Create(
        AgeGrid.SingleYears(0, 2, open: true), new(1, deaths.GetLength(1)), ["all"], (age, year, _) => deaths[age, year - 1], (_, _) => 1000);
}
