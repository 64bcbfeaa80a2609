namespace Mortality.Valuation;

/// <summary>
/// What sets a contract apart from a yearly, level one on one life. Contracts with none share one instance.
/// </summary>
internal sealed record ContractTerms
{
    public static ContractTerms Plain { get; } = new();

    public PaymentFrequency Frequency { get; init; }

    public PaymentFrequency PremiumFrequency { get; init; }

    public DeathBenefitTiming DeathTiming { get; init; }

    public double FirstPremiumIn { get; init; }

    public double PremiumEscalation { get; init; }

    public double Escalation { get; init; }

    /// <summary>
    /// Whether the benefit changes by a fixed sum each year. The sum itself is one of the contract's amounts.
    /// </summary>
    public bool HasIncrease { get; init; }

    public IReadOnlyList<double>? Schedule { get; init; }

    public Loan? Loan { get; init; }

    public double Guarantee { get; init; }

    public LivesCovered Lives { get; init; }

    public double Reversion { get; init; }

    public bool RevertsInDeferment { get; init; }

    public Expenses? Expenses { get; init; }

    public IReadOnlyList<double>? Lapses { get; init; }

    public IReadOnlyList<double>? SurrenderValues { get; init; }
}
