using Mortality;
using Mortality.Charts;
using Mortality.Exposure;
using Mortality.Graduation;
using Mortality.IO;
using Mortality.Models;
using Mortality.Valuation;

namespace Snippets;

internal static class GraduationSnippets
{
    [Snippet("graduation")]
    public static void Graduate()
    {
        MortalityData data = new SimulatedPopulation { Ages = AgeGrid.SingleYears(30, 95, open: false), Births = 400 }
            .Generate(seed: 1).SelectYears(2017, 2024);
        GraduatedRates smooth = new WhittakerHenderson().Fit(data);
        Console.WriteLine(smooth.Estimate(age: 70));
        Console.WriteLine(smooth.Tests());
        File.WriteAllText("graduation.svg", Chart.Graduation(smooth, new ChartOptions { Caption = "Simulated data." }));

        UltimateTable table = smooth.ForAges(30, 110).ToTable("Own experience").Close();
        CsvFile.Write("own.csv", table);
        StandardTableFile.Write("own.xml", table);
        Console.WriteLine(StandardTableFile.ReadUltimate("own.xml").DeathProbability(70));

        GraduatedRates makeham = MortalityLaw.Makeham.Fit(data);
        Console.WriteLine(makeham.Parameters);
        Console.WriteLine(makeham.Tests().ChiSquare);
    }

    [Snippet("improvements")]
    public static void Improvements()
    {
        MortalityData nation = new SimulatedPopulation { Ages = AgeGrid.SingleYears(50, 99, open: false) }.Generate(
            seed: 1);
        GraduatedSurface surface = new WhittakerHenderson().FitSurface(nation);
        Console.WriteLine(surface.Smoothing);
        Console.WriteLine(surface.Extend(lastAge: 105).Estimate(age: 105, year: 2024));

        ImprovementScale scale = new ConvergingImprovements(longTermRate: 0.015)
        {
            Period = 20,
            Taper = (85, 110),
        }.From(surface);
        MortalityRates rates = surface.InYear(2024).ToTable().ToRates(new YearRange(2025, 2060), scale, baseYear: 2024);
        Console.WriteLine(rates.Rate(age: 70, year: 2050));
    }

    [Snippet("experience-basis")]
    public static void Basis()
    {
        WriteSimulatedFiles();

        PolicyFile history = PolicyFile.Read("history.csv");
        Experience experience = new ExposureStudy(new(2017, 1, 1), new(2025, 1, 1)).Run(history.Lives);

        MortalityData nation = MortalityFile.Read("nation.csv");
        MortalityRates forecast = new LeeCarterModel().Fit(nation).Forecast(years: 70);
        ExperienceBasis insured = experience.ToBasis(nation, forecast);
        Console.WriteLine($"Level {insured.Level}");

        Portfolio book = PortfolioFile.Read("book.csv", new PortfolioReadOptions { ValuationDate = new(2025, 1, 1) });
        var basis = new ValuationBasis(insured.Rates, YieldCurve.Flat(0.02));
        Scenario cancer = Scenario.Multiply("neoplasms", 0.7).PhasedInOver(10);
        Console.WriteLine($"Provisions {book.Value(basis).Provisions:F0}");
        Console.WriteLine($"If cancer falls by 30% {book.Value(basis.Under(cancer)).Provisions:F0}");

        UltimateTable table = new WhittakerHenderson().Fit(experience).ForAges(55, 110).ToTable().Close();
        LeeCarterFit fit = new LeeCarterModel().Fit(nation);
        MortalityRates byCause = table.SplitByCause(
            fit.FittedRates.FollowedBy(fit.Forecast(years: 70)),
            baseYear: 2021);
        Console.WriteLine(byCause.Rate(age: 70, year: 2030, "neoplasms"));

        Position position = new Positioning { Method = PositioningMethod.Brass, Credibility = new() }.Fit(
            experience,
            nation.Rates);
        Console.WriteLine(position);
        Console.WriteLine(position.Graduated.Tests());
    }

    [Snippet("credibility")]
    public static void Credibility()
    {
        Console.WriteLine(new LimitedFluctuation().Fit(deaths: 120, expected: 150));

        GroupCredibility<string> schemes = new BuhlmannStraub().Fit(
        [
            ("miners", 61, 44.0), ("miners", 55, 45.5), ("miners", 66, 46.0),
            ("teachers", 70, 98.0), ("teachers", 84, 101.0), ("teachers", 72, 103.5),
            ("clergy", 4, 7.5), ("clergy", 9, 7.5), ("clergy", 3, 8.0),
        ]);
        Console.WriteLine(schemes);
    }

    [Snippet("policy-years")]
    public static void PolicyYears()
    {
        WriteSimulatedFiles();
        var ultimate = new UltimateTable(
            "Invented",
            firstAge: 50,
            Enumerable.Range(0, 60).Select(i => Math.Min(1, 0.002 * Math.Pow(1.1, i))));
        var select = new SelectTable(
            "Invented",
            50,
            90,
            selectPeriod: 2,
            (age, year) => 0.9 * ultimate.DeathProbability(age + year - 1),
            ultimate);

        PolicyFile policies = PolicyFile.Read("history.csv");
        var study = new ExposureStudy(new(2017, 1, 1), new(2025, 1, 1));
        IReadOnlyDictionary<int, Experience> byPolicyYear = study.RunByPolicyYear(policies.Lives);
        Console.WriteLine(byPolicyYear[1].CentralExposure(age: 65));
        Console.WriteLine(
            study.Compare(
                policies,
                life: row => row.Life,
                standard: row => select,
                key: (row, cell) => (row.Sex, Math.Min(cell.PolicyYear, 3))));
    }

    /// <summary>
    /// A simulated nation, the history of 20,000 women who die at 80% of its rates, and a small book.
    /// </summary>
    private static void WriteSimulatedFiles()
    {
        var population = new SimulatedPopulation
        {
            Ages = AgeGrid.SingleYears(50, 105, open: true),
            Years = new(2000, 2024),
        };
        CsvFile.Write("nation.csv", population.Generate(seed: 1));
        MortalityRates truth = population.TrueRates(seed: 1);
        var random = new Random(1);
        string Life(int id)
        {
            DateOnly issue = new DateOnly(2012, 1, 1).AddDays(random.Next(4000));
            DateOnly birth = issue.AddDays(-random.Next(55 * 366, 85 * 365));
            string policy = Invariant($"{id},F,{birth:O},{issue:O},{1000 * random.Next(1, 30)}");
            for (DateOnly month = issue; month.Year < 2025; month = month.AddMonths(1))
            {
                int age = (int)((month.DayNumber + 15 - birth.DayNumber) / 365.25);
                if (random.NextDouble() < 1 - Math.Exp(-0.8 * truth.Rate(age, month.Year) / 12))
                {
                    return Invariant($"{policy},{month.AddDays(random.Next(28)):O},Death");
                }
            }

            return $"{policy},,Active";
        }

        File.WriteAllLines(
            "history.csv",
            [
                "Policy,Sex,Date of birth,Issue date,Amount,Exit date,Status",
                .. Enumerable.Range(1, 20_000).Select(Life),
            ]);
        File.WriteAllText("book.csv", """
            Policy,Sex,Date of birth,Issue date,Product,Amount
            1,F,1958-01-01,2020-01-01,Annuity,12000
            2,F,1949-01-01,2014-01-01,Annuity,8400
            """);
    }
}
