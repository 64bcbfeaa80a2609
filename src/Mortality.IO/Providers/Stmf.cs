namespace Mortality.IO;

/// <summary>
/// The HMD's Short-term Mortality Fluctuations: weekly deaths in five groups and a total, then the same of rates.
/// </summary>
internal sealed class Stmf(TableFile table, int firstValue) : Provider(table)
{
    private static readonly string[] Groups = ["0-14", "15-64", "65-74", "75-84", "85+", "total"];

    public override string Name => "Short-term Mortality Fluctuations";

    public static Provider? Recognise(TableFile table, ReadOptions _)
    {
        int first = ColumnOf(table, "sex") + 1;
        bool matches = Has(table, "year week sex")
            && table.Keys.Any(key => key.EndsWith("splitsex", StringComparison.Ordinal))
            && table.Keys.Length > first + Groups.Length && table.Keys[first].EndsWith("014", StringComparison.Ordinal);
        return matches ? new Stmf(table, first) : null;
    }

    /// <summary>The rates are those of single weeks, and cannot be added.</summary>
    protected override string? PlainName(string key, int column) =>
        column < firstValue ? null
        : column < firstValue + Groups.Length ? $"deaths {Groups[column - firstValue]}"
        : HeaderRow.Ignored;
}
