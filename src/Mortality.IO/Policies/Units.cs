using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>
/// The units of a file of records, from its header and from a row of units below it. It reads the rows, without that
/// one.
/// </summary>
internal sealed partial class Units
{
    private const string Time = "years?|yrs?|months?|mths?|weeks?|days?|jahre|monate|tage|ans|annees|mois|jours";
    private const string Currency = @"\p{Sc}|eur|euros?|usd|gbp|chf|cad|aud|nzd|jpy|sek|nok|dkk|pln|czk|huf|zar|inr";
    private const string DateFormat = "(?:[dmyjta]{1,4}[-/. ]){2}[dmyjta]{1,4}|yyyymmdd|iso(?: ?8601)?";

    private readonly TableFile table;
    private readonly string[]? row;
    private bool isAhead;

    /// <param name="table">A table from which no row has been read.</param>
    /// <param name="measured">The columns that hold numbers or dates.</param>
    public Units(TableFile table, IEnumerable<int> measured)
    {
        this.table = table;
        isAhead = table.Read();
        string[] first = isAhead ? [.. Enumerable.Range(0, table.Header.Count).Select(table.Text)] : [];
        if (isAhead && AreUnits(first, measured))
        {
            row = first;
            isAhead = false;
        }
    }

    public IEnumerable<DataNote> Notes =>
        row is null ? [] : [new($"The row below the header of {table.Name} was read as units.", 1)];

    /// <summary>
    /// The key of a name without a unit that changes nothing, such as "(EUR)", or else without any unit of time.
    /// </summary>
    public static string Stem(string name, bool anyTime)
    {
        string plain = HarmlessUnit().Replace(Words.Plain(name), "");
        return Words.Key(anyTime ? EndsInTime().Replace(plain, "") : plain);
    }

    /// <summary>Moves to the next row of data.</summary>
    public bool Read()
    {
        bool wasAhead = isAhead;
        isAhead = false;
        return wasAhead || table.Read();
    }

    /// <summary>A column's name and unit together, in lower case.</summary>
    public string Stated(int column) => Words.Plain($"{table.Header[column]} {Below(column)}");

    /// <summary>The cell of the row of units; empty if there is none.</summary>
    public string Below(int column) => row?[column] ?? "";

    /// <summary>The unit of time that the file states for a column, if any.</summary>
    public TimeUnit? TimeOf(int column) => EndsInTime().Match(Stated(column)).Groups["unit"].Value switch
    {
        "" => null,
        ['m', ..] => TimeUnit.Months,
        ['w', ..] => TimeUnit.Weeks,
        ['d', ..] or "tage" or "jours" => TimeUnit.Days,
        _ => TimeUnit.Years,
    };

    /// <summary>The multiple that the row of units states: 1,000 for "EUR thousands".</summary>
    public double ScaleOf(int column) => Multiple().Match(Words.Plain(Below(column))) switch
    {
        { Success: false } => 1,
        var match => match.Groups["million"].Success ? 1e6 : 1e3,
    };

    public bool IsPercent(int column) => Percent().IsMatch(Stated(column));

    /// <summary>
    /// The order of day and month in a stated format such as dd/mm/yyyy, if the columns agree on one.
    /// </summary>
    public DateOrder? OrderOf(IEnumerable<int> columns) =>
        columns.Select(column => DayAndMonth().Match(Stated(column))).Where(match => match.Success)
            .Select(match => match.Groups["day"].Success ? DateOrder.DayFirst : DateOrder.MonthFirst)
            .Distinct().ToArray() is [DateOrder only] ? only : null;

    /// <summary>A dash stands for a number with no unit, so a row of dashes is a row of units too.</summary>
    private static bool AreUnits(string[] first, IEnumerable<int> measured)
    {
        string[] cells = [.. measured.Select(column => first[column]).Where(cell => !NumberText.IsMissing(cell))];
        return cells is []
            ? first.All(cell => cell.AsSpan().Trim("[(-–)]").IsEmpty || IsUnit(cell))
            : cells.Any(IsUnit) && cells.All(cell => IsUnit(cell) || !Words.HasDigit(cell));
    }

    private static bool IsUnit(string cell) => UnitCell().IsMatch(Words.Plain(cell).Trim('(', ')', '[', ']'));

    [GeneratedRegex($@"^(?:in |decimal |per )?(?:{Time}|{DateFormat}|date|%|percent|units?|text|number|count|-+)$"
        + $@"|^(?:in )?(?:(?:{Currency})(?: p\.? ?a\.?| per \w+|/\w+)?"
        + $@"|(?:(?:{Currency}) ?)?(?:'?000s?|k|m|thousands|millions)(?: ?(?:{Currency}))?)$")]
    private static partial Regex UnitCell();

    [GeneratedRegex($@" ?[(\[](?:in )?(?:years?|yrs?|%|{Currency}|{DateFormat})[)\]]$")]
    private static partial Regex HarmlessUnit();

    [GeneratedRegex($@"[ _.(\[]+(?:in[ _])?(?<unit>{Time})[)\]]?$")]
    private static partial Regex EndsInTime();

    [GeneratedRegex(@"thousand|000|(?<![a-z])k(?:eur|usd|gbp|chf)?\b|(?<million>million|(?<![a-z])m(?:eur|usd|gbp|chf)?\b)")]
    private static partial Regex Multiple();

    [GeneratedRegex("%|per ?cent|pct")]
    private static partial Regex Percent();

    [GeneratedRegex("(?<![-/.])(?:(?<day>dd|tt|jj)[-/.]mm|mm[-/.]dd)[-/.]")]
    private static partial Regex DayAndMonth();
}
