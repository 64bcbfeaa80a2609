namespace Mortality.Valuation;

/// <summary>Amounts in printed tables.</summary>
internal static class Money
{
    /// <summary>Whole money with thousands separators from 1,000 up. Hundreds get two decimals, as three would read as thousands.</summary>
    public static string Show(double amount) => Math.Abs(amount) switch
    {
        >= 1000 => Invariant($"{amount:N0}"),
        >= 100 => Invariant($"{amount:0.##}"),
        _ => Invariant($"{amount + 0:G6}"),
    };
}
