namespace Mortality.IO;

/// <summary>What a reader looks for in a file.</summary>
/// <param name="Score">How well a row would do as the header, such as the names recognised; 0 if it would not.</param>
/// <param name="Advice">
/// Ends the refusal when no row will do: the columns needed, and the option that maps others.
/// </param>
internal sealed record TableSearch(Func<IReadOnlyList<string>, int> Score, string Advice)
{
    /// <summary>
    /// Finds a header of any depth in the first rows, in place of taking the one row that scores best.
    /// </summary>
    public Func<IReadOnlyList<StoredRow>, bool, TableLocation?>? FindHeader { get; init; }

    /// <summary>Tells by its name a sheet that is searched even when the caller chose another.</summary>
    public Func<string, bool> IsCompanion { get; init; } = _ => false;
}

/// <summary>A row of the header whose first cell names it, as in "Geography, North, , South".</summary>
/// <param name="Name">The first cell.</param>
/// <param name="Labels">The label that stands over each column; empty if none does.</param>
internal sealed record HeaderTier(string Name, string[] Labels);

/// <summary>Where a table is: its delimiter or sheet, its header, and the rows above that.</summary>
internal sealed record TableLocation(string[] Header, long Line, string[][] Above, (bool HasRows, int Names) Score)
{
    /// <summary>Sets apart the rows of a header within the name of a column, the uppermost first.</summary>
    public const char TierBreak = '\u001F';

    public string Delimiters { get; init; } = "";

    public int SheetIndex { get; init; }

    public string? SheetName { get; init; }

    public bool IsHidden { get; init; }

    /// <summary>All the rows of a sheet that is small enough to keep.</summary>
    public IReadOnlyList<StoredRow>? Stored { get; init; }

    public IReadOnlyList<HeaderTier> Tiers { get; init; } = [];

    /// <summary>A row of units below the header.</summary>
    public StoredRow? Units { get; init; }

    /// <summary>The rows of the file, moved to the end of the header.</summary>
    public RowSource Open(InputFile file)
    {
        RowSource rows = Stored is not null ? new StoredRows(file, Stored)
            : file.IsWorkbook ? new SheetRows(file, SheetIndex)
            : new TextRows(file, Delimiters);
        while (rows.Line < (Units?.Line ?? Line) && rows.Next())
        {
        }

        return rows;
    }
}
