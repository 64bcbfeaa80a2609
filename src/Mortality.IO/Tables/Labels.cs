using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>The words for sexes, totals and unknowns, and the spellings of a year.</summary>
internal static partial class Labels
{
    private static readonly HashSet<string> Females = Words.Set(
        "f female females fem fmle woman women w girls femme femmes féminin weiblich frauen frau mujer mujeres "
        + "femenino femmine femmina donne vrouwen vrouw kvinnor kvinner kvinder naiset ženy žen kobiety mulheres "
        + "feminino sexeféminin 女");

    // The words without their accents are what a wrong encoding leaves of them.
    private static readonly HashSet<string> Males = Words.Set(
        "m male males mle man men boys homme hommes masculin männlich mnnlich maennlich männer mann hombre "
        + "hombres varones masculino maschi maschio uomini mannen menn mænd miehet muži mužů mężczyźni homens 男 "
        + "sexemasculin");

    private static readonly HashSet<string> BothSexes = Words.Set(
        "t b p both bothsexes btsx persons person people allpersons allpeople allsexes allgenders combined unisex mf "
        + "maleandfemale malesandfemales menandwomen totalgender totalsex totalbothsexes bothsexestotal totalpersons "
        + "ambossexos lesdeuxsexes totaalmannenenvrouwen totalmaleandfemale");

    private static readonly HashSet<string> Totals = Words.Set(
        "total totals tot all grandtotal subtotal sum overall insgesamt gesamt zusammen ensemble totale totaal totalt "
        + "celkem spolu razem ialt yhteensä összesen");

    private static readonly HashSet<string> Unknowns = Words.Set(
        "unk unknown u ns notstated notspecified unspecified notknown notreported missing na nan null unbekannt "
        + "ohneangabe inconnu nondéclaré sinespecificar noespecificado noespecificada noconsta desconocido desconocida "
        + "ignorado ignorada onbekend nonindicato okänd");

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

    /// <summary>The sex that a cell names, or an initial whose language its column's name tells.</summary>
    /// <remarks>V is a Dutch woman but a Spanish man, and M beside a Spanish H is a woman.</remarks>
    public static Sex? ParseSex(ReadOnlySpan<char> text, string? column) =>
        ParseSex(text) ?? (Words.Key(text), Words.Key(column)) switch
        {
            ("v", "geslacht") or ("k", "kon" or "kjonn" or "plec") or ("z", "pohlavi") => Sex.Female,
            ("h", "sexe") => Sex.Male,
            _ => null,
        };

    public static Sex? SexOfWord(string key) =>
        Females.Contains(key) ? Sex.Female : Males.Contains(key) ? Sex.Male : BothSexes.Contains(key) ? Sex.Both : null;

    public static bool IsTotal(ReadOnlySpan<char> text) => Totals.Contains(Words.Key(text));

    /// <summary>Whether a label is a total or begins or ends with such a word, as "2019 Total" does.</summary>
    public static bool SaysTotal(ReadOnlySpan<char> text) => IsTotal(text) || TotalWords().IsMatch(Words.Plain(text));

    /// <summary>A label without the marks of its footnotes: "Females 3", "85+ [note 2]", "Total (a)".</summary>
    public static string WithoutFootnote(string text) => Footnote().Replace(text, "");

    public static bool IsUnknown(ReadOnlySpan<char> text) => text is "?" || Unknowns.Contains(Words.Key(text));

    /// <summary>
    /// A year or a span of years: 2003, X2003, "2023 (provisional)", 2000-2004, 2022/24, or a date. The range is not
    /// checked, so that a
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
    private static ReadOnlySpan<char> AfterCode(ReadOnlySpan<char> text) => text is [_, ':', _, ..] ? text[2..] : text;

    [GeneratedRegex(@"^(?:grand |sub-?)?total\b|\btotal$|^all years$")]
    private static partial Regex TotalWords();

    [GeneratedRegex(
        @"(?:(?<=[\p{L})+]|\b[0-9]{4})(?: [0-9]{1,2}\)?)+|(?: ?[(\[](?:[Nn]ote )?[0-9a-z]{1,2}[)\]])+| ?[*†¹²³⁴]+)$")]
    private static partial Regex Footnote();

    [GeneratedRegex(@"^(?:x|y|yr|year)?[ _]?([0-9]{4})(?: ?(?:-|/|to|bis) ?([0-9]{4}|[0-9]{2}))? ?(?:\*+|[pr]"
        + @"|\([^()]*\)|\[[^\[\]]*\])?$")]
    private static partial Regex Years();
}
