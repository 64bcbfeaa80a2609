using MathNet.Numerics.LinearAlgebra;
using Mortality.Models;

namespace Mortality.Tests.Models;

public class DampedTrendTests() : ModelContract(new DampedTrendModel())
{
    private static readonly MortalityData Data = Altered.Adults.Generate(1);

    [Fact]
    public void Filter_ManyDeaths_IsTheGaussianPosterior()
    {
        // The same system in dense matrices, with each year's log rates taken in at once.
        MortalityData data = Altered.Exact((age, year) => -10 + 0.09 * age + 0.05 * Math.Sin(year + age / 9));
        var system = new TrendSystem(
            data.Ages, 8, ForecastConstants.Default.CauseTrend with { Frailty = 0.5 }, ForecastConstants.Default);
        int n = system.Size, ages = data.Ages.Count;
        double[] levels = [.. data.Ages.Select(group => -10 + 0.09 * group.Start)];
        var state = new TrendState(system, levels, noiseScale: 2, trendScale: 3);
        MatrixBuilder<double> build = Matrix<double>.Build;
        Vector<double> mean = Vector<double>.Build.DenseOfEnumerable(state.Mean);
        Matrix<double> noise =
            build.DenseDiagonal(n, n, i => i <= system.Passing ? 2 : 3) * build.DenseOfRowMajor(n, n, system.Noise);
        Matrix<double> covariance = build.DenseDiagonal(
            n, n, i => i < ages ? 1 : i == ages ? 2 : 3) * build.DenseOfRowMajor(n, n, system.Prior),
            seen = build.Dense(ages, n, (a, i) => i == a ? 1 : i == system.Passing ? system.PassingLoadings[a] : 0);
        for (int t = 0; t < 8; t++)
        {
            var logs = Vector<double>.Build.Dense(ages, a => Math.Log(data.Rates.Rate(data.Ages[a].Start, 1990 + t)));
            Matrix<double> gain =
                covariance * seen.Transpose() * (seen * covariance * seen.Transpose() + build.DenseDiagonal(
                    ages, 2 * 0.01 * 0.01))
                .Inverse();
            double Loading(int a, int j) =>
                system.SlopeLoadings[a].Concat(system.CohortLoadings(t)[a]).Where(part => part.State == j)
                    .Sum(part => part.Weight);
            Matrix<double> move = build.Dense(n, n, (i, j) => i == j ? system.Decays[i] : i < ages ? Loading(i, j) : 0);
            mean = move * (mean + gain * (logs - seen * mean)) + Vector<double>.Build.Dense(
                n, i => i < ages ? system.Drift[i] + 0.01 : 0);
            covariance = move * (covariance - gain * seen * covariance) * move.Transpose() + noise;
            state.Observe([.. logs.Select(log => 1e15 * Math.Exp(log))], [.. logs.Select(_ => 1e15)],
                [.. Enumerable.Range(0, ages)]);
            state.Advance(t, lean: 0.01);
        }

        state.Mean.Should().Equal(mean, (found, expected) => Math.Abs(found - expected) < 1e-7);
    }

    [Theory]
    [InlineData(TrendMemory.Medium, 0.015)]
    [InlineData(TrendMemory.Recent, 0.02)]
    [InlineData(TrendMemory.Steady, 0.029)]
    public void Forecast_ConstantTrend_ContinuesAndThenFadesToTheLongRun(TrendMemory memory, double least)
    {
        DampedTrendFit fit = new DampedTrendModel { Memory = memory, LongRunImprovement = 0.005 }.Fit(
            Altered.Exact((age, year) => -10 + 0.09 * age - 0.03 * (year - 2000)));
        fit.Improvement(65, "all").Should().BeInRange(least, 0.03, "the past 3% is shrunk towards the long run");
        MortalityRates future = fit.Forecast(1000);
        (1 - future.Rate(65, 3024) / future.Rate(65, 3023)).Should().BeApproximately(0.005, 0.001);
    }

