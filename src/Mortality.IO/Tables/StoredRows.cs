namespace Mortality.IO;

/// <summary>A row that was copied out of its file.</summary>
/// <param name="Cells">The cells, trimmed.</param>
/// <param name="Line">The line or row on which it starts, from 1.</param>
internal sealed record StoredRow(string[] Cells, long Line)
{
    /// <summary>What a workbook stored in each cell; null for text.</summary>
    public CellKind[]? Kinds { get; init; }

    /// <summary>The cells that are not empty.</summary>
    public string[] Filled => field ??= Array.FindAll(Cells, cell => cell != "");

    /// <summary>A cell; empty beyond the end of the row.</summary>
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public override string ToString() => string.Join(", ", Filled);
}

/// <summary>
/// A small sheet kept in memory, since the workbook library parses every sheet before it to reach it.
/// </summary>
internal sealed class StoredRows(InputFile file, IReadOnlyList<StoredRow> rows) : RowSource(file)
{
    private int next;

    public override void Dispose()
    {
    }

    protected override bool ReadRow()
    {
        if (next == rows.Count)
        {
            return false;
        }

        StoredRow row = rows[next++];
        Line = row.Line;
        for (int i = 0; i < row.Cells.Length; i++)
        {
            Append(row.Cells[i]);
            EndCell(row.Kinds![i]);
        }

        return true;
    }
}
