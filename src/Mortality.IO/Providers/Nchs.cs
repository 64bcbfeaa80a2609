namespace Mortality.IO;

/// <summary>The provisional counts of the US National Center for Health Statistics, on data.cdc.gov.</summary>
internal sealed class Nchs(TableFile table) : Provider(table)
{
    private readonly int endDate = ColumnOf(table, "enddate");

    public override string Name => "US National Center for Health Statistics";

    public static Provider? Recognise(TableFile table, ReadOptions _) =>
        Has(table, "dataasof startdate enddate year") ? new Nchs(table) : null;

    /// <summary>A row for a year is partial if it ends before 31 December. Months are counted.</summary>
    public override YearLabel? Year(string label)
    {
        int month = ColumnOf(Table, "month");
        bool forYear = month < 0 || Table[month].IsEmpty;
        return forYear && NumberText.Whole(label) is int year && DateText.Parse(Table[endDate]).MonthFirst is { } end
            ? new(LabelKind.Part, year, year, label) { IsPartial = end < new DateOnly(end.Year, 12, 31) }
            : null;
    }

    protected override string? PlainName(string key, int column) =>
        key is "dataasof" or "startdate" or "enddate" ? HeaderRow.Ignored : null;
}
