using Mortality;
using Mortality.Models;
using Mortality.Valuation;

namespace Snippets;

/// <summary>The example in src/README.md, which a package site shows.</summary>
internal static class PackageSnippet
{
    [Snippet("package")]
    public static void Run()
    {
        // For your own deaths, use MortalityFile.Read("deaths.csv") from Mortality.IO.
        MortalityData data = new SimulatedPopulation().Generate(seed: 1).SelectAges(40, 100);
        MortalityRates future = new EnsembleModel().Fit(data).Forecast(years: 60).CloseWithKannisto().SplitAges();
        Console.WriteLine($"Life expectancy at 65 in 2044: {future.PeriodTable(2044).LifeExpectancy(65):F1}");

        LifeContract pension = LifeContract.Annuity(12_000).Paid(PaymentFrequency.Monthly).Escalating(0.025);
        ContractValue value = new ValuationBasis(future, YieldCurve.Flat(0.02)).Value(pension, age: 65);
        Console.WriteLine($"Value of the pension: {value.Benefits.Mean:N0}");
    }
}