    [Fact]
    public void Forecast_CohortWave_MovesUpTheAges()
    {
        static double LogRate(double age, int year) => -10 + 0.09 * age - 0.012 * (year - 2000) + 0.15 * Math.Sin((year - age) / 8);
        double Error(TrendMemory memory)
        {
            MortalityRates future = new DampedTrendModel { Memory = memory }.Fit(Altered.Exact(LogRate)).Forecast(10);
            return future.Ages.Skip(3).Average(group => Math.Abs(Math.Log(future.Rate(group.Start, 2034)) - LogRate(group.Start + 2.5, 2034)));
        }

        Error(TrendMemory.Medium).Should().BeLessThan(0.6 * Error(TrendMemory.Steady));
    }

    [Fact]
    public void Improvement_AfterAReversal_RecentMemoryTurnsFirst()
    {
        MortalityData data = Altered.Exact((age, year) => -10 + 0.09 * age + 0.015 * Math.Abs(year - 2017));
        double Improvement(TrendMemory memory) => new DampedTrendModel { Memory = memory }.Fit(data).Improvement(65, "all");
        Improvement(TrendMemory.Recent).Should().BeNegative().And.BeLessThan(Improvement(TrendMemory.Medium));
        Improvement(TrendMemory.Steady).Should().BePositive();
    }

    [Fact]
    public void Forecast_SparseCells_BorrowFromTheirNeighbours()
    {
        SimulatedPopulation small = Altered.Adults with { Births = 300 };
        MortalityData data = small.Generate(2);
        double Error(MortalityRates rates) =>
            rates.RateCells.Zip(small.TrueRates(2).SelectYears(2024, 2024).RateCells, (found, truth) => Math.Abs(found / truth - 1)).Average();
        MortalityRates next = new DampedTrendModel().Fit(data).Forecast(1);
        next.RateCells.Should().OnlyContain(rate => rate > 0);
        Error(next).Should().BeLessThan(Error(data.Rates.SelectYears(2024, 2024)) / 2);
    }

    [Theory]
    [InlineData(2012, 2012)]
    [InlineData(2010, 2013)]
    [InlineData(2023, 2023)]
    [InlineData(2024, 2024)]
    [InlineData(2023, 2024)]
    public void Fit_Pandemic_IsFoundAndLeavesNoTrend(int first, int last)
    {
        var years = new YearRange(first, last);
        DampedTrendFit fit = new DampedTrendModel()
            .Fit(Data.With((_, year, cause, deaths) => years.Contains(year) && cause == "respiratory" ? 2.5 * deaths : deaths));
        fit.ShockYears.Should().Equal(years);
        fit.Forecast(10).SelectYears(2034, 2034).RateCells
            .ShouldBeNear(new DampedTrendModel { ExcludedYears = years }.Fit(Data).Forecast(10).SelectYears(2034, 2034).RateCells, 1e-5);
    }

    [Fact]
    public void Forecast_ShockInTheLastYear_KeepsAQuarterOfTheExcess()
    {
        MortalityData data = Data.With((_, year, _, deaths) => year == 2024 ? 1.2 * deaths : deaths);
        DampedTrendFit fit = new DampedTrendModel().Fit(data);
        double calm = new DampedTrendModel { ExcludedYears = [2024] }.Fit(data).Forecast(1).Rate(70, 2025), shocked = data.Rates.Rate(70, 2024);
        fit.Forecast(1).Rate(70, 2025).ShouldBeNear(0.75 * calm + 0.25 * shocked, 1e-12);
        fit.Simulate(1, 200, 1).Select(path => path.Rate(70, 2025)).Should().Contain(rate => rate < calm).And.Contain(rate => rate > 0.97 * shocked);
    }

