using Mortality;
using Mortality.CompetingRisks;
using Mortality.Models;
using Mortality.Valuation;

namespace Snippets;

internal static class QuickStartSnippet
{
    [Snippet("quick-start")]
    public static void Run()
    {
        MortalityData data = new SimulatedPopulation().Generate(seed: 1).SelectAges(40, 100);  // or MortalityFile.Read("deaths.csv")
        MortalityRates future = new EnsembleModel().Fit(data).Forecast(years: 20);
        LifeTable table = future.PeriodTable(2044);
        Console.WriteLine(table.LifeExpectancy(65));
        Console.WriteLine(table.WithoutCause("dementia", Copula.Clayton(theta: 1)).LifeExpectancy(65));

        var book = new Portfolio([new Policy(age: 50, LifeContract.Term(years: 20, sumAssured: 100_000)) { Count = 10_000 }]);
        OneYearLoss loss = book.OneYearLoss(new AdditiveModel().Fit(data), YieldCurve.Flat(0.02));
        Console.WriteLine(loss);  // the 99.5% capital, beside the Solvency II standard formula
    }
}
