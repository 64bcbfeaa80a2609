namespace Mortality.Valuation;

/// <summary>What one of a contract's amounts is for. Parts come in this order, with one for each rider.</summary>
internal enum PartRole
{
    Main,
    Premium,
    Rider,

    /// <summary>The sum by which the main benefit rises each year.</summary>
    Increase,

    Surrender,

    /// <summary>Expenses in money.</summary>
    Expense,

    /// <summary>Expenses in proportion to the premium.</summary>
    PremiumExpense,
}