    [Theory]
    [InlineData(2018)]
    [InlineData(2024)]
    public void Fit_CodingBreak_IsKeptAsALevelAndNotAsATrend(int from)
    {
        MortalityData recoded = Data.With((age, year, cause, deaths) => year < from ? deaths : cause switch
        {
            "circulatory" => 0.8 * deaths,
            "other" => deaths + 0.2 * Data.Deaths(age, year, "circulatory"),
            _ => deaths,
        });
        DampedTrendFit fit = new DampedTrendModel().Fit(recoded);
        fit.ShockYears.Should().BeEmpty();
        fit.LevelShifts.Should().Contain(shift => shift.Cause == "circulatory" && shift.Year == from).Which.Factor.ShouldBeNear(0.8, 0.03);
        fit.Forecast(10).Rate(70, 2034, "circulatory")
            .ShouldBeNear(0.8 * new DampedTrendModel().Fit(Data).Forecast(10).Rate(70, 2034, "circulatory"), 0.04);
        fit.FittedRates.Rate(70, 2010, "circulatory").ShouldBeNear(Data.Rates.Rate(70, 2010, "circulatory"), 0.03);
        new DampedTrendModel { FindDisruptions = false }.Fit(recoded).LevelShifts.Should().BeEmpty();
    }

    [Theory]
    [InlineData("C00-D48", "Cancer")]
    [InlineData("Lung (C33-C34)", "Cancer")]
    [InlineData("other_neoplasms", "Cancer")]
    [InlineData("Tumours of the nervous system", "Cancer")]
    [InlineData("F01, F03, G30", "MentalOrNervous")]
    [InlineData("G00-H95", "MentalOrNervous")]
    [InlineData("other_mental", "MentalOrNervous")]
    [InlineData("Alzheimer's disease", "MentalOrNervous")]
    [InlineData("H60-H95", "Other")]
    [InlineData("A00-D48", "Other")]
    [InlineData("non-cancer", "Other")]
    [InlineData("All causes except neoplasms", "Other")]
    [InlineData("environmental", "Other")]
    public void Chapter_IsReadFromCodesOrWords(string cause, string chapter) =>
        CauseChapters.Of(cause).ToString().Should().Be(chapter);

    [Fact]
    public void Improvement_WithFewDeaths_FollowsThePriorOfTheChapter()
    {
        MortalityData data = MortalityData.Create(
            AgeGrid.Closed([60, 65], 70), new(2020, 2024), ["dementia", "cancer", "heart"], (_, _, _) => 1, (_, _) =>
                100);
        DampedTrendFit fit = new DampedTrendModel().Fit(data);
        data.Causes.Select(cause => fit.Improvement(60, cause)).Should().BeInAscendingOrder().And.OnlyHaveUniqueItems();
        data.Causes.Average(cause => fit.Improvement(60, cause)).Should()
            .BeApproximately(new DampedTrendModel().LongRunImprovement, 0.003);
    }

    [Fact]
    public void Fit_CalmPopulations_RaiseFewAlarms()
    {
        History[] histories = [.. Enumerable.Range(1, 20).Select(seed => new History(Altered.Adults.Generate(seed), [], 5, findDisruptions: true))];
        histories.SelectMany(history => history.ShockYears).Should().BeEmpty();
        histories.Sum(history => history.Shifts.Count).Should().BeLessThan(20 * 6 * 24 / 100);
    }

    [Fact]
    public void Fit_Covid_IsAShock() => new DampedTrendModel()
        .Fit(Panels.Read("usa-single-ages", Sex.Male).GroupAges(AgeGrid.Abridged(100))).ShockYears.Should().Equal(2020);

    [Fact]
    public void Fit_TooFewYears_IsRefused() => new DampedTrendModel { ExcludedYears = [2022] }
        .Invoking(model => model.Fit(Data.SelectYears(2020, 2024))).Should().Throw<ArgumentException>()
            .WithMessage("*4 usable years in 2020-2024*5 or more*");
}
