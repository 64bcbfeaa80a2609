using System.Net;
using Mortality;

namespace Study;

/// <summary>A table of results: all rows go to its CSV, and those that <paramref name="Shown"/> picks go to the page and the console.</summary>
internal sealed record Table(string Name, string[] Columns, object[][] Rows, Func<object[], bool>? Shown = null);

/// <summary>The results, as console text, one HTML page and CSV tables.</summary>
internal sealed class Report(DataInfo info)
{
    private readonly List<Table> tables = [];

    public string Chart { get; set; } = "";

    public List<string> Notes { get; } = [];

    private string Title => info.Name + (info.IsSimulated ? " (simulated data)" : "");

    public void Add(Table table) => tables.Add(table);

    public Dictionary<string, string> Files()
    {
        Dictionary<string, string> files = tables.ToDictionary(table => table.Name + ".csv", Csv);
        files["report.html"] = $"<!DOCTYPE html><meta charset=\"utf-8\"><title>Mortality study</title><h1>{WebUtility.HtmlEncode(Title)}</h1>{Chart}"
            + string.Concat(tables.Select(Html)) + string.Concat(Notes.Select(note => $"<p>{WebUtility.HtmlEncode(note)}</p>"));
        return files;
    }

    public override string ToString() =>
        string.Join("\n\n", tables.Select(table => string.Join('\n', Cells(table).Select(row => string.Concat(row.Select(cell => cell.PadRight(26)))))).Prepend(Title));

    private static IEnumerable<IEnumerable<string>> Cells(Table table) => table.Rows.Where(table.Shown ?? (_ => true))
        .Select(row => row.Select(cell => cell is double value ? Invariant($"{value:N2}") : Invariant($"{cell}"))).Prepend(table.Columns);

    private static string Html(Table table) => $"<h2>{table.Name}</h2><table>"
        + string.Concat(Cells(table).Select(row => $"<tr>{string.Concat(row.Select(cell => $"<td>{WebUtility.HtmlEncode(cell)}</td>"))}</tr>")) + "</table>";

    private static string Csv(Table table) => string.Concat(table.Rows.Prepend([.. table.Columns]).Select(row => string.Join(',', row.Select(Field)) + "\n"));

    private static string Field(object cell) => cell is string text && text.AsSpan().ContainsAny(",\"\r\n")
        ? "\"" + text.Replace("\"", "\"\"", StringComparison.Ordinal) + "\""
        : Invariant($"{cell}");
}
