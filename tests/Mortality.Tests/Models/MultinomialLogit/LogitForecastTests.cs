using MathNet.Numerics.Statistics;
using Mortality.Models;
using Mortality.Numerics;
using static Mortality.Models.LogitTerm;

namespace Mortality.Tests.Models.MultinomialLogit;

public sealed class LogitForecastTests
{
    private static readonly MultinomialLogitModel Default = new();

    /// <summary>Odds that rise by 6% a year for one cause and fall by 2% for the other.</summary>
    private static readonly MortalityData Trending = FromLogOdds(20, (_, t, c) => c == 0 ? -7 + 0.06 * t : -5 - 0.02 * t);

    [Fact]
    public void Forecast_Steadied_DampsOnlyTheRisingTrend()
    {
        MultinomialLogitFit fit = Default.Fit(Trending);
        LogOdds(fit.Forecast(30), 60, 2050, "a").ShouldBeNear(-7 + 0.06 * (20 + 9 * (1 - Math.Pow(0.9, 30))), 1e-5);
        LogOdds(fit.Forecast(30), 60, 2050, "b").ShouldBeNear(-5 - 0.02 * 50, 1e-5);
        fit.Notes.Should().NotContain(note => note.Kind == FitNoteKind.Warning);
    }

    [Fact]
    public void Forecast_Regression_FollowsTheEquationAndWarnsOfItsGrowth()
    {
        MultinomialLogitFit fit = (Default with { Extrapolation = LogitExtrapolation.Regression }).Fit(Trending);
        LogOdds(fit.Forecast(30), 60, 2050, "a").ShouldBeNear(-7 + 0.06 * 50, 1e-10);
        fit.Notes.Where(note => note.Kind == FitNoteKind.Warning).Select(note => note.Cause).Should().Equal("a");
    }

    [Fact]
    public void Forecast_Steadied_StartsFromTheLatestRates()
    {
        MortalityData data = FromLogOdds(20, (_, t, c) => -5 - c + 0.001 * t * t);
        (Default with { Terms = [Cause] }).Fit(data).Forecast(1).RateCells.ShouldBeNear(data.Rates.SelectYears(2020, 2020).RateCells, 1e-12);
    }

    [Fact]
    public void Forecast_FewRecentDeaths_IsSteadiedOrWarnedOf()
    {
        MortalityData data = Invented.With((_, year, cause, deaths) => cause != "third" ? deaths : year switch { 2004 => 1, 2005 => 3, _ => 0 });
        Default.Fit(data).Forecast(50).Rate(60, 2055, "third").Should().BeInRange(1e-5, data.Rates.Rate(60, 2005, "third"));
        (Default with { Extrapolation = LogitExtrapolation.Regression }).Fit(data).Notes
            .Should().Contain(note => note.Cause == "third" && note.Kind == FitNoteKind.Warning);
    }

    [Fact]
    public void Simulate_RandomWalkData_RecoversItsStepsAndTheirCorrelation()
    {
        // On so large an exposure the coefficients have next to no error, so all the spread is the process's.
        var random = new RandomStream(1);
        var walks = new double[201, 2];
        for (int t = 1; t <= 200; t++)
        {
            double shared = random.NextNormal();
            (walks[t, 0], walks[t, 1]) = (walks[t - 1, 0] + 0.02 * shared, walks[t - 1, 1] + 0.05 * (0.8 * shared + 0.6 * random.NextNormal()));
        }

        MortalityRates[] paths = [.. (Default with { RisingTrendDamping = 1 }).Fit(FromLogOdds(200, (_, t, c) => -6 + walks[t, c])).Simulate(10, 1000, seed: 1)];
        double[] At(int age, int year, string cause) => [.. paths.Select(path => LogOdds(path, age, year, cause))];
        At(60, 2201, "a").StandardDeviation().ShouldBeNear(0.02 * Math.Sqrt(1 + 0.1), 0.15);
        At(60, 2210, "b").StandardDeviation().ShouldBeNear(0.05 * Math.Sqrt(10 + 10), 0.15);
        Correlation.Pearson(At(60, 2210, "a"), At(61, 2210, "b")).Should().BeApproximately(0.8, 0.08);
    }

    [Fact]
    public void Simulate_Regression_CarriesTheErrorOfTheCoefficients()
    {
        // The deaths lie exactly on the model, so the walk has its least size, and the pooled level's error is 1 / sqrt(all deaths).
        MortalityData data = MortalityData.Create(AgeGrid.Closed([60], 61), new(2001, 2010), ["a"], (_, _, _) => 10, (_, _) => 1e5);
        MultinomialLogitFit fit = new MultinomialLogitModel { Terms = [], Extrapolation = LogitExtrapolation.Regression }.Fit(data);
        fit.Simulate(1, 2000, seed: 1).Select(path => Math.Log(path.Rate(60, 2011))).StandardDeviation().Should().BeInRange(0.095, 0.11);
    }

    [Fact]
    public void Forecast_RealPandemicYear_IsWarnedOfAndCanBeExcluded()
    {
        MortalityData data = Panels.Read("usa-single-ages", Sex.Male).SelectAges(30, 70);
        MultinomialLogitFit fit = Default.Fit(data), without = (Default with { ExcludedYears = [2020] }).Fit(data);
        double Share(MultinomialLogitFit f) => f.Forecast(50).Rate(65, 2070, "U00-U99") / data.Rates.Rate(65, 2020, "U00-U99");
        Share(fit).Should().BeInRange(0.9, 1.2);
        Share(without).Should().BeLessThan(0.001);
        fit.Notes.Should().Contain(note => note.Kind == FitNoteKind.Warning && note.Cause == "U00-U99");
        fit.Statistics.Dispersion.Should().BeLessThan(100);
    }

    private static double LogOdds(MortalityRates rates, int age, int year, string cause) =>
        Math.Log(rates.Rate(age, year, cause) / rates.Rate(age, year) * (Math.Exp(rates.Rate(age, year)) - 1));

    /// <summary>Two single ages and two causes, whose expected deaths under a constant force have these log-odds for an age, t and cause.</summary>
    private static MortalityData FromLogOdds(int years, Func<int, int, int, double> logOdds) => MortalityData.Create(
        AgeGrid.SingleYears(60, 61, open: false), new(2001, 2000 + years), ["a", "b"],
        (age, year, cause) =>
        {
            double[] odds = [Math.Exp(logOdds(age, year - 2000, 0)), Math.Exp(logOdds(age, year - 2000, 1))];
            return 1e9 * Math.Log(1 + odds.Sum()) * odds[cause == "a" ? 0 : 1] / odds.Sum();
        },
        (_, _) => 1e9);
}
