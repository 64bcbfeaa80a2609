namespace Mortality.IO;

/// <summary>The header of each column of a portfolio file. One that is left null is looked for under its usual names.</summary>
public sealed partial record PortfolioColumns
{
    /// <summary>The policy number, by which messages name a policy.</summary>
    public string? Id { get; init; }

    /// <summary>The sex, as a word, a letter, or 1 for male and 2 for female.</summary>
    public string? Sex { get; init; }

    /// <summary>The age on the valuation date.</summary>
    public string? Age { get; init; }

    /// <summary>The date of birth, which stands in for a missing age.</summary>
    public string? Birth { get; init; }

    /// <summary>The age at issue, which with the date of issue or the duration stands in for both.</summary>
    public string? IssueAge { get; init; }

    /// <summary>The date from which the term, the deferment and the premium term count.</summary>
    public string? IssueDate { get; init; }

    /// <summary>The years since issue, which stand in for the date of issue.</summary>
    public string? Duration { get; init; }

    /// <summary>The kind of contract, such as term, whole life, endowment or annuity.</summary>
    public string? Product { get; init; }

    /// <summary>The sum assured, or an annuity's payment. See <see cref="PortfolioReadOptions.AmountsAre"/>.</summary>
    public string? Amount { get; init; }

    /// <summary>The years of cover or payments at issue, after any deferment.</summary>
    public string? Term { get; init; }

    /// <summary>The years of cover or payments that remain, after any deferment. It goes before the maturity date and the term.</summary>
    public string? RemainingTerm { get; init; }

    /// <summary>The date on which the contract ends. It goes before the term.</summary>
    public string? MaturityDate { get; init; }

    /// <summary>The years from issue until cover or payments begin.</summary>
    public string? Deferment { get; init; }

    /// <summary>The premium. See <see cref="PortfolioReadOptions.AmountsAre"/>.</summary>
    public string? Premium { get; init; }

    /// <summary>The years from issue for which premiums are paid.</summary>
    public string? PremiumTerm { get; init; }

    /// <summary>The further sum that is paid on death from the rider's cause.</summary>
    public string? RiderAmount { get; init; }

    /// <summary>The cause that the rider covers.</summary>
    public string? RiderCause { get; init; }

    /// <summary>The number of lives that a row stands for, each with the row's amounts.</summary>
    public string? Count { get; init; }

    /// <summary>Whether the policy is in force.</summary>
    public string? Status { get; init; }

    /// <summary>The date of a death, lapse or other exit.</summary>
    public string? Exit { get; init; }
}
