using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace Study;

/// <summary>results.xlsx: the findings, a list of the tables, and a sheet for each. No cell is a formula.</summary>
internal static class Workbook
{
    /// <summary>A sheet's limit, less its header. A longer table goes on in further sheets.</summary>
    private const int MostRows = 1_048_575;

    private const int LongestText = 32_767, WidestColumn = 100, RowsMeasured = 200;

    public static async Task Write(
        string path, Report report, IReadOnlyList<Table> tables, CancellationToken cancellationToken)
    {
        Table findings = new("findings", "", [new("finding", report.Subject), new("warnings", "Warnings")],
            [
                .. report.Findings.Select(
                    finding => new object?[] { finding.Text, string.Join('\n', finding.Warnings) }),
            ]);
        Table contents = new(
            "contents", "",
            [new("sheet", "Sheet"), new("content", "Content"), new("warnings", "Warnings", Column.Whole)],
            [.. tables.Select(table => new object?[] { table.Name, table.Caption, table.Warnings.Count })]);

        await using FileStream stream = File.Create(path);
        await using Spreadsheet book = await Spreadsheet.CreateNewAsync(stream, cancellationToken: cancellationToken);
        foreach (Table table in (Table[])[findings, contents, .. tables])
        {
            foreach ((int part, object?[][] rows) in table.Rows.Chunk(MostRows).DefaultIfEmpty([]).Index())
            {
                string name = part == 0 ? table.Name : Invariant($"{table.Name} {part + 1}");
                await AddSheet(book, table with { Name = name, Rows = rows }, cancellationToken);
            }
        }

        await book.FinishAsync(cancellationToken);
    }

    private static async Task AddSheet(Spreadsheet book, Table table, CancellationToken cancellationToken)
    {
        var options = new WorksheetOptions { FrozenRows = 1 };
        string[][] sample = [.. table.Shown.Take(RowsMeasured)];
        foreach ((int i, Column column) in table.Columns.Index())
        {
            options.Column(i + 1).Width =
                Math.Min(WidestColumn, 4 + sample.Select(row => row[i].Length).Append(column.Title.Length).Max());
        }

        await book.StartWorksheetAsync(table.Name, options, cancellationToken);
        StyleId bold = book.AddStyle(new() { Font = { Bold = true } });
        await book.AddRowAsync(
            table.Columns.Select(column => new StyledCell(column.Title, bold)).ToArray(), cancellationToken);

        StyleId[] styles = [.. table.Columns.Select(column => book.AddStyle(StyleOf(column)))];
        foreach (object?[] row in table.Rows)
        {
            cancellationToken.ThrowIfCancellationRequested();
            await book.AddRowAsync(row.Zip(styles, Cell).ToArray(), cancellationToken);
        }
    }

    /// <summary>Text has the text format, so that a policy number keeps its zeros even when it is edited.</summary>
    private static Style StyleOf(Column column) => new()
    {
        Format = NumberFormat.Custom(column.Format ?? "@"),
        Alignment = { WrapText = column.Format is null, Vertical = VerticalAlignment.Top },
    };

    private static StyledCell Cell(object? value, StyleId style) => value switch
    {
        int number => new(number, style),
        long number => new(number, style),
        double number when double.IsFinite(number) => new(number, style),
        null or double.NaN => new((string?)null, style),
        _ => new(Invariant($"{value}") is var text && text.Length > LongestText ? text[..LongestText] : text, style),
    };
}
