namespace Mortality.IO;

/// <summary>The header of each column of a policy file. One that is left null is looked for under its usual names.</summary>
public sealed record PolicyColumns
{
    /// <summary>The policy number, by which messages name a record.</summary>
    public string? Id { get; init; }

    /// <summary>The date of birth, or its year, whole or decimal.</summary>
    public string? Birth { get; init; }

    /// <summary>The age at issue, which stands in for a missing date of birth.</summary>
    public string? IssueAge { get; init; }

    /// <summary>The first day at risk, such as the date of issue: a date, a calendar year or an age.</summary>
    public string? Entry { get; init; }

    /// <summary>The date of leaving, for whatever reason. A calendar year or an age will do.</summary>
    public string? Exit { get; init; }

    /// <summary>The time from issue or entry to leaving, which stands in for a missing exit.</summary>
    public string? Duration { get; init; }

    /// <summary>A date that only those who died have.</summary>
    public string? DeathDate { get; init; }

    /// <summary>Whether the life is in force, died or left for another reason.</summary>
    public string? Status { get; init; }

    /// <summary>The cause of death.</summary>
    public string? Cause { get; init; }

    /// <summary>The weight in a study by amount, such as the sum assured.</summary>
    public string? Amount { get; init; }

    /// <summary>The sex, as a word, a letter, or 1 for male and 2 for female.</summary>
    public string? Sex { get; init; }
}
