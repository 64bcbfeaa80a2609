using Mortality.Valuation;
using static Mortality.IO.PortfolioField;

namespace Mortality.IO;

/// <summary>The cells of a portfolio file's current row by their meaning, and the count of what was assumed about them.</summary>
internal sealed class PortfolioCells
{
    /// <summary>Policy systems write a term such as 99 or 999 for "for life".</summary>
    public const int LifelongTerm = 99, LongestTerm = 9999;

    /// <summary>
    /// Two spans from dates that differ by less than this, a few days, are the same: months are not equally long.
    /// </summary>
    public const double DateSlack = 0.01;

    private static readonly HashSet<string> ForLife = Words.Set("life lifetime forlife wholelife wholeoflife wl");

    private readonly int[][] columns;
    private readonly double[] scales, perYear;
    private readonly OrderedDictionary<string, long> notes = [];

    public PortfolioCells(TableFile table, PortfolioHeader header, PortfolioReadOptions options)
    {
        (Table, Options) = (table, options);
        int[] ignored = [.. options.IgnoredColumns.Select(name => table.Find(name) ?? throw table.FileError(
            $"there is no column {Words.Quote(name)}. Set PortfolioReadOptions.IgnoredColumns to some of: "
            + $"{Words.List(table.Header)}."))];
        columns = [.. header.All.Select((role, i) => role.FindAll(table, header.All).Except(ignored)
            .Take((PortfolioField)i is Amount or Status or Exit ? int.MaxValue : 1).ToArray())];
        Drop(Product, options.Kind is not null);
        Drop(SurrenderValues, !Has(Lapses));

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
        int[] numbers = All(
            Age, Duration, Amount, Premium, RiderAmount, Count, SpouseAge, Escalation, Reversion, Lapses, Loading);
        int[] dates = All(Birth, IssueDate, MaturityDate, Exit, SpouseBirth);
        Units = new(table, All(Age, IssueAge, Amount, Term).Concat(dates));
        scales = [.. table.Header.Select((_, column) => Units.ScaleOf(column))];
        perYear = [.. table.Header.Select((_, column) => (Units.TimeOf(column) ?? TimeUnit.Years).PerYear())];
        table.ExpectNumbers(numbers);
        table.ExpectDates(options.DateOrder ?? Units.OrderOf(dates), dates);
    }

    public TableFile Table { get; }

    public PortfolioReadOptions Options { get; }

    public Units Units { get; }

    /// <summary>The current row's policy, to start a sentence with.</summary>
    public string PolicyName => Text(Id) is string id ? $"Policy {Words.Quote(id)}" : "The policy";

    public IEnumerable<DataNote> Notes => notes.Select(pair => new DataNote(pair.Key, pair.Value));

    /// <summary>The column with that meaning, if there is one.</summary>
    public int? this[PortfolioField field] => columns[(int)field] is [int best, ..] ? best : null;

    public int[] All(params PortfolioField[] fields) => fields is [PortfolioField only] ? columns[(int)only] : [.. fields.SelectMany(each => columns[(int)each])];

    public bool Has(PortfolioField field) => this[field] is not null;

    public void Note(string text) => notes[text] = notes.GetValueOrDefault(text) + 1;

    public MortalityFileException Error(PortfolioField field, string remedy) => Table.Error(this[field]!.Value, remedy);

    public string? Text(PortfolioField field) => this[field] is int column && !Table[column].IsEmpty ? Table.Text(column) : null;

    /// <summary>Whether the row has a value there, and no mark of a missing one.</summary>
    public bool IsFilled(PortfolioField field) =>
        this[field] is int column && (Table[column] is [>= '0' and <= '9', ..] || !NumberText.IsMissing(Table[column]));

    /// <summary>The letters and digits of a cell; null if it is not filled.</summary>
    public string? Word(PortfolioField field) => IsFilled(field) ? Words.Key(Table[this[field]!.Value]) : null;

    public double? SignedMoney(int? column) => column is int at ? scales[at] * Table.Money(at) : null;

