using Mortality;
using Mortality.Aggregation;
using Mortality.CompetingRisks;
using Mortality.Models;
using Mortality.Valuation;

namespace Snippets;

internal static class ValuationSnippets
{
    [Snippet("rider")]
    public static void TermWithAccidentalDeathRider()
    {
        MortalityData data = new SimulatedPopulation().Generate(seed: 1);
        MortalityRates forecast = new CompositionalModel().Fit(data).Forecast(years: 20).SplitAges();
        var basis = new ValuationBasis(forecast, YieldCurve.Flat(0.05));

        LifeContract contract = LifeContract.Term(years: 20, sumAssured: 100_000).WithRider("external", 100_000);
        ContractValue value = basis.Value(contract, age: 40);
        Console.WriteLine(value);
        Console.WriteLine($"Reserve after 10 years: {value.NetPremiumReserve(years: 10):N2}");
    }

    [Snippet("annuity")]
    public static void DeferredAnnuityOnACurve()
    {
        MortalityData data = new SimulatedPopulation().Generate(seed: 1);
        MortalityRates forecast = new LeeCarterModel().Fit(data).Forecast(years: 30).CloseWithKannisto().SplitAges();
        var curve = YieldCurve.FromSpotRates([(1, -0.002), (10, 0.021), (20, 0.026)], ultimateForwardRate: 0.033);
        var basis = new ValuationBasis(forecast, curve) { HoldLastYear = true };
        Console.WriteLine(basis.Value(LifeContract.Annuity(12_000, deferment: 10), age: 55));
    }

    [Snippet("diversification")]
    public static void Diversification()
    {
        MortalityData data = new SimulatedPopulation().Generate(seed: 1);
        MortalityRates forecast = new LeeCarterModel().Fit(data).Forecast(years: 40);
        var basis = new ValuationBasis(forecast, YieldCurve.Flat(0.015));
        var book = new Portfolio([new(age: 55, LifeContract.Term(40)), new(age: 75, LifeContract.Annuity(years: 40))]);
        Console.WriteLine(book.Value(basis));
        Console.WriteLine(book.Change(basis, Scenario.Multiply("neoplasms", 0.5), Copula.Clayton(theta: 1)));
        Console.WriteLine(book.Diversification(
            basis,
            [Scenario.DelayedOnset("dementia"), Scenario.Cure("dementia")],
            [Copula.Independence, Copula.Clayton(1), Copula.Clayton(4)],
            scaleTo: 2000));
    }

    [Snippet("capital")]
    public static void Capital()
    {
        AdditiveFit fit = new AdditiveModel().Fit(new SimulatedPopulation().Generate(seed: 1).SelectAges(40, 100));
        var book = new Portfolio(
        [
            new(age: 45, LifeContract.Term(20, 200_000).WithRider("external", 200_000).WithPremium(600)) { Count = 20_000 },
            new(age: 70, LifeContract.Annuity(9000)) { Count = 5000 },
        ]);
        var interest = YieldCurve.Flat(0.02);
        Console.WriteLine(book.StandardFormula(new ValuationBasis(fit.Forecast(years: 60), interest)));

        OneYearLoss loss = book.OneYearLoss(fit, interest, new OneYearOptions { ParameterDraws = 300 });
        Console.WriteLine(loss);
        LossContributions shares = loss.Contributions(level: 0.995);
        Console.WriteLine(shares);
        Console.WriteLine(shares.ByPolicy[1]);   // the annuities

        var epidemic = new OneYearOptions { ParameterDraws = 0, FixedFactors = new Dictionary<string, double> { ["respiratory"] = 2 } };
        Console.WriteLine(book.OneYearLoss(fit, interest, epidemic).Distribution);
    }

    [Snippet("net-loss")]
    public static void LossesAndGains()
    {
        var net = new NetRiskPortfolio(factorVariances: [0.01], lossUnit: 1000) { Constant = 4e6 };
        net.Add(sector: 1, intensity: 80, amount: 100_000);
        net.Add(sector: 1, intensity: 150, amount: -80_000);
        NetLossDistribution loss = net.Aggregate();
        Console.WriteLine(loss.ValueAtRisk(0.995));
        Console.WriteLine(loss.Contributions(0.995, net).OfClaims(sector: 1, intensity: 80, amount: 100_000));
    }
}
