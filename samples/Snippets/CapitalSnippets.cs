using Mortality;
using Mortality.Charts;
using Mortality.Exposure;
using Mortality.Graduation;
using Mortality.Models;
using Mortality.Valuation;

namespace Snippets;

internal static class CapitalSnippets
{
    [Snippet("one-year-capital")]
    public static void Capital()
    {
        MortalityData data = new SimulatedPopulation().Generate(seed: 1).SelectAges(40, 100).SelectYears(2005, 2024);
        var book = new Portfolio(
        [
            new(age: 45, LifeContract.Term(20, 200_000).WithRider("external", 200_000)) { Count = 5000 },
            new(age: 70, LifeContract.Annuity(9000)) { Count = 20_000 },
        ]);
        var interest = YieldCurve.Flat(0.02);
        var options = new CapitalOptions { Paths = 1000, Seed = 1, Pandemic = new Pandemic() };
        OneYearCapital capital = book.OneYearCapital(new EnsembleModel(), data, interest, options);
        Console.WriteLine(capital);

        CapitalParts parts = capital.Parts(level: 0.995);
        Console.WriteLine(parts);
        File.WriteAllText("capital.svg", Chart.CapitalParts(parts));
        Console.WriteLine(capital.RunOff());

        AdditiveFit fit = new AdditiveModel().Fit(data);
        OneYearLoss loss = book.OneYearLoss(fit, interest);
        Console.WriteLine(loss);
        LossContributions shares = loss.Contributions(level: 0.995);
        Console.WriteLine(shares);
        Console.WriteLine(shares.ByPolicy[1]);   // the annuities
    }

    [Snippet("capital-on-experience")]
    public static void OnExperience()
    {
        MortalityData nation = new SimulatedPopulation().Generate(seed: 1).SelectAges(60, 100).SelectYears(2005, 2024);
        Experience experience = SimulatedPensioners();
        var book = new Portfolio([new(age: 70, LifeContract.Annuity(9000)) { Count = 5000 }]);

        var model = new LeeCarterModel { ByCause = false };
        ExperienceBasis insured = experience.ToBasis(nation, model.Fit(nation).Forecast(years: 60));
        var basis = new ValuationBasis(insured.Rates, YieldCurve.Flat(0.02));
        var options = new CapitalOptions { LevelUncertainty = insured.LevelUncertainty };
        Console.WriteLine(book.OneYearCapital(model, nation, basis, options).Parts());
    }

    [Snippet("capital-backtest")]
    public static void Backtest()
    {
        MortalityData data = new SimulatedPopulation().Generate(seed: 1).SelectAges(50, 100);
        BacktestBook[] books =
        [
            BacktestBook.OfPopulation("terms", LifeContract.Term(1), firstAge: 50, lastAge: 54),
            BacktestBook.OfPopulation("pensions", LifeContract.Annuity(), firstAge: 65, lastAge: 84),
        ];
        CapitalRecord record = new CapitalBacktest { FitYears = 20 }.OneYearLoss(books, new AdditiveModel(), data);
        Console.WriteLine(record);
        Console.WriteLine(record.Years[0]);
    }

    /// <summary>Five thousand lives aged 70 at the start of 2020, who die at a rate of 1.5% a year.</summary>
    private static Experience SimulatedPensioners()
    {
        var random = new Random(1);
        var start = new DateOnly(2020, 1, 1);
        var end = new DateOnly(2025, 1, 1);
        LifeRecord Life(int _)
        {
            DateOnly death = start.AddDays(1 + (int)Math.Min(1e4, -365 * Math.Log(1 - random.NextDouble()) / 0.015));
            return new(new DateOnly(1950, 1, 1), start, death < end ? death : null, death < end ? "all" : null);
        }

        return new ExposureStudy(start, end).Run(Enumerable.Range(0, 5000).Select(Life));
    }
}
