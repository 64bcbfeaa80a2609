using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>
/// Finds from the first rows of a policy file whether each column of times holds dates, calendar years or ages.
/// </summary>
internal sealed partial class TimeColumns(TableFile table, Units units, PolicyReadOptions options)
{
    private const int RowsSampled = 1000;

    private readonly List<string[]> sample = table.Peek(RowsSampled);

    /// <summary>A column of births, which cannot hold ages.</summary>
    public TimeColumn Birth(int column) =>
        Of(column, KindOf(column) == TimeKind.Year ? TimeKind.Year : TimeKind.Date, [column]);

    public TimeColumn Age(int column) => Of(column, TimeKind.Age, [column]);

    /// <summary>
    /// The entry and exits. They are judged together: entries that are all 60 are exact beside an exit at 72.5.
    /// </summary>
    public Dictionary<int, TimeColumn> Events(PolicyLayout layout)
    {
        TimeKind entry = layout.Entry == layout.IssueAge ? TimeKind.Age
            : KindOf(layout.Entry) ?? KindByName(layout.Entry) ?? TimeKind.Date;
        TimeKind Kind(int column) => column == layout.Entry ? entry : KindOf(column) ?? KindByName(column) ?? entry;
        Dictionary<int, TimeKind> kinds = new[] { layout.Entry, layout.Issue ?? layout.Entry }.Union(layout.Ends)
            .ToDictionary(column => column, Kind);
        return kinds.ToDictionary(
            pair => pair.Key,
            pair => Of(pair.Key, pair.Value, kinds.Keys.Where(column => kinds[column] == pair.Value)));
    }

    public bool IsNamedAsAge(int column) => KindByName(column) == TimeKind.Age;

    [GeneratedRegex("^(?:age|(?:entry|enter|exit|start|end|death|issue)age)|alter$")]
    private static partial Regex AgeName();

    [GeneratedRegex("dat|^do[bdex]|dt$|fecha")]
    private static partial Regex DateName();

    private TimeColumn Of(int column, TimeKind kind, IEnumerable<int> alike)
    {
        TimeUnit unit = kind == TimeKind.Age
            ? options.AgeUnit ?? units.TimeOf(column) ?? TimeUnit.Years
            : TimeUnit.Years;
        return new(table, column, kind)
        {
            Unit = unit,
            IsWhole = unit == TimeUnit.Years && alike.SelectMany(Numbers).All(double.IsInteger),
            Definition = options.IssueAgeDefinition,
        };
    }

    private TimeKind? KindByName(int column)
    {
        string key = Words.Key(table.Header[column]);
        return AgeName().IsMatch(key) ? TimeKind.Age
            : key.StartsWith("yearof", StringComparison.Ordinal) || key.EndsWith("year", StringComparison.Ordinal)
                ? TimeKind.Year
            : null;
    }

    /// <summary>Null if the sample has neither dates nor numbers there.</summary>
    private TimeKind? KindOf(int column)
    {
        if (sample.Exists(row => DateText.Parse(row[column]) is not (null, null)))
        {
            return TimeKind.Date;
        }

        double[] numbers = [.. Numbers(column).Where(number => number != TimeColumn.Never).Order()];
        if (numbers is [])
        {
            return null;
        }

        if (IsNamedAsAge(column))
        {
            return TimeKind.Age;
        }

        // Any other number under the name of a date is a serial number or a mistake, and is refused as no date.
        return numbers[numbers.Length / 2] is >= TimeColumn.FirstYear and <= TimeColumn.LastYear ? TimeKind.Year
            : DateName().IsMatch(Words.Key(table.Header[column])) ? TimeKind.Date
            : TimeKind.Age;
    }

    /// <summary>1940.256 is a year with a fraction, whatever marks the thousands, and 1,940 is that year.</summary>
    private IEnumerable<double> Numbers(int column) => sample
        .Select(row => (Point: NumberText.Parse(row[column], '.'), Comma: NumberText.Parse(row[column], ',')))
        .Select(both => both.Point > 2 * TimeColumn.LastYear ? both.Comma ?? both.Point : both.Point ?? both.Comma)
        .OfType<double>();
}
