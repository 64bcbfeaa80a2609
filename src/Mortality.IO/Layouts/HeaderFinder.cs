namespace Mortality.IO;

/// <summary>
/// Finds the header of a table of deaths among its first rows: the best one that rows of numbers follow.
/// </summary>
internal sealed class HeaderFinder(HeaderRow header)
{
    /// <summary>Headings and other text may stand between a header and its first numbers, up to so many rows.</summary>
    private const int RowsAhead = 8;

    /// <summary>What a header must gain, one key, to displace an earlier one that has rows of its own.</summary>
    private const int Displacing = 3;

    public static bool HasNumbers(StoredRow row) => row.Filled.Any(cell => NumberText.IsNumber(cell));

    public TableLocation? Find(IReadOnlyList<StoredRow> rows, bool spaced)
    {
        TableLocation? best = null;
        int firstData = int.MaxValue;
        for (int i = 0, run = 0; i < rows.Count && run < TableLocator.RowsOfProof; i++)
        {
            bool belowBest = i >= firstData;
            run = belowBest && HasNumbers(rows[i]) ? run + 1 : 0;
            if (run > 0 && (i == firstData || run > 1 || !AxisRow.IsAxis(rows[i].Cells)))
            {
                continue;
            }

            if (Candidate(rows, i, spaced) is not (TableLocation found, int data))
            {
                continue;
            }

            // Of two that score alike, a lower row that names its keys, or more columns, completes the one above.
            bool completes = best is not null && found.Above.Length <= best.Above.Length
                && (LeadsWithDimension(rows[i]) || Named(found) > Named(best));
            int needed = best is null ? 0 : best.Score.Names + (belowBest ? Displacing : completes ? 0 : 1);
            if (best is null || found.Score.CompareTo((best.Score.HasRows, needed)) >= 0)
            {
                best = found;
                firstData = data;
            }
        }

        return best;
    }

    /// <summary>Whether a row starts with a name such as Age or Sex, as no row of data does.</summary>
    public bool LeadsWithDimension(StoredRow row) => row.Filled is [string first, ..] && header.Name(first).IsDimension;

    private static int Named(TableLocation table) => table.Header.Where(name => name != "").Distinct().Count();

    /// <summary>Cut at the wrong delimiter, a row keeps the right one inside its cells.</summary>
    private static bool IsMiscut(StoredRow row) =>
        row.Cells.Sum(cell => cell.AsSpan().CountAny(';', '\t')) >= Math.Max(2, row.Cells.Length - 1)
        && row.Cells.Count(cell => NumberText.IsNumber(cell)) < 2;

    private (TableLocation Found, int FirstData)? Candidate(IReadOnlyList<StoredRow> rows, int i, bool spaced)
    {
        if (rows[i].Filled.Length < 2
            && (spaced || i == 0 || rows[i - 1].Filled.Length < 2 || !LeadsWithDimension(rows[i])))
        {
            return null;
        }

        if (IsMiscut(rows[i]) || (i > 0 && IsUnitsOfRowAbove(rows[i], rows[i - 1])))
        {
            return null;
        }

        TableLocation found = new HeaderTiers(header, rows, i).Join(climb: !spaced);
        int score = found.Header.Count(name => name != "") < (found.Header[0] == "" ? 1 : 2)
            ? 0
            : header.Score(found.Header);
        if (score == 0)
        {
            return null;
        }

        StoredRow? units = i + 2 < rows.Count && UnitLabel.IsRowOfUnits(rows[i + 1]) ? rows[i + 1] : null;
        int first = FirstData(rows, i + (units is null ? 1 : 2), found.Header, spaced);
        return (found with { Units = units, Score = (first < rows.Count, score) }, first);
    }

    /// <summary>"Number, Rate" under "Females" completes a header. Under "Deaths, mx" it only gives units.</summary>
    private bool IsUnitsOfRowAbove(StoredRow row, StoredRow above)
    {
        bool NamesQuantity(string cell) =>
            header.Name(cell).Quantity is not null || LifeTableNames.LetterOf(cell) is not null;
        return above.Filled.Length > 1 && UnitLabel.IsRowOfUnits(row)
            && (above.Filled.Any(NamesQuantity) || !row.Filled.Any(NamesQuantity));
    }

    /// <summary>The first row of numbers under a header; none if more of the header comes first.</summary>
    private int FirstData(IReadOnlyList<StoredRow> rows, int from, string[] names, bool spaced)
    {
        for (int i = from; i < Math.Min(rows.Count, from + (spaced ? 2 : RowsAhead)); i++)
        {
            StoredRow row = rows[i];
            if (row.Filled.Length < 2 || (spaced && row.Filled.Length != names.Length))
            {
                continue;
            }

            bool hasDigits = row.Filled.Any(Words.HasDigit);
            if (IsMiscut(row) || (hasDigits && ContinuesHeader(row, names)))
            {
                break;
            }

            if (hasDigits || row.Filled.Skip(1).Any(cell => NumberText.IsMissing(cell)))
            {
                return i;
            }
        }

        return int.MaxValue;
    }

    private bool ContinuesHeader(StoredRow row, string[] names)
    {
        if (!AxisRow.IsAxis(row.Cells))
        {
            return false;
        }

        if (LeadsWithDimension(row))
        {
            return true;
        }

        // A label under a key's own name is data, as is one under a blank corner.
        int first = Array.FindIndex(row.Cells, cell => cell != "");
        int firstName = Array.FindIndex(names, name => name != "");
        bool spans = first + 1 < names.Length && (names[first + 1] == "" || names[first + 1] == names[first]);
        bool underKey = first < names.Length && header.Name(names[first]).IsDimension && !spans;
        return first > 0 && first >= firstName && !underKey;
    }
}
