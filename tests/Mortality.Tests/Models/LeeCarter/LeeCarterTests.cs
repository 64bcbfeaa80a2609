using Mortality.Models;

namespace Mortality.Tests.Models;

public class LeeCarterTests() : ModelContract(new LeeCarterModel())
{
    [Fact]
    public void Poisson_MatchesReference()
    {
        var expected = Reference.Load("lee-carter")["poisson"];
        LeeCarterParameters fit = new LeeCarterModel().Fit(Panels.Read("usa-6-causes", Sex.Female))["circulatory"];
        fit.A.ShouldBeNear(expected["a"].Numbers(), 1e-6);
        fit.B.ShouldBeNear(expected["b"].Numbers(), 1e-6);
        fit.K.ShouldBeNear(expected["k"].Numbers(), 1e-6);
        fit.Deviance.ShouldBeNear((double)expected["deviance"], 1e-6);
    }

    [Fact]
    public void Poisson_ZeroCellCounts()
    {
        double[,] deaths = { { 4, 2, 1, 0 }, { 10, 9, 7, 6 }, { 30, 26, 25, 21 } };
        LeeCarterFit fit = new LeeCarterModel().Fit(
            MortalityData.Create(AgeGrid.SingleYears(0, 2, open: true), new(1, 4), ["all"], (age, year, _) => deaths[age, year - 1], (_, _) => 1000));
        fit["all"].Deviance.Should().BeApproximately(0.407648183, 1e-9);
        fit.Forecast(1).Rate(0, 5).Should().BePositive();
    }
}
