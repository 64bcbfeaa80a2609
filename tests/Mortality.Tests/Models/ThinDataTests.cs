using System.Globalization;
using Mortality.CompetingRisks;
using Mortality.Exposure;
using Mortality.Models;
using Mortality.Numerics;

namespace Mortality.Tests.Models;

/// <summary>Ages that nobody, or hardly anybody, passed through, as in a portfolio's experience or at the top of a national table.</summary>
public class ThinDataTests
{
    private static readonly IMortalityModel[] Models =
    [
        new LeeCarterModel(), new LeeCarterModel { Estimator = LeeCarterEstimator.Svd }, new LeeCarterModel { ByCause = false }, new CompositionalModel(),
        new MultinomialLogitModel(), new MultinomialLogitModel { Estimator = LogitEstimator.LeastSquares }, new AdditiveModel(),
        new LiLuModel { Copula = Copula.Independence }, new DampedTrendModel(), new EnsembleModel(),
    ];

    public static TheoryData<int> Positions => [.. Enumerable.Range(0, Models.Length)];

    [Theory]
    [MemberData(nameof(Positions))]
    public void Fit_AgesWithNoExposure_TakeTheNearestAgesAndAreNamed(int position)
    {
        IFittedModel fit = Models[position].Fit(Level(age => age is < 62 or 65 or 69 ? 0 : 10_000));
        fit.Notes.Should().ContainSingle(note => note.Kind == FitNoteKind.Warning && note.Text.StartsWith("At age 60-61, age 65, age 69+ ", StringComparison.Ordinal));
        fit.FittedRates.Rate(65, 2005, "a").ShouldBeNear(0.01, 0.02);
        fit.Forecast(1).PeriodTable(2008).LifeExpectancy(60).ShouldBeNear(1 / 0.04, 0.02);
        fit.Simulate(1, 3, seed: 1).Should().OnlyContain(path => path.Rate(69, 2008) > 0);
    }

