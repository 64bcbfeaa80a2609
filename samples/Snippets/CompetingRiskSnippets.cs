using Mortality;
using Mortality.CompetingRisks;
using Mortality.IO;
using Mortality.Models;

namespace Snippets;

internal static class CompetingRiskSnippets
{
    [Snippet("chiang")]
    public static void Chiang()
    {
        MortalityData data = new SimulatedPopulation().Generate(seed: 1);
        ChiangTable chiang = data.ChiangTable(2024);
        Console.WriteLine($"Crude {chiang.Crude(age: 80, "dementia")}");
        Console.WriteLine($"Net {chiang.Net(age: 80, "dementia")}");
        Console.WriteLine($"Partial crude {chiang.PartialCrude(age: 80, "dementia", removed: ["circulatory"])}");
    }

    [Snippet("arriaga")]
    public static void Arriaga()
    {
        MortalityRates rates = new SimulatedPopulation().Generate(seed: 1).Rates;
        Console.WriteLine(rates.PeriodTable(1990).DecomposeChangeTo(rates.PeriodTable(2024), age: 65));
    }

    [Snippet("copulas")]
    public static void Copulas()
    {
        LifeTable table = new SimulatedPopulation().Generate(seed: 1).SelectAges(55, 100).Rates.PeriodTable(2024);
        Console.WriteLine(table.WithoutCause("dementia", Copula.Clayton(theta: 1)).Survival(from: 55, to: 80));

        Copula[] copulas =
        [
            Copula.Independence,
            Copula.FromKendallsTau(CopulaFamily.Frank, tau: 1.0 / 3),
            Copula.Hierarchical(Copula.Clayton(0.5), (Copula.Clayton(3), ["circulatory", "dementia"])),
            Copula.Gaussian(correlation: 0.5),
            Copula.Custom("Joe", u => 1 - Math.Sqrt(1 - u.Aggregate(1.0, (all, x) => all * x * (2 - x)))),
        ];
        foreach (Copula copula in copulas)
        {
            Console.WriteLine($"{table.LifeExpectancyGain(55, "dementia", copula):F3} years under {copula}");
        }
    }

    [Snippet("net-table")]
    public static void CrudeAndNet()
    {
        MortalityRates rates = new SimulatedPopulation().Generate(seed: 1).Rates;
        NetTable net = rates.CohortTable(age: 65, year: 1985).ToNet(Copula.Gumbel(2));
        Console.WriteLine(net.Survival(from: 65, to: 90, "dementia"));
        Console.WriteLine(net.ToCrude().LifeExpectancy(65));
    }

    [Snippet("scenarios")]
    public static void Scenarios()
    {
        MortalityData data = new SimulatedPopulation().Generate(seed: 1).SelectAges(40, 100);
        MortalityRates future = new LeeCarterModel().Fit(data).Forecast(years: 60);
        Scenario scenario = Scenario.Multiply("neoplasms", 0.5).AtAges(60, 84).StartingIn(2030).PhasedInOver(10)
            .Then(Scenario.Add("respiratory", 0.002).Lasting(2));

        LifeTable period = scenario.Apply(future).PeriodTable(2040);
        LifeTable cohort = scenario.CohortTable(future, age: 65, year: 2025, Copula.Clayton(1));
        Console.WriteLine($"Life expectancy at 65 in 2040: {future.PeriodTable(2040).LifeExpectancy(65):F2}");
        Console.WriteLine($"Under the scenario: {period.LifeExpectancy(65):F2}");
        Console.WriteLine($"For those aged 65 in 2025, with dependent causes: {cohort.LifeExpectancy(65):F2}");
    }

    [Snippet("li-lu")]
    public static void LiLu()
    {
        MortalityData data = new SimulatedPopulation().Generate(seed: 1).SelectAges(55, 100);
        LiLuFit fit = new LiLuModel { Copula = Copula.Clayton(4) }.Fit(data);
        LifeTable central = fit.Forecast(years: 30).PeriodTable(2054);
        LifeTable cured = fit.Forecast(years: 30, Scenario.Cure("dementia")).PeriodTable(2054);
        Console.WriteLine($"Life expectancy at 55 in 2054: {central.LifeExpectancy(55):F2}");
        Console.WriteLine($"With dementia cured: {cured.LifeExpectancy(55):F2}");
    }

    [Snippet("dependence-sweep")]
    public static void Sweep()
    {
        string? folder = Environment.GetEnvironmentVariable("MORTALITY_DATA");
        MortalityData data = string.IsNullOrEmpty(folder)
            ? new SimulatedPopulation { Sex = Sex.Male, Years = new(2001, 2018) }.Generate(seed: 1)
            : MortalityFile.Read(Path.Combine(folder, "panels", "usa-6-causes.csv"), new ReadOptions { Sex = Sex.Male }).SelectYears(2001, 2018);
        Console.WriteLine(data.Info.IsSimulated ? "Simulated men, 2001-2018. Set MORTALITY_DATA for the US data." : "US men, 2001-2018, from usa-6-causes.csv.");

        DependenceSweep sweep = new LiLuModel().Sweep(
            data.SelectAges(55, 100),
            Scenario.DelayedOnset("dementia"),
            copulas: [Copula.Clayton(0), Copula.Clayton(1), Copula.Clayton(4)],
            years: [2018, 2040, 2060]);
        Console.WriteLine(sweep);
    }
}
