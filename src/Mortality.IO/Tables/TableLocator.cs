namespace Mortality.IO;

/// <summary>Finds the header by trying each delimiter, or each sheet, on the first rows.</summary>
internal sealed class TableLocator(InputFile file, TableReadOptions options, TableSearch search)
{
    /// <summary>So many rows of numbers in a run below a header end the search.</summary>
    public const int RowsOfProof = 10;

    private const int RowsSearched = 100;

    /// <summary>The cells of a workbook that may be kept in memory.</summary>
    private const int CellsKept = 250_000;

    private string[] widest = [];
    private MortalityFileException? failure;
    private int cellsKept;

    /// <summary>The one table of a text file, or of the sheets that are visible and have rows.</summary>
    public TableLocation Find()
    {
        List<TableLocation> tables = FindAll();
        (bool, bool) top = tables.Max(table => (table.Score.HasRows, !table.IsHidden));
        tables.RemoveAll(table => (table.Score.HasRows, !table.IsHidden) != top);
        return tables is [TableLocation only] ? only : throw SeveralSheets(file, options, tables);
    }

    /// <summary>The table of a text file, or of each sheet that has one.</summary>
    public List<TableLocation> FindAll()
    {
        if (file.IsMarkup)
        {
            throw file.Error("this is XML or a web page. Read an XTbML table with StandardTableFile; "
                + "if a download gave a web page, get the file again.");
        }

        List<TableLocation> tables = file.IsWorkbook ? FindSheets() : FindDelimiter() is TableLocation one ? [one] : [];
        return tables.Count > 0 ? tables : throw failure ?? file.Error(widest is []
            ? "the file is empty."
            : $"no header was recognised. The likeliest row has: {Words.List(widest)}. {search.Advice}");
    }

    public static bool IsNamed(string sheet, string name) =>
        sheet.Trim().Equals(name.Trim(), StringComparison.OrdinalIgnoreCase);

    public static MortalityFileException SeveralSheets(
        InputFile file, TableReadOptions options, IEnumerable<TableLocation> tables)
    {
        string[] names = [.. tables.Select(table => table.SheetName!)];
        return file.Error(
                $"several sheets hold a table: {Words.List(names)}. Choose one with {options.GetType().Name}.Sheet.")
            .Needing(nameof(options.Sheet), names);
    }

    /// <summary>
    /// R's write.table starts each row with a quoted name that the header omits: 1, 2, 3, or ages or years.
    /// </summary>
    private static bool OmitsRowNames(string[] header, string[][] below) =>
        below.Length > 1 && below.All(row => row.Length == header.Length + 1 && row[^1] != "")
        && (header.All(Words.HasDigit) || below.Index().All(row => NumberText.Whole(row.Item[0]) == row.Index + 1));

    private TableLocation? FindDelimiter()
    {
        TableLocation? best = null;
        string[] candidates = options.Delimiter switch
        {
            null => ["\t", ";", ",", "|", TextRows.Spaces],
            ' ' => [TextRows.Spaces],
            char given => [given.ToString()],
        };
        foreach (string delimiters in candidates)
        {
            if (delimiters == TextRows.Spaces && best is { Score.HasRows: true })
            {
                break;
            }

            using var source = new TextRows(file, delimiters);
            List<StoredRow> rows = FirstRows(source);
            if (Search(rows, spaced: delimiters == TextRows.Spaces) is TableLocation found
                && (best is null || found.Score.CompareTo(best.Score) > 0))
            {
                best = found with { Delimiters = delimiters };
            }
        }

        return best;
    }

    private List<TableLocation> FindSheets()
    {
        var names = new List<string>();
        var tables = new List<TableLocation>();
        using var source = new SheetRows(file, 0);
        do
        {
            names.Add(source.SheetName);
            bool wanted = options.Sheet is null || IsChosen(source.SheetName) || search.IsCompanion(source.SheetName);
            List<StoredRow> rows = wanted ? FirstRows(source) : [];
            if (Search(rows, spaced: false) is TableLocation found)
            {
                tables.Add(found with
                {
                    SheetIndex = names.Count - 1,
                    SheetName = source.SheetName,
                    IsHidden = source.IsHidden,
                    Stored = failure is null ? WholeSheet(source, rows) : null,
                });
            }
        }
        while (source.NextSheet());

        return options.Sheet is null || tables.Exists(table => IsChosen(table.SheetName!)) ? tables
            : names.Exists(IsChosen) ? []
            : throw file.Error($"there is no sheet \"{options.Sheet}\". The sheets are: {Words.List(names)}.");
    }

    private bool IsChosen(string sheet) => IsNamed(sheet, options.Sheet!);

    private List<StoredRow>? WholeSheet(SheetRows source, List<StoredRow> rows)
    {
        if (cellsKept + source.Size > CellsKept)
        {
            return null;
        }

        for (bool more = rows.Count == RowsSearched; more && source.Next();)
        {
            rows.Add(source.Store());
        }

        cellsKept += rows.Sum(row => row.Cells.Length);
        return rows;
    }

    private List<StoredRow> FirstRows(RowSource source)
    {
        var rows = new List<StoredRow>();
        var quoted = new List<string[]>();
        try
        {
            while (rows.Count < RowsSearched && source.Next())
            {
                rows.Add(source.Store());
                quoted.Add(source is TextRows { StartsQuoted: true } ? rows[^1].Cells : []);
            }
        }
        catch (MortalityFileException error)
        {
            // With the wrong delimiter a quote can seem unclosed. With the right one, reading meets the fault again.
            failure ??= error;
        }

        for (int i = 0; i < rows.Count; i++)
        {
            if (quoted[i] is not [] && OmitsRowNames(quoted[i], [.. quoted.Skip(i + 1).Take(RowsOfProof)]))
            {
                rows[i] = new(["", .. quoted[i]], rows[i].Line);
            }
        }

        return rows;
    }

    private TableLocation? Search(List<StoredRow> rows, bool spaced)
    {
        foreach (StoredRow row in rows.Where(
            row => row.Filled.Length > widest.Length && (!spaced || widest.Length < 2)))
        {
            widest = row.Filled;
        }

        if (search.FindHeader is not null)
        {
            return search.FindHeader(rows, spaced);
        }

        TableLocation? best = null;
        for (int i = 0, numeric = 0; i < rows.Count && numeric < RowsOfProof; i++)
        {
            string[] cells = rows[i].Cells;
            bool hasNumber = cells.Any(cell => NumberText.Parse(cell, '.') is not null);
            numeric = best is { Score.HasRows: true } && hasNumber ? numeric + 1 : 0;
            int names = rows[i].Filled.Length < 2 ? 0 : search.Score(cells);

            // A title can be made of column names, but no rows of its shape follow it.
            bool hasRows = rows.Skip(i + 1).Take(spaced ? 2 : 8).Any(row =>
                (spaced ? row.Filled.Length == cells.Length : row.Filled.Length >= 2) && row.Cells.Any(Words.HasDigit));
            if (names > 0 && (best is null || (hasRows, names).CompareTo(best.Score) > 0))
            {
                best = new(cells, rows[i].Line, [.. rows.Take(i).Select(row => row.Cells)], (hasRows, names));
            }
        }

        return best;
    }
}
