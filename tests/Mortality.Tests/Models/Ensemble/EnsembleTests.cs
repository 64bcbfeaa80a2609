using CsCheck;
using MathNet.Numerics.Statistics;
using Mortality.Models;
using Mortality.Tests.Validation;
using Mortality.Validation;

namespace Mortality.Tests.Models;

public class EnsembleTests() : ModelContract(new EnsembleModel())
{
    private static readonly MortalityData Data = Altered.Adults.Generate(1);
    private static readonly EnsembleModel Rivals = new() { Models = [] };
    private static readonly EnsembleFit RivalsFit = Rivals.Fit(Data);

    [Fact]
    public void Backtest_ReferenceCases_BeatLeeCarterWithHonestIntervals()
    {
        (BacktestScore Score, double LeeCarter)[] cases = [.. ReferenceCases.Names.Select(ReferenceCases.Load).Select(item => (
            new Holdout(new(), item.Data, item.Data.Years.Last - 10).Run(new EnsembleModel(), default).Score,
            (double)item.Expected["leeCarterPerCause"]))];
        double[] ratios = [.. cases.Select(item => item.Score.Misallocated.Value / item.LeeCarter)];
        ratios.Should().HaveCount(6).And.OnlyContain(ratio => ratio <= 1.05);
        ratios.GeometricMean().Should().BeLessThanOrEqualTo(0.75);
        (cases.Sum(item => item.Score.Coverage * item.Score.CoverageCells) / cases.Sum(item => item.Score.CoverageCells)).Should().BeInRange(0.85, 0.95);
    }

    [Fact]
    public void Weight_FollowsTheBacktestsCauseByCause()
    {
        MortalityRates truth = Altered.Adults.TrueRates(1);
        var partial =
            new StubModel("Partial", _ => (age, year, cause) => truth.Rate(age, Math.Min(year, 2024), cause) * (cause == "external" ? 1.5 : 1));
        EnsembleFit fit = new EnsembleModel { Models = [partial], AllCauseWeight = 0 }.Fit(Data);
        fit.Weight("Partial", "circulatory").Should().BeGreaterThan(0.5);
        fit.Weight("Partial", "external").Should().BeLessThan(0.001);
        fit.Members.Sum(member => fit.Weight(member, "other")).ShouldBeNear(1, 1e-14);
        fit.BacktestOrigins.Should().Equal(2004, 2008, 2011, 2014, 2016, 2018, 2020, 2021, 2022, 2023);
    }

    [Fact]
    public void Forecast_IsTheWeightedGeometricMeanOfItsMembers()
    {
        EnsembleFit fit = new EnsembleModel { Models = [new LeeCarterModel()], AllCauseWeight = 0, FindDisruptions = false }.Fit(Data);
        IMortalityModel[] members =
            [.. Enum.GetValues<TrendMemory>().Select(memory => new DampedTrendModel { Memory = memory, FindDisruptions = false }), new NoChangeModel(),
                new LeeCarterModel()];
        fit.Forecast(8).Rate(70, 2032, "other").ShouldBeNear(
            Math.Exp(members.Sum(member => fit.Weight(member.Name, "other") * Math.Log(member.Fit(Data).Forecast(8).Rate(70, 2032, "other")))), 1e-12);
    }

    [Fact]
    public void Forecast_FullyReconciled_HasTheTotalOfTheAllCauseEnsemble()
    {
        EnsembleModel model = Rivals with { AllCauseWeight = 1, FindDisruptions = false };
        model.Fit(Data).Forecast(50).GroupCauses(CauseGrouping.AllCauses).RateCells
            .ShouldBeNear(model.Fit(Data.GroupCauses(CauseGrouping.AllCauses)).Forecast(50).RateCells, 1e-9);
    }

    [Fact]
    public void Forecast_FastRisingCause_DoesNotTakeOver()
    {
        MortalityData data = Data.With((_, year, cause, deaths) => cause == "dementia" ? deaths * Math.Exp(0.06 * (year - 2024)) : deaths);
        EnsembleFit fit = new EnsembleModel().Fit(data);
        LifeTable now = data.Rates.PeriodTable(2024), later = fit.Forecast(50).PeriodTable(2074);
        later.LifeExpectancy(50).Should().BeInRange(now.LifeExpectancy(50), now.LifeExpectancy(50) + 8);
        later.LifetimeProbability("dementia").Should().BeInRange(now.LifetimeProbability("dementia"), 0.6);
        fit.Forecast(1000).Rate(90, 3024).Should().BeInRange(0, 1);
    }

