using Mortality.Models;

namespace Mortality.Tests.Models;

/// <summary>Each refusal or warning is provoked, and then its remedy is followed.</summary>
public class ModelRemedyTests
{
    private static readonly MortalityData Adults = new SimulatedPopulation { Years = new(2005, 2024), Ages = AgeGrid.Open([50, 60, 70, 80, 90]) }.Generate(1);

    [Fact]
    public void AgeWithNoData_IsMendedBySelectAges()
    {
        MortalityData data = Altered((age, _, deaths) => age == 90 ? null : deaths);
        new LeeCarterModel().Fit(data).Forecast(5).Warnings.Should().ContainSingle().Which.Text.Should().Contain("SelectAges");
        new LeeCarterModel().Fit(data.SelectAges(50, 89)).Forecast(5).Warnings.Should().BeEmpty();
    }

    [Fact]
    public void NoPlainMaximum_IsMendedByAllowPenaltyOrByGroupingAges()
    {
        MortalityData data = Altered((age, _, deaths) => age == 50 ? 0 : deaths);
        var plain = new LeeCarterModel { AllowPenalty = false };
        plain.Invoking(model => model.Fit(data)).Should().Throw<ConvergenceException>().WithMessage("*Set AllowPenalty, or group*");
        (plain with { AllowPenalty = true }).Fit(data).Notes.Should().Contain(note => note.Kind == FitNoteKind.Penalty);
        plain.Fit(data.GroupAges(AgeGrid.Open([50, 70, 80, 90]))).Deviance.Should().BePositive();
    }

    [Fact]
    public void EveryCauseBreaks_IsMendedByExcludingOrSelectingYears()
    {
        MortalityData data = Altered((_, year, deaths) => year == 2010 ? deaths / 20 : deaths);
        new CompositionalModel().Invoking(model => model.Fit(data)).Should().Throw<ArgumentException>().WithMessage("*Select the years since*ExcludedYears*");
        new CompositionalModel { ExcludedYears = [2010] }.Fit(data).Factors.Should().HaveCount(2);
        new CompositionalModel().Fit(data.SelectYears(2011, 2024)).Factors.Should().HaveCount(2);
        new ApcModel().Invoking(model => model.Fit(data)).Should().Throw<ConvergenceException>().WithMessage("*tenfold*LeeCarterModel*");
        new LeeCarterModel().Fit(data).Forecast(1).Rate(70, 2025).Should().BePositive();
    }

    [Fact]
    public void RankOrWeightsThatTheEstimatorLacks_AreMendedByTheOtherEstimator()
    {
        new LeeCarterModel { Rank = 2 }.Invoking(model => model.Fit(Adults)).Should().Throw<ArgumentException>().WithMessage("*LeeCarterEstimator.Svd*");
        new LeeCarterModel { Rank = 2, Estimator = LeeCarterEstimator.Svd }.Fit(Adults)["other"].Factors.Should().HaveCount(2);
        var weighted = new LeeCarterModel { Weights = (_, _, _) => 0.5 };
        (weighted with { Estimator = LeeCarterEstimator.Svd }).Invoking(model => model.Fit(Adults)).Should().Throw<ArgumentException>().WithMessage("*Poisson method takes any*");
        weighted.Fit(Adults).Deviance.ShouldBeNear(new LeeCarterModel().Fit(Adults).Deviance / 2, 1e-8);
    }

    private static MortalityData Altered(Func<int, int, double, double?> deaths) => MortalityData.Create(
        Adults.Ages, Adults.Years, Adults.Causes, (age, year, cause) => deaths(age, year, Adults.Deaths(age, year, cause)), (age, year) => Adults.Exposure(age, year));
}
