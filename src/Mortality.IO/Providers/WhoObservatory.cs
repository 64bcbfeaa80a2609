namespace Mortality.IO;

/// <summary>The WHO's Global Health Observatory, whose column Value is rounded for display.</summary>
internal sealed class WhoObservatory(TableFile table) : Provider(table)
{
    private readonly string[] first = table.Peek(1).FirstOrDefault() ?? [];

    public override string Name => "WHO Global Health Observatory";

    public static Provider? Recognise(TableFile table, ReadOptions _) =>
        Has(table, "indicator location period factvaluenumeric") ? new WhoObservatory(table) : null;

    /// <summary>Each dimension is named on every row, in the column before its labels.</summary>
    protected override string? PlainName(string key, int column) => key switch
    {
        "indicator" or "location" or "period" => null,
        "factvaluenumeric" => "value",
        "dim1" or "dim2" or "dim3" when first.ElementAtOrDefault(ColumnOf(Table, key + "type")) is [_, ..] name => name,
        _ => HeaderRow.Ignored,
    };
}
