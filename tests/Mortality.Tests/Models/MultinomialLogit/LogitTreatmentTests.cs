using CsCheck;
using Mortality.Models;
using static Mortality.Models.LogitTerm;
using static Mortality.Tests.Models.MultinomialLogit.Invented;

namespace Mortality.Tests.Models.MultinomialLogit;

public sealed class LogitTreatmentTests
{
    private static readonly MultinomialLogitModel Default = new();

    public static TheoryData<int> Conventions => [0, 1, 2];

    [Theory]
    [MemberData(nameof(Conventions))]
    public void FittedRates_SteadyData_InvertTheWayIn(int which)
    {
        LifeTableConvention convention = new[] { LifeTableConvention.ConstantForce, LifeTableConvention.UniformDeaths, LifeTableConvention.CoaleDemeny(Sex.Male) }[which];
        var ages = AgeGrid.Open([0, 1, 5, 85, 95, 100]);
        double[] rates = [0.02, 0.001, 0.004, 0.15, 0.604515543, 0.7];
        MortalityData data = MortalityData.Create(
            ages, new(2001, 2004), ["a", "b"], (age, _, cause) => 1e5 * rates[ages.IndexOf(age)] * (cause == "a" ? 0.3 : 0.7), (_, _) => 1e5);
        LifeTable table = data.Rates.PeriodTable(2004, convention);
        foreach (LogitEstimator estimator in Enum.GetValues<LogitEstimator>())
        {
            MultinomialLogitFit fit = new MultinomialLogitModel { Convention = convention, Estimator = estimator }.Fit(data);
            fit.FittedRates.RateCells.ShouldBeNear(data.Rates.RateCells, 1e-11);
            fit.Forecast(4).RateCells.ShouldBeNear(data.Rates.RateCells, 1e-11);
            foreach (AgeGroup group in ages.SkipLast(1))
            {
                fit.DeathProbability(group.Start, 2004, "a").ShouldBeNear(table.DeathProbability(group.Start, group.End.Value, "a"), 1e-11);
            }

            fit.SurvivalProbability(95, 2004).ShouldBeNear(1 - 0.951324415, 1e-8);
            fit.SurvivalProbability(100, 2004).ShouldBeNear(Math.Exp(-5 * 0.7), 1e-11);
            fit.Notes.Should().Contain(note => note.Text.Contains("open group 100+"));
            fit.Notes.Any(note => note.Text.StartsWith("Age 95-99 has a constant force", StringComparison.Ordinal)).Should().Be(which > 0);
        }
    }

    [Fact]
    public void Fit_Separation_ReachesTheSupremumAndSaysSo()
    {
        MortalityData data = With((age, year, cause, deaths) => (cause, age) switch
        {
            ("third", 60) => 0,
            ("third", 65) => year == 2005 ? 150 : 0,
            ("third", 70) => year == 2004 ? 3 : 0,
            _ => deaths,
        });
        MultinomialLogitFit fit = Default.Fit(data);
        fit.Coefficients.Where(row => row.Status == LogitCoefficientStatus.Separated).Select(row => row.Name).Should().Equal(
            "cause[third]:age[60-64]", "cause[third]:age[60-64]:t", "cause[third]:age[65-69]:t");
        fit.FittedRates.Rate(65, 2004, "third").Should().Be(0);
        fit.FittedRates.Rate(70, 2001, "third").Should().BePositive("deaths in one inner year have a finite maximum");
        fit.Forecast(30).Rate(60, 2035, "third").Should().Be(0);
        fit.Forecast(30).Rate(65, 2035, "third").ShouldBeNear(data.Rates.Rate(65, 2005, "third"), 0.15);
        fit.Notes.Should().Contain(note => note.Cause == "third" && note.Text.StartsWith("Separation") && note.Text.Contains(" 9 cell"));
        fit.Notes.Should().Contain(note => note.Kind == FitNoteKind.Warning && note.Text.Contains("ExcludedYears"));
        (fit.Statistics.Observations, fit.Statistics.ParameterCount, fit.Statistics.ResidualDegreesOfFreedom).Should().Be((45, 18, 21));
        fit.Diagnostics.Residuals.Should().ContainSingle(cell => cell.Standardised == null).Which.Year.Should().Be(2005);

        // With a trace of a death in every empty cell nothing is separated, and the deviance is all but the same.
        MortalityData traced = With((age, year, cause, _) => Math.Max(data.Deaths(age, year, cause), 1e-7));
        fit.Statistics.Deviance.ShouldBeNear(Default.Fit(traced).Statistics.Deviance, 1e-5);
    }

