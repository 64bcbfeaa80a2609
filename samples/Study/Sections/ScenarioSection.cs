using Mortality;
using Mortality.Charts;
using Mortality.CompetingRisks;
using Mortality.Models;

namespace Study;

/// <summary>One cause halved, the same kind of change under dependent causes, and the regulatory stresses.</summary>
internal static class ScenarioSection
{
    private const int SweepYears = 15;

    public static IReadOnlyList<Copula> Copulas { get; } = [Copula.Independence, Copula.Clayton(1), Copula.Clayton(4)];

    public static Scenario Halve(string cause) => Scenario.Multiply(cause, 0.5).Named(cause == MortalityData.AllCauses ? "all causes halved" : $"{cause} halved");

    public static void Add(Report report, Population population, Forecasts forecasts, string cause)
    {
        report.Begin("Scenarios");
        report.Add(new Heading("Halving one cause"));
        report.Step("Halving one cause", () => AddHalving(report, population, forecasts.Lead, Halve(cause)));
        if (population.Data.Causes.Count > 1)
        {
            report.Add(new Heading("If causes depend on each other"));
            string target = population.Data.Causes.FirstOrDefault(name => name.Equals("dementia", StringComparison.OrdinalIgnoreCase)) ?? cause;
            report.Step("Sweeping over the dependence between causes", () => AddSweep(report, population, forecasts, target));
        }

        report.Add(new Heading("Stress tests"));
        report.Step("Stress testing", () => AddStresses(report, population, forecasts.Fits.OfType<MultinomialLogitFit>().FirstOrDefault() ?? forecasts.Lead));
    }

    private static void AddHalving(Report report, Population population, IFittedModel fit, Scenario scenario)
    {
        MortalityRates central = fit.Forecast(Forecasts.Horizon), shocked = scenario.Apply(central);
        ModelSection.Record(report, population, scenario.Name, shocked);
        object?[][] rows = [.. from age in population.Ages
                               from year in new[] { central.Years.First, central.Years.Last }
                               let before = central.PeriodTable(year).LifeExpectancy(age)
                               let after = shocked.PeriodTable(year).LifeExpectancy(age)
                               select new object?[] { age, year, before, after, 12 * (after - before) }];
        report.Findings.Add(Invariant($"With {scenario.Name}, life expectancy {Population.AgeName(population.Ages[^1])} in {central.Years.Last} ")
            + Invariant($"would be {rows[^1][4]:F0} months longer{(central.Causes.Count > 1 ? ", if causes are independent" : "")}."));
        report.Add(new Paragraph($"The scenario is {scenario.Name} at every age, at once and for good, on the {fit.Name} forecast. No other rate changes."));
        report.Add(new Table(
            "halved-cause",
            $"Life expectancy with {scenario.Name}",
            [new("age", "Age", "0"), new("year", "Year", "0"), new("central", "Central", Column.Years), new("shocked", "Scenario", Column.Years), new("gain_months", "Gain, months", Column.Change)],
            rows));
        report.Add(new Figure(Chart.LifeExpectancy(
            population.Ages[^1], [(DataSection.Observed, population.Data.Rates), (fit.Name, central), (scenario.Name, shocked)], report.ChartOptions)));
    }

    private static void AddSweep(Report report, Population population, Forecasts forecasts, string cause)
    {
        MortalityData data = Population.Latest(population.From(55), SweepYears);
        int year = data.Years.Last + Forecasts.Horizon, first = Math.Max(55, data.Ages.Start);
        var model = new LiLuModel { NetModel = new LeeCarterModel { ExcludedYears = forecasts.ShockYears } };
        DependenceSweep sweep = model.Sweep(data, Scenario.DelayedOnset(cause), Copulas, [year], [first, Math.Max(75, first)]);
        DependenceSweepRow[] youngest = [.. sweep.Rows.Where(row => row.Age == first)];
        report.Findings.Add(Invariant($"If {cause} fell to a third over 15 years, the gain at {first} in {year} would be ")
            + Invariant($"{youngest[0].GainInMonths:F0} months with independent causes and {youngest[^1].GainInMonths:F0} with strongly dependent ones."));
        report.Add(new Paragraph($"People who are saved from one cause may be frail in other ways. Here the rate of {cause} falls to a third over 15 years, in the Li-Lu model "
            + $"fitted to {data.Years}. A Clayton theta of 1 or 4 is a rank correlation of 1/3 or 2/3 between the causes' lifetimes."));
        report.Add(new Table(
            "dependence",
            Invariant($"Life expectancy in {year}, by the dependence assumed"),
            [new("copula", "Dependence"), new("age", "Age", "0"), new("central", "Central", Column.Years), new("shocked", "Scenario", Column.Years), new("gain_months", "Gain, months", Column.Change)],
            [.. sweep.Rows.Select(row => new object?[] { row.Copula.ToString(), row.Age, row.Central, row.Shocked, row.GainInMonths })]));
        report.AddNotes("the Li-Lu fits", sweep.Notes);
        report.Assumptions.Add("The dependence between causes cannot be estimated from death counts. It is assumed, and shown over a range.");
    }

    private static void AddStresses(Report report, Population population, IFittedModel fit)
    {
        MortalityRates rates = fit.Forecast(years: 1);
        int year = rates.Years.First, age = Math.Max(40, population.Data.Ages.Start);
        double central = rates.PeriodTable(year).LifeExpectancy(age);
        (string Name, Scenario Scenario)[] stresses =
        [
            ("Mortality: death rates +15%", Scenario.SolvencyMortality),
            ("Mortality: odds of death +15%", Scenario.SolvencyMortalityOnOdds),
            ("Longevity: death rates -20%", Scenario.SolvencyLongevity),
            ("Longevity: odds of death -20%", Scenario.SolvencyLongevityOnOdds),
            ("Catastrophe: death probability +0.0015 at every age", Scenario.SolvencyCatastrophe),
        ];
        report.Add(new Paragraph(Invariant($"The Solvency II shocks on the {fit.Name} forecast for {year}, where life expectancy at {age} is {central:F2} years. ")
            + "The regulation shocks rates; shocks on the odds are shown for comparison. A period figure shows the catastrophe year as if it lasted for life."));
        report.Add(new Table(
            "stress-tests",
            Invariant($"Life expectancy at {age} under stress"),
            [new("stress", "Stress"), new("life_expectancy", "Life expectancy", Column.Years), new("change_months", "Change, months", Column.Change)],
            [.. from stress in stresses
                let stressed = stress.Scenario.Apply(rates).PeriodTable(year).LifeExpectancy(age)
                select new object?[] { stress.Name, stressed, 12 * (stressed - central) }]));
    }
}
