using static Mortality.IO.PortfolioField;

namespace Mortality.IO;

/// <summary>The cells of a portfolio file's current row by their meaning, and the count of what was assumed about them.</summary>
internal sealed class PortfolioCells
{
    private const double DaysInAYear = 365.25;

    private readonly int[][] columns;
    private readonly OrderedDictionary<string, long> notes = [];

    public PortfolioCells(TableFile table, PortfolioHeader header, PortfolioReadOptions options)
    {
        (Table, Options) = (table, options);
        columns = [.. header.All.Select((role, i) =>
            role.FindAll(table, header.All).Take((PortfolioField)i is Amount or Status or Exit ? int.MaxValue : 1).ToArray())];
        Drop(Product, options.Kind is not null);

        // With no term beside it, a "duration" may be the term itself.
        Drop(Duration, options.Columns.Duration is null && IsNamed(Duration, "duration") && !Has(Term) && !Has(IssueAge));
        if (options.Columns.Age is null && IsNamed(Age, "age") && (Has(IssueDate) || Has(Duration)) && !Has(IssueAge))
        {
            columns[(int)Age] = Has(Birth) ? [] : throw table.HeaderError(this[Age]!.Value, $"{Words.Quote(table.Header[this[Age]!.Value])} could be the age "
                + "at issue or the age now. Name it as PortfolioColumns.IssueAge or as PortfolioColumns.Age.");
        }

        Need(Has(Age) || Has(Birth) || (Has(IssueAge) && (Has(IssueDate) || Has(Duration))), "the age now", "Columns.Age or Birth, or IssueAge with IssueDate");
        Need(Has(Amount), "the sum assured or the yearly annuity", "Columns.Amount");
        Need(Has(Product) || options.Kind is not null, "the kind of contract", "Columns.Product, or Kind if all are alike");
        table.ExpectNumbers(All(Age, Duration, Amount, Premium, RiderAmount, Count));
        table.ExpectDates(options.DateOrder, All(Birth, IssueDate, MaturityDate, Exit));
    }

    public TableFile Table { get; }

    public PortfolioReadOptions Options { get; }

    public IEnumerable<DataNote> Notes => notes.Select(pair => new DataNote(pair.Key, pair.Value));

    /// <summary>The column with that meaning, if there is one.</summary>
    public int? this[PortfolioField field] => columns[(int)field] is [int best, ..] ? best : null;

    public int[] All(params PortfolioField[] fields) => fields is [PortfolioField only] ? columns[(int)only] : [.. fields.SelectMany(each => columns[(int)each])];

    public bool Has(PortfolioField field) => this[field] is not null;

    public void Note(string text) => notes[text] = notes.GetValueOrDefault(text) + 1;

    public MortalityFileException Error(PortfolioField field, string remedy) => Table.Error(this[field]!.Value, remedy);

    public string? Text(PortfolioField field) => this[field] is int column && !Table[column].IsEmpty ? Table.Text(column) : null;

    public double? Money(int? column) => column is not int at ? null : Table.Money(at) switch
    {
        < 0 => throw Table.Error(at, "An amount cannot be negative."),
        var amount => amount,
    };

    /// <summary>A number from 0 to <paramref name="most"/>; null if there is none.</summary>
    public double? Number(PortfolioField field, double most) => (this[field] is int column ? Table.Number(column) : null) switch
    {
        double value when value < 0 || value > most => throw Error(field, Invariant($"It must be from 0 to {most}.")),
        var value => value,
    };

    /// <summary>The years from the valuation date to a date, negative if it is past; null if there is none, or it is in the year 9999.</summary>
    public double? YearsTo(int? column) => column is int at && Table.Date(at) is { Year: < 9999 } date ? YearsTo(date, at) : null;

    public double YearsTo(DateOnly date, int column) => Options.ValuationDate is DateOnly today
        ? (date.DayNumber - today.DayNumber) / DaysInAYear
        : throw Table.Error(column, "Ages and terms are counted from dates. Set PortfolioReadOptions.ValuationDate.");

    /// <summary>The nearest whole number of years.</summary>
    public static int Nearest(double years) => (int)Math.Floor(years + 0.5);

    private bool IsNamed(PortfolioField field, string key) => this[field] is int column && Words.Key(Table.Header[column]) == key;

    private void Drop(PortfolioField field, bool condition) => columns[(int)field] = condition ? [] : columns[(int)field];

    private void Need(bool found, string what, string option)
    {
        if (!found)
        {
            throw Table.FileError($"no column gives {what}. The columns are {Words.List(Table.Header)}. Set PortfolioReadOptions.{option}.");
        }
    }
}
