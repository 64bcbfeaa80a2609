using CsCheck;
using Mortality.Models;
using Mortality.Valuation;

namespace Mortality.Tests.Models;

public class RunawayTests
{
    private static readonly MortalityData Adults = new SimulatedPopulation { Years = new(2005, 2024), Ages = AgeGrid.Open([50, 60, 70, 80, 90]) }.Generate(1);

    private static readonly IMortalityModel[] Models =
    [
        new LeeCarterModel(), new CompositionalModel(), new LiLuModel(), new MultinomialLogitModel(), new AdditiveModel(), new EnsembleModel(),
        new DampedTrendModel(), new NoChangeModel(), new ReconciledModel(), new CbdModel(), new ApcModel(), new M6Model(), new M7Model(),
        new PlatModel(), new RenshawHabermanModel(),
    ];

    public static TheoryData<string> Names => [.. Models.Select(model => model.Name)];

    /// <summary>Life expectancy may fall by three years in fifty, or rise by a third of a year each year, which is above any lasting record.</summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void Forecast_EveryPanelAndFirstAge_IsPlausibleOrItsValuationWarns(string name)
    {
        var random = new PCG(1, 1);
        foreach (string panel in new[] { "usa-21-causes", "usa-6-causes", "usa-single-ages", "australia" })
        {
            foreach (int first in new[] { 0, 30, 40, 60 })
            {
                MortalityData data = Panels.Read(panel, random.Next(2) == 0 ? Sex.Female : Sex.Male).SelectAges(first, 100);
                IFittedModel fit = Model(name).Fit(data);
                MortalityRates future = fit.Forecast(50);
                double gain = future.PeriodTable(future.Years.Last).LifeExpectancy(first) - data.Rates.PeriodTable(data.Years.Last).LifeExpectancy(first);
                if (gain is not (> -3 and < 50 / 3.0))
                {
                    // A warning of a break would not do: it must be of the forecast itself.
                    new ValuationBasis(future, YieldCurve.Flat(0.02)).Value(LifeContract.Term(50, 1), Math.Max(first, 50)).Warnings
                        .Should().Contain(warning => fit.Notes.Any(note => note.IsOfRunaway && note.Text == warning.Text), $"{panel} from {first} gains {gain} years");
                }
            }
        }
    }

    [Theory]
    [InlineData("Lee-Carter")]
    [InlineData("Compositional")]
    [InlineData("Li-Lu")]
    [InlineData("APC")]
    public void Forecast_SuppressedPregnancyDeaths_DoNotTakeOver(string name)
    {
        MortalityData data = Panels.Read("usa-single-ages", Sex.Female).SelectAges(40, 100);
        MortalityRates future = Model(name).Fit(data).Forecast(30);
        future.PeriodTable(2050).LifeExpectancy(40).Should().BeInRange(39, 49);
        future.RateCells.Should().OnlyContain(rate => rate > 0);

        double Term(MortalityData from) =>
            new ValuationBasis(Model(name).Fit(from.SelectYears(2000, 2017)).Forecast(15), YieldCurve.Flat(0.02)).Value(LifeContract.Term(15, 1000), 40).Benefits.Mean;
        MortalityData without = MortalityData.Create(
            data.Ages, data.Years, data.Causes.Except(["O00-O99"]), (age, year, cause) => data.Deaths(age, year, cause), (age, year) => data.Exposure(age, year));
        Term(data).ShouldBeNear(Term(without), 0.05);
    }

    [Theory]
    [InlineData("Lee-Carter")]
    [InlineData("Compositional")]
    [InlineData("Li-Lu")]
    [InlineData("CBD")]
    public void Forecast_RareCauseThatSoars_IsHeldAndWarnedOf(string name)
    {
        IFittedModel fit = Model(name).Fit(With("rare", year => 12 * Math.Exp(0.25 * (year - 2005))));
        MortalityRates future = fit.Forecast(50);
        (future.Rate(50, 2074, "rare") / future.Rate(50, 2025)).Should().BeLessThan(0.15);
        future.PeriodTable(2074).LifeExpectancy(50).ShouldBeNear(Model(name).Fit(Adults).Forecast(50).PeriodTable(2074).LifeExpectancy(50), 0.02);
        future.Warnings.Should().Contain(warning => warning.Cause == "rare" && warning.Text.Contains("it is held at"));
        fit.Forecast(1).Warnings.Should().NotContain(warning => warning.Cause == "rare");
        fit.Simulate(50, 20, seed: 1).Should().OnlyContain(path => path.Rate(50, 2074, "rare") < 0.15 * future.Rate(50, 2025));
    }

