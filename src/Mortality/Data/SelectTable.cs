using Mortality.Numerics;

namespace Mortality;

/// <summary>One-year death probabilities by issue age and policy year, which join an ultimate table after the select period.</summary>
public sealed class SelectTable : StandardTable
{
    private readonly double?[][] rows;

    /// <summary>Builds a table by asking for each cell.</summary>
    /// <param name="name">The title.</param>
    /// <param name="firstIssueAge">The youngest issue age.</param>
    /// <param name="lastIssueAge">The oldest issue age.</param>
    /// <param name="selectPeriod">The number of policy years with rates of their own.</param>
    /// <param name="probability">The probability for an issue age and a policy year, the first of which is 1; null where the table has none.</param>
    /// <param name="ultimate">The probabilities after the select period, by attained age; null if there are none.</param>
    public SelectTable(string name, int firstIssueAge, int lastIssueAge, int selectPeriod, Func<int, int, double?> probability, UltimateTable? ultimate)
        : base(name)
    {
        ArgumentNullException.ThrowIfNull(probability);
        IssueAges = AgeGrid.SingleYears(firstIssueAge, lastIssueAge, open: false);
        (SelectPeriod, Ultimate) = (Require.Between(selectPeriod, 1, AgeGrid.OldestAge), ultimate);
        double? Checked(int age, int year) =>
            probability(age, year) is double q ? Require.Probability(q, Invariant($"The death probability for issue age {age}, policy year {year}")) : null;
        rows = [.. IssueAges.Select(group => Enumerable.Range(1, selectPeriod).Select(year => Checked(group.Start, year)).ToArray())];
    }

    /// <summary>The single ages at which a life can be selected.</summary>
    public AgeGrid IssueAges { get; }

    /// <summary>The number of policy years before the ultimate table applies.</summary>
    public int SelectPeriod { get; }

    /// <summary>The probabilities after the select period; null if the table has none.</summary>
    public UltimateTable? Ultimate { get; }

    /// <summary>The probability of dying in a policy year, the first of which is 1, at attained age issueAge + policyYear - 1.</summary>
    /// <exception cref="MissingDataException">The table has no value there.</exception>
    public double DeathProbability(int issueAge, int policyYear) => Find(issueAge, policyYear) ?? throw new MissingDataException(
        Invariant($"\"{Name}\" has no probability for issue age {issueAge}, policy year {policyYear}. ForIssueAge gives the ages that it covers."));

    /// <summary>Whether the table has a value for that policy year, select or ultimate.</summary>
    public bool HasProbability(int issueAge, int policyYear) => Find(issueAge, policyYear) is not null;

    /// <summary>The probabilities that a life selected at <paramref name="issueAge"/> meets, by attained age: select, then ultimate.</summary>
    /// <remarks>Where the first policy years are blank, as for children in a smoker table, the result starts later and its notes say so.</remarks>
    /// <exception cref="MissingDataException">The issue age has no values, or has a gap between them.</exception>
    public UltimateTable ForIssueAge(int issueAge)
    {
        int[] known = [.. Enumerable.Range(1, AgeGrid.OldestAge).Where(year => HasProbability(issueAge, year)).DefaultIfEmpty(1)];
        int first = known[0], last = known.FirstOrDefault(year => Find(issueAge, year) == 1, known[^1]);
        IEnumerable<double> path = Enumerable.Range(first, last - first + 1).Select(year => Find(issueAge, year)
            ?? throw new MissingDataException(Invariant($"\"{Name}\" has a gap at issue age {issueAge}, policy year {year}. Choose another issue age.")));
        return new(Invariant($"{Name}, issue age {issueAge}"), issueAge + first - 1, path)
        {
            Description = Description,
            Warnings = [.. Warnings, .. Ultimate?.Warnings ?? []],
            Notes = first == 1 ? Notes : [.. Notes, Invariant($"Issue age {issueAge} has no probabilities before age {issueAge + first - 1}.")],
        };
    }

    /// <summary>The first policy years, the last select year and the first ultimate year of each issue age.</summary>
    public override string ToString()
    {
        int[] shown = [.. Enumerable.Range(1, Math.Min(3, SelectPeriod)).Append(SelectPeriod).Append(SelectPeriod + 1).Distinct()];
        var table = new TextTable(Invariant($"{Name}: select period {SelectPeriod}"), ["issue age", .. shown.Select(year => Invariant($"year {year}"))]);
        foreach (AgeGroup group in IssueAges)
        {
            table.Add([group, .. shown.Select(year => Find(group.Start, year) ?? (object)"-")]);
        }

        return table.ToString([.. Notes, .. Warnings.Lines()]);
    }

    private double? Find(int issueAge, int policyYear)
    {
        double?[] row = rows[IssueAges.IndexOf(issueAge)];
        int attained = issueAge + Require.AtLeast(policyYear, 1) - 1;
        return policyYear <= SelectPeriod ? row[policyYear - 1] : Ultimate?.Ages.Covers(attained) == true ? Ultimate.DeathProbability(attained) : null;
    }
}
