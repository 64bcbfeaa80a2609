using MathNet.Numerics;
using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>
/// One book in one year of a <see cref="CapitalBacktest"/>. Amounts are present values at the start of the year.
/// </summary>
/// <param name="Book">The book's name.</param>
/// <param name="Year">The year at risk. The fit ended in the year before.</param>
/// <param name="Provisions">The opening provisions.</param>
/// <param name="Capital">The value at risk of the year's loss.</param>
/// <param name="Lower">The lower end of the central interval for the loss.</param>
/// <param name="Upper">Its upper end.</param>
/// <param name="Loss">The loss on the year's observed rates and on the refit with them.</param>
public sealed record CapitalYear(
    string Book, int Year, double Provisions, double Capital, double Lower, double Upper, double Loss)
{
    /// <summary>Whether the loss was more than the capital.</summary>
    public bool IsExceeded => Loss > Capital;

    /// <summary>Whether the loss was inside the interval.</summary>
    public bool IsCovered => Loss >= Lower && Loss <= Upper;

    /// <summary>The loss beside the capital and the interval.</summary>
    public override string ToString() =>
        Invariant($"{Book}, {Year}: loss {Money.Show(Loss)}, capital {Money.Show(Capital)}, ")
        + $"interval {Money.Show(Lower)} to {Money.Show(Upper)}";
}

/// <summary>How capital fared against real years: exceedances, coverage and Kupiec's test.</summary>
public sealed class CapitalRecord
{
    internal CapitalRecord(
        double level,
        double intervalLevel,
        IEnumerable<CapitalYear> years,
        IEnumerable<string> notes,
        IEnumerable<MortalityWarning> warnings)
    {
        Level = level;
        IntervalLevel = intervalLevel;
        Years = ValueList.Of(years);
        Notes = ValueList.Of(notes.Distinct());
        Warnings = warnings.Once();
    }

    /// <summary>The level of the capital, such as 0.995.</summary>
    public double Level { get; }

    /// <summary>The probability that the interval claims, such as 0.9.</summary>
    public double IntervalLevel { get; }

    /// <summary>Each book in each year. There is at least one.</summary>
    public IReadOnlyList<CapitalYear> Years { get; }

    /// <summary>The number of <see cref="Years"/>.</summary>
    public int Count => Years.Count;

    /// <summary>The number whose loss was more than the capital.</summary>
    public int Exceedances => Years.Count(year => year.IsExceeded);

    /// <summary>Their share, which should be near 1 - <see cref="Level"/>.</summary>
    public double ExceedanceRate => (double)Exceedances / Count;

    /// <summary>
    /// The share whose loss was inside the interval, which should be near <see cref="IntervalLevel"/>.
    /// </summary>
    public double Coverage => (double)Years.Count(year => year.IsCovered) / Count;

    /// <summary>
    /// Kupiec's likelihood ratio, 2 [x log(x / (n p)) + (n - x) log((n - x) / (n - n p))], for x exceedances in n.
    /// </summary>
    public double KupiecStatistic
    {
        get
        {
            static double Term(double seen, double expected) => seen == 0 ? 0 : seen * Math.Log(seen / expected);

            // Only rounding can make it negative.
            return Math.Max(0, 2 * (Term(Exceedances, Count * (1 - Level)) + Term(Count - Exceedances, Count * Level)));
        }
    }

    /// <summary>
    /// The chance of a larger <see cref="KupiecStatistic"/> if the capital is right, by chi-squared on one degree.
    /// </summary>
    /// <remarks>
    /// Too few exceedances count against the capital too. The test takes the years as independent, which those of
    /// several books or neighbouring countries are not, and with under 200 years it can hardly tell a good figure from
    /// a bad one.
    /// </remarks>
    public double KupiecPValue => SpecialFunctions.Erfc(Math.Sqrt(KupiecStatistic / 2));

    /// <summary>The years that were left out, and what was simulated.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>What the data warned of, and any failed refits.</summary>
    public IReadOnlyList<MortalityWarning> Warnings { get; }

    /// <summary>Several records as one, such as those of many countries. They must have the same levels.</summary>
    public static CapitalRecord Pool(params IEnumerable<CapitalRecord> records)
    {
        ArgumentNullException.ThrowIfNull(records);
        CapitalRecord[] all = [.. records];
        (double Level, double Interval)[] levels = [.. all
            .Select(record => (record.Level, record.IntervalLevel)).Distinct()];
        if (levels.Length != 1)
        {
            throw new ArgumentException(
                $"The records have the levels {ValueList.Of(levels)}. Give one or more records with the same levels.",
                nameof(records));
        }

        return new(
            levels[0].Level,
            levels[0].Interval,
            all.SelectMany(record => record.Years),
            all.SelectMany(record => record.Notes),
            all.SelectMany(record => record.Warnings));
    }

    /// <summary>The record of some of the years or books, such as <c>year => year.Year >= 2020</c>.</summary>
    /// <exception cref="ArgumentException">None meets the condition.</exception>
    public CapitalRecord Where(Func<CapitalYear, bool> condition) => Years.Any(condition)
        ? new(Level, IntervalLevel, Years.Where(condition), Notes, Warnings)
        : throw new ArgumentException(
            "No year of the record meets the condition. Look at Years for those it has.", nameof(condition));

    /// <summary>A row for each book, and one for all together.</summary>
    public override string ToString()
    {
        var table = new TextTable(
            Invariant($"Backtest of {100 * Level:G6}% capital and the {100 * IntervalLevel:G6}% interval"),
            "book", "years", "exceeded", "rate", "Kupiec p", "coverage");
        void Add(string name, CapitalRecord record) => table.Add(
            name,
            record.Count,
            record.Exceedances,
            Invariant($"{100 * record.ExceedanceRate:F1}%"),
            Invariant($"{record.KupiecPValue:F3}"),
            Invariant($"{100 * record.Coverage:F1}%"));

        string[] books = [.. Years.Select(year => year.Book).Distinct()];
        foreach (string book in books)
        {
            Add(book, Where(year => year.Book == book));
        }

        if (books.Length > 1)
        {
            Add("all", this);
        }

        return table.ToString(Notes.Concat(Warnings.Lines()));
    }
}
