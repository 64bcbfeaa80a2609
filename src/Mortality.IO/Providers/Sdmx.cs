namespace Mortality.IO;

/// <summary>SDMX-CSV with both codes and labels, as the OECD, the ABS and other offices serve it.</summary>
/// <remarks>Version 1 writes "F: Female" in one cell. Version 2 puts each code's label in the next column.</remarks>
internal sealed class Sdmx(TableFile table) : Provider(table)
{
    private readonly string[] first = table.Peek(1).FirstOrDefault() ?? [];
    private readonly int firstCode = FirstCode(table);

    public override string Name => "SDMX";

    public static Provider? Recognise(TableFile table, ReadOptions _) =>
        Has(table, "obsvalue") && table.Keys[0] is "dataflow" or "structure" ? new Sdmx(table) : null;

    /// <summary>The first of the columns that alternate between codes and labels; -1 if they do not.</summary>
    public static int FirstCode(TableFile table) =>
        Has(table, "structurename") ? Math.Max(ColumnOf(table, "structurename"), ColumnOf(table, "action")) + 1 : -1;

    public override string PlainLabel(Role role, string label) =>
        label.Split(": ", 2) is [string code, string text] && !code.Contains(' ') ? text : label;

    public override CauseLabel Cause(string name, string? code) => new(PlainLabel(Role.Cause, name), code);

    /// <summary>The labels are read, and the codes only where a number or a year has no label.</summary>
    protected override string? PlainName(string key, int column)
    {
        if (firstCode < 0 || column < firstCode)
        {
            return column < firstCode || column == 0 ? HeaderRow.Ignored : null;
        }

        int code = column - ((column - firstCode) % 2);
        bool usesCode = code + 1 >= first.Length || first[code + 1] == "" || Table.Keys[code] == "unitmult";
        return (column == code) == usesCode ? null : HeaderRow.Ignored;
    }
}
