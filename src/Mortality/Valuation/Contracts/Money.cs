namespace Mortality.Valuation;

/// <summary>Amounts in printed tables.</summary>
internal static class Money
{
    /// <summary>Whole money with thousands separators from 1,000 up, and six significant digits below.</summary>
    public static string Show(double amount) => Math.Abs(amount) >= 1000 ? Invariant($"{amount:N0}") : Invariant($"{amount + 0:G6}");
}