    [Theory]
    [MemberData(nameof(Positions))]
    public void Forecast_AgesWithAFewDaysAndNoDeaths_AreNeitherDeadlyNorImmortal(int position)
    {
        MortalityRates future = Models[position].Fit(Level(age => age is 60 or 69 ? 0.01 : 10_000)).Forecast(1);
        future.Rate(60, 2008).ShouldBeNear(0.04, 0.03);
        future.PeriodTable(2008).LifeExpectancy(60).ShouldBeNear(1 / 0.04, 0.03);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void Forecast_CellsThatMostlyHaveNoDeath_KeepsTheirMeanRate(int position)
    {
        // Each cell expects 0.2 deaths. Keeping observed ones and lifting only the zeros would give 1.6 times the rate.
        var random = new RandomStream(seed: 1);
        var data = MortalityData.Create(
            AgeGrid.SingleYears(0, 99, open: false), new(1981, 2010), ["a", "b", "c", "d"], (_, _, _) => random.NextPoisson(0.2), (_, _) => 1000);
        MortalityRates future = Models[position].Fit(data).Forecast(1);
        data.Ages.Average(group => future.Rate(group.Start, 2011)).ShouldBeNear(4 * 0.2 / 1000, 0.2);
    }

    [Theory]
    [MemberData(nameof(Positions))]
    public void Fit_NoDeathsAtAll_IsRefused(int position) =>
        Models[position].Invoking(model => model.Fit(Level(_ => 1))).Should().Throw<ArgumentException>().WithMessage("*no deaths*");

    [Fact]
    public void LeeCarter_ThreeYearsOfSmallCounts_DoesNotTakeNoiseForATrend()
    {
        // Counts of 4, 8 and 13 are ordinary for a mean of 8. Followed for ten years, they would pass 4,000.
        int[][] deaths = [[4, 8, 13], [9, 8, 7], [10, 7, 8], [8, 9, 6]];
        var data = MortalityData.Create(AgeGrid.SingleYears(0, 3, open: false), new(1, 3), ["a"], (age, year, _) => deaths[age][year - 1], (_, _) => 1000);
        LeeCarterFit fit = new LeeCarterModel().Fit(data);
        fit.Notes.Should().Contain(note => note.Kind == FitNoteKind.Penalty);
        fit.Forecast(10).Rate(0, 13).Should().BeInRange(0.004, 0.02);
    }

    [Fact]
    public void Tabulate_LeadsToALifeExpectancy()
    {
        // Ten lives are 60 throughout 2016-2019, a new ten each year, and one of each ten dies half-way through its year.
        MortalityData data = new ExposureStudy(new(2016, 1, 1), new(2020, 1, 1)) { DayCount = DayCount.EqualMonths }.Tabulate(
            from year in new YearRange(2016, 2019)
            from life in Enumerable.Range(0, 10)
            select new LifeRecord(new(year - 60, 1, 1), new(year, 1, 1), life == 0 ? new DateOnly(year, 7, 1) : new DateOnly(year + 1, 1, 1), life == 0 ? "a" : null));
        data.SelectAges(60, 120).GroupAges(AgeGrid.Open([60])).Rates.PeriodTable(2019).LifeExpectancy(60).ShouldBeNear(9.5, 1e-12);
        new LeeCarterModel().Fit(data).Forecast(1).PeriodTable(2020).LifeExpectancy(60).ShouldBeNear(9.5, 1e-6);
    }

    [Fact]
    public void Additive_LastYearsFarBelowTheTrend_Warns()
    {
        static MortalityData Falling(double lately) => MortalityData.Create(
            AgeGrid.Open([60, 70]), new(1981, 2010), ["a"], (_, year, _) => year > 2007 ? lately : 10_000, (_, _) => 1e6);
        static bool Leaps(FitNote note) => note.Text.Contains("leap back", StringComparison.Ordinal);
        new AdditiveModel { JumpOff = JumpOff.Fitted }.Fit(Falling(7000)).Notes.Count(Leaps).Should().Be(1);
        new AdditiveModel { JumpOff = JumpOff.Fitted }.Fit(Falling(9900)).Notes.Count(Leaps).Should().Be(0);
    }

    [Fact]
    public void ToString_DecimalComma_StillPrintsPoints()
    {
        var comma = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        comma.NumberFormat.NumberDecimalSeparator = ",";
        object[] records =
        [
            new CauseShare("a", 1, 0.5), new SimulatedPopulation { Births = 0.5 }, new AdditiveModel { VarianceWidening = 0.5 }, new TrendReduction { Eta = 0.5 },
            new EnsembleModel { AllCauseWeight = 0.5 },
            new AgeSmoothing { Beta = 0.5 }, new McmcParameter("a", 0.5, 1, 1, 1), new AdditiveCheck(default, "a", 0.5, 0, 1), new LogitResidual(0, 0, "a", 0.5, 0, 0, 0),
        ];
        (CultureInfo before, CultureInfo.CurrentCulture) = (CultureInfo.CurrentCulture, comma);
        string[] texts = [.. records.Select(record => record.ToString()!)];
        (CultureInfo after, CultureInfo.CurrentCulture) = (CultureInfo.CurrentCulture, before);
        texts.Should().OnlyContain(text => text.Contains("= 0.5", StringComparison.Ordinal));
        after.Should().BeSameAs(comma);
    }

    /// <summary>Rates of 0.01 and 0.03 at every age and in every year, in whole deaths. The life expectancy is 1 / 0.04.</summary>
    private static MortalityData Level(Func<int, double> exposure) => MortalityData.Create(
        AgeGrid.SingleYears(60, 69, open: true), new(2000, 2007), ["a", "b"],
        (age, _, cause) => Math.Round((cause == "a" ? 0.01 : 0.03) * exposure(age)), (age, _) => exposure(age));
}
