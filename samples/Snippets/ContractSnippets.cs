using Mortality;
using Mortality.Charts;
using Mortality.Models;
using Mortality.Valuation;

namespace Snippets;

internal static class ContractSnippets
{
    [Snippet("pension")]
    public static void PensionWithASpouse()
    {
        MortalityRates Makeham(double level) => MortalityRates.Create(
            AgeGrid.SingleYears(20, 120, open: true), new YearRange(2025, 2125), [MortalityData.AllCauses],
            (age, year, cause) => level * (0.00022 + 2.7e-6 * Math.Pow(1.124, age + 0.5)));
        var basis = new ValuationBasis(female: Makeham(1), male: Makeham(1.4), YieldCurve.Flat(0.04));

        LifeContract pension = LifeContract.Annuity(12_000)
            .Paid(PaymentFrequency.Monthly).Escalating(0.025).Guaranteed(years: 5).WithReversion(share: 0.5);
        ContractValue value = basis.Value(pension, new Life(63.25, Sex.Male), spouse: new Life(59.5, Sex.Female));
        Console.WriteLine($"value {value.Benefits.Mean:N0}, standard deviation {value.Benefits.StandardDeviation:N0}");
        Console.WriteLine($"reserve in 10 years {value.Reserve(10):N0}");
        Console.WriteLine($"for a widow {value.Reserve(10, Survivors.SpouseOnly):N0}");
        Console.WriteLine(value.CashFlows().Outgo);
    }

    [Snippet("gross-premium")]
    public static void GrossPremiumOnASelectTable()
    {
        var ultimate = new UltimateTable(
            "Invented", firstAge: 20, Enumerable.Range(20, 80).Select(age => 2e-5 * Math.Pow(1.1, age)));
        var table = new SelectTable("Invented, select", firstIssueAge: 20, lastIssueAge: 70, selectPeriod: 2,
            (age, year) => (0.4 + 0.2 * year) * ultimate.DeathProbability(age + year - 1), ultimate);
        var basis = new ValuationBasis(table.ToRates(new YearRange(2025, 2110)).Close(), YieldCurve.Flat(0.04));

        LifeContract mortgage = LifeContract.Term(years: 25, sumAssured: 300_000).Decreasing(loanRate: 0.05)
            .OnJointLives().DeathBenefitPaid(DeathBenefitTiming.AtOnce).PremiumsPaid(PaymentFrequency.Monthly)
            .WithExpenses(new Expenses { FirstYear = 500, PerYear = 50, ShareOfPremium = 0.03, PerDeath = 200 })
            .WithLapses(0.10, 0.05);
        var smoker = new Life(38.4) { Loading = 0.75, YearsSinceSelection = 0 };
        ContractValue value = basis.Value(mortgage, smoker, spouse: new Life(36.9) { YearsSinceSelection = 0 });
        Console.WriteLine($"monthly premium {value.GrossPremium / 12:N2}");
        Console.WriteLine($"reserve in 5 years {value.GrossPremiumReserve(years: 5):N2}");
    }

    [Snippet("cash-flows")]
    public static void CashFlowsOfABook()
    {
        MortalityData data = new SimulatedPopulation().Generate(seed: 1);
        MortalityRates forecast = new LeeCarterModel().Fit(data).Forecast(years: 80);
        var basis = new ValuationBasis(forecast.CloseWithKannisto().SplitAges(), YieldCurve.Flat(0.03));
        LifeContract pension = LifeContract.Annuity(9000).Paid(PaymentFrequency.Monthly).WithReversion(0.5);
        var book = new Portfolio(
        [
            new(new Life(71.6), pension) { Spouse = new Life(68.2), Count = 100 },
            new(new Life(44.1), LifeContract.Endowment(15, 20_000).WithPremium(1100)) { Count = 200 },
        ]);
        CashFlows flows = book.CashFlows(basis);
        Console.WriteLine($"premiums in 2030 {flows.Amount(2030, CashFlowKind.Premiums):N0}");
        Console.WriteLine(flows.Net);
        File.WriteAllText("cash-flows.svg", Chart.CashFlows(flows, new() { Caption = "Simulated data." }, "EUR"));
    }
}
