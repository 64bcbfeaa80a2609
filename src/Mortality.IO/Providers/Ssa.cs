namespace Mortality.IO;

/// <summary>The life tables of the US Social Security Administration, which end in commutation and annuity values.</summary>
/// <remarks>Their a(x) is an annuity at interest, not the time lived by those who die.</remarks>
internal sealed class Ssa(TableFile table, int firstAtInterest) : Provider(table)
{
    public override string Name => "US Social Security Administration";

    public static Provider? Recognise(TableFile table, ReadOptions _)
    {
        int last = ColumnOf(table, "ex");
        return Has(table, "qx lx nx ax") && last >= 0 && ColumnOf(table, "nx") > last ? new Ssa(table, last + 1) : null;
    }

    public override void Complete(Caption caption)
    {
        if (caption.Title.Contains("cohort", StringComparison.OrdinalIgnoreCase))
        {
            throw Table.FileError("the title says that these are cohort tables, whose year is that of birth. Get the period tables.");
        }
    }

    protected override string? PlainName(string key, int column) => column >= firstAtInterest ? HeaderRow.Ignored : null;
}
