namespace Mortality.IO;

/// <summary>What a reader looks for in a file.</summary>
/// <param name="Score">How well a row would do as the header, such as the number of names recognised; 0 if it would not.</param>
/// <param name="Advice">The sentence that ends the refusal when no row will do: the columns needed, and the option that maps others.</param>
internal sealed record TableSearch(Func<IReadOnlyList<string>, int> Score, string Advice)
{
    /// <summary>Ranks sheets by name when several hold a table. Only a sheet that outranks all others is taken unasked.</summary>
    public Func<string, int> RankSheet { get; init; } = _ => 0;

    /// <summary>Whether the header may take two rows, as with Males and Females each spanning Deaths and Population.</summary>
    public bool TwoRows { get; init; }
}

/// <summary>Where a table is: its delimiter or sheet, its header, and the rows above that.</summary>
internal sealed record TableLocation(string[] Header, long Line, string[][] Above, (bool HasRows, int Names) Score)
{
    public string Delimiters { get; init; } = "";

    public int SheetIndex { get; init; }

    public string? SheetName { get; init; }

    /// <summary>The names of all the sheets that hold a table.</summary>
    public string[] Sheets { get; init; } = [];

    public RowSource Open(InputFile file)
    {
        RowSource rows = file.IsWorkbook ? new SheetRows(file, SheetIndex) : new TextRows(file, Delimiters);
        while (rows.Line < Line && rows.Next())
        {
        }

        return rows;
    }
}

/// <summary>Finds the header by trying each delimiter, or each sheet, on the first rows.</summary>
internal sealed class TableLocator(InputFile file, TableReadOptions options, TableSearch search)
{
    private const int RowsSearched = 100;

    /// <summary>So many rows of numbers in a run below a header end the search.</summary>
    private const int RowsOfProof = 10;

    /// <summary>Eurostat's bulk files put commas between the keys and tabs between the years.</summary>
    private const string Eurostat = ",\t";

    private string[] widest = [];
    private MortalityFileException? failure;

    public TableLocation Find() => file.IsMarkup
        ? throw file.Error("this is XML or a web page. Read an XTbML table with StandardTableFile; if a download gave a web page, get the file again.")
        : (file.IsWorkbook ? FindSheet() : FindDelimiter()) ?? throw failure ?? file.Error(
            widest is [] ? "the file is empty." : $"no header was recognised. The likeliest row has: {Words.List(widest)}. {search.Advice}");

    private TableLocation? FindDelimiter()
    {
        TableLocation? best = null;
        string[] candidates = options.Delimiter switch
        {
            null => ["\t", ";", ",", "|", Eurostat, TextRows.Spaces],
            ' ' => [TextRows.Spaces],
            char given => [given.ToString()],
        };
        foreach (string delimiters in candidates)
        {
            if (delimiters == TextRows.Spaces && best is { Score.HasRows: true })
            {
                break;
            }

            using var rows = new TextRows(file, delimiters);
            if (Search(rows, spaced: delimiters == TextRows.Spaces) is TableLocation found
                && (delimiters != Eurostat || found.Header.Any(name => name.Contains('\\', StringComparison.Ordinal)))
                && (best is null || found.Score.CompareTo(best.Score) > 0))
            {
                best = found with { Delimiters = delimiters };
            }
        }

        return best;
    }

    private TableLocation? FindSheet()
    {
        var names = new List<string>();
        var tables = new List<(TableLocation Place, (bool, bool, int) Rank)>();
        using var rows = new SheetRows(file, 0);
        do
        {
            names.Add(rows.SheetName);
            if ((options.Sheet is null || IsChosen(rows.SheetName)) && Search(rows, spaced: false) is TableLocation found)
            {
                tables.Add(
                    (
                        found with { SheetIndex = names.Count - 1, SheetName = rows.SheetName },
                        (found.Score.HasRows, !rows.IsHidden, search.RankSheet(rows.SheetName))));
            }
        }
        while (rows.NextSheet());

        if (options.Sheet is not null && !names.Exists(IsChosen))
        {
            throw file.Error($"there is no sheet \"{options.Sheet}\". The sheets are: {Words.List(names)}.");
        }

        TableLocation[] best = [.. tables.Where(table => table.Rank == tables.Max(other => other.Rank)).Select(table => table.Place)];
        return best.Length <= 1
            ? best.Select(place => place with { Sheets = [.. tables.Select(table => table.Place.SheetName!)] }).FirstOrDefault()
            : throw file.Error(
                $"several sheets hold a table: {Words.List(best.Select(place => place.SheetName!))}. Choose one with {options.GetType().Name}.Sheet.");
    }

