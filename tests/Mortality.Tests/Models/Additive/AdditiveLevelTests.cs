using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Mortality.Models;

namespace Mortality.Tests.Models.Additive;

public class AdditiveLevelTests
{
    private static readonly AdditiveTruth Truth =
        new() { Ages = AgeGrid.Open([50, 60, 70, 80]), Exposure = 1e7, Deviations = [0, 0.01, 0.01] };

    /// <summary>Two ages leave the trend in opposite directions, so that the total stays near it.</summary>
    private static readonly MortalityData Parted = Truth.Generate(1, (age, year, _) => (year, age) switch
    {
        ( > 2015, 50) => 1.2,
        ( > 2015, 60) => 0.82,
        _ => 1,
    });

    [Fact]
    public void Forecast_StartsFromEachAgesObservedLevel()
    {
        AdditiveFit fit = new AdditiveModel().Fit(Parted);
        AdditiveFit pure = new AdditiveModel { JumpOff = JumpOff.Fitted }.Fit(Parted);
        fit.LogLikelihood.Should().Be(pure.LogLikelihood);
        foreach (int age in new[] { 50, 60 })
        {
            double observed = Parted.Rates.Rate(age, 2020) * Math.Exp(AdditiveTruth.Beta(age));
            fit.Forecast(1).Rate(age, 2021).ShouldBeNear(observed, 0.02);
            Math.Abs(pure.Forecast(1).Rate(age, 2021) / observed - 1).Should().BeGreaterThan(0.07);
            fit.Forecast(9)
                .Rate(age, 2029, "lung")
                .ShouldBeNear(pure.Parameters.Rate(age, 2029, "lung") * fit.Parameters.StartFactor(age), 1e-13);
        }
    }

    [Fact]
    public void PureForm_AgesOffTheTrend_AreNamedThoughTheyOffsetEachOther()
    {
        new AdditiveModel { JumpOff = JumpOff.Fitted }.Fit(Parted).Forecast(1).Warnings
            .Should().Contain(warning => warning.Text.Contains("last three years at age 50-69"));
        new AdditiveModel().Fit(Parted).Notes.Should().NotContain(note => note.Text.Contains("last three years"));
    }

    [Theory]
    [InlineData(0.03)]
    [InlineData(0.06)]
    public void Simulate_EachAgeOnItsOwnWalk_HasAboutThatStepNextYear(double step)
    {
        var random = new Random(2);
        AdditiveTruth truth = Truth with { Years = new(1921, 2020), Shift = -1 };
        Dictionary<int, double[]> walks = truth.Ages.ToDictionary(group => group.Start, _ =>
        {
            double level = 0;
            return truth.Years.Select(_ => level += Normal.Sample(random, 0, step)).ToArray();
        });
        AdditiveFit fit = new AdditiveModel()
            .Fit(truth.Generate(1, (age, year, _) => Math.Exp(walks[age][year - 1921])));
        double[] errors = [.. fit.Simulate(1, 1000, seed: 1)
            .Select(path => Math.Log(path.Rate(50, 2021) / fit.Parameters.Rate(50, 2021)))];
        errors.StandardDeviation().Should().BeInRange(0.8 * step, 1.6 * step);
    }

    [Fact]
    public void Forecast_AnEpidemicInTheLastYear_DoesNotLiftTheLevel()
    {
        MortalityData data = Truth.Generate(1, (_, year, cause) => cause == "lung" ? (year == 2020 ? 2 : 1e-12) : 1);
        new AdditiveModel().Fit(data).Parameters.StartFactor(70).Should().BeApproximately(1, 0.015);
    }

    [Fact]
    public void Forecast_ARareCauseWithSuppressedEarlyCounts_DoesNotTakeOver()
    {
        MortalityData data = Panels.Read("usa-single-ages", Sex.Female).SelectAges(40, 60).SelectYears(2000, 2019);
        MortalityRates forecast = new AdditiveModel().Fit(data).Forecast(31);
        data.Ages.Max(group => forecast.Rate(group.Start, 2050, "O00-O99") / forecast.Rate(group.Start, 2020))
            .Should()
            .BeLessThan(0.05);
    }

    [Fact]
    public void Forecast_ARareCauseOnASteepTrend_IsHeldAndLeavesTheTotal()
    {
        MortalityData data = Truth.Generate(
            1, (_, year, cause) => cause == "lung" ? 0.02 * Math.Exp(0.2 * (year - 2020)) : 1);
        AdditiveFit fit = new AdditiveModel().Fit(data);
        MortalityRates forecast = fit.Forecast(50);
        forecast.Rate(60, 2070, "lung").ShouldBeNear(0.02 * fit.Parameters.Rate(60, 2020), 1e-12);
        forecast.Rate(60, 2070).ShouldBeNear(fit.Parameters.Rate(60, 2070), 1e-12);
        forecast.Warnings.Should().Contain(warning => warning.Cause == "lung" && warning.Text.Contains("is held at"));
    }
}
