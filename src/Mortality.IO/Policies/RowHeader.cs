using System.Collections.Concurrent;

namespace Mortality.IO;

/// <summary>Finds cells by column name in rows that have been copied out of their file.</summary>
internal sealed class RowHeader(TableFile table, int? sexColumn)
{
    private readonly string fileName = table.Name;
    private readonly IReadOnlyList<string> names = table.Header;
    private readonly ConcurrentDictionary<string, int> found = new();

    /// <summary>The column of that name, whatever its case, spacing and punctuation.</summary>
    public int IndexOf(string column)
    {
        ArgumentNullException.ThrowIfNull(column);
        return found.GetOrAdd(column, static (name, header) => header.Search(name), this);
    }

    public Sex? FindSex(string[] cells) =>
        sexColumn is int column ? Labels.ParseSex(cells[column], names[column]) : null;

    public MortalityFileException NoSex(string[] cells, long line) => sexColumn is int column
        ? new(fileName, line, column + 1, cells[column], $"{Words.Quote(names[column])} is {Words.Quote(cells[column])}, which is not "
            + "female, male, F, M, 1 (male) or 2 (female). Check HasSex first, or use the column's text.")
        : new(fileName, null, null, null, $"no column gives the sex. The columns are {Words.List(names)}. Name it in PolicyColumns.Sex.");

    private int Search(string column) => Enumerable.Range(0, names.Count).Where(i => names[i] != "" && Words.Key(names[i]) == Words.Key(column)).ToArray() switch
    {
        [int only] => only,
        [] => throw new ArgumentException($"No column {Words.Quote(column)}. {fileName} has: {Words.List(names)}.", nameof(column)),
        _ => throw new ArgumentException($"{fileName} has several columns named {Words.Quote(column)}. Rename all but one.", nameof(column)),
    };
}
