namespace Mortality.IO;

/// <summary>The chapters of ICD-10 by their Roman numerals.</summary>
internal static class IcdChapters
{
    private static readonly Dictionary<string, string> Codes =
        ("I:A00-B99 II:C00-D48 III:D50-D89 IV:E00-E90 V:F00-F99 VI:G00-G99 VII:H00-H59 VIII:H60-H95 IX:I00-I99 "
        + "X:J00-J99 XI:K00-K93 XII:L00-L99 XIII:M00-M99 XIV:N00-N99 XV:O00-O99 XVI:P00-P96 XVII:Q00-Q99 XVIII:R00-R99 "
        + "XIX:S00-T98 "
        + "XX:V01-Y98 XXI:Z00-Z99 XXII:U00-U99").Split(' ').Select(item => item.Split(':'))
            .ToDictionary(item => item[0], item => item[1]);

    /// <summary>The codes of the chapter with this numeral; null if it is none.</summary>
    public static string? CodesOf(string numeral) => Codes.GetValueOrDefault(numeral.TrimEnd('.'));
}
