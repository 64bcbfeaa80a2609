using Mortality.Exposure;

namespace Mortality.IO;

/// <summary>How a column says when something happened.</summary>
internal enum TimeKind
{
    Date,

    /// <summary>A calendar year, whole or decimal.</summary>
    Year,

    /// <summary>The life's age then.</summary>
    Age,
}

/// <summary>A column that says when something happened to a life.</summary>
internal sealed record TimeColumn(TableFile Table, int Index, TimeKind Kind)
{
    /// <summary>The range in which a number is taken for a calendar year.</summary>
    public const int FirstYear = 1500, LastYear = 2200;

    /// <summary>Databases write this year for a date that has not come.</summary>
    public const int Never = 9999;

    /// <summary>The unit of an age.</summary>
    public TimeUnit Unit { get; init; }

    /// <summary>Whether whole numbers name a year of age or of the calendar, and not its first day.</summary>
    public bool IsWhole { get; init; }

    public AgeDefinition Definition { get; init; }

    /// <summary>What reading the column assumes; null for dates.</summary>
    public string? Assumption => (Kind, IsWhole) switch
    {
        (TimeKind.Date, _) => null,
        (TimeKind.Year, true) => $"{Name} is taken as a calendar year, with the event in its middle.",
        (TimeKind.Year, false) => $"{Name} is taken as a decimal year, to the nearest day.",
        (_, true) => $"{Name} is taken as age {Definition.Words()}, with the event in the middle of that year of age.",
        _ => $"{Name} is taken as an exact age in {Unit.ToString().ToLowerInvariant()}, to the nearest day.",
    };

    public string Name => Words.Quote(Table.Header[Index]);

    /// <summary>The date in the current row, if any. An age counts from <paramref name="birth"/>.</summary>
    public DateOnly? Read(DateOnly birth) => Kind switch
    {
        TimeKind.Date => Table.Date(Index),
        TimeKind.Year => ReadYear(),
        _ => ExactAge() is double age ? DateAt(Checked(birth), age) : null,
    };

    /// <summary>
    /// The birth of a life that has an <paramref name="age"/> from this column on <paramref name="date"/>.
    /// </summary>
    public DateOnly BirthOf(double age, DateOnly date) =>
        IsInMonths(age) ? date.AddMonths(-(int)(12 * age)) : LifeDates.Birth(date, age);

    /// <summary>The age in the current row, in years, if any.</summary>
    public double? ExactAge()
    {
        if (Table.Number(Index) is not double value)
        {
            return null;
        }

        double age = value / Unit.PerYear();
        bool isLabel = IsWhole && double.IsInteger(age);
        int youngest = isLabel && Definition == AgeDefinition.NextBirthday ? 1 : 0;
        if (age < youngest || age > LifeDates.OldestAge)
        {
            throw Table.Error(
                Index, Invariant($"It is read as an age, and must be from {youngest} to {LifeDates.OldestAge} years. ")
                + "If ages are in months or days, set PolicyReadOptions.AgeUnit. If it is a date, "
                + "format the column as dates.");
        }

        return isLabel ? Definition.ForceAge((int)age) : age;
    }

    /// <summary>The middle of a year of age is six calendar months after the birthday.</summary>
    private bool IsInMonths(double age) => IsWhole && double.IsInteger(2 * age);

    private DateOnly DateAt(DateOnly birth, double age) =>
        IsInMonths(age) ? birth.AddMonths((int)(12 * age)) : LifeDates.After(birth, age);

    private DateOnly Checked(DateOnly birth) => birth.Year <= LastYear
        ? birth
        : throw Table.Error(Index, Invariant($"It counts from a birth on {birth:O}. Correct that date."));

    private DateOnly? ReadYear() => Table.Number(Index) switch
    {
        null => null,
        Never => new DateOnly(Never, 12, 31),
        >= FirstYear and <= LastYear and double year =>
            LifeDates.OfYear(IsWhole && double.IsInteger(year) ? year + 0.5 : year),
        _ => throw Table.Error(
            Index, Invariant($"It must be a year from {FirstYear} to {LastYear}, as the others in its column are.")),
    };
}