    [Fact]
    public void Fit_RandomSparseData_SolvesTheScoreEquationsInAnyCoding() => Gen.Int.ForAll(
        seed =>
        {
            MortalityData data = new SimulatedPopulation { Births = 12, Years = new(2001, 2008), Ages = AgeGrid.Closed([40, 60, 70, 80], 90) }.Generate(seed);
            MultinomialLogitFit fit = Default.Fit(data);
            foreach (AgeGroup group in data.Ages)
            {
                double Lives(int year) => data.Deaths(group.Start, year) is > 0 and var deaths
                    ? deaths / (1 - Math.Exp(-group.Width * data.Rates.Rate(group.Start, year)))
                    : data.Exposure(group.Start, year) / group.Width;
                foreach (string cause in data.Causes)
                {
                    double Excess(int year) => data.Deaths(group.Start, year, cause) - Lives(year) * fit.DeathProbability(group.Start, year, cause);
                    data.Years.Sum(Excess).Should().BeApproximately(0, 1e-8);
                    data.Years.Sum(year => (year - 2000) * Excess(year)).Should().BeApproximately(0, 1e-7);
                }
            }

            MultinomialLogitModel contrasts = Default with { Terms = [Cause, Age, Time, Cause * Age, Cause * Time, Age * Time, Cause * Age * Time] };
            contrasts.Fit(data).FittedRates.RateCells.ShouldBeNear(fit.FittedRates.RateCells, 1e-7);
        },
        cases: 25);

    [Fact]
    public void Fit_DeathsWhereAlmostNoneAreFitted_TakesTheDispersionFromTheDeviance()
    {
        MultinomialLogitFit fit = Default.Fit(With((age, year, cause, deaths) => (age, cause) != (60, "third") ? deaths : year switch { 2001 => 1, 2005 => 900, _ => 0 }));
        fit.Statistics.Dispersion.ShouldBeNear(fit.Statistics.Deviance / 27, 1e-12);
        fit.Notes.Should().Contain(note => note.Text.Contains("most at age 60-64, 2001, \"third\""));
    }

    [Fact]
    public void Fit_LeastSquaresOnACauseWithoutDeaths_GivesItNoRate()
    {
        MultinomialLogitFit fit = LeastSquares.Fit(With((_, _, cause, deaths) => cause == "first" ? 0 : deaths));
        fit.Forecast(1).Rate(60, 2006, "first").Should().Be(0);
        fit.FittedRates.Rate(70, 2005, "third").Should().BePositive();
        fit.Notes.Should().Contain(note => note.Cause == "first");
    }

    [Fact]
    public void Fit_ExcludedLastYear_IsTheFitOfTheEarlierYears()
    {
        MultinomialLogitFit fit = (Default with { ExcludedYears = [2005, 2030] }).Fit(With((_, year, _, deaths) => year == 2005 ? 3 * deaths : deaths));
        MultinomialLogitFit earlier = Default.Fit(Invented.Data.SelectYears(2001, 2004));
        fit.Estimates().ShouldBeNear(earlier.Estimates(), 1e-10);
        fit.Forecast(3).RateCells.ShouldBeNear(earlier.Forecast(4).SelectYears(2006, 2008).RateCells, 1e-10);
        fit.Notes.Should().Contain(note => note.Kind == FitNoteKind.LeftOut && note.Text.EndsWith(": 2005."));
    }

    [Fact]
    public void Fit_SeriesThatIsNeverKnown_TakesItsLevelFromTheTermsOrTheNearestAges()
    {
        MortalityData data = With((age, _, cause, deaths) => (age, cause) == (65, "third") ? null : deaths);
        double Beside(Func<int, int, double> cell) => data.Years.Sum(year => cell(60, year) + cell(70, year));
        Default.Fit(data).Forecast(1).Rate(65, 2006, "third").ShouldBeNear(Beside((age, year) => data.Deaths(age, year, "third")) / Beside(data.Exposure), 0.02);
        Default.Invoking(model => model.Fit(With((_, _, cause, deaths) => cause == "third" ? null : deaths)))
            .Should().Throw<ArgumentException>().WithMessage("No year has*\"third\"*");
        (Default with { Terms = [Cause, Age] }).Fit(data).Forecast(1).Rate(65, 2006, "third").ShouldBeNear(Invented.Data.Rates.Rate(65, 2003, "third"), 0.5);
    }

    [Fact]
    public void Fit_TooLittleData_IsRefused()
    {
        Default.Invoking(model => model.Fit(Invented.Data.SelectYears(2001, 2002))).Should().Throw<ArgumentException>().WithMessage("*more years*");
        Default.Invoking(model => model.Fit(With((_, _, _, _) => 0))).Should().Throw<ArgumentException>().WithMessage("*no deaths*");
        Default.Invoking(model => model.Fit(With((_, _, _, deaths) => 1e5 * deaths))).Should().Throw<ArgumentException>().WithMessage("*no survivors*");
        Default.Invoking(model => model with { RisingTrendDamping = 1.1 }).Should().Throw<ArgumentOutOfRangeException>().WithMessage("*RisingTrendDamping is 1.1*");
    }
}
