using Mortality;
using Mortality.Models;
using Mortality.Valuation;

namespace Snippets;

internal static class QuickStartSnippet
{
    [Snippet("quick-start")]
    public static void Run()
    {
        MortalityData data = new SimulatedPopulation().Generate(seed: 1).SelectAges(60, 100);  // or MortalityFile.Read
        var model = new EnsembleModel();
        MortalityRates future = model.Fit(data).Forecast(years: 60).CloseWithKannisto().SplitAges();
        Console.WriteLine($"Life expectancy at 65 in 2044: {future.PeriodTable(2044).LifeExpectancy(65):F1}");

        LifeContract pension = LifeContract.Annuity(12_000).Paid(PaymentFrequency.Monthly).Escalating(0.025);
        var book = new Portfolio([new Policy(age: 65, pension) { Count = 1000 }]);
        OneYearCapital capital = book.OneYearCapital(model, data, new ValuationBasis(future, YieldCurve.Flat(0.03)));
        Console.WriteLine($"Provisions {capital.Provisions:N0}, one-year capital {capital.Capital:N0}");
    }
}
