using MathNet.Numerics.Statistics;
using Mortality.Models;
using Mortality.Numerics;
using Mortality.TimeSeries;

namespace Mortality.Tests.Models;

/// <summary>What Lee-Carter, by either method, and the compositional model share.</summary>
public class FactorModelTests
{
    public static TheoryData<string> Models => ["poisson", "svd", "compositional"];

    [Theory]
    [MemberData(nameof(Models))]
    public void ExcludedYears_AtTheEnd_EqualAShorterFit(string model)
    {
        MortalityData data = With("late", (_, year) => year == 2024 ? 5000 : 0);
        IFactorFit fit = Fit(model, data, [2024, 2050]);
        fit.Forecast(4).RateCells.ShouldBeNear(Fit(model, data.SelectYears(2005, 2023)).Forecast(5).SelectYears(2025, 2028).RateCells, 1e-8);
        fit.Notes.Should().Contain(note => note.Kind == FitNoteKind.LeftOut && note.Text.EndsWith(": 2024.", StringComparison.Ordinal));
        fit.Residuals.Deviance(70, 2024, "other").Should().BeNull();
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void LateCause_IsHeldLevelWithUncertainty(string model)
    {
        IFactorFit fit = Fit(model, With("late", (age, year) => year == 2024 ? 100 * age : 0));
        fit.Forecast(50).Rate(70, 2074, "late").ShouldBeNear(7000 / LeeCarterTests.Adults(1).Exposure(70, 2024), 1e-12);
        fit.Notes.Should().Contain(note => note.Cause == "late" && note.Text.Contains("tenfold in 2024"));
        fit.Simulate(4, 500, seed: 1).Select(path => Math.Log(path.Rate(70, 2028, "late"))).StandardDeviation().ShouldBeNear(0.2, 0.12);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void LateCause_WithYearsSince_TakesTheirTrend(string model)
    {
        MortalityData exposure = LeeCarterTests.Adults(1);
        MortalityRates future = Fit(model, With("late", (age, year) => year < 2015 ? 0 : exposure.Exposure(age, year) * 1e-3 * Math.Exp(-0.05 * (year - 2024)))).Forecast(10);
        future.Rate(60, 2034, "late").ShouldBeNear(1e-3 * Math.Exp(-0.5), 1e-6);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void ZeroInTheLastYear_DoesNotLast(string model) =>
        (Fit(model, With("rare", (age, year) => (age, year) == (50, 2024) ? 0 : 3)).Forecast(1).Rate(50, 2025, "rare") * LeeCarterTests.Adults(1).Exposure(50, 2024))
        .Should().BeInRange(0.05, 3);

    [Theory]
    [MemberData(nameof(Models))]
    public void SuppressedCounts_DoNotExplode(string model)
    {
        // The youngest age creeps from 8 to 12 deaths, and counts under 10 read as 0.
        MortalityRates future = Fit(model, With("rare", (age, year) => age > 50 ? 200 + 4 * (year - 2005) : year < 2019 ? 0 : 12)).Forecast(50);
        (future.Rate(50, 2074, "rare") / future.Rate(50, 2025, "rare")).Should().BeInRange(0.5, 4);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void RunawayCause_IsReported(string model)
    {
        Fit(model, With("rising", (_, year) => 500 * Math.Exp(0.15 * (year - 2005)))).Notes
            .Should().Contain(note => note.Kind == FitNoteKind.Warning && note.Cause == "rising" && note.Text.StartsWith("On its trend", StringComparison.Ordinal));
        Fit(model, LeeCarterTests.Adults(1)).Notes.Should().BeEmpty();
    }

    [Fact]
    public void Simulate_CausesThatMovedTogether_StillDo()
    {
        MortalityData adults = LeeCarterTests.Adults(1);
        MortalityRates[] paths = [.. Fit("svd", With("twin", (age, year) => adults.Deaths(age, year, "respiratory") / 2)).Simulate(10, 5, seed: 1)];
        paths.Select(path => 2 * path.Rate(70, 2034, "twin")).ShouldBeNear(paths.Select(path => path.Rate(70, 2034, "respiratory")), 1e-9);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Bootstrap_AddsTheErrorInTheDrift(string model)
    {
        // After h years on n steps, the variance grows from h to h + h^2 / n: it doubles at h = n.
        IFactorFit fit = Fit(model, LeeCarterTests.Adults(2).GroupCauses(CauseGrouping.AllCauses));
        static double Spread(IFittedModel fitted) => fitted.Simulate(19, 1200, seed: 1).Select(path => Math.Log(path.Rate(60, 2043))).StandardDeviation();
        BootstrapFit bootstrap = fit.Bootstrap(replicates: 300, seed: 1);
        (Spread(bootstrap) / Spread(fit)).ShouldBeNear(Math.Sqrt(2), 0.1);
        bootstrap.Forecast(3).RateCells.Should().Equal(fit.Forecast(3).RateCells);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.4)]
    public void Bootstrap_EmptyOrFlatSparseCause_StaysNearTheForecast(double deaths)
    {
        var data = MortalityData.Create(AgeGrid.Open([50, 70, 90]), new(1, 20), ["rare", "rest"], (_, _, cause) => cause == "rare" ? deaths : 500, (_, _) => 1e5);
        LeeCarterFit fit = new LeeCarterModel { JumpOff = JumpOff.Fitted }.Fit(data);
        fit.Bootstrap(50, seed: 1).Simulate(10, 100, seed: 1).Select(path => path.Rate(70, 30, "rare") / fit.Forecast(10).Rate(70, 30, "rare"))
            .Should().OnlyContain(ratio => ratio > 0.02 && ratio < 50);
    }

    [Fact]
    public void Bootstrap_IsSeededAndStops()
    {
        LeeCarterFit fit = new LeeCarterModel { ByCause = false, Series = new AutoArima { MaxP = 1, MaxQ = 0 } }.Fit(LeeCarterTests.Adults(3));
        double[] Draw(int replicates, int seed) => [.. fit.Bootstrap(replicates, seed).Simulate(5, 4, seed: 1).Select(path => path.Rate(70, 2029))];
        Draw(4, 1).Should().Equal(Draw(9, 1)).And.NotIntersectWith(Draw(4, 2));
        fit.Invoking(f => f.Bootstrap(10, 1, cancellationToken: new(canceled: true))).Should().Throw<OperationCanceledException>();
    }

    [Fact]
    public void Bootstrap_FailedRefit_Throws()
    {
        double[,] deaths = { { 1, 1, 1, 1 }, { 10, 9, 7, 6 } };
        var data = MortalityData.Create(AgeGrid.Open([0, 50]), new(1, 4), ["all"], (age, year, _) => deaths[age / 50, year - 1], (_, _) => 1000);
        new LeeCarterModel { AllowPenalty = false }.Fit(data).Invoking(fit => fit.Bootstrap(100, seed: 1)).Should().Throw<ConvergenceException>();
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(45)]
    [InlineData(3e5)]
    [InlineData(4e9)]
    public void NextPoisson_HasThePoissonMoments(double mean)
    {
        var random = new RandomStream(1);
        (double average, double variance) = Enumerable.Range(0, 20_000).Select(_ => random.NextPoisson(mean)).MeanVariance();
        average.Should().BeApproximately(mean, 4 * Math.Sqrt(mean / 20_000));
        variance.ShouldBeNear(mean, 4 * Math.Sqrt((2 + 1 / mean) / 20_000));
    }

    private static IFactorFit Fit(string model, MortalityData data, int[] excluded = null) => model == "compositional"
        ? new CompositionalModel { ExcludedYears = excluded ?? [] }.Fit(data)
        : new LeeCarterModel { Estimator = Enum.Parse<LeeCarterEstimator>(model, ignoreCase: true), ExcludedYears = excluded ?? [] }.Fit(data);

    private static MortalityData With(string extra, Func<int, int, double> deaths)
    {
        MortalityData data = LeeCarterTests.Adults(1);
        return MortalityData.Create(data.Ages, data.Years, [extra, .. data.Causes],
            (age, year, cause) => cause == extra ? deaths(age, year) : data.Deaths(age, year, cause), (age, year) => data.Exposure(age, year));
    }
}
