namespace Mortality.Valuation;

/// <summary>The columns of a table of <see cref="CashFlows"/>. All are paid out but the premiums.</summary>
public enum CashFlowKind
{
    /// <summary>Annuities, to the first life, a spouse or an estate.</summary>
    Annuities,

    /// <summary>Sums assured on death from any cause.</summary>
    DeathBenefits,

    /// <summary>Further sums on death from particular causes.</summary>
    Riders,

    /// <summary>Sums assured on survival.</summary>
    Maturities,

    /// <summary>Surrender values.</summary>
    Surrenders,

    /// <summary>The costs of running the policies.</summary>
    Expenses,

    /// <summary>Premiums received.</summary>
    Premiums,
}
