using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>The columns of maturities and of values in a file of interest rates, and what their names say.</summary>
internal sealed partial class CurveColumns
{
    private const int RowsSampled = 30;

    private readonly TableFile table;

    public CurveColumns(TableFile table, YieldCurveReadOptions options)
    {
        this.table = table;
        List<string[]> sample = table.Peek(RowsSampled);
        int[] all = [.. Enumerable.Range(0, table.Header.Count)];
        int? rates = Given(options.RateColumn, nameof(options.RateColumn));

        // A supervisor's workbook names each currency, but not the maturities beside them.
        bool CountsYears(int column) =>
            sample.Select(row => NumberText.Whole(row[column])).OfType<int>().Take(3).SequenceEqual([1, 2, 3]);
        Maturity = Given(options.MaturityColumn, nameof(options.MaturityColumn))
            ?? First(all.Where(column => column != rates && IsMaturity(table.Header[column])))
            ?? First(all.Where(column => column != rates && CountsYears(column)))
            ?? throw table.FileError(
                $"no column gives the maturity. The columns are {Words.List(table.Header)}. "
                + "Name it in YieldCurveReadOptions.MaturityColumn.");

        bool HasNumbers(int column) => sample.Exists(row => row[column].TrimEnd('%', ' ') is var text
            && (NumberText.Parse(text, '.') ?? NumberText.Parse(text, ',')) is not null);
        Values = rates ?? OnlyCurve(
            [.. all.Where(column => column != Maturity && table.Header[column] != "" && HasNumbers(column))]);
    }

    public int Maturity { get; }

    public int Values { get; }

    /// <summary>What the name of the values says that they are; null if it does not.</summary>
    public CurveContent? Content => ContentOf(table.Header[Values]);

    public static TableSearch Search(YieldCurveReadOptions options)
    {
        static bool Has(IReadOnlyList<string> row, string name) => row.Any(cell => Words.Key(cell) == Words.Key(name));
        int Score(IReadOnlyList<string> row)
        {
            bool maturity = options.MaturityColumn is string given ? Has(row, given) : row.Any(IsMaturity);
            bool rates = options.RateColumn is string named
                ? Has(row, named)
                : row.Any(name => RateName().IsMatch(Words.Plain(name)));
            return (maturity ? 2 : 0) + (rates ? 1 : 0);
        }

        return new(
            Score,
            "A yield curve needs maturities and rates. Name them in YieldCurveReadOptions.MaturityColumn and "
            + "RateColumn.");
    }

    private static int? First(IEnumerable<int> columns) => columns.Cast<int?>().FirstOrDefault();

    private static bool IsMaturity(string name) => MaturityName().IsMatch(Units.Stem(name, anyTime: true));

    private static CurveContent? ContentOf(string name) => Words.Plain(name).Replace('_', ' ') switch
    {
        var text when DiscountName().IsMatch(text) => CurveContent.DiscountFactors,
        var text when text.Contains("forward", StringComparison.Ordinal)
            || text.Contains("fwd", StringComparison.Ordinal) =>
            CurveContent.ForwardRates,
        var text when text.Contains("continuous", StringComparison.Ordinal) => CurveContent.ContinuousSpotRates,
        var text when text.Contains("spot", StringComparison.Ordinal)
            || text.Contains("zero", StringComparison.Ordinal) =>
            CurveContent.SpotRates,
        var text when text.Split(' ').Any(word => word is "par" or "swap") => CurveContent.ParRates,
        _ => null,
    };

    [GeneratedRegex(
        "^(?:(?:time|term|years?)to)?"
        + "(?:maturity|maturities|term|tenor|duration|years?|months?|time|t|n|laufzeit|maturite|looptijd|plazo)$")]
    private static partial Regex MaturityName();

    [GeneratedRegex("rate|spot|zero|yield|discount|forward|interest|zins|taux|rente|tasso")]
    private static partial Regex RateName();

    [GeneratedRegex("factor|^df$|^discount$|price")]
    private static partial Regex DiscountName();

    private int? Given(string? name, string option) => name is null ? null : table.Find(name) ?? throw table.FileError(
        $"there is no column {Words.Quote(name)}. Set YieldCurveReadOptions.{option} to one of: "
        + $"{Words.List(table.Header)}.");

    /// <summary>Spot rates beside their own discount factors and forward rates are one curve.</summary>
    private int OnlyCurve(int[] columns)
    {
        int[] spots = [.. columns.Where(column => ContentOf(table.Header[column])
            is null or CurveContent.SpotRates or CurveContent.ContinuousSpotRates)];
        return (spots is [] ? columns : spots) switch
        {
            [int only] => only,
            [] => throw table.FileError("no column holds rates. Give a rate beside each maturity."),
            var several => throw table.FileError(
                $"several columns could be the curve: {Words.List(several.Select(column => table.Header[column]))}. "
                + "Choose one with YieldCurveReadOptions.RateColumn."),
        };
    }
}
