using Mortality;
using Mortality.Charts;
using Mortality.CompetingRisks;
using Mortality.Exposure;
using Mortality.Graduation;
using Mortality.IO;
using Mortality.Models;
using Mortality.Validation;
using Mortality.Valuation;

namespace Snippets;

/// <summary>The steps of docs/tutorial.md, as the one program that a reader builds up.</summary>
internal static class TutorialSnippet
{
    [Snippet("tutorial")]
    public static void Run()
    {
        // 1. Two simulated files
        var population = new SimulatedPopulation { Sex = Sex.Female, Years = new(1995, 2024) };
        CsvFile.Write("deaths.csv", population.Generate(seed: 1).SelectAges(50, 100));

        MortalityRates truth = population.TrueRates(seed: 1).SplitAges();
        var random = new Random(1);
        List<string> rows = ["Policy,Sex,Date of birth,Start date,Product,Annual pension,Frequency,Status,Exit date"];
        for (int id = 1; id <= 10_000; id++)
        {
            DateOnly start = new DateOnly(2015, 1, 1).AddDays(random.Next(3000));
            DateOnly birth = start.AddDays(-random.Next(60 * 366, 85 * 365));
            string status = "Active,";
            for (DateOnly day = start.AddDays(7); day.Year < 2025 && status == "Active,"; day = day.AddDays(7))
            {
                int age = (int)((day.DayNumber - birth.DayNumber) / 365.25);
                bool dies = random.NextDouble() < 0.8 * truth.Rate(age, day.Year) * 7 / 365.25;
                status = dies ? $"Death,{day:O}" : status;
            }

            rows.Add($"{id},F,{birth:O},{start:O},Pension,{600 * random.Next(4, 40)},Monthly,{status}");
        }

        File.WriteAllLines("policies.csv", rows);
        Console.WriteLine(string.Join('\n', rows.Take(4)));

        // 2. Read the deaths
        MortalityData nation = MortalityFile.Read("deaths.csv");
        Console.WriteLine(nation);

        // 3. A life table
        LifeTable table = nation.Rates.PeriodTable(2024);
        Console.WriteLine(table);
        Console.WriteLine($"Chance at 50 of dying of cancer: {table.LifetimeProbability("neoplasms"):0.0%}");
        var simulated = new ChartOptions { Caption = "Simulated data." };
        File.WriteAllText("tutorial-deaths.svg", Chart.DeathDensity(table, simulated));

        // 4. Fit and forecast
        var model = new EnsembleModel();
        EnsembleFit fit = model.Fit(nation);
        MortalityRates forecast = fit.Forecast(years: 60);
        Console.WriteLine($"At 65, on the rates of 2044: {forecast.PeriodTable(2044).LifeExpectancy(65):F1} years");
        Console.WriteLine($"For a woman of 65 in 2025: {forecast.CohortTable(65, 2025).LifeExpectancy(65):F1} years");
        string fan = Chart.LifeExpectancyFan(fit, nation.Rates, age: 65, years: 20, seed: 1, simulated);
        File.WriteAllText("tutorial-forecast.svg", fan);

        // 5. Backtest
        BacktestResult backtest = new Backtest { Horizon = 10 }.Run(nation, [model, new LeeCarterModel()]);
        Console.WriteLine(backtest);

        // 6. What if
        Scenario cancer = Scenario.Multiply("neoplasms", 0.7).PhasedInOver(10);
        foreach (Copula copula in new[] { Copula.Independence, Copula.Clayton(theta: 2) })
        {
            LifeTable cohort = cancer.CohortTable(forecast, age: 65, year: 2025, copula);
            Console.WriteLine($"{cohort.LifeExpectancy(65):F1} years under {copula}");
        }

        // 7. Experience and a basis
        var study = new ExposureStudy(start: new(2015, 1, 1), end: new(2025, 1, 1));
        Experience experience = study.Run(PolicyFile.Read("policies.csv").Lives);
        GraduatedRates smooth = new WhittakerHenderson().Fit(experience);
        File.WriteAllText("tutorial-experience.svg", Chart.Graduation(smooth, simulated));

        ExperienceBasis insured = experience.ToBasis(
            nation.Rates.CloseWithKannisto().SplitAges(), forecast.CloseWithKannisto().SplitAges());
        Console.WriteLine($"Actual over expected deaths: {insured.Level}");
        var basis = new ValuationBasis(insured.Rates, YieldCurve.Flat(0.03));

        // 8. The book
        Portfolio book = PortfolioFile.Read("policies.csv", new() { ValuationDate = new(2025, 1, 1) });
        Console.WriteLine(book);
        Console.WriteLine(book.Policies[0]);

        // 9. Provisions and cash flows
        Console.WriteLine(book.Value(basis));
        Console.WriteLine($"If cancer falls: {book.Value(basis.Under(cancer)).Provisions:N0}");

        CashFlows flows = book.CashFlows(basis);
        Console.WriteLine($"Pensions to pay in 2025: {flows.NetAmount(2025):N0}");
        Console.WriteLine($"Duration: {flows.Net.Duration:F1} years");
        File.WriteAllText("tutorial-cash-flows.svg", Chart.CashFlows(flows, simulated));

        // 10. Capital
        var options = new CapitalOptions { Paths = 1000, Seed = 1, LevelUncertainty = insured.LevelUncertainty };
        OneYearCapital capital = book.OneYearCapital(model, nation, basis, options);
        Console.WriteLine(capital);
        File.WriteAllText("tutorial-capital.svg", Chart.CapitalParts(capital.Parts(), simulated));
    }
}
