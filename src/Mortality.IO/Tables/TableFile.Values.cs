using System.Runtime.CompilerServices;

namespace Mortality.IO;

/// <summary>Typed cells. A value that could be read two ways is settled by the rest of the file, at the cost of one look ahead, or refused.</summary>
internal sealed partial class TableFile
{
    /// <summary>
    /// Stands for the decimal mark until that is known, so that only whole numbers are taken on trust.
    /// </summary>
    private const char NoMark = '\0';

    private bool[] numberColumns, dateColumns;
    private char? decimalMark;
    private DateOrder? dateOrder;
    private bool thousandsAssumed;

    /// <summary>Names columns whose values may settle the decimal mark before any of them has been read.</summary>
    public void ExpectNumbers(params IEnumerable<int> columns) => Mark(numberColumns, columns);

    /// <summary>Names columns whose values may settle the order of day and month, and gives the caller's choice, if any.</summary>
    public void ExpectDates(DateOrder? order, params IEnumerable<int> columns)
    {
        dateOrder = order;
        Mark(dateColumns, columns);
    }

    /// <summary>A cell as text, without the apostrophe that keeps a spreadsheet from taking it for a formula.</summary>
    public string Text(int column) => Unguarded(this[column]).ToString();

    public static ReadOnlySpan<char> Unguarded(ReadOnlySpan<char> text) => text is ['\'', ..] && CsvText.NeedsGuard(text) ? text[1..] : text;

    /// <summary>A finite number of either sign; null if the cell is empty or marked as missing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double? Number(int column)
    {
        ReadOnlySpan<char> text = this[column];
        numberColumns[column] = true;
        if (NumberText.TryParseShort(text, Kind(column) == CellKind.Text
            ? decimalMark ?? NoMark
            : '.', out double plain))
        {
            return plain;
        }

        if (Kind(column) == CellKind.Date)
        {
            throw Error(column, "It is a date, where a number should be. Format the column as numbers.");
        }

        ReadOnlySpan<char> bare = NumberText.WithoutFlag(text);
        flagCount += bare.Length < text.Length ? 1 : 0;
        return (Kind(column) == CellKind.Number ? NumberText.Parse(text, '.') : Number(column, bare))
            ?? (text.IsEmpty || NumberText.IsMissing(text) ? null : throw Error(column, NumberText.MarkShownBy(text) is null
                ? "It must be a finite number, or empty if it is missing."
                : $"The file's decimal mark is '{decimalMark}'. Write all its numbers one way, and check {Option(nameof(options.DecimalSeparator))}."));
    }

    /// <summary>A date; null if the cell is empty or marked as missing.</summary>
    public DateOnly? Date(int column)
    {
        ReadOnlySpan<char> text = this[column];
        dateColumns[column] = true;
        (DateOnly? dayFirst, DateOnly? monthFirst) = DateText.Parse(text);
        if (dayFirst == monthFirst)
        {
            // Administration systems write no date as 0, 00000000 or 0000-00-00.
            return dayFirst ?? (!text.ContainsAnyExcept("0-/.") || NumberText.IsMissing(text)
                ? null
                : throw Error(column, "It must be a date with a year of four digits, such as 2010-04-03. In a spreadsheet, format the column as dates."));
        }

        // Nobody writes the month first between points.
        dateOrder ??= DateText.OrderShownBy(text) ?? LookAhead(dateColumns, DateText.OrderShownBy) ?? (text.Count('.') == 2
            ? DateOrder.DayFirst
            : throw Error(column, $"It could be {dayFirst:O} or {monthFirst:O}, and no date in the file settles it. Set {Option(nameof(DateOrder))}."));
        return (dateOrder == DateOrder.DayFirst ? dayFirst : monthFirst)
            ?? throw Error(column, $"The file's dates are read as {dateOrder}. Write them all one way, and check {Option(nameof(DateOrder))}.");
    }

    /// <summary>A sex; null if the cell is empty or says that it is unknown.</summary>
    public Sex? SexAt(int column) => Labels.ParseSex(this[column], Header[column])
        ?? (this[column].IsEmpty || Labels.IsUnknown(this[column])
            ? null
            : throw Error(column, "It must be a sex: female, male, F, M, 1 (male) or 2 (female)."));

    private static void Mark(bool[] marks, IEnumerable<int> columns)
    {
        foreach (int column in columns)
        {
            marks[column] = true;
        }
    }

    private double? Number(int column, ReadOnlySpan<char> text)
    {
        if (decimalMark is char mark)
        {
            return NumberText.Parse(text, mark);
        }

        double? point = NumberText.Parse(text, '.'), comma = text.ContainsAnyExceptInRange('0', '9') ? NumberText.Parse(text, ',') : point;
        if (point == comma)
        {
            return point;
        }

        // Between commas or spaces, 1.234 has a decimal point unless the file shows otherwise.
        decimalMark = NumberText.MarkShownBy(text) ?? LookAhead(numberColumns, NumberText.MarkShownBy);
        decimalMark ??= text.Contains('.') && location.Delimiters is "," or TextRows.Spaces
            ? '.'
            : MarkOfThousands(text);
        if (decimalMark is null)
        {
            string problem = Invariant($"It could be {point} or {comma}, and no number in the file settles it.");
            throw Error(column, $"{problem} Set {Option(nameof(options.DecimalSeparator))} to '.' or ','.")
                .Needing(nameof(options.DecimalSeparator), [".", ","]);
        }

        return decimalMark == '.' ? point : comma;
    }

    /// <summary>
    /// The decimal mark, where every separator in a table of deaths has three digits after it but the rest tells.
    /// </summary>
    /// <remarks>
    /// Decimals keep a last zero only in a fixed format, which would not also write a bare 7. And where commas divide
    /// the
    /// fields, several numbers in quotes are thousands.
    /// </remarks>
    private char? MarkOfThousands(ReadOnlySpan<char> text)
    {
        const int SeveralNumbers = 3;
        char separator = text.Contains(',') ? ',' : '.';
        (int grouped, bool endsInZero, bool bare) = (0, false, false);
        bool? Tells(ReadOnlySpan<char> cell)
        {
            bool isGrouped = cell.Contains(separator) && NumberText.IsNumber(cell);
            grouped += isGrouped ? 1 : 0;
            endsInZero |= isGrouped && cell[^1] == '0';
            bare |= cell is not ([] or "0") && cell.Length <= 3 && !cell.ContainsAnyExceptInRange('0', '9');
            return (endsInZero && bare) || (grouped >= SeveralNumbers && separator == ',' && location.Delimiters == ",")
                ? true
                : null;
        }

        thousandsAssumed = Follower is not null && LookAhead(numberColumns, Tells) is not null;
        return !thousandsAssumed ? null : separator == ',' ? '.' : ',';
    }

    private T? LookAhead<T>(bool[] columns, Func<ReadOnlySpan<char>, T?> evidence)
        where T : struct
    {
        using RowSource ahead = location.Open(file);
        while (ahead.Next())
        {
            for (int i = 0; i < columns.Length; i++)
            {
                if (columns[i] && ahead.Kind(i) == CellKind.Text
                    && evidence(NumberText.WithoutFlag(ahead[i])) is T found)
                {
                    return found;
                }
            }
        }

        return null;
    }
}
