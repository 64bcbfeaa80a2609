using System.Text.RegularExpressions;
using Mortality.Numerics;
using Mortality.Valuation;

namespace Mortality.IO;

/// <summary>One pass through a file of interest rates.</summary>
internal sealed partial class CurveReader
{
    private const int LongestMaturity = 1000;

    /// <summary>
    /// With no unit, rates up to the first size are fractions, and rates between the other two are percentages.
    /// </summary>
    private const double LargestFraction = 0.2, LeastPercentage = 1, LargestPercentage = 30;

    private readonly TableFile table;
    private readonly YieldCurveReadOptions options;
    private readonly CurveColumns columns;
    private readonly Units units;
    private readonly CurveContent content;
    private readonly SortedDictionary<int, (double Value, long Line)> points = [];
    private readonly List<DataNote> notes = [];
    private int percentSigns;

    public CurveReader(TableFile table, YieldCurveReadOptions options)
    {
        this.table = table;
        this.options = options;
        columns = new(table, options);
        units = new(table, [columns.Maturity, columns.Values]);
        content = options.Content ?? columns.Content ?? CurveContent.SpotRates;
        table.ExpectNumbers(columns.Values);
        if ((options.Content ?? columns.Content) is null)
        {
            notes.Add(new($"{Name} is taken as yearly effective spot rates. See YieldCurveReadOptions.Content.", 1));
        }
    }

    public IEnumerable<DataNote> Notes => notes.Concat(table.Notes).Concat(units.Notes).Where(note => note.Count > 0);

    private string Name => Words.Quote(table.Header[columns.Values]);

    public YieldCurve Read()
    {
        ReadPoints();
        double divisor = content == CurveContent.DiscountFactors ? 1 : Divisor();
        var spots = new List<(int Years, double Rate)>();
        double logDiscount = 0, annuity = 0;
        foreach ((int years, (double written, long line)) in points)
        {
            double value = written / divisor;
            int gap = years - (spots is [] ? 0 : spots[^1].Years);
            if (content == CurveContent.ParRates && gap > 1)
            {
                throw Error(
                    line,
                    Invariant($"par rates need every year, and there is none for {years - 1}. Fill it in, ")
                    + "or give spot rates.");
            }

            // A bond at par: c (v1 + ... + vt) + vt = 1.
            logDiscount = content switch
            {
                CurveContent.SpotRates => -years * Accurate.Log1p(value),
                CurveContent.ContinuousSpotRates => -years * value,
                CurveContent.ForwardRates => logDiscount - gap * Accurate.Log1p(value),
                CurveContent.DiscountFactors => Math.Log(value),
                _ => Math.Log((1 - value * annuity) / (1 + value)),
            };
            annuity += Math.Exp(logDiscount);
            double spot = content == CurveContent.SpotRates ? value : Accurate.ExpM1(-logDiscount / years);
            spots.Add(spot is > -0.5 and < 1 ? (years, spot) : throw Error(
                line,
                Invariant($"{Name} is {written}, which gives no spot rate between -50% and 100%. ")
                + "Correct it, or check YieldCurveReadOptions.Content and InPercent."));
        }

        return YieldCurve.FromSpotRates(spots, options.UltimateForwardRate);
    }

    [GeneratedRegex(
        "^(?<number>[0-9]+(?:[.,][0-9]+)?)[ -]?"
        + "(?:(?<months>m|mo|mos|months?)|(?<weeks>w|wk|weeks?)|(?<days>d|days?)|y|yr|yrs|years?|j|jahre?|ans?)$")]
    private static partial Regex Tenor();

    [GeneratedRegex(@"\bbps?\b|basis points")]
    private static partial Regex BasisPoints();

    private MortalityFileException Error(long line, string problem) =>
        new(table.Name, line, columns.Values + 1, null, problem);

