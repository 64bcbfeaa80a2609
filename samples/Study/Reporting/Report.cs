using Mortality;
using Mortality.Charts;

namespace Study;

/// <summary>What the study found, section by section.</summary>
internal sealed class Report(IReadOnlyList<DataInfo> populations, Action<string> progress)
{
    private readonly Lock announcing = new();

    public bool IsSimulated => populations[0].IsSimulated;

    public string Subject => populations[0].Name
        + (populations[0].Sex is null ? "" : ", " + string.Join(" and ", populations.Select(info => Name(info.Sex))))
        + (IsSimulated ? " (simulated data)" : "");

    public ChartOptions ChartOptions => new()
    {
        Width = 880,
        Caption = IsSimulated ? "Simulated data." : null,
        RewordWarning = text => Wording.Of(text),
    };

    public List<Section> Sections { get; } = [];

    public IEnumerable<Block> Blocks => Sections.SelectMany(section => section.Blocks);

    public IEnumerable<string> Assumptions => Sections.SelectMany(section => section.Assumptions).Distinct();

    public IEnumerable<Finding> Findings => Sections.SelectMany(section => section.Findings).Concat(
        Blocks.OfType<Omission>().Count() is > 0 and int omitted
            ? [new(Invariant($"Steps that this data did not allow: {omitted}. Each is marked, with its reason."), [])]
            : []);

    /// <summary>Adds an empty section at the end. It may be filled later, on any one thread.</summary>
    public Section Begin(string title, Population? population = null)
    {
        Sections.Add(new(title, populations.Count > 1 ? population?.Sex : null, this));
        return Sections[^1];
    }

    public void Announce(string step)
    {
        lock (announcing)
        {
            progress(step);
        }
    }

    /// <summary>
    /// Every table as it is stored. The two sexes' tables of one name become one, with a last column for the sex.
    /// </summary>
    public IReadOnlyList<Table> StoredTables()
    {
        (Table Table, Sex? Sex)[] tables =
        [
            .. Sections.Where(section => section.LifeExpectancies.Count > 0).DefaultIfEmpty(Sections[0])
                .Select(section => (LifeExpectancyTable(section), section.Sex)),
            .. Sections.SelectMany(section => section.Blocks.OfType<Table>().Select(table => (table, section.Sex))),
        ];
        Table[] joined = [.. tables.GroupBy(item => item.Table.Name).Select(Join)];
        Table[] all = [.. joined, .. WarningTable(joined)];

        // The columns of life-expectancy.csv are fixed, so it marks simulated data in the names of the forecasts.
        return
        [
            all[0],
            .. all.Skip(1).Select(table => IsSimulated ? WithColumn(table, new("data", "Data"), "simulated") : table),
        ];
    }

    private static string? Name(Sex? sex) => sex?.ToString().ToLowerInvariant();

    private static Table WithColumn(Table table, Column column, object? value) => table with
    {
        Columns = [.. table.Columns, column],
        Rows = [.. table.Rows.Select(row => (object?[])[.. row, value])],
    };

    private static Table Join(IEnumerable<(Table Table, Sex? Sex)> parts)
    {
        Table[] marked =
        [
            .. parts.Select(
                part => part.Sex is null ? part.Table : WithColumn(part.Table, new("sex", "Sex"), Name(part.Sex))),
        ];
        return marked[0] with
        {
            Caption = string.Join(" / ", marked.Select(table => table.Caption).Distinct()),
            Rows = [.. marked.SelectMany(table => table.Rows)],
            Warnings = [.. marked.SelectMany(table => table.Warnings).Distinct()],
        };
    }

    private static Table[] WarningTable(Table[] tables)
    {
        object?[][] rows =
            [.. tables.SelectMany(table => table.Warnings.Select(warning => new object?[] { table.Name, warning }))];
        return rows.Length == 0
            ? []
            : [new("warnings", "The warnings on each table", [new("table", "Table"), new("warning", "Warning")], rows)];
    }

    private Table LifeExpectancyTable(Section section)
    {
        string Basis(string name) => IsSimulated && name != DataSection.Observed ? name + " (simulated data)" : name;
        return new(
            "life-expectancy",
            "Period life expectancy, observed and forecast",
            [
                new("year", "Year", Column.Whole), new("age", "Age", Column.Whole), new("basis", "Basis"),
                new("life_expectancy", "Life expectancy", Column.Years),
            ],
            [
                .. section.LifeExpectancies.Select(
                    row => new object?[] { row.Year, row.Age, Basis(row.Basis), row.Value }),
            ])
        {
            Warnings = [.. section.Findings.SelectMany(finding => finding.Warnings)],
        };
    }
}
