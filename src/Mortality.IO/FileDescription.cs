using Mortality.Numerics;

namespace Mortality.IO;

/// <summary>What a file of deaths, populations, rates or life tables holds, and how to read it.</summary>
public sealed class FileDescription
{
    internal FileDescription(string name, IEnumerable<TableDescription> tables, string? problem = null)
    {
        Name = name;
        Tables = ValueList.Of(tables);
        Problem = problem;
    }

    /// <summary>The file's name, without its folder.</summary>
    public string Name { get; }

    /// <summary>
    /// The table of a text file, or one for each sheet of a workbook and each file of a zip that has one.
    /// </summary>
    public IReadOnlyList<TableDescription> Tables { get; }

    /// <summary>Why no table was found; null if one was.</summary>
    public string? Problem { get; }

    /// <summary>
    /// Each table in a few lines. Sheets that cannot be read, or repeat the columns of another, are only named.
    /// </summary>
    public override string ToString()
    {
        var parts = new List<string>();
        TableDescription[] unread = Tables.Any(table => table.Problem is null)
            ? [.. Tables.Where(table => table.Problem is not null)]
            : [];
        foreach (var alike in Tables.Except(unread)
            .GroupBy(table => (table.Content, string.Join('\n', table.Columns.Select(column => column.Name)))))
        {
            string[] others = [.. alike.Skip(1).Select(table => table.Sheet ?? table.Entry ?? "")];
            parts.Add($"{Name}{alike.First()}"
                + (others.Length == 0 ? "" : $"\nWith the same columns: {Words.List(others)}"));
        }

        if (unread.Length > 0)
        {
            parts.Add($"Not readable: {Words.List(unread.Select(table => table.Sheet ?? table.Entry ?? ""))}");
        }

        return Problem ?? string.Join("\n\n", parts);
    }
}

/// <summary>One table of a file, as it reads with <see cref="Options"/>.</summary>
public sealed class TableDescription
{
    internal TableDescription(ReadOptions options) => Options = options;

    /// <summary>The file in a zip that holds the table; null if there is no choice.</summary>
    public string? Entry => Options.Entry;

    /// <summary>The sheet that holds the table; null in a text file.</summary>
    public string? Sheet => Options.Sheet;

    /// <summary>The line or row on which the header ends, from 1.</summary>
    public long HeaderLine { get; internal set; }

    /// <summary>The publisher whose layout was recognised; null for any other.</summary>
    public string? Provider { get; internal set; }

    /// <summary>The columns that are not empty, with what each is read as.</summary>
    public IReadOnlyList<ColumnDescription> Columns { get; internal set; } = [];

    /// <summary>What the numbers are, and so which call reads them; null if that is not known.</summary>
    public FileContent? Content { get; internal set; }

    /// <summary>Whether the table, or another sheet, gives the exposure.</summary>
    public bool HasExposure { get; internal set; }

    /// <summary>Every sex that the table names.</summary>
    public IReadOnlyList<Sex> Sexes { get; internal set; } = [];

    /// <summary>The years; null if the table has none or cannot be read.</summary>
    public YearRange? Years { get; internal set; }

    /// <summary>The age groups; null if the table cannot be read.</summary>
    public AgeGrid? Ages { get; internal set; }

    /// <summary>The causes as they are read, without totals and nested ones.</summary>
    public IReadOnlyList<string> Causes { get; internal set; } = [];

    /// <summary>The options that must be set, with the values that each can take.</summary>
    public IReadOnlyList<ReadChoice> Choices { get; internal set; } = [];

    /// <summary>
    /// The options that were given, with the first value of each choice. Change those to the ones that you want.
    /// </summary>
    /// <remarks>A choice with no values, such as the year of a table that has none, is left for you to set.</remarks>
    public ReadOptions Options { get; internal set; }

    /// <summary>What reading with <see cref="Options"/> leaves out or assumes.</summary>
    public IReadOnlyList<DataNote> Notes { get; internal set => field = ValueList.Of(value); } =
        ValueList.Of<DataNote>([]);

    /// <summary>Why the table cannot be read even so; null if it can.</summary>
    public string? Problem { get; internal set; }

    /// <summary>Where the table is, and then a line for each thing known.</summary>
    public override string ToString()
    {
        string call = Content switch
        {
            FileContent.Deaths => HasExposure
                ? "deaths and exposure, for Read"
                : "deaths, for Read with ReadOptions.ExposurePath",
            FileContent.Exposure => "exposure or population, for ReadOptions.ExposurePath",
            FileContent.Rates => "central rates, for ReadRates",
            null => "",
            _ => "life tables, for ReadLifeTables",
        };
        IEnumerable<string> columns = Columns.GroupBy(column => column.Meaning)
            .Select(same => $"{Words.List(same.Select(column => column.Name), most: 4)} as {same.Key}");
        (string Name, string? Text)[] lines =
        [
            ("Provider", Provider), ("Holds", call), ("Columns", string.Join("; ", columns)),
            ("Sexes", string.Join(", ", Sexes)),
            ("Years", Years?.ToString()), ("Ages", Ages?.ToString()), ("Causes", Words.List(Causes)),
            .. Choices.Select(choice => ("Choose", (string?)$"ReadOptions.{choice}")),
            .. Notes.Select(note => (note.Warning is null ? "Note" : "Warning", (string?)note.Text)),
            ("Problem", Problem),
        ];
        string place = (Entry is null ? "" : $", file {Words.Quote(Entry)}")
            + (Sheet is null ? "" : $", sheet {Words.Quote(Sheet)}");
        return Invariant($"{place}, header on line {HeaderLine}")
            + string.Concat(lines.Where(line => !string.IsNullOrEmpty(line.Text))
                .Select(line => $"\n{line.Name + ":",-10}{line.Text}"));
    }
}

/// <summary>A column of a table.</summary>
/// <param name="Name">
/// Its name as the options take it: the rows of its header joined, or "column 3" if it has none.
/// </param>
/// <param name="Meaning">What it is read as, such as "age", "deaths" or "not read".</param>
/// <param name="Examples">Its first few distinct cells.</param>
public sealed record ColumnDescription(string Name, string Meaning, IReadOnlyList<string> Examples)
{
    private const int ExamplesKept = 5;

    internal static IEnumerable<ColumnDescription> Of(
        IReadOnlyList<string> header, TableSchema[] schemas, RowSample sample) =>
        from column in Enumerable.Range(0, header.Count)
        where header[column] != "" || sample.Cells(column).Any()
        select new ColumnDescription(
            HeaderRow.NameOf(header, column),
            schemas.Select(schema => schema.MeaningOf(column)).FirstOrDefault(meaning => meaning is not null)
                ?? "not read",
            ValueList.Of(sample.Cells(column).Distinct().Take(ExamplesKept)));
}