    [Fact]
    public void Fit_FailingAndWildMembers_AreReportedAndDoNoHarm()
    {
        var broken = new StubModel("Broken", _ => throw new ConvergenceException("No maximum."));
        var wild =
            new StubModel("Wild", past => past.Years.Count < 10 ? throw new ArgumentException("Too short.") : (age, _, _) => age < 70 ? 0 : 1e200);
        EnsembleFit fit = new EnsembleModel { Models = [broken, wild] }.Fit(Data);
        fit.Weight("Broken", "other").Should().Be(0);
        fit.ToString().Should().ContainAll("Broken failed and has no weight: No maximum.", "Wild failed in the backtests from 2008, 2004");
        fit.Forecast(20).RateCells.ShouldBeNear(RivalsFit.Forecast(20).RateCells, 1e-3);
    }

    [Fact]
    public void Fit_ExcludedYears_HaveNoInfluence()
    {
        var model = new EnsembleModel { ExcludedYears = [2010, 2024] };
        double[] Path(MortalityData data) => model.Fit(data).Simulate(3, 1, 1).Single().RateCells;
        Path(Data.With((_, year, _, deaths) => year is 2010 or 2024 ? 3 * deaths : deaths)).Should().Equal(Path(Data));
    }

    [Fact]
    public void Fit_CauseAlwaysMissingAtOneAge_LeavesTheOthersThereAlone()
    {
        EnsembleFit fit = Rivals.Fit(Data.With((age, _, cause, deaths) => (age, cause) == (50, "dementia") ? null : deaths));
        fit.Forecast(5).Rate(50, 2029, "neoplasms").ShouldBeNear(RivalsFit.Forecast(5).Rate(50, 2029, "neoplasms"), 0.01);
    }

    [Fact]
    public void Simulate_ErraticPast_WidensThatCauseAlone()
    {
        static double Spread(MortalityRates[] paths, string cause) => paths.Select(path => Math.Log(path.Rate(70, 2029, cause))).StandardDeviation();
        MortalityData data = Data.With((_, year, cause, deaths) => cause == "external" ? deaths * Math.Exp(0.3 * Math.Sin(year / 2.0)) : deaths);
        MortalityRates[] erratic = [.. Rivals.Fit(data).Simulate(5, 200, 1)], calm = [.. RivalsFit.Simulate(5, 200, 1)];
        Spread(erratic, "external").Should().BeGreaterThan(2 * Spread(calm, "external"));
        Spread(erratic, "neoplasms").ShouldBeNear(Spread(calm, "neoplasms"), 0.3);
    }

    [Fact]
    public void Simulate_ErrorsPersistAcrossAgesAndYears()
    {
        MortalityRates[] paths = [.. RivalsFit.Simulate(10, 300, 1)];
        double Link(int age, int year) =>
            Correlation.Pearson(paths.Select(path => path.Rate(70, 2034, "other")), paths.Select(path => path.Rate(age, year, "other")));
        Link(75, 2034).Should().BeInRange(0.7, 0.97);
        Link(90, 2034).Should().BeInRange(0.2, Link(75, 2034));
        Link(70, 2033).Should().BeGreaterThan(0.9);
        RivalsFit.Simulate(4, 1, 1).Single().RateCells.Should().Equal(paths[0].SelectYears(2025, 2028).RateCells);
    }

    [Fact]
    public void Weight_OfAFormerDefaultMember_IsZero()
    {
        RivalsFit.Weight("Lee-Carter", "other").Should().Be(0);
        RivalsFit.Invoking(fit => fit.Weight("Oracle", "other")).Should().Throw<ArgumentException>()
            .WithMessage("No model*");
    }

    [Fact]
    public void Forecast_CountsThatWereSuppressedUntilLately_DoNotTakeOver()
    {
        MortalityData data = MortalityData.Create(
            Data.Ages,
            Data.Years,
            [.. Data.Causes, "rare"],
            (age, year, cause) => cause != "rare" ? Data.Deaths(age, year, cause) : age == 50
                && year > 2018 ? 10 << (year - 2019) / 2 : 0,
            (age, year) => Data.Exposure(age, year));
        MortalityRates future = Rivals.Fit(data).Forecast(50);
        future.PeriodTable(2074).LifeExpectancy(50).Should()
            .BeApproximately(RivalsFit.Forecast(50).PeriodTable(2074).LifeExpectancy(50), 0.2);
        future.PeriodTable(2074).LifetimeProbability("rare").Should().BeLessThan(0.01);
    }

