using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>Our World in Data, whose columns are named "Deaths - Stroke - Sex: Both - Age: 70+ years (Rate)".</summary>
internal sealed partial class OurWorldInData(TableFile table) : Provider(table)
{
    public override string Name => "Our World in Data";

    public override CauseFamilies Families => IhmeCauses.Families;

    public static Provider? Recognise(TableFile table, ReadOptions _) =>
        Has(table, "entity year") && table.Header.Any(Series().IsMatch) ? new OurWorldInData(table) : null;

    public override void Finish(Observations found) => found.MayLackCauses = true;

    protected override string? PlainName(string key, int column)
    {
        if (Series().Match(Table.Header[column]) is not { Success: true } series)
        {
            return key == "code" ? HeaderRow.Ignored : null;
        }

        string cause = series.Groups["cause"].Value;
        string age = series.Groups["age"].Value;
        string? measure = series.Groups["metric"].Value switch
        {
            "Number" => "deaths",
            "Rate" => "rate per 100,000",
            _ => null,
        };
        return measure is null || !AgeText.IsLabel(age)
            ? HeaderRow.Ignored
            : string.Join(TableLocation.TierBreak, cause, series.Groups["sex"].Value, age, measure);
    }

    [GeneratedRegex(@"^Deaths - (?<cause>.+) - Sex: (?<sex>\w+) - Age: (?<age>.+) \((?<metric>\w+)\)$")]
    private static partial Regex Series();
}