    private void ReadPoints()
    {
        int labels = 0, fractions = 0;
        while (units.Read())
        {
            if (Years() is not double years)
            {
                // Parameters such as "UFR" or "LLP" stand between the header and the first maturity.
                labels += points.Count == 0
                    ? 1
                    : throw table.Error(columns.Maturity, "It must be a maturity, such as 10 or 10Y.");
            }
            else if (years == 0 || !double.IsInteger(years))
            {
                fractions += years > 0 ? 1 : 0;
                if (content == CurveContent.ForwardRates)
                {
                    throw table.Error(
                        columns.Maturity,
                        "Each forward rate must end at a whole year, from 1. Give those, or spot rates.");
                }
            }
            else if (!points.TryAdd((int)years, (Value(), table.Line)))
            {
                throw table.Error(
                    columns.Maturity,
                    Invariant($"Line {points[(int)years].Line} has that maturity too. Keep one curve in the file."));
            }
        }

        notes.Add(new($"Rows of {table.Name} with no maturity, above the first that has one, were left out.", labels));
        notes.Add(new($"Maturities in {table.Name} that are not whole years were left out.", fractions));
        if (points.Count == 0)
        {
            throw table.FileError("no row has a maturity of a whole number of years. Give at least one.");
        }
    }

    /// <summary>The row's maturity; null if it is text.</summary>
    private double? Years()
    {
        int column = columns.Maturity;
        double years;
        if (Tenor().Match(Words.Plain(table[column])) is { Success: true } tenor)
        {
            TimeUnit unit = tenor.Groups["months"].Success ? TimeUnit.Months
                : tenor.Groups["weeks"].Success ? TimeUnit.Weeks
                : tenor.Groups["days"].Success ? TimeUnit.Days
                : TimeUnit.Years;
            years = (NumberText.Parse(tenor.Groups["number"].Value.Replace(',', '.'), '.') ?? -1) / unit.PerYear();
        }
        else if (table[column] is [(>= '0' and <= '9') or '-' or '.', ..] && table.Number(column) is double number)
        {
            bool inMonths = Words.Key(table.Header[column]) is "month" or "months";
            years = number / (units.TimeOf(column) ?? (inMonths ? TimeUnit.Months : TimeUnit.Years)).PerYear();
        }
        else
        {
            return null;
        }

        return years is >= 0 and <= LongestMaturity ? years : throw table.Error(
            column,
            Invariant($"It must be the years from the valuation date, from 0 to {LongestMaturity}, ")
            + "and not a calendar year.");
    }

    private double Value()
    {
        (double? value, bool hasSign) = table.Percentage(columns.Values);
        percentSigns += hasSign ? 1 : 0;
        if (percentSigns > 0 && percentSigns != points.Count + 1)
        {
            throw table.Error(
                columns.Values, "Some values have a percent sign and some have none. Write them all one way.");
        }

        return value ?? throw table.Error(
            columns.Values, "Every maturity needs a value. Fill it in, or remove the row.");
    }

    /// <summary>What a written rate is divided by: 1, 100 for percentages, or 10,000 for basis points.</summary>
    private double Divisor()
    {
        if (percentSigns > 0 || options.InPercent is not null)
        {
            return percentSigns > 0 || options.InPercent == true ? 100 : 1;
        }

        if (BasisPoints().IsMatch(units.Stated(columns.Values).Replace('_', ' ')))
        {
            return 10_000;
        }

        // A spreadsheet stores 0.025 for a cell that shows 2.5%, so a header with a percent sign is not enough for
        // small numbers.
        double largest = points.Values.Max(point => Math.Abs(point.Value));
        bool stated = units.IsPercent(columns.Values);
        if (stated ? largest > LargestFraction : largest is >= LeastPercentage and <= LargestPercentage)
        {
            notes.Add(new($"{Name} is taken to be in percent. See YieldCurveReadOptions.InPercent.", stated ? 0 : 1));
            return 100;
        }

        return !stated && largest <= LargestFraction ? 1 : throw table.FileError(
            Invariant($"the largest rate in {Name} is {largest}, which could be {largest}% or {100 * largest:G12}%. ")
            + "Set YieldCurveReadOptions.InPercent.");
    }
}
