using static Mortality.IO.PortfolioField;

namespace Mortality.IO;

/// <summary>
/// The rates and shares in a portfolio file's current row, whether written as fractions or as percentages.
/// </summary>
internal sealed class PortfolioRates(PortfolioCells cells)
{
    private const int RowsSampled = 1000;
    private const string Remedy = "Write percentages with a percent sign, or set PortfolioReadOptions.RatesInPercent.";

    /// <summary>
    /// No benefit, premium or expense grows by more than this in a year, so 0.5 with no sign is in doubt.
    /// </summary>
    private const double LargestGrowth = 0.25;

    private readonly TableFile table = cells.Table;
    private readonly Dictionary<PortfolioField, (bool IsPercent, string? Note)> columns = [];

    /// <summary>Null if the cell is empty.</summary>
    public double? One(PortfolioField field) =>
        cells.IsFilled(field) && table.Percentage(cells[field]!.Value) is (double value, bool hasSign)
            ? Fraction(field, value, hasSign)
            : null;

    /// <summary>A list such as 10%|5%; null if the cell is empty.</summary>
    public double[]? ByYear(PortfolioField field) => cells.IsFilled(field)
        ? [.. table.Percentages(cells[field]!.Value).Select(item => Fraction(field, item.Value, item.HasSign))]
        : null;

    private static bool IsGrowth(PortfolioField field) =>
        field is Escalation or PremiumEscalation or ExpenseInflation or LoanRate;

    private static bool IsLoading(PortfolioField field) => field is Loading or SpouseLoading;

    private double Fraction(PortfolioField field, double written, bool hasSign)
    {
        if (!columns.TryGetValue(field, out (bool IsPercent, string? Note) unit) && !hasSign)
        {
            unit = columns[field] = UnitOf(field);
        }

        if (!hasSign && unit.Note is not null)
        {
            cells.Note(unit.Note);
        }

        bool isPercent = hasSign || unit.IsPercent;
        double value = isPercent ? written / 100 : written;
        (double least, double most) = field switch
        {
            _ when IsGrowth(field) =>
                isPercent || cells.Options.RatesInPercent == false ? (-0.99, 0.99) : (-LargestGrowth, LargestGrowth),
            _ when IsLoading(field) => (-0.99, 50),
            FirstYearExpenseShare => (0, 3),
            _ => (0.0, 1.0),
        };
        return value >= least && value <= most ? value : throw cells.Contradiction(
            field,
            Invariant($"It is read as {100 * value:G6}%, and must be from {100 * least:G6}% to {100 * most:G6}%. ")
            + "Correct it. "
            + (isPercent ? "" : Remedy));
    }

    /// <summary>
    /// Whether the column's numbers with no sign are percentages, by the option, by its name, or by their size.
    /// </summary>
    private (bool IsPercent, string? Note) UnitOf(PortfolioField field)
    {
        if (cells.Options.RatesInPercent is bool given)
        {
            return (given, null);
        }

        int column = cells[field]!.Value;
        double largest = table.Peek(RowsSampled).SelectMany(
            row => row[column].Split(TableFile.ListMarks, StringSplitOptions.TrimEntries))
            .Select(text => Math.Abs(NumberText.Parse(text.Replace(',', '.'), '.') ?? 0)).DefaultIfEmpty().Max();
        if (cells.Units.IsPercent(column))
        {
            // A spreadsheet stores 0.5 for a cell that shows 50%, whatever the header says.
            double largestFraction = field is Reversion or FirstYearExpenseShare || IsLoading(field)
                ? 3
                : LargestGrowth;
            return largest == 0 || largest > largestFraction ? (true, null) : throw cells.Error(
                field, $"The column is named as percentages, but its numbers are as small as fractions. {Remedy}");
        }

        bool isPercent = IsGrowth(field) ? largest > 1 : (field is Reversion || IsLoading(field)) && largest > 10;
        return (isPercent, isPercent ? $"{Words.Quote(table.Header[column])} is taken to be in percent." : null);
    }
}
