using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>The words for sexes, totals and unknowns, and the spellings of a year.</summary>
internal static partial class Labels
{
    private static readonly HashSet<string> Females =
        Words.Set("f female females fem fmle woman women w girls femme femmes weiblich frauen mujer mujeres femmine vrouwen kvinnor féminin");

    private static readonly HashSet<string> Males =
        Words.Set("m male males mle man men boys homme hommes männlich männer hombre hombres maschi mannen masculin");

    private static readonly HashSet<string> BothSexes =
        Words.Set(
            "t b p both bothsexes btsx persons person people allpersons allsexes allgenders combined unisex mf maleandfemale malesandfemales ambossexos");

    private static readonly HashSet<string> Totals = Words.Set(
        "total totals tot all grandtotal subtotal sum overall insgesamt gesamt ensemble totale totaal");

    private static readonly HashSet<string> Unknowns =
        Words.Set("unk unknown u ns notstated notspecified unspecified notknown notreported missing na nan null unbekannt inconnu");

    /// <summary>The sex that a cell names. The codes 1, 2 and 3 are male, female and both; a total is both.</summary>
    public static Sex? ParseSex(ReadOnlySpan<char> text) => text switch
    {
        "F" or "f" or "2" or "female" or "Female" => Sex.Female,
        "M" or "m" or "1" or "male" or "Male" => Sex.Male,
        _ => NumberText.Whole(text) switch
        {
            1 => Sex.Male,
            2 => Sex.Female,
            3 => Sex.Both,
            null => IsTotal(text) ? Sex.Both : SexOfWord(Words.Key(AfterCode(text))),
            _ => null,
        },
    };

    public static Sex? SexOfWord(string key) =>
        Females.Contains(key) ? Sex.Female : Males.Contains(key) ? Sex.Male : BothSexes.Contains(key) ? Sex.Both : null;

    public static bool IsTotal(ReadOnlySpan<char> text) => Totals.Contains(Words.Key(text));

    public static bool IsUnknown(ReadOnlySpan<char> text) => text is "?" || Unknowns.Contains(Words.Key(text));

    /// <summary>
    /// A year or a span of years: 2003, X2003, "2023 (provisional)", 2000-2004, or a date. The range is not checked, so that a
    /// mistyped 20190 can be named as such.
    /// </summary>
    public static (int First, int Last)? ParseYears(string text)
    {
        if (Years().Match(Words.Plain(text)) is { Success: true } match)
        {
            int first = NumberText.Whole(match.Groups[1].ValueSpan)!.Value;
            int last = match.Groups[2].Success ? NumberText.Whole(match.Groups[2].ValueSpan)!.Value : first;
            last += match.Groups[2].Length == 2 ? first / 100 * 100 + (last < first % 100 ? 100 : 0) : 0;

            // 1998-02 is five years, but 2019-01 is a month.
            return last >= first && (match.Groups[2].Length != 2 || last - first < 50) ? (first, last) : null;
        }

        (DateOnly? dayFirst, DateOnly? monthFirst) = DateText.Parse(text);
        return ((dayFirst ?? monthFirst)?.Year ?? NumberText.Whole(text)) is int year ? (year, year) : null;
    }

    /// <summary>The word in "2: Females", as SDMX services write a code with its label.</summary>
    private static ReadOnlySpan<char> AfterCode(ReadOnlySpan<char> text) => text is [_, ':', ' ', ..] ? text[3..] : text;

    [GeneratedRegex(@"^(?:x|y|yr|year)?[ _]?([0-9]{4})(?: ?(?:-|to) ?([0-9]{4}|[0-9]{2}))? ?(?:\*+|[pr]|\([^()]*\)|\[[^\[\]]*\])?$")]
    private static partial Regex Years();
}
