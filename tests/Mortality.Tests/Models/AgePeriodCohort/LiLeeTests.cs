using MathNet.Numerics.Statistics;
using Mortality.Models;

namespace Mortality.Tests.Models;

public class LiLeeTests
{
    private static readonly SimulatedPopulation Adults = new() { Years = new(1990, 2024), Ages = AgeGrid.Open([50, 60, 70, 80, 90]) };
    private static readonly MortalityData Base = Adults.Generate(1);

    [Fact]
    public void Forecast_RevertingGap_KeepsTheRatiosBounded()
    {
        LiLeeFit fit = new LiLeeModel().Fit([("a", Base), ("b", Gapped(year => 1.3 + 0.1 * Math.Sin(year))), ("c", Gapped(year => 0.8 + 0.1 * Math.Cos(year)))]);
        double Ratio(int year) => fit["B"].Forecast(200).Rate(70, year, "circulatory") / fit["a"].Forecast(200).Rate(70, year, "circulatory");
        fit.IsCoherent.Should().BeTrue();
        Ratio(2224).ShouldBeNear(Ratio(2124), 1e-6);
        Ratio(2224).ShouldBeNear(1.3, 0.03);
    }

    [Fact]
    public void Simulate_SameSeed_SharesTheCommonIndex()
    {
        LiLeeFit fit = new LiLeeModel { ByCause = false }.Fit([("a", Base), ("b", Gapped(year => 1.3 + 0.01 * Math.Sin(year)))]);
        double[] Logs(string name) => [.. fit[name].Simulate(40, 100, seed: 3).Select(path => Math.Log(path.Rate(70, 2064)))];
        Correlation.Pearson(Logs("a"), Logs("b")).Should().BeGreaterThan(0.95);
    }

    [Fact]
    public void Fit_WideningGap_IsNotCoherentAndWarns()
    {
        LiLeeFit fit = new LiLeeModel { ByCause = false }.Fit([("a", Base), ("b", Gapped(year => Math.Exp(0.02 * Math.Pow(1.1, year - 1990))))]);
        fit.IsCoherent.Should().BeFalse();
        fit["b"].Slope(MortalityData.AllCauses).Should().BeGreaterThan(1);
        fit["b"].Forecast(5).Warnings.Should().Contain(warning => warning.Text.Contains("does not return to a mean"));
    }

    [Fact]
    public void Fit_CausesInAnotherOrder_GivesTheSameForecast()
    {
        MortalityData other = Gapped(year => 1.3 + 0.1 * Math.Sin(year)), reversed = MortalityData.Create(
            other.Ages, other.Years, other.Causes.Reverse(), (age, year, cause) => other.Deaths(age, year, cause), (age, year) => other.Exposure(age, year));
        double Rate(MortalityData data) => new LiLeeModel().Fit([("a", Base), ("b", data)])["b"].Forecast(10).Rate(80, 2034, "dementia");
        Rate(reversed).ShouldBeNear(Rate(other), 1e-12);
    }

    [Fact]
    public void Fit_BadPopulations_AreRefused()
    {
        var model = new LiLeeModel();
        model.Invoking(m => m.Fit([("a", Base)])).Should().Throw<ArgumentException>().WithMessage("*two or more*");
        model.Invoking(m => m.Fit([("a", Base), ("A", Base)])).Should().Throw<ArgumentException>().WithMessage("*appears twice*");
        model.Invoking(m => m.Fit([("a", Base), ("b", Base.SelectYears(2000, 2024))])).Should().Throw<ArgumentException>().WithMessage("*2000-2024*SelectYears*");
    }

    private static MortalityData Gapped(Func<int, double> ratio) => DisruptionTests.Scaled(Base, (year, _) => ratio(year));
}
