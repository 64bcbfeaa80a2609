namespace Mortality.Valuation;

/// <summary>What the main benefit of a <see cref="LifeContract"/> is paid for.</summary>
public enum ContractKind
{
    /// <summary>Death within the term.</summary>
    Term,

    /// <summary>Death at any age.</summary>
    WholeLife,

    /// <summary>Death within the term, or survival to its end.</summary>
    Endowment,

    /// <summary>Survival to the end of the term.</summary>
    PureEndowment,

    /// <summary>Each year of survival.</summary>
    Annuity,
}

/// <summary>When in each year an annuity is paid.</summary>
public enum AnnuityTiming
{
    /// <summary>In advance: at the start of the year.</summary>
    Due,

    /// <summary>In arrears: at the end of the year, and not at all for the year of death.</summary>
    Immediate,
}

/// <summary>A further sum that is paid on death from one cause. See <see cref="LifeContract.WithRider"/>.</summary>
/// <param name="Cause">The cause.</param>
/// <param name="SumAssured">The further sum.</param>
/// <param name="Years">The years of cover after the contract's deferment; null for life.</param>
public sealed record Rider(string Cause, double SumAssured, int? Years)
{
    /// <summary>The rider in words.</summary>
    public override string ToString() =>
        Invariant($"{SumAssured:G12} more on death from \"{Cause}\" {ContractText.Span(Years)}");
}
