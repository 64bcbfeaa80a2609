namespace Mortality.IO;

/// <summary>Statistics Canada's database files, with a column for each dimension and many for bookkeeping.</summary>
internal sealed class StatisticsCanada(TableFile table) : Provider(table)
{
    private static readonly HashSet<string> Bookkeeping =
        Words.Set("dguid uom_id scalar_id vector coordinate status symbol terminated decimals");

    public override string Name => "Statistics Canada";

    public static Provider? Recognise(TableFile table, ReadOptions _) =>
        Has(table, "refdate geo uom value") ? new StatisticsCanada(table) : null;

    /// <summary>
    /// The population estimates name no measure, and only they are in persons. They are those of 1 July.
    /// </summary>
    public override void Complete(Caption caption)
    {
        int unit = ColumnOf(Table, "uom");
        if (Table.Peek(1) is [string[] first] && first[unit] == "Persons")
        {
            caption.Quantity = Quantity.Exposure;
        }
    }

    protected override string? PlainName(string key, int column) =>
        Bookkeeping.Contains(key) ? HeaderRow.Ignored : null;
}
