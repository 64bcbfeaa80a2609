using Mortality;
using Mortality.Charts;

namespace Study;

/// <summary>What the data holds, what was left out, and what it shows before any model.</summary>
internal static class DataSection
{
    public const string Observed = "observed";

    /// <summary>Adds the section and returns the causes, largest first.</summary>
    public static string[] Add(Report report, Population population)
    {
        MortalityData data = population.Source;
        report.Begin("Data");
        report.Add(new Paragraph(Invariant(
            $"The data covers {data.Years}, with {data.Causes.Count} {(data.Causes.Count == 1 ? "cause" : "causes")} of death and the ages {data.Ages}.")));

        (int Year, LifeTable? Table)[] tables = [.. data.Years.Select(year => (year, population.ObservedTable(year)))];
        report.Add(new Heading("What was left out or assumed"));
        report.Add(new Bullets([.. LeftOut(population, [.. tables.Where(row => row.Table is null).Select(row => row.Year)]).DefaultIfEmpty("Nothing. Every cell is used as given.")]));
        report.LifeExpectancies.AddRange(
            tables.Where(row => row.Table is not null).SelectMany(row => population.Ages.Select(age => (row.Year, age, Observed, row.Table!.LifeExpectancy(age)))));

        (int latest, LifeTable? table) = tables.LastOrDefault(row => row.Table is not null, tables[^1]);
        if (table is not null)
        {
            string values = string.Join(" and ", population.Ages.Select(age => Invariant($"{table.LifeExpectancy(age):F2} years {Population.AgeName(age)}")));
            report.Findings.Add(Invariant($"Life expectancy in {latest} was {values}."));
        }

        report.Add(new Heading("Causes of death"));
        string[] ranking = AddLeadingCauses(report, population, latest, table);
        report.Step("Drawing the data", () =>
        {
            report.Add(new Figure(Chart.RatesByAge(population.Data.Rates, report.ChartOptions)));
            report.Add(new Figure(Chart.DeathDensity(population.Complete.Rates.PeriodTable(latest), report.ChartOptions with { Title = Invariant($"Deaths by age and cause, life table of {latest}") })));
        });
        report.Assumptions.Add("Life expectancies are period figures, with a constant force of mortality within each age group and in the open group.");
        return ranking;
    }

    private static IEnumerable<string> LeftOut(Population population, int[] yearsWithoutTable)
    {
        string?[] gaps =
        [
            population.Source.MissingCells is > 0 and int missing ? Invariant($"Missing cells: {missing:N0}. They are not taken as zeros, and have no weight in any fit.") : null,
            yearsWithoutTable.Length > 0 ? $"These years have too many gaps for an observed life expectancy: {string.Join(", ", yearsWithoutTable)}." : null,
        ];
        return [.. population.Source.Info.Notes.Select(note => note.ToString()), .. gaps.OfType<string>(), .. population.Changes];
    }

    private static string[] AddLeadingCauses(Report report, Population population, int year, LifeTable? table)
    {
        MortalityData data = population.Source;
        (string Cause, double Deaths)[] ranking = [.. data.Causes
            .Select(cause => (cause, data.Ages.Where(group => data.HasDeaths(group.Start, year, cause)).Sum(group => data.Deaths(group.Start, year, cause))))
            .OrderByDescending(line => line.Item2)];
        double total = ranking.Sum(line => line.Deaths);
        if (total == 0)
        {
            throw new ArgumentException(Invariant($"{data.Info.Name} has no deaths in {year}, its last year. Remove that year."));
        }

        report.Add(new Table(
            "leading-causes",
            Invariant($"Leading causes of death, {year}{(table is null ? " (known cells only)" : "")}"),
            [new("cause", "Cause"), new("deaths", "Deaths", Column.Count), new("share", "Share", Column.Percent), new("lifetime_probability", "Lifetime probability", Column.Percent)],
            [.. ranking.Select(line => new object?[] { line.Cause, line.Deaths, line.Deaths / total, table?.LifetimeProbability(line.Cause) })]));
        if (ranking.Length > 1)
        {
            report.Findings.Add($"The leading causes were {string.Join(", ", ranking.Take(3).Select(line => Invariant($"{line.Cause} with {line.Deaths / total:0%}")))} of deaths.");
        }

        return [.. ranking.Select(line => line.Cause)];
    }
}