    private bool IsChosen(string sheet) => sheet.Trim().Equals(options.Sheet?.Trim(), StringComparison.OrdinalIgnoreCase);

    private TableLocation? Search(RowSource source, bool spaced)
    {
        var rows = new List<(string[] Cells, long Line, int Filled, bool Quoted)>();
        try
        {
            while (rows.Count < RowsSearched && source.Next())
            {
                rows.Add((source.ToArray(), source.Line, source.Filled, source is TextRows { StartsQuoted: true }));
            }
        }
        catch (MortalityFileException error)
        {
            // With the wrong delimiter a quote can seem unclosed. With the right one, reading meets the fault again.
            failure ??= error;
        }

        TableLocation? best = null;
        for (int i = 0, numeric = 0; i < rows.Count && numeric < RowsOfProof; i++)
        {
            (string[] cells, long line, int filled, bool quoted) = rows[i];
            if (quoted && OmitsRowNames(cells, [.. rows.Skip(i + 1).Take(RowsOfProof).Select(row => row.Quoted ? row.Cells : [])]))
            {
                (cells, filled) = (["", .. cells], filled + 1);
            }

            numeric = best is { Score.HasRows: true } && cells.Any(cell => NumberText.Parse(cell, '.') is not null) ? numeric + 1 : 0;
            widest = filled > widest.Length && (!spaced || widest.Length < 2) ? [.. cells.Where(cell => cell != "")] : widest;
            int names = filled < 2 ? 0 : search.Score(cells), top = i;
            if (search.TwoRows && i > 0 && Join(rows[i - 1].Cells, cells) is string[] joined && search.Score(joined) is int more && more > names)
            {
                (cells, names, top) = (joined, more, i - 1);
            }

            // A title can be made of column names, but no rows of its shape follow it.
            bool hasRows = rows.Skip(i + 1).Take(spaced ? 2 : 8)
                .Any(row => (spaced ? row.Filled == filled : row.Filled >= 2) && row.Cells.Any(Words.HasDigit));
            if (names > 0 && (best is null || (hasRows, names).CompareTo(best.Score) > 0))
            {
                best = new(cells, line, [.. rows.Take(top).Select(row => row.Cells)], (hasRows, names));
            }
        }

        return best;
    }

    /// <summary>R's write.table starts each row with a quoted name that the header omits: 1, 2, 3, or the ages or years of a matrix.</summary>
    private static bool OmitsRowNames(string[] header, string[][] below) =>
        below.Length > 1 && below.All(row => row.Length == header.Length + 1 && row[^1] != "")
        && (header.All(Words.HasDigit) || below.Index().All(row => NumberText.Whole(row.Item[0]) == row.Index + 1));

    /// <summary>Each lower name with the upper name that spans it or is repeated above it; null if the upper row spans nothing.</summary>
    private static string[]? Join(string[] upper, string[] lower)
    {
        var joined = new string[lower.Length];
        (string group, bool spans) = ("", false);
        for (int i = 0; i < lower.Length; i++)
        {
            bool named = i < upper.Length && upper[i] != "";
            spans |= (!named || upper[i] == group) && group != "" && lower[i] != "";
            group = named ? upper[i] : lower[i] == "" ? "" : group;
            joined[i] = $"{group} {lower[i]}".Trim();
        }

        return spans && (upper[0] == "" || lower[0] == "") && upper.Count(name => name != "") > 1 ? joined : null;
    }
}
