using Mortality;
using Mortality.Charts;

namespace Study;

/// <summary>What the data holds, what was left out, and what it shows before any model.</summary>
internal static class DataSection
{
    public const string Observed = "observed";

    /// <summary>Fills the section and returns the causes, largest first.</summary>
    public static string[] Add(Section section, Population population)
    {
        MortalityData data = population.Source;
        string causes = Invariant($"{data.Causes.Count} {(data.Causes.Count == 1 ? "cause" : "causes")}");
        section.Add(new Paragraph($"The data covers {data.Years}, with {causes} of death and the ages {data.Ages}."));

        (int Year, LifeTable? Table)[] tables = [.. data.Years.Select(year => (year, population.ObservedTable(year)))];
        section.Add(new Heading("What was left out or assumed"));
        int[] gaps = [.. tables.Where(row => row.Table is null).Select(row => row.Year)];
        section.Add(new Bullets(
            [.. LeftOut(population, gaps).DefaultIfEmpty("Nothing. Every cell is used as given.")]));
        section.LifeExpectancies.AddRange(
            tables.Where(row => row.Table is not null).SelectMany(
                row => population.Ages.Select(age => (row.Year, age, Observed, row.Table!.LifeExpectancy(age)))));

        (int latest, LifeTable? table) = tables.LastOrDefault(row => row.Table is not null, tables[^1]);
        if (table is not null)
        {
            string values = string.Join(
                " and ",
                population.Ages.Select(
                    age => Invariant($"{table.LifeExpectancy(age):F2} years {Population.AgeName(age)}")));
            section.Find(
                Invariant($"Life expectancy in {latest} was {values}."), table.WarningsBetween(population.Ages[0]));
        }

        section.Add(new Heading("Causes of death"));
        string[] ranking = AddLeadingCauses(section, population, latest, table);
        section.Assumptions.Add(
            "Life expectancies are period figures, "
            + "with a constant force of mortality within each age group and in the open group.");
        return ranking;
    }

    public static void AddCharts(Section section, Population population) => section.Step("Drawing the data", () =>
    {
        int latest = section.LifeExpectancies.Select(row => row.Year).LastOrDefault(population.Source.Years.Last);
        section.Add(new Figure(Chart.RatesByAge(population.Data.Rates, section.ChartOptions)));
        ChartOptions options =
            section.ChartOptions with { Title = Invariant($"Deaths by age and cause, life table of {latest}") };
        section.Add(new Figure(Chart.DeathDensity(population.Complete.Rates.PeriodTable(latest), options)));
    });

    private static IEnumerable<string> LeftOut(Population population, int[] yearsWithoutTable)
    {
        string?[] gaps =
        [
            population.Source.MissingCells is > 0 and int missing
                ? Invariant($"Missing cells: {missing:N0}. They are not taken as zeros, and have no weight in any fit.")
                : null,
            yearsWithoutTable.Length > 0
                ? "These years have too many gaps for an observed life expectancy: "
                    + $"{string.Join(", ", yearsWithoutTable)}."
                : null,
            population.Data.Years != population.Source.Years
                ? $"The models are fitted to {population.Data.Years}; earlier years are only described."
                : null,
        ];
        return [.. population.Complete.Info.Notes.Select(note => note.ToString()), .. gaps.OfType<string>()];
    }

    private static string[] AddLeadingCauses(Section section, Population population, int year, LifeTable? table)
    {
        MortalityData data = population.Source;
        (string Cause, double Deaths)[] ranking = [.. data.Causes
            .Select(
                cause => (cause, data.Ages.Where(group => data.HasDeaths(group.Start, year, cause))
                    .Sum(group => data.Deaths(group.Start, year, cause))))
            .OrderByDescending(line => line.Item2)];
        double total = ranking.Sum(line => line.Deaths);
        if (total == 0)
        {
            throw new ArgumentException(
                Invariant($"{data.Info.Name} has no deaths in {year}, its last year. ")
                + "Leave that year out with --years.");
        }

        section.Add(new Table(
            "leading-causes",
            Invariant($"Leading causes of death, {year}{(table is null ? " (known cells only)" : "")}"),
            [
                new("cause", "Cause"), new("deaths", "Deaths", Column.Count), new("share", "Share", Column.Percent),
                new("lifetime_probability", "Lifetime probability", Column.Percent),
            ],
            [
                .. ranking.Select(line => new object?[]
                {
                    line.Cause, line.Deaths, line.Deaths / total, table?.LifetimeProbability(line.Cause),
                }),
            ])
        {
            Placement = Placement.PageAndConsole,
            Warnings = Finding.Texts(table?.Warnings ?? data.SelectYears(year, year).Warnings),
        });
        if (ranking.Length > 1)
        {
            IEnumerable<string> leading =
                ranking.Take(3).Select(line => Invariant($"{line.Cause} with {line.Deaths / total:0%}"));
            section.Find(
                $"The leading causes were {string.Join(", ", leading)} of deaths.",
                data.SelectYears(year, year).Warnings);
        }

        return [.. ranking.Select(line => line.Cause)];
    }
}
