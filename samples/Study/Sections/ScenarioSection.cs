using Mortality;
using Mortality.Charts;
using Mortality.CompetingRisks;
using Mortality.Models;

namespace Study;

/// <summary>
/// The user's scenarios, one cause halved, the same kind of change under dependent causes, and the regulatory stresses.
/// </summary>
internal static class ScenarioSection
{
    private const int SweepYears = 15, YoungestHarmlessOpenAge = 95;

    private static readonly Column Age = new("age", "Age", Column.Whole), Year = new("year", "Year", Column.Whole);

    private static readonly Column[] Gains =
        [
            new("central", "Central", Column.Years), new("shocked", "Scenario", Column.Years),
            new("gain_months", "Gain, months", Column.Change),
        ];

    public static IReadOnlyList<Copula> Copulas { get; } = [Copula.Independence, Copula.Clayton(1), Copula.Clayton(4)];

    public static Scenario Halve(string cause) =>
        Scenario.Multiply(cause, 0.5).Named(cause == MortalityData.AllCauses ? "all causes halved" : $"{cause} halved");

    public static void Add(
        Section section, StudyInputs inputs, Population population, Forecasts forecasts, string cause)
    {
        foreach (Scenario scenario in inputs.ScenariosOf(population))
        {
            section.Add(new Heading($"If {scenario.Name}"));
            section.Step(
                $"Applying \"{scenario.Name}\"",
                () => AddOwn(section, population, forecasts.Lead, scenario, inputs.Options.Copula));
        }

        section.Add(new Heading("Halving one cause"));
        section.Step("Halving one cause", () => AddHalving(section, population, forecasts.Lead, Halve(cause)));
        if (population.Data.Causes.Count > 1)
        {
            section.Add(new Heading("If causes depend on each other"));
            string target = population.Data.Causes.FirstOrDefault(
                name => name.Equals("dementia", StringComparison.OrdinalIgnoreCase)) ?? cause;
            section.Step(
                "Sweeping over the dependence between causes", () => AddSweep(section, population, forecasts, target));
        }

        section.Add(new Heading("Stress tests"));
        IFittedModel stressed = forecasts.Fits.OfType<MultinomialLogitFit>().FirstOrDefault() ?? forecasts.Lead;
        section.Step("Stress testing", () => AddStresses(section, population, stressed));
    }

    private static object?[] Gain(MortalityRates central, MortalityRates shocked, int age, int year)
    {
        double before = central.LifeExpectancy(age, year), after = shocked.LifeExpectancy(age, year);
        return [age, year, before, after, 12 * (after - before)];
    }

    private static IEnumerable<object?[]> GainRows(
        Population population, MortalityRates central, MortalityRates shocked) =>
        from age in population.Ages
        from year in new[] { central.Years.First, central.Years.Last }
        select Gain(central, shocked, age, year);

    private static void AddOwn(
        Section section, Population population, IFittedModel fit, Scenario scenario, Copula copula)
    {
        // Single ages let the scenario name any ages. The central figures are on the same, so the gain is the
        // scenario's alone.
        var notes = new List<string>();
        MortalityRates central = Basis.SingleAges(fit.Forecast(Forecasts.Horizon), notes);
        MortalityRates shocked = scenario.Apply(central, copula);
        if (section.LifeExpectancies.Count == 0)
        {
            ModelSection.Record(section, population, $"{fit.Name} on single ages", central);
        }

        ModelSection.Record(section, population, scenario.Name, shocked);
        int age = population.Ages[^1], year = central.Years.Last;
        double months = 12 * (shocked.LifeExpectancy(age, year) - central.LifeExpectancy(age, year));
        section.Find(
            Invariant($"If {scenario.Name}, ")
            + Invariant($"life expectancy {Population.AgeName(age)} in {year} is {Math.Abs(months):F1} months ")
            + $"{(months < 0 ? "shorter" : "longer")}{(central.Causes.Count > 1 ? $", under {copula}" : "")}.",
            shocked.PeriodTable(year).WarningsBetween(age));
        section.Add(new Paragraph(
            $"The scenario acts on the {fit.Name} forecast, split into single ages, under {copula}. "
            + Invariant($"It begins in {central.Years.First} unless it names a year.")));
        section.Add(new Table(
            "scenarios",
            "Life expectancy under the scenario",
            [new("scenario", "Change"), Age, Year, .. Gains],
            [.. GainRows(population, central, shocked).Select(row => (object?[])[scenario.Name, .. row])])
        {
            Warnings = Finding.Texts(shocked.Warnings),
        });
        section.Add(
            new Figure(
                Chart.LifeExpectancy(
                    age, [(fit.Name, central), (scenario.Name, shocked)], section.ChartOptions with { Height = 320 })));
        section.AddNotes("the scenario", notes);
    }

