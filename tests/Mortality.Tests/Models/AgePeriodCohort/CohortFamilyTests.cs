using CsCheck;
using Mortality.Models;
using Mortality.TimeSeries;
using Mortality.Validation;

namespace Mortality.Tests.Models;

public class ApcContractTests() : ModelContract(new ApcModel(), FiveYearGroups);

public class PlatContractTests() : ModelContract(new PlatModel { Link = ModelLink.Logit, JumpOff = JumpOff.Observed }, FiveYearGroups);

public class RenshawHabermanContractTests() : ModelContract(new RenshawHabermanModel(), FiveYearGroups);

public class CohortFamilyTests
{
    private const string All = MortalityData.AllCauses;
    private const double Exposure = 1e6;

    private static readonly AgePeriodCohortModel[] Models =
        [new CbdModel(), new ApcModel(), new M6Model(), new M7Model(), new PlatModel(), new RenshawHabermanModel()];

    private static readonly MortalityData Simulated =
        new SimulatedPopulation { Years = new(1995, 2024), Ages = AgeGrid.SingleYears(60, 85, open: true) }.Generate(1).GroupCauses(CauseGrouping.AllCauses);

    public static TheoryData<int> Positions => [.. Enumerable.Range(0, Models.Length)];

    [Theory]
    [MemberData(nameof(Positions))]
    public void Fit_DeathsOnTheModel_RecoversTheRates(int position) => Gen.Select(Gen.Double[0.5, 2], Gen.Enum<ModelLink>()).ForAll(drawn =>
    {
        (double pace, ModelLink link) = drawn;
        double K(int year) => -0.02 * (year - 2010) + 0.03 * Math.Sin(pace * year);

        // An even function over the cohorts 1914-1961 has no linear trend, as Hunt and Villegas require.
        double G(int birth) => 0.1 * Math.Cos(pace * (birth - 1937.5) / 5);
        double Eta(int age, int year) => -3.5 + 0.1 * (age - 70) + K(year) * (position == 5 ? 1 - 0.02 * (age - 70) : 1) + (position > 0 ? G(year - age) : 0);
        double Rate(int age, int year) => Math.Exp(Eta(age, year)) is var odds && link == ModelLink.Log ? odds : odds / (1 + odds / 2);
        var data = MortalityData.Create(AgeGrid.SingleYears(60, 84, open: false), new(1995, 2024), [All], (age, year, _) => Exposure * Rate(age, year), (_, _) => Exposure);
        AgePeriodCohortFit fit = (Models[position] with { Link = link }).Fit(data);
        fit.Deviance.Should().BeLessThan(1e-5);
        fit.FittedRates.Rate(75, 2010).ShouldBeNear(Rate(75, 2010), 1e-7);
    }, cases: 4);

    [Theory]
    [MemberData(nameof(Positions))]
    public void Fit_OpenLastGroup_MeetsTheScoreEquations(int position)
    {
        AgePeriodCohortFit fit = (Models[position] with { ThinCohortCells = 0, Series = new Arima(1, 1, 0) }).Fit(Simulated);
        double Weight(int age) => fit[All].Factors[0].AgeFactor(age, All);
        foreach (int year in Simulated.Years)
        {
            Simulated.Ages.Sum(group => Weight(group.Start) * Simulated.Exposure(group.Start, year) * fit.FittedRates.Rate(group.Start, year))
                .ShouldBeNear(Simulated.Ages.Sum(group => Weight(group.Start) * Simulated.Deaths(group.Start, year)), 1e-8);
        }
    }

    [Theory]
    [MemberData(nameof(Positions))]
    public void Forecast_FromObserved_IsTheFittedOneScaled(int position)
    {
        AgePeriodCohortFit fitted = Models[position].Fit(Simulated), observed = (Models[position] with { JumpOff = JumpOff.Observed }).Fit(Simulated);
        (observed.Forecast(8).Rate(61, 2032) / fitted.Forecast(8).Rate(61, 2032))
            .ShouldBeNear(Simulated.Rates.Rate(61, 2024) / fitted.FittedRates.Rate(61, 2024), 1e-12);
    }

    [Theory]
    [MemberData(nameof(Positions))]
    public void Bootstrap_WidensThePaths_AndALongerPathBeginsAsAShorterOne(int position)
    {
        AgePeriodCohortFit fit = Models[position].Fit(Simulated);
        static double Width(IFittedModel model) => model.Simulate(30, 400, seed: 1).Quantiles(path => Math.Log(path.Rate(75, 2054))).Interval(0.9) is var (low, high) ? high - low : 0;
        (Width(fit.Bootstrap(40, seed: 1)) / Width(fit)).Should().BeInRange(1.05, 2.2);
        fit.Simulate(20, 1, seed: 2).Single().Rate(60, 2027).ShouldBeNear(fit.Simulate(3, 1, seed: 2).Single().Rate(60, 2027), 1e-12);
    }

