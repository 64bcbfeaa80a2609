using System.Text;

namespace Mortality.Numerics;

/// <summary>The aligned plain-text table behind every <c>ToString</c>: first column to the left, the others to the right.</summary>
internal sealed class TextTable(string title, params string[] header)
{
    private readonly List<string[]> rows = [header];

    /// <summary>Adds a row. Numbers are formatted in the invariant culture, doubles to six significant digits.</summary>
    public TextTable Add(params object?[] cells)
    {
        rows.Add([.. cells.Select(cell => cell is double value ? Invariant($"{value:G6}") : Invariant($"{cell}"))]);
        return this;
    }

    /// <summary>The table, with <paramref name="notes"/> below it, one to a line.</summary>
    public string ToString(IEnumerable<string> notes) => string.Join('\n', notes.Prepend(ToString()));

    public override string ToString()
    {
        int[] widths = [.. Enumerable.Range(0, rows.Max(row => row.Length))
            .Select(column => rows.Max(row => column < row.Length ? row[column].Length : 0))];
        var text = new StringBuilder(title);
        foreach (string[] row in rows.Where(row => row.Length > 0))
        {
            IEnumerable<string> cells = row.Select((cell, i) => i == 0 ? cell.PadRight(widths[i]) : cell.PadLeft(widths[i]));
            text.Append('\n').Append(string.Join("  ", cells).TrimEnd());
        }

        return text.ToString();
    }
}
