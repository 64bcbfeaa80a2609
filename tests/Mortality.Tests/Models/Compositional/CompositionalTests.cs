using Mortality.Models;

namespace Mortality.Tests.Models;

public class CompositionalTests() : ModelContract(new CompositionalModel())
{
    [Fact]
    public void Fit_MatchesReference()
    {
        var expected = Reference.Load("coda");
        MortalityData data = Panels.Read("usa-6-causes", Sex.Female).SelectAges(40, 100).SelectYears(1999, 2018);
        CompositionalFit fit = new CompositionalModel { JumpOff = JumpOff.Fitted }.Fit(data);
        DeathDensities future = fit.ForecastDensities(20);
        fit.SingularValues.Take(4).ShouldBeNear(expected["singularValues"].Numbers(), 1e-8);
        foreach (string cause in data.Causes)
        {
            data.Ages.Select(group => future.Density(group.Start, 2038, cause)).ShouldBeNear(expected["density2038"][cause].Numbers(), 1e-8);
            fit.Forecast(20).PeriodTable(2038).LifetimeProbability(cause).ShouldBeNear((double)expected["lifetimeProbability2038"][cause], 1e-8);
        }
    }

    [Theory]
    [InlineData(89)]
    [InlineData(90)]
    public void FullRank_ReturnsTheObservedRatesAndExtendsTheDensityGeometrically(int oldest)
    {
        MortalityData data = LeeCarterTests.Adults(1).SelectAges(50, oldest);
        CompositionalFit fit = new CompositionalModel { Rank = 25 }.Fit(data);
        fit.Factors.Should().HaveCount(19);
        fit.Notes.Should().ContainSingle(note => note.Text.Contains("rank is 19, not 25"));
        fit.VarianceExplained.Sum().ShouldBeNear(1, 1e-12);
        fit.FittedRates.RateCells.ShouldBeNear(data.Rates.RateCells, 1e-10);

        Composition Density(MortalityRates rates, int year)
        {
            LifeTable table = rates.PeriodTable(year);
            return Composition.Close([
                .. from cause in data.Causes
                   from ages in data.Ages
                   select table.Survivors(ages.Start) * table.DeathProbability(ages.Start, ages.Start + ages.Width, cause),
                .. data.Ages.IsOpen ? [] : new[] { table.Survivors(90) }]);
        }

        Composition first = Density(data.Rates, 2005), last = Density(data.Rates, 2024);
        Density(fit.Forecast(19), 2043).ShouldBeNear(last.Perturb(last.InversePerturb(first)), 1e-9);
        DeathDensities densities = fit.ForecastDensities(50);
        (data.Causes.Sum(cause => densities.LifetimeProbability(2074, cause)) + densities.Survivors(2074)).ShouldBeNear(1, 1e-14);
    }

    [Fact]
    public void OpenGroup_KeepsItsOwnTrend()
    {
        var data = MortalityData.Create(AgeGrid.Open([60, 85]), new(1, 10), ["a", "b"],
            (age, year, _) => age == 60 ? 1e3 * Math.Exp(-0.03 * year) : 1e4 * Math.Exp(-0.01 * year), (_, _) => 1e5);
        new CompositionalModel().Fit(data).Forecast(20).Rate(85, 30).ShouldBeNear(0.2 * Math.Exp(-0.3), 1e-3);
    }

    [Fact]
    public void Factors_RebuildTheFittedDensity()
    {
        CompositionalFit fit = new CompositionalModel().Fit(LeeCarterTests.Adults(2));
        double LogRatio(int year) => Math.Log(fit.FittedDensities.Density(60, year, "dementia") / fit.FittedDensities.Density(90, year, "other"));
        fit.Factors.Sum(factor => fit.SingularValues[factor.Number - 1]
                * (factor.AgeFactor(60, "dementia") - factor.AgeFactor(90, "other")) * (factor.PeriodFactor(2020) - factor.PeriodFactor(2008)))
            .ShouldBeNear(LogRatio(2020) - LogRatio(2008), 1e-10);
        fit.Factors.Should().OnlyContain(factor => factor.Drift > 0);
        $"{fit}{fit.FittedDensities}".Should().ContainAll("variance explained", "Probability of death by cause");
    }

    [Fact]
    public void SingleDecrement_ForecastsTheTotal()
    {
        MortalityData data = LeeCarterTests.Adults(3);
        MortalityRates future = new CompositionalModel { ByCause = false }.Fit(data).Forecast(5);
        future.Causes.Should().Equal(data.Causes);
        future.Rate(70, 2029).ShouldBeNear(new CompositionalModel().Fit(data.GroupCauses(CauseGrouping.AllCauses)).Forecast(5).Rate(70, 2029), 1e-12);
    }

    [Fact]
    public void Zeros_TakeTheNamedRule()
    {
        MortalityData full = LeeCarterTests.Adults(4), data = MortalityData.Create(full.Ages, full.Years, full.Causes,
            (age, year, cause) => (age, year, cause) == (50, 2010, "dementia") ? 0 : full.Deaths(age, year, cause), (age, year) => full.Exposure(age, year));
        CompositionalFit fit = new CompositionalModel { Rank = 19, Zeros = ZeroReplacement.Multiplicative(1e-5) }.Fit(data);
        fit.FittedDensities.Density(50, 2010, "dementia").ShouldBeNear(1e-5, 1e-9);
        fit.Notes.Should().ContainSingle(note => note.Cause == "dementia" && note.Text.Contains("Multiplicative(1E-05)"));
    }

    [Fact]
    public void ThinAge_DoesNotBecomeAFactor()
    {
        // Dementia has a few deaths a year at 40-44. As observed, their noise is the second factor, and its paths reach thousands of times the forecast.
        CompositionalFit fit = new CompositionalModel().Fit(new SimulatedPopulation().Generate(seed: 1).SelectAges(40, 100));
        double central = fit.Forecast(30).Rate(40, 2054, "dementia");
        fit.Simulate(30, 50, seed: 1).Select(path => path.Rate(40, 2054, "dementia") / central).Should().OnlyContain(ratio => ratio > 0.1 && ratio < 10);
        fit.Notes.Should().OnlyContain(note => note.Kind == FitNoteKind.Fallback);
    }

    [Fact]
    public void Fit_OnePart_IsRefused() => new CompositionalModel { ByCause = false }.Invoking(model => model.Fit(LeeCarterTests.Adults(5).SelectAges(90, 90)))
        .Should().Throw<ArgumentException>().WithMessage("*always 1*");
}