    public double? Money(int? column) => SignedMoney(column) switch
    {
        < 0 => throw Table.Error(column!.Value, "An amount cannot be negative."),
        var amount => amount,
    };

    /// <summary>A list such as 1|0.8|50%; null if the cell is not filled.</summary>
    public double[]? Numbers(PortfolioField field) => IsFilled(field)
        ? [.. Table.Percentages(this[field]!.Value).Select(item => item.HasSign ? item.Value / 100 : item.Value)]
        : null;

    /// <summary>A list of sums of money; null if the cell is not filled.</summary>
    public double[]? Amounts(PortfolioField field) => Text(field)?.Contains('%', StringComparison.Ordinal) == true
        ? throw Error(field, "It must hold sums of money, not percentages.")
        : Numbers(field)?.Select(amount => scales[this[field]!.Value] * amount).ToArray();

    /// <summary>A span of time in years, from 0 to <paramref name="most"/>, whatever unit the column states.</summary>
    public double? Years(PortfolioField field, double most) =>
        this[field] is int column ? Number(field, most * perYear[column]) / perYear[column] : null;

    /// <summary>A term in years, which is <see cref="LifelongTerm"/> or more if it is for life.</summary>
    public double? YearsOrLife(PortfolioField field) =>
        (Text(field) is [> '9', ..] text && ForLife.Contains(Words.Key(text))) || Text(field) is "999" or "9999"
            ? LongestTerm
            : Years(field, LongestTerm);

    /// <summary>A refusal of terms that cannot stand together, which names the policy.</summary>
    public MortalityFileException Contradiction(PortfolioField field, string remedy) =>
        Error(field, Text(Id) is null ? remedy : $"{PolicyName}: {remedy}");

    /// <summary>Adds the term in a cell to a contract, which refuses one that contradicts its others.</summary>
    public LifeContract Apply(PortfolioField field, Func<LifeContract> addTerm)
    {
        try
        {
            return addTerm();
        }
        catch (ArgumentException error)
        {
            string reason = error.Message.Replace($" (Parameter '{error.ParamName}')", "", StringComparison.Ordinal);
            throw Contradiction(field, $"{reason} In the file, correct this cell or leave it empty.");
        }
    }

    /// <summary>A number from 0 to <paramref name="most"/>; null if there is none.</summary>
    public double? Number(PortfolioField field, double most) => (this[field] is int column ? Table.Number(column) : null) switch
    {
        double value when value < 0 || value > most => throw Error(field, Invariant($"It must be from 0 to {most}.")),
        var value => value,
    };

    /// <summary>The years from the valuation date to a date, negative if it is past; null if there is none, or it is in the year 9999.</summary>
    public double? YearsTo(int? column) => column is int at && Table.Date(at) is { Year: < 9999 } date ? YearsTo(date, at) : null;

    /// <summary>
    /// Exact years count calendar months, so that birthdays and monthly due dates fall where they should.
    /// </summary>
    public double YearsTo(DateOnly date, int column)
    {
        DateOnly today = Options.ValuationDate
            ?? throw Table.Error(
                column, "Ages and terms are counted from dates. Set PortfolioReadOptions.ValuationDate.");
        return !Options.ExactAges ? (date.DayNumber - today.DayNumber) / LifeDates.DaysInAYear
            : date > today ? LifeDates.Between(today, date)
            : 0 - LifeDates.Between(date, today);
    }

    /// <summary>The nearest whole number of years, unless the caller asked for exact ones.</summary>
    public double Rounded(double years) => Options.ExactAges ? years : Math.Floor(years + 0.5);

    public bool IsNamed(PortfolioField field, string key) =>
        this[field] is int column && Words.Key(Table.Header[column]) == key;

    private void Drop(PortfolioField field, bool condition) => columns[(int)field] = condition ? [] : columns[(int)field];

    private void Need(bool found, string what, string option)
    {
        if (!found)
        {
            throw Table.FileError($"no column gives {what}. The columns are {Words.List(Table.Header)}. Set PortfolioReadOptions.{option}.");
        }
    }
}