    [Theory]
    [InlineData(ModelLink.Log)]
    [InlineData(ModelLink.Logit)]
    public void Residuals_AddUpToTheDeviance_AndThinCohortsHaveNone(ModelLink link)
    {
        AgePeriodCohortFit fit = new ApcModel { Link = link }.Fit(Simulated);
        double?[] residuals = [.. Simulated.Years.SelectMany(year => Simulated.Ages.Select(group => fit.Residuals.Deviance(group.Start, year, All)))];
        residuals.Sum(residual => residual * residual).Value.ShouldBeNear(fit.Deviance, 1e-10);
        residuals.Count(residual => residual is null).Should().Be(12);
        fit.Notes.Should().Contain(note => note.Text.StartsWith("12 cell(s) belong to cohorts seen in 3"));
        (fit.Bic - fit.Aic).ShouldBeNear((26 + 30 + 49 - 3) * (Math.Log(26 * 30 - 12) - 2), 1e-9);
    }

    [Fact]
    public void LogLikelihood_LogitLink_IsTheBinomialOne()
    {
        // Two ages are fitted exactly by CBD. 2 of 10 lives die at one, and 4 of 10 at the other.
        var data = MortalityData.Create(AgeGrid.SingleYears(60, 61, false), new(2001, 2003), [All], (age, _, _) => age == 60 ? 2 : 4, (age, _) => age == 60 ? 9 : 8);
        double expected = Math.Log(45 * Math.Pow(0.2, 2) * Math.Pow(0.8, 8)) + Math.Log(210 * Math.Pow(0.4, 4) * Math.Pow(0.6, 6));
        new CbdModel { Link = ModelLink.Logit, AllowFallback = false }.Fit(data).LogLikelihood.ShouldBeNear(3 * expected, 1e-10);
    }

    [Fact]
    public void Fit_ZeroWeightsAndExcludedYears_IgnoreThoseDeaths()
    {
        var model = new M6Model { ExcludedYears = [2010, 2024], Weights = (age, year, _) => (age, year) == (70, 2000) ? 0 : 1 };
        MortalityData spoilt = MortalityData.Create(Simulated.Ages, Simulated.Years, [All],
            (age, year, _) => Simulated.Deaths(age, year) * (year is 2010 or 2024 || (age, year) == (70, 2000) ? 3 : 1), (age, year) => Simulated.Exposure(age, year));
        model.Fit(spoilt).Forecast(5).RateCells.Should().Equal(model.Fit(Simulated).Forecast(5).RateCells);
    }

    [Fact]
    public void Fit_FiveYearGroups_RecoversACohortEffectThatIsALineBetweenKnots()
    {
        // Cohorts are the year less the middle age. The knots run back from 2024 - 52 in fives, and 1942 is one.
        static double Rate(int age, int year) => Math.Exp(-10 + 0.09 * age - 0.02 * (year - 2000) + 0.01 * Math.Abs(year - age - 2 - 1942));
        var data = MortalityData.Create(AgeGrid.Open([50, 55, 60, 65, 70, 75, 80]), new(1990, 2024), [All], (age, year, _) => Exposure * Rate(age, year), (_, _) => Exposure);
        AgePeriodCohortFit fit = new ApcModel().Fit(data);
        fit.Deviance.Should().BeLessThan(1e-5);
        (fit[All].G(1947) - 2 * fit[All].G(1942) + fit[All].G(1937)).ShouldBeNear(0.1, 1e-6);
        fit.Forecast(10).Rate(80, 2034).ShouldBeNear(Rate(80, 2034), 1e-6);
        fit.Notes.Should().Contain(note => note.Text.Contains("every 5 years of birth"));
    }

