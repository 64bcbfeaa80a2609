using CsCheck;
using Mortality.Models;

namespace Mortality.Tests.Models;

public class ReconciliationTests() : ModelContract(new ReconciledModel())
{
    private static MortalityRates Rates(int lastYear, params double[] causes) => MortalityRates.Create(
        AgeGrid.Open([60]), new(lastYear - 1, lastYear), causes.Select((_, c) => Invariant($"{c}")), (_, _, cause) => causes[cause[0] - '0']);

    [Fact]
    public void ReconcileTo_KeepsSharesAndMeetsTheWeightedTotal() =>
        Gen.Select(Gen.Double[1e-6, 1].Array[1, 6], Gen.Double[1e-6, 1], Gen.Double[0, 1]).ForAll(draw =>
    {
        (double[] causes, double total, double weight) = draw;
        MortalityRates reconciled = Rates(2, causes).ReconcileTo(Rates(2, total / 4, 3 * total / 4), weight);
        reconciled.Rate(60, 2).ShouldBeNear(causes.Sum() * Math.Exp(weight * Math.Log(total / causes.Sum())), 1e-13);
        (reconciled.Rate(60, 2, "0") / reconciled.Rate(60, 2)).ShouldBeNear(causes[0] / causes.Sum(), 1e-13);
    });

    [Fact]
    public void ReconcileTo_LongerTotals_UsesTheSameYears()
    {
        var totals = MortalityRates.Create(AgeGrid.Open([60]), new(0, 9), ["all"], (_, year, _) => year / 100.0);
        Rates(3, 0.01, 0.03).ReconcileTo(totals).RateCells.ShouldBeNear([0.005, 0.0075, 0.015, 0.0225], 1e-14);
    }

    [Fact]
    public void ReconcileTo_OtherYearsOrNoShares_IsRefused()
    {
        Rates(2, 0.1).Invoking(rates => rates.ReconcileTo(Rates(3, 0.1))).Should().Throw<ArgumentException>().WithMessage("*1-2*2-3*");
        Rates(2, 0, 0).Invoking(rates => rates.ReconcileTo(Rates(2, 0.1))).Should().Throw<ArgumentException>()
            .WithMessage("Every cause is 0 for age 60+, 1*");
    }

    [Fact]
    public void Forecast_RisingCause_DoesNotLiftTheTotal()
    {
        MortalityData data = Altered.Adults.Generate(1)
            .With((_, year, cause, deaths) => cause == "dementia" ? deaths * Math.Exp(0.06 * (year - 2024)) : deaths);
        ReconciledFit fit = new ReconciledModel().Fit(data);
        double total = new LeeCarterModel().Fit(data.GroupCauses(CauseGrouping.AllCauses)).Forecast(50).Rate(80, 2074);
        fit.ByCause.Forecast(50).Rate(80, 2074).Should().BeGreaterThan(2 * total);
        fit.Forecast(50).Rate(80, 2074).ShouldBeNear(total, 1e-13);
        fit.Simulate(50, 20, 1).Should().OnlyContain(path => path.Rate(80, 2074) < 1.5 * total);
        fit.ToString().Should().StartWith("Lee-Carter, reconciled: all-cause rates in 2034");
    }
}
