namespace Mortality.IO;

// The columns that take a contract beyond yearly, level payments on one life.
public sealed partial record PortfolioColumns
{
    /// <summary>The age at which an annuity begins, which stands in for a missing deferment.</summary>
    public string? StartAge { get; init; }

    /// <summary>How often an annuity is paid. It holds for premiums too if they have no column of their own.</summary>
    public string? Frequency { get; init; }

    /// <summary>How often the premium is paid.</summary>
    public string? PremiumFrequency { get; init; }

    /// <summary>Whether an annuity is paid in advance or in arrears.</summary>
    public string? Timing { get; init; }

    /// <summary>When a death benefit is paid: end of year, end of month, or at once.</summary>
    public string? DeathTiming { get; init; }

    /// <summary>The yearly rate at which the benefit grows.</summary>
    public string? Escalation { get; init; }

    /// <summary>The sum that is added to the benefit each year, in the same unit as the amount.</summary>
    public string? Increase { get; init; }

    /// <summary>The yearly interest of the mortgage that a decreasing term insurance follows.</summary>
    public string? LoanRate { get; init; }

    /// <summary>The multiples of the amount in each year from the valuation date, as in 1|0.8|0.5.</summary>
    public string? Schedule { get; init; }

    /// <summary>The yearly rate at which the premium grows.</summary>
    public string? PremiumEscalation { get; init; }

    /// <summary>The years from an annuity's start for which it is paid whoever dies.</summary>
    public string? Guarantee { get; init; }

    /// <summary>The years of guarantee that are left. It goes before the guarantee.</summary>
    public string? RemainingGuarantee { get; init; }

    /// <summary>The lives covered: single, joint life, last survivor or reversionary.</summary>
    public string? Lives { get; init; }

    /// <summary>The share of an annuity that passes to a surviving spouse.</summary>
    public string? Reversion { get; init; }

    /// <summary>
    /// A surviving spouse's annuity, in the same unit as the amount. It stands in for a missing reversion.
    /// </summary>
    public string? SpouseAmount { get; init; }

    /// <summary>Yes if the spouse also gets the reversion after a death in the deferment.</summary>
    public string? RevertsInDeferment { get; init; }

    /// <summary>The second life's age on the valuation date.</summary>
    public string? SpouseAge { get; init; }

    /// <summary>The second life's date of birth, which stands in for a missing age.</summary>
    public string? SpouseBirth { get; init; }

    /// <summary>The second life's sex. If it is missing, it is taken as the other one, with a note.</summary>
    public string? SpouseSex { get; init; }

    /// <summary>The second life's extra mortality.</summary>
    public string? SpouseLoading { get; init; }

    /// <summary>The years that are added to the second life's age.</summary>
    public string? SpouseAgeRating { get; init; }

    /// <summary>Extra mortality: 0.5 or 50% gives 150% of the basis.</summary>
    public string? Loading { get; init; }

    /// <summary>The years that are added to the age.</summary>
    public string? AgeRating { get; init; }

    /// <summary>The years since underwriting, for a select basis.</summary>
    public string? YearsSinceSelection { get; init; }

    /// <summary>The expense of each year in force.</summary>
    public string? ExpensePerYear { get; init; }

    /// <summary>The share of each premium that is spent.</summary>
    public string? ExpenseShare { get; init; }

    /// <summary>The expense of the first year. It counts only for a policy that starts on the valuation date.</summary>
    public string? FirstYearExpense { get; init; }

    /// <summary>The share of the first year's premiums that is spent. It counts only for such a policy too.</summary>
    public string? FirstYearExpenseShare { get; init; }

    /// <summary>The expense of a death claim.</summary>
    public string? ExpensePerDeath { get; init; }

    /// <summary>The yearly rate at which expenses grow.</summary>
    public string? ExpenseInflation { get; init; }

    /// <summary>
    /// The yearly lapse rate, or one for each year from the valuation date, as in 10%|5%. The last holds.
    /// </summary>
    public string? Lapses { get; init; }

    /// <summary>
    /// The sums paid on a lapse in each year from the valuation date. They are read only beside lapse rates.
    /// </summary>
    public string? SurrenderValues { get; init; }
}
