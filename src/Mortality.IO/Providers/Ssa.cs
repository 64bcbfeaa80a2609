namespace Mortality.IO;

/// <summary>
/// The life tables of the US Social Security Administration, which end in commutation and annuity values.
/// </summary>
/// <remarks>Their a(x) is an annuity and not the time lived by those who die, and their M(x) is no rate.</remarks>
internal sealed class Ssa(TableFile table) : Provider(table)
{
    public override string Name => "US Social Security Administration";

    public static Provider? Recognise(TableFile table, ReadOptions _) =>
        Has(table, "qx lx nx ax 12ax") ? new Ssa(table) : null;

    public override void Complete(Caption caption)
    {
        if (caption.Title.Contains("cohort", StringComparison.OrdinalIgnoreCase))
        {
            throw Table.FileError(
                "the title says that these are cohort tables, whose year is that of birth. Get the period tables.");
        }
    }

    protected override string? PlainName(string key, int column) =>
        key is "dx" or "mx" or "ax" or "nx" or "12ax" ? HeaderRow.Ignored : null;
}
