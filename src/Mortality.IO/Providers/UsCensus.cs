using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>The US Census Bureau's estimates by age and sex, with a column for each 1 July.</summary>
internal sealed partial class UsCensus(TableFile table) : Provider(table)
{
    public override string Name => "US Census Bureau";

    public static Provider? Recognise(TableFile table, ReadOptions _) =>
        Has(table, "sex age") && table.Keys.Any(Estimate().IsMatch) ? new UsCensus(table) : null;

    /// <summary>The sex 0 and the age 999 are totals.</summary>
    public override string PlainLabel(Role role, string label) =>
        (role, label) is (Role.Sex, "0") or (Role.Age, "999") ? "total" : label;

    protected override string? PlainName(string key, int column) => key switch
    {
        "sex" or "age" or "race" => null,
        "origin" => "ethnicity",
        "name" => "region",
        _ => Estimate().Match(key) is { Success: true } year ? $"population {year.Groups[1]}" : HeaderRow.Ignored,
    };

    [GeneratedRegex("^popest(?:imate)?([0-9]{4})(?:civ)?$")]
    private static partial Regex Estimate();
}
