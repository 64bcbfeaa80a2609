using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>An age as a file labels it.</summary>
/// <param name="Start">The youngest age.</param>
/// <param name="End">The exact age at which the group ends; <see cref="Open"/> for 85+; null for a bare number, whose end the next group tells.</param>
internal readonly partial record struct AgeLabel(int Start, int? End)
{
    public const int Open = int.MaxValue;

    /// <summary>"Over 85" starts at 86 after 80-85, but people also write it after 80-84.</summary>
    public bool MayStartEarlier { get; init; }

    /// <summary>The age or group that <paramref name="text"/> names: 40, &lt;1, 1-4, "85 years and over", Y_GE85, [40,45).</summary>
    public static AgeLabel? Parse(string text)
    {
        if (NumberText.Whole(text) is int bare)
        {
            return bare >= 0 ? new(bare, text[0] == '+' ? Open : null) : null;
        }

        string plain = text.Length > 80 || Words.Plain(text).Contains('#', StringComparison.Ordinal) ? "" : Unwrapped(text);
        int[] numbers = [.. Digits().Matches(plain).Select(match => NumberText.Whole(match.ValueSpan)!.Value)];
        string shape = Filler().Replace(Digits().Replace(plain, "#"), "");
        AgeLabel? label = shape switch
        {
            "#" or "#." => new(numbers[0], null),
            "#-#" or "#to#" or "#t#" or "##" or "#.#." or "#..#" or "#a#" or "#bis#" or "#through#" or "#au#"
                or "#t/m#" or "[#,#]" =>
                new(numbers[0], numbers[1] + 1),
            "[#,#)" or "[#-#)" or "[#,#[" or "#-<#" or "#to<#" or "#tounder#" or "#andunder#" or "#tolessthan#"
                or "#bisunter#"
                or "#butunder#" or "#tot#" or "#amoinsde#" =>
                new(numbers[0], numbers[1]),
            "<#" or "under#" or "lt#" or "lessthan#" or "below#" or "unter#" or "moinsde#" or "menosde#"
                or "menor#" or "menorde#" or "menoresde#" or "jongerdan#" or "menodi#" or "youngerthan#" =>
                new(0, numbers[0]),
            "<=#" or "≤#" or "le#" or "#andunder" or "#orless" or "#oryounger" or "#andyounger" or "finoa#"
                or "upto#" => new(0, numbers[0] + 1),
            "infant" or "infants" or "underone" or "lessthanone" or "moinsd'un" or "menoresdeun" or "menosdeun"
                or "atbirth" => new(0, 1),
            ">#" or "gt#" or "over#" or "above#" or "olderthan#" or "morethan#" or "plusde#" or "masde#" or "uber#" =>
                new(numbers[0] + 1, Open) { MayStartEarlier = true },
            _ => OpenShape().IsMatch(shape) ? new(numbers[0], Open) : null,
        };
        return label?.End <= label?.Start ? null : label;
    }

    /// <summary>A plain label, without what programs put around it: ="1-4", [85+], X1.4, "Age at time of death, all ages".</summary>
    public static string Unwrapped(string text) => Wrapping().Replace(NameInR().Replace(Words.Plain(text), "$1-$2"), "${inner}").Replace('_', ' ');

    /// <summary>Whether a spreadsheet has made a date of an age group, as it makes 4-Jan of 1-4 and Oct-14 of 10-14.</summary>
    public static bool LooksLikeDate(string text) =>
        DateText.Parse(text) != default || (MangledDate().Match(Words.Plain(text)) is { Success: true } match && IsMonth(match.Groups["month"].Value));

    public override string ToString() => End == Open ? Invariant($"{Start}+") : End > Start + 1 ? Invariant($"{Start}-{End - 1}") : Invariant($"{Start}");

    private static bool IsMonth(string word) => DateText.Month(word) > 0 || word is "mai" or "okt" or "ene" or "abr" or "janv" or "avr" or "set" or "ott";

    [GeneratedRegex(@"^x([0-9]+)\.([0-9]+)$")]
    private static partial Regex NameInR();

    [GeneratedRegex(
        @"^'+|^=""(?<inner>.*)""$|^\[(?<inner>[^,]*)\]$|^age at (?:time of )?death, |^(?:age|years|y)(?=lt|ge)"
        + @"|(?<=[0-9])\.0(?=[,)\]])")]
    private static partial Regex Wrapping();

    [GeneratedRegex("[0-9]{1,4}")]
    private static partial Regex Digits();

    [GeneratedRegex(
        @"-? ?j.{1,3}hriger?|-years?-olds?|(?<![a-z])(?:aged?|ages|years?|yrs?|y|x|olds?|of|from|von|da|^de(?= #)"
        + @"|ans?|anos?|jahr(?:en?)?|ann[io]|jaar|ar|lat|let|revolus)(?![a-z])| ")]
    private static partial Regex Filler();

    [GeneratedRegex(
        @"^(?:#(?:\+|p|plus|over|-|-\+|-w|(?:and|or|&|et|ou|und|oder|u\.|e|o|en|eller|og|a)?(?:over|older|above|more|up"
        + @"|upwards|plus|\+|mehr|.{1,2}lter|m.{1,2}s|oltre|piu|ouder|meer|aldre|eldre|derover|vice|iwiecej))\.?"
        + @"|(?:>=|≥|ge|ab)#|\[#,inf[)\]])$")]
    private static partial Regex OpenShape();

    [GeneratedRegex(@"^(?:[0-9]{1,2}[-./ ]+(?<month>[a-z]+)\.?|(?<month>[a-z]+)[-./ ]+[0-9]{1,4})$")]
    private static partial Regex MangledDate();
}