    [Fact]
    public void Forecast_PregnancyDeathsInTheUsa_StayNegligible()
    {
        MortalityRates future = Rivals.Fit(Panels.Read("usa-single-ages", Sex.Female).SelectAges(40, 100)).Forecast(50);
        future.PeriodTable(2050).LifeExpectancy(40).Should().BeInRange(42, 49);
        future.PeriodTable(2070).LifetimeProbability("O00-O99").Should().BeLessThan(0.002);
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.04)]
    public void Forecast_LastingTrendFarFromThePrior_IsFollowed(double improvement)
    {
        MortalityRates future =
            Rivals.Fit(Altered.Exact((age, year) => -10 + 0.09 * age - improvement * (year - 2000))).Forecast(11);
        (Math.Log(future.Rate(70, 2025) / future.Rate(70, 2035)) / 10).Should().BeApproximately(improvement, 0.003);
    }

    [Fact]
    public void Fit_CauseKnownOnlyInAShock_IsRefused() => Rivals
        .Invoking(model => model.Fit(Data.With((_, year, cause, deaths) => year == 2024 ? 1.3 * deaths : cause == "other" ? null : deaths)))
        .Should().Throw<ArgumentException>().WithMessage("\"other\" is known only in the shock of 2024. Give it 0 deaths*");

    [Fact]
    public void Fit_ErraticData_GivesFiniteForecastsAndPaths() =>
        Gen.Select(Gen.Int[1, 4], Gen.Int[10, 14], Gen.Int[1, 3], Gen.Int[-1, 8], Gen.Int).ForAll(draw =>
    {
        (int groups, int years, int causes, int size, int seed) = draw;
        var random = new Random(seed);
        double exposure = Math.Pow(10, size);
        var data = MortalityData.Create(
            AgeGrid.Open(Enumerable.Range(0, groups).Select(a => a * a * 11)), new(1, years), ((string[])["a", "b", "c"]).Take(causes),
            (_, year, _) => random.Next(10) switch { 0 when year % 2 == 0 => null, < 3 => 0, _ => Math.Round(exposure * Math.Pow(10, -1 - 3 * random.NextDouble())) },
            (_, year) => year % 2 == 0 && random.Next(10) == 0 ? 0 : exposure, allowDeathsWithoutExposure: true);
        if (!data.Rates.RateCells.Any(rate => rate > 0))
        {
            new EnsembleModel().Invoking(model => model.Fit(data)).Should().Throw<ArgumentException>().WithMessage("*no deaths*");
            return;
        }

        EnsembleFit fit = new EnsembleModel().Fit(data);
        fit.Forecast(50).RateCells.Should().OnlyContain(rate => rate > 0 && rate < 2);
        fit.Simulate(50, 3, 1).SelectMany(path => path.RateCells).Should().OnlyContain(rate => rate >= 0 && double.IsFinite(rate));
    }, cases: 40);

    [Fact]
    public void Fit_Progress_RisesToOne()
    {
        var progress = new Recorder();
        Rivals.Fit(Data, progress);
        progress.Should().BeInAscendingOrder().And.HaveCount(8).And.EndWith(1);
    }

    [Fact]
    public void Settings_OutOfRange_AreRefused()
    {
        FluentActions.Invoking(() => new EnsembleModel { AllCauseWeight = 1.5 }).Should().Throw<ArgumentOutOfRangeException>()
            .WithMessage("AllCauseWeight is 1.5*");
        FluentActions.Invoking(() => new EnsembleModel { LongRunImprovement = 1.2 }).Should().Throw<ArgumentOutOfRangeException>()
            .WithMessage("*such as 0.012*");
        FluentActions.Invoking(() => new EnsembleModel { Models = [null] }).Should().Throw<ArgumentException>().WithMessage("Model number 1 is null*");
    }

    private sealed class Recorder : List<double>, IProgress<double>
    {
        public void Report(double value) => Add(value);
    }
}