    [Fact]
    public void Forecast_LargeCauseThatSoars_WarnsFromTheYearThatItIsFelt()
    {
        LeeCarterFit fit = new LeeCarterModel().Fit(With("rising", year => 5000 * Math.Exp(0.08 * (year - 2005))));
        MortalityRates future = fit.Forecast(50);
        int felt = future.Years.First(year => future.Ages.Any(group =>
            future.Rate(group.Start, year, "rising") - future.Rate(group.Start, 2025, "rising") > 0.1 * future.Rate(group.Start, 2025)));
        future.Warnings.Should().ContainSingle(warning => warning.Cause == "rising").Which.FirstYear.Should().Be(felt);
        fit.FittedRates.Warnings.Should().BeEmpty();
        QuantileTable<int> fan = fit.Simulate(20, 5, seed: 1).QuantilesByYear((path, year) => path.Rate(50, year));
        fan[felt].Warnings.Should().ContainSingle();
        fan[felt - 1].Warnings.Should().BeEmpty();
    }

    [Fact]
    public void Forecast_SlowRunaway_IsWarnedOfBeyondTheWatchedYears()
    {
        LeeCarterFit fit = new LeeCarterModel().Fit(DisruptionTests.Scaled(Adults, (year, cause) => cause == "respiratory" ? Math.Exp(0.025 * (year - 2024)) : 1));
        fit.Notes.Should().BeEmpty();
        fit.Forecast(200).Warnings.Should().Contain(warning => warning.Cause == "respiratory");
    }

    [Fact]
    public void BootstrapAndQuantiles_BeyondTheLimits_AreRefusedAtOnce_AndTheLimitsCanBeRaised()
    {
        var small = new SizeLimits { MaxReplicates = 2, MaxPaths = 3 };
        LeeCarterFit fit = new LeeCarterModel().Fit(Adults);
        foreach (IFactorFit factors in new IFactorFit[] { fit, new CompositionalModel().Fit(Adults), new CbdModel().Fit(Adults) })
        {
            factors.Invoking(f => f.Bootstrap(2_000_000_000, seed: 1)).Should().Throw<ArgumentOutOfRangeException>().WithMessage("*2,000,000,000 replicates*MaxReplicates*");
        }

        fit.Invoking(f => f.Simulate(5, 2_000_000_000, seed: 1).Quantiles(path => 1)).Should().Throw<ArgumentOutOfRangeException>().WithMessage("*MaxPaths*");
        fit.Invoking(f => f.Simulate(500, 1_000_000, seed: 1).QuantilesByYear((_, _) => 1)).Should().Throw<ArgumentOutOfRangeException>().WithMessage("*MaxValues*");
        fit.Invoking(f => f.Simulate(5, 4, seed: 1).WithLimits(small).Quantiles(path => 1)).Should().Throw<ArgumentOutOfRangeException>();
        fit.Simulate(5, 4, seed: 1).WithLimits(small with { MaxPaths = 4 }).Quantiles(path => 1).Paths.Should().Be(4);
        new LeeCarterModel { Limits = small }.Fit(Adults).Invoking(f => f.Bootstrap(3, seed: 1)).Should().Throw<ArgumentOutOfRangeException>();
        new LeeCarterModel { Limits = small with { MaxReplicates = 3 } }.Fit(Adults).Bootstrap(3, seed: 1).Replicates.Should().Be(3);
    }

    private static IMortalityModel Model(string name) => Models.Single(model => model.Name == name);

    /// <summary>One more cause, with the same deaths at every age.</summary>
    private static MortalityData With(string added, Func<int, double> deaths) => MortalityData.Create(
        Adults.Ages, Adults.Years, [.. Adults.Causes, added],
        (age, year, cause) => cause == added ? deaths(year) / Adults.Ages.Count : Adults.Deaths(age, year, cause), (age, year) => Adults.Exposure(age, year));
}
