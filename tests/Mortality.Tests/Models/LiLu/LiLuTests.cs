using Mortality.CompetingRisks;
using Mortality.Models;
using Mortality.Tests.CompetingRisks;

namespace Mortality.Tests.Models;

public class LiLuTests() : ModelContract(new LiLuModel())
{
    private static readonly MortalityData Simulated = new SimulatedPopulation { Years = new(2005, 2024) }.Generate(1).SelectAges(55, 100);

    /// <summary>Rates that never change, so that every cohort lives the one period table.</summary>
    private static readonly MortalityData Steady = MortalityData.Create(
        Tables.Rates.Ages, new(2020, 2024), Tables.Rates.Causes, (age, year, cause) => 1e6 * Tables.Rates.Rate(age, year, cause), (_, _) => 1e6);

    [Fact]
    public void Forecast_Independence_IsLeeCarterByCause()
    {
        LiLuFit fit = new LiLuModel { Copula = Copula.Clayton(0) }.Fit(Simulated);
        LeeCarterFit plain = new LeeCarterModel().Fit(Simulated);
        Scenario scenario = Scenario.Cure("dementia").Then(Scenario.Pandemic("respiratory", 60).Lasting(2));
        fit.FittedRates.RateCells.ShouldBeNear(plain.FittedRates.RateCells, 1e-9);
        fit.Simulate(10, 1, 3).Single().RateCells.ShouldBeNear(plain.Simulate(10, 1, 3).Single().RateCells, 1e-9);
        fit.Forecast(10, scenario).RateCells.ShouldBeNear(scenario.Apply(plain.Forecast(10)).RateCells, 1e-9);
    }

    [Fact]
    public void Forecast_ThetaNearZero_TakesMixedShocksInOrder()
    {
        Scenario scenario = Scenario.Add("external", 0.01).Then(Scenario.SolvencyMortalityOnRates).Then(Scenario.ClimateChange("circulatory", "external").AtAges(70));
        new LiLuModel { Copula = Copula.Clayton(1e-12) }.Fit(Simulated).Forecast(5, scenario).RateCells
            .ShouldBeNear(scenario.Apply(new LeeCarterModel().Fit(Simulated).Forecast(5)).RateCells, 1e-8);
    }

    [Fact]
    public void NetIntensities_AreThoseOfEachCohortsTable()
    {
        MortalityData data = new SimulatedPopulation { Years = new(2010, 2024), Ages = AgeGrid.SingleYears(70, 89, open: false) }.Generate(2);
        MortalityRates net = new LiLuModel { Copula = Copula.Gumbel(2) }.Fit(data).NetIntensities;
        MortalityRates backCast = MortalityRates.Create(data.Ages, new(2000, 2024), data.Causes, (age, year, cause) => data.Rates.Rate(age, Math.Max(year, 2010), cause));
        foreach (int entry in new[] { 2005, 2012 })
        {
            NetTable cohort = backCast.CohortTable(70, entry).ToNet(Copula.Gumbel(2));
            data.Causes.Select(cause => net.Rate(80, entry + 10, cause)).ShouldBeNear(data.Causes.Select(cause => cohort.Intensity(80, cause)), 1e-11);
        }
    }

    [Fact]
    public void Forecast_SteadyRatesInGroups_StaysThereAndSettlesOnTheShockedTable()
    {
        LiLuFit fit = new LiLuModel { Copula = Copula.Clayton(2) }.Fit(Steady);
        fit.FittedRates.RateCells.ShouldBeNear(Steady.Rates.RateCells, 1e-9);
        fit.Forecast(5).RateCells.ShouldBeNear(Steady.Rates.RateCells, 1e-9);

        // Once every cohort has lived wholly under the scenario. In the open group, each year up to 120 has a constant force.
        LifeTable settled = fit.Forecast(62, Scenario.Eliminate("b")).PeriodTable(2086), expected = Tables.Wide.WithoutCause("b", Copula.Clayton(2));
        settled.Survivors(80).ShouldBeNear(expected.Survivors(80), 1e-9);
        var open = AgeGrid.SingleYears(80, 120, open: true);
        settled.LifeExpectancy(80).ShouldBeNear(
            LifeTable.FromRates(open, [.. open.Select(age => -Math.Log(expected.Survival(age.Start, age.Start + 1)))]).LifeExpectancy(80), 1e-9);
        fit.Simulate(3, 1, 1, Scenario.SolvencyMortalityOnRates).Single().Rate(80, 2027).ShouldBeNear(1.15 * 0.13, 1e-7);
        fit.Invoking(f => f.Simulate(3, 1, 1, Scenario.Cure("b").StartingIn(2030))).Should().Throw<ArgumentException>().WithMessage("*would change nothing*");
    }

    [Fact]
    public void Forecast_CopulaByDifferentialEquations_AgreesWithTheClosedForm()
    {
        MortalityData data = Steady.SelectAges(60, 69);
        double[] Forecast(Copula copula) => new LiLuModel { Copula = copula }.Fit(data).Forecast(3, Scenario.Cure("a")).RateCells;
        Forecast(CarriereTests.Clayton(2)).ShouldBeNear(Forecast(Copula.Clayton(2)), 1e-6);
    }

    [Theory]
    [InlineData(null, 2060)]
    [InlineData(Sex.Male, 2060)]
    [InlineData(Sex.Female, 2045)]   // by 2060 dementia has run away in this fit, and the order no longer holds
    public void Sweep_GainFallsAsThetaRises(Sex? sex, int lastYear)
    {
        MortalityData data = sex is Sex known ? Panels.Read("usa-6-causes", known).SelectYears(2001, 2018).SelectAges(55, 100) : Simulated;
        Scenario scenario = Scenario.DelayedOnset("dementia");
        DependenceSweep sweep = new LiLuModel().Sweep(data, scenario, new double[] { 0, 1, 4 }.Select(Copula.Clayton), [2018, 2040, lastYear]);

        sweep.Rows.Should().HaveCount(18);
        sweep.Rows.Where(row => row.Year == 2018).Should().OnlyContain(row => row.GainInMonths == 0 && row.Central == data.Rates.PeriodTable(2018, null).LifeExpectancy(row.Age));
        foreach (IEnumerable<DependenceSweepRow> byTheta in sweep.Rows.Where(row => row.Year > 2018).GroupBy(row => (row.Age, row.Year)))
        {
            byTheta.Select(row => row.GainInMonths).Should().BeInDescendingOrder().And.OnlyContain(gain => gain > 0);
        }

        MortalityRates plain = new LeeCarterModel().Fit(data).Forecast(2040 - data.Years.Last);
        sweep.Rows[1].GainInMonths.ShouldBeNear(12 * (scenario.Apply(plain).PeriodTable(2040).LifeExpectancy(55) - plain.PeriodTable(2040).LifeExpectancy(55)), 1e-7);
        sweep.ToString().Should().MatchRegex(@"\n75 +Clayton\(4\) +central( +\d+\.\d\d){3}\n +shocked.*\n +gain, months +0\.0 ");
    }

    [Fact]
    public void Sweep_NoFutureYear_IsRefused() => new LiLuModel().Invoking(model => model.Sweep(Simulated, Scenario.Cure("other"), [Copula.Independence], [2024]))
        .Should().Throw<ArgumentException>().WithMessage("*one year after 2024*");
}
