using Mortality.Exposure;

namespace Mortality.IO;

/// <summary>One row of a policy file: its life, and the cells by which a study can be split.</summary>
public sealed class PolicyRow
{
    private readonly RowHeader header;
    private readonly string[] cells;

    internal PolicyRow(RowHeader header, TableFile table, LifeRecord life)
    {
        (this.header, Line, Life) = (header, table.Line, life);
        cells = new string[table.Header.Count];
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = table.Text(i);
        }
    }

    /// <summary>The dates, cause and amount, with whatever was assumed to get them.</summary>
    public LifeRecord Life { get; }

    /// <summary>The line of the file or the row of the sheet, from 1.</summary>
    public long Line { get; }

    /// <summary>Whether the row names a sex.</summary>
    public bool HasSex => header.FindSex(cells) is not null;

    /// <summary>The sex, however the file spells it.</summary>
    /// <exception cref="MortalityFileException">The row names none.</exception>
    public Sex Sex => header.FindSex(cells) ?? throw header.NoSex(cells, Line);

    /// <summary>The trimmed text of any column. Its name is matched whatever its case, spacing and punctuation.</summary>
    public string this[string column] => cells[header.IndexOf(column)];

    /// <summary>The life.</summary>
    public override string ToString() => Life.ToString();
}
