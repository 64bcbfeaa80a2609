namespace Mortality.IO;

/// <summary>The first rows of data under a header, which show what its columns hold.</summary>
/// <param name="rows">The rows, each as wide as the header.</param>
/// <param name="plain">Gives a label of some role in the words that the reader knows.</param>
internal sealed class RowSample(IReadOnlyList<string[]> rows, Func<Role, string, string> plain)
{
    public const int Size = 300;

    private readonly Dictionary<int, bool> numeric = [];

    public IReadOnlyList<string[]> Rows => rows;

    public string Plain(Role role, string label) => plain(role, label);

    /// <summary>The cells of a column that are not empty.</summary>
    public IEnumerable<string> Cells(int column) => rows.Select(row => row[column]).Where(cell => cell != "");

    public int Distinct(int column) => Cells(column).Distinct().Count();

    /// <summary>Whether over half of a column's distinct labels pass a test.</summary>
    public bool Mostly(int column, Func<string, bool> test) =>
        Cells(column).Distinct().Take(40)
            .Sum(cell => test(cell) ? 1 : Labels.IsTotal(cell) || Labels.IsUnknown(cell) ? 0 : -1) > 0;

    /// <summary>Whether a column has at least as many numbers as words.</summary>
    public bool IsNumeric(int column)
    {
        if (!numeric.TryGetValue(column, out bool known))
        {
            known = Cells(column).Distinct()
                .Sum(cell => NumberText.IsNumber(cell) ? 1 : NumberText.IsMissing(cell) ? 0 : -1) >= 0;
            numeric[column] = known;
        }

        return known;
    }

    /// <summary>Whether a column holds only marks such as e, p or *, which qualify the number before them.</summary>
    public bool IsFlags(int column) => column > 0 && Cells(column).Any(cell => !NumberText.IsMissing(cell))
        && Cells(column).All(cell =>
            cell.Length <= 3 && cell.All(c => char.IsLower(c) || c is '*' or '(' or ')' or 'E'))
        && Cells(column - 1).Any(cell => NumberText.IsNumber(cell)) && IsNumeric(column - 1)
        && Cells(column).All(cell => cell.Length < 3 || !cell.All(char.IsLetter));

    /// <summary>Whether a label is written once and left blank on the rows below, as in a pivot table or merged cells.</summary>
    public bool FillsDown(int column)
    {
        string[] cells = [.. rows.Select(row => row[column])];
        int blanks = cells.Count(cell => cell == "");
        return blanks >= 1 && 3 * blanks >= cells.Length && cells[0] != "" && (blanks >= 2 || cells.Length == 2)
            && !cells.Zip(cells[1..]).Any(pair => pair.First != "" && pair.First == pair.Second);
    }
}