    [Fact]
    public void Fit_CauseThinAtYoungAges_FollowsLeeCarterThereAndSaysSo()
    {
        var data = MortalityData.Create(Simulated.Ages, Simulated.Years, ["common", "late-life", "none"], (age, year, cause) => cause switch
        {
            "common" => Simulated.Deaths(age, year),
            "late-life" => age < 65 ? 0 : Math.Round(Simulated.Deaths(age, year) / 10),
            _ => 0,
        }, (age, year) => Simulated.Exposure(age, year));
        AgePeriodCohortFit fit = new ApcModel().Fit(data);
        fit["late-life"].Ages.Should().Equal(AgeGrid.SingleYears(65, 85, open: true));
        fit["none"].Ages.Should().BeNull();
        fit.Notes.Should().Contain(note => note.Cause == "late-life" && note.Text.Contains("age 60-64"));
        fit.Bootstrap(3, seed: 1).Simulate(10, 3, seed: 1).Should().OnlyContain(path => path.Rate(60, 2034, "late-life") < 1e-6);
        new ApcModel { AllowFallback = false }.Invoking(model => model.Fit(data)).Should().Throw<ConvergenceException>().WithMessage("*\"late-life\"*");
    }

    [Fact]
    public void Fit_FittedJumpOffThatMisses_WarnsAtThoseAges()
    {
        MortalityData bent = MortalityData.Create(Simulated.Ages, Simulated.Years, [All],
            (age, year, _) => Simulated.Deaths(age, year) * (age == 60 ? 1.5 : 1), (age, year) => Simulated.Exposure(age, year)).SelectAges(60, 84);
        new CbdModel().Fit(bent).Forecast(5).Warnings.Should().ContainSingle().Which.FirstAge.Should().Be(60);
        new CbdModel { JumpOff = JumpOff.Observed }.Fit(bent).Forecast(5).Warnings.Should().BeEmpty();
    }

    [Fact]
    public void OwnModel_LeeCarterFromTerms_IsLeeCarter()
    {
        AgePeriodCohortFit own = new Own(ModelTerm.Age(), ModelTerm.FreePeriod().Centred()).Fit(Simulated);
        LeeCarterFit known = new LeeCarterModel { JumpOff = JumpOff.Fitted }.Fit(Simulated);
        own.Forecast(20).RateCells.ShouldBeNear(known.Forecast(20).RateCells, 1e-8);
        own.Aic.ShouldBeNear(known.Aic, 1e-10);
    }

    [Fact]
    public void OwnModel_OtherConstraint_MovesParametersAndNotRates()
    {
        AgePeriodCohortFit anchored = new Own(
            ModelTerm.Age(), ModelTerm.Period().Constrained(year => year == 2000 ? 1 : 0), ModelTerm.Cohort(new Arima(1, 1, 0)).WithoutTrend(1)).Fit(Simulated);
        anchored.Factors[0].PeriodFactor(2000).Should().BeApproximately(0, 1e-10);
        anchored.Forecast(10).RateCells.ShouldBeNear(new ApcModel().Fit(Simulated).Forecast(10).RateCells, 1e-6);
    }

    [Fact]
    public void Fit_BadSpecificationOrData_IsRefused()
    {
        new Own(ModelTerm.Age(), ModelTerm.Period()).Invoking(model => model.Fit(Simulated)).Should().Throw<ConvergenceException>().WithMessage("*a constraint is missing*");
        new Own(ModelTerm.Age()).Invoking(model => model.Fit(Simulated)).Should().Throw<InvalidOperationException>().WithMessage("*one or more period terms*");
        new Own(ModelTerm.Period(x => Math.Log(x - 60))).Invoking(model => model.Fit(Simulated)).Should().Throw<InvalidOperationException>().WithMessage("*-Infinity at 60*");
        new M7Model().Invoking(model => model.Fit(Simulated.SelectAges(60, 61))).Should().Throw<ConvergenceException>().WithMessage("*Select more ages*");
        var deadly = MortalityData.Create(Simulated.Ages, Simulated.Years, [All], (age, year, _) => Simulated.Deaths(age, year), (age, year) => age == 85 ? 10 : Simulated.Exposure(age, year));
        new CbdModel { Link = ModelLink.Logit }.Invoking(model => model.Fit(deadly)).Should().Throw<ArgumentException>().WithMessage("*age 85+, 1995*Use the log link*");
        new CbdModel().Fit(deadly).Observations.Should().Be(26 * 30);
    }

    [Fact]
    public void Backtest_EveryModel_BeatsNoChange()
    {
        BacktestResult result = new Backtest { Horizon = 8, Origins = [2016], Paths = 20 }.Run(Simulated.SelectAges(60, 84), [new NoChangeModel(), .. Models]);
        Models.Should().OnlyContain(model => result[model.Name].Overall.Misallocated < result["No change"].Overall.Misallocated);
    }

    private sealed record Own(params ModelTerm[] Given) : AgePeriodCohortModel
    {
        public override string Name => "Own";

        protected override IEnumerable<ModelTerm> Terms(IReadOnlyList<double> ages) => Given;
    }
}
