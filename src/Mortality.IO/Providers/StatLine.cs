namespace Mortality.IO;

/// <summary>Statistics Netherlands' StatLine, which writes the year 2022 as 2022JJ00 and January as 2022MM01.</summary>
internal sealed class StatLine(TableFile table) : Provider(table)
{
    public override string Name => "Statistics Netherlands";

    public static Provider? Recognise(TableFile table, ReadOptions _) =>
        Has(table, "perioden") ? new StatLine(table) : null;

    public override string PlainLabel(Role role, string label) => (role, label) switch
    {
        (Role.Year, [_, _, _, _, 'J', 'J', '0', '0']) => label[..4],
        (Role.Year, [_, _, _, _, 'M', 'M', _, _]) => label.Remove(4, 1),
        (Role.Year, [_, _, _, _, 'K', 'W', _, _]) => $"{label[..4]}Q{label[6..]}",
        _ => label,
    };
}
