using System.Collections.Concurrent;

namespace Mortality.Valuation;

/// <summary>
/// A select table as rates for every issue age, so that one <see cref="ValuationBasis"/> values a whole book on it.
/// </summary>
public sealed class SelectRates
{
    private readonly Func<UltimateTable, MortalityRates> toRates;
    private readonly ConcurrentDictionary<int, MortalityRates> byIssueAge = new();

    /// <summary>Rates from any conversion, such as <c>path => path.ToRates(years).CloseWithKannisto()</c>.</summary>
    /// <param name="table">The select table.</param>
    /// <param name="toRates">
    /// Is given the ultimate table, and the path of each issue age when it is first needed, perhaps on several threads.
    /// It must give the same years and causes each time.
    /// </param>
    public SelectRates(SelectTable table, Func<UltimateTable, MortalityRates> toRates)
    {
        ArgumentNullException.ThrowIfNull(table);
        ArgumentNullException.ThrowIfNull(toRates);
        Table = table;
        this.toRates = toRates;
        Typical = toRates(table.Ultimate ?? table.ForIssueAge(table.IssueAges[^1].Start))
            ?? throw new ArgumentException("toRates gave null. It must give rates.", nameof(toRates));
    }

    /// <summary>The select table.</summary>
    public SelectTable Table { get; }

    /// <summary>The ultimate rates or, if the table has none, those of its last issue age.</summary>
    internal MortalityRates Typical { get; }

    /// <summary>The same rates with every path ending in q = 1, as <see cref="UltimateTable.Close"/> does.</summary>
    public SelectRates Close() => new(Table, path => toRates(path.Close()));

    /// <summary>The table's name, its select period and the years.</summary>
    public override string ToString() =>
        Invariant($"{Table.Name}: select period {Table.SelectPeriod}; {Typical.Years}");

    internal SelectRates Map(Func<MortalityRates, MortalityRates> change) => new(Table, path => change(toRates(path)));

    /// <summary>The issue age whose row a life of a whole age is in; null if it is on the ultimate table.</summary>
    /// <param name="age">The whole age.</param>
    /// <param name="policyYears">The whole years since selection, if they are known.</param>
    /// <param name="exactIssueAge">The exact age at selection.</param>
    internal int? IssueAge(int age, int? policyYears, double exactIssueAge)
    {
        if (Table.Ultimate is not null && !(policyYears < Table.SelectPeriod))
        {
            return null;
        }

        int issueAge = age - policyYears ?? throw new ArgumentException(
            $"\"{Table.Name}\" has no ultimate rates. Give the life its YearsSinceSelection.");

        // A life that was selected within its last issue age has a birthday before its policy year ends, and stays in
        // that row.
        if (issueAge == Table.IssueAges.End && exactIssueAge < issueAge)
        {
            issueAge--;
        }

        return Table.IssueAges.Covers(issueAge) ? issueAge : throw new ArgumentException(
            Invariant($"The life meets the select rates of issue age {issueAge}, ")
            + $"and \"{Table.Name}\" has {Table.IssueAges}. "
            + "Check its age, rating and YearsSinceSelection, or leave that out for the ultimate rates.");
    }

    internal MortalityRates ForIssueAge(int issueAge) => byIssueAge.GetOrAdd(issueAge, age =>
    {
        MortalityRates? rates = toRates(Table.ForIssueAge(age));
        return rates is not null && rates.Years == Typical.Years && rates.Causes.SequenceEqual(Typical.Causes)
            ? rates
            : throw new ArgumentException(
                Invariant($"toRates gave {rates?.Layout} for issue age {age}, and {Typical.Layout} before. ")
                + "Keep the years and causes.");
    });
}

/// <summary>Rates from select tables.</summary>
public static class SelectTableConversions
{
    /// <summary>The table's probabilities, the same in each of <paramref name="years"/>.</summary>
    public static SelectRates ToRates(this SelectTable table, YearRange years) =>
        new(table, path => path.ToRates(years));

    /// <summary>
    /// The table, taken as that of <paramref name="baseYear"/>, improved to each of <paramref name="years"/>.
    /// </summary>
    public static SelectRates ToRates(this SelectTable table, YearRange years, ImprovementScale scale, int baseYear) =>
        new(table, path => path.ToRates(years, scale, baseYear));
}

/// <summary>The rates of one sex in a basis.</summary>
/// <param name="Rates">The rates; for a select table, the ultimate ones.</param>
/// <param name="Select">The select table, if there is one.</param>
internal sealed record RateSet(MortalityRates Rates, SelectRates? Select = null)
{
    public RateSet(SelectRates select)
        : this(select.Typical, select)
    {
    }

    public RateSet Map(Func<MortalityRates, MortalityRates> change) =>
        Select is null ? new RateSet(change(Rates)) : new RateSet(Select.Map(change));
}