    private static void AddHalving(Section section, Population population, IFittedModel fit, Scenario scenario)
    {
        var notes = new List<string>();
        MortalityRates central = Basis.Closed(fit.Forecast(Forecasts.Horizon), notes);
        MortalityRates shocked = scenario.Apply(central);
        ModelSection.Record(section, population, scenario.Name, shocked);
        object?[][] rows = [.. GainRows(population, central, shocked)];
        int age = population.Ages[^1], year = central.Years.Last;
        section.Find(
            Invariant($"With {scenario.Name}, life expectancy {Population.AgeName(age)} in {year} would be ")
            + Invariant($"{rows[^1][4]:F0} months longer")
            + (central.Causes.Count > 1 ? ", if causes are independent." : "."),
            shocked.PeriodTable(year).WarningsBetween(age));
        section.Add(new Paragraph(
            $"The scenario is {scenario.Name} at every age, at once and for good, on the {fit.Name} forecast. "
            + "No other rate changes."));
        section.Add(new Table("halved-cause", $"Life expectancy with {scenario.Name}", [Age, Year, .. Gains], rows)
        {
            Warnings = Finding.Texts(shocked.Warnings),
        });
        section.Add(new Figure(Chart.LifeExpectancy(
            age, [(DataSection.Observed, population.Data.Rates), (fit.Name, central), (scenario.Name, shocked)],
            section.ChartOptions)));
        section.AddNotes("the halving", notes);
    }

    private static void AddSweep(Section section, Population population, Forecasts forecasts, string cause)
    {
        MortalityData data = Population.Latest(population.From(55), SweepYears);
        int year = data.Years.Last + Forecasts.Horizon, first = Math.Max(55, data.Ages.Start);
        var model = new LiLuModel { NetModel = new LeeCarterModel { ExcludedYears = forecasts.ExcludedYears } };
        DependenceSweep sweep =
            model.Sweep(data, Scenario.DelayedOnset(cause), Copulas, [year], [first, Math.Max(75, first)]);
        DependenceSweepRow[] youngest = [.. sweep.Rows.Where(row => row.Age == first)];
        MortalityWarning[] warnings = [.. OfOpenGroup(data.Ages[^1]), .. sweep.Warnings];
        section.Find(
            Invariant($"If {cause} fell to a third over 15 years, ")
            + Invariant($"the gain at {first} in {year} would be {youngest[0].GainInMonths:F0} months ")
            + Invariant($"with independent causes and {youngest[^1].GainInMonths:F0} with strongly dependent ones."),
            warnings);
        section.Add(new Paragraph("People who are saved from one cause may be frail in other ways. "
            + $"Here the rate of {cause} falls to a third over 15 years, in the Li-Lu model fitted to {data.Years}. "
            + "A Clayton theta of 1 or 4 is a rank correlation of 1/3 or 2/3 between the causes' lifetimes."));
        section.Add(new Table(
            "dependence",
            Invariant($"Life expectancy in {year}, by the dependence assumed"),
            [new("copula", "Dependence"), Age, .. Gains],
            [
                .. sweep.Rows.Select(
                    row =>
                        new object?[] { row.Copula.ToString(), row.Age, row.Central, row.Shocked, row.GainInMonths }),
            ])
        {
            Warnings = Finding.Texts(warnings),
        });
        section.AddNotes("the Li-Lu fits", sweep.Notes);
        section.Assumptions.Add(
            "The dependence between causes cannot be estimated from death counts. It is assumed, "
            + "and shown over a range.");
    }

    /// <summary>The sweep fits death counts, so it cannot close the open group as the other scenarios do.</summary>
    private static MortalityWarning[] OfOpenGroup(AgeGroup last) => last.Start < YoungestHarmlessOpenAge
        ? [new($"This model has one rate for all the ages {last}, which overstates the gains.")]
        : [];

    private static void AddStresses(Section section, Population population, IFittedModel fit)
    {
        MortalityRates rates = Basis.Closed(fit.Forecast(years: 1), []);
        int year = rates.Years.First, age = Math.Max(40, population.Data.Ages.Start);
        double central = rates.LifeExpectancy(age, year);
        (string Name, Scenario Scenario)[] stresses =
        [
            ("Mortality: death probabilities +15%", Scenario.SolvencyMortality),
            ("Mortality: odds of death +15%", Scenario.SolvencyMortalityOnOdds),
            ("Longevity: death probabilities -20%", Scenario.SolvencyLongevity),
            ("Longevity: odds of death -20%", Scenario.SolvencyLongevityOnOdds),
            ("Catastrophe: death probability +0.0015 at every age", Scenario.SolvencyCatastrophe),
        ];
        section.Add(new Paragraph(
            Invariant($"The Solvency II shocks on the {fit.Name} forecast for {year}, ")
            + Invariant($"where life expectancy at {age} is {central:F2} years. ")
            + "The regulation shocks one-year probabilities; shocks on the odds are shown for comparison. "
            + "A period figure shows the catastrophe year as if it lasted for life."));
        section.Add(new Table(
            "stress-tests",
            Invariant($"Life expectancy at {age} under stress"),
            [
                new("stress", "Stress"), new("life_expectancy", "Life expectancy", Column.Years),
                new("change_months", "Change, months", Column.Change),
            ],
            [.. from stress in stresses
                let stressed = stress.Scenario.Apply(rates).LifeExpectancy(age, year)
                select new object?[] { stress.Name, stressed, 12 * (stressed - central) }])
        {
            Warnings = Finding.Texts(rates.PeriodTable(year).WarningsBetween(age)),
        });
    }
}
