using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>
/// The Australian Institute of Health and Welfare's GRIM books: a workbook for each cause, which its title names.
/// </summary>
internal sealed partial class Aihw(TableFile table, Match title) : Provider(table)
{
    public override string Name => "AIHW General Record of Incidence of Mortality";

    public static Provider? Recognise(TableFile table, ReadOptions _) =>
        table.Above is [string[] first, ..] && Title().Match(string.Concat(first)) is { Success: true } title
            ? new Aihw(table, title)
            : null;

    public override void Complete(Caption caption)
    {
        string codes = title.Groups["codes"].Value.Replace('–', '-');
        caption.Fix(Role.Cause, codes == "all" ? MortalityData.AllCauses : $"{title.Groups["name"].Value} ({codes})");
    }

    [GeneratedRegex(@"^(?<name>.+) \(ICD-10 (?<codes>[^()]+)\), [0-9]{4}.[0-9]{4}$")]
    private static partial Regex Title();
}
