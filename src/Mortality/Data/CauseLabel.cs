using System.Text.RegularExpressions;

namespace Mortality;

/// <summary>What the name of a cause says about its ICD-10 codes.</summary>
/// <param name="Name">The name in the data.</param>
/// <param name="ImpliedCodes">The codes of a letter or a Roman numeral, where the other causes show which it
/// is.</param>
internal readonly partial record struct CauseLabel(string Name, string? ImpliedCodes = null)
{
    /// <summary>ICD-9 has only this many chapters, and numbers them differently.</summary>
    private const int Icd9Chapters = 17;

    private static readonly (string Numeral, string Codes)[] Chapters =
    [
        ("I", "A00-B99"), ("II", "C00-D48"), ("III", "D50-D89"), ("IV", "E00-E90"), ("V", "F00-F99"), ("VI", "G00-G99"),
        ("VII", "H00-H59"), ("VIII", "H60-H95"), ("IX", "I00-I99"), ("X", "J00-J99"), ("XI", "K00-K93"),
        ("XII", "L00-L99"), ("XIII", "M00-M99"), ("XIV", "N00-N99"), ("XV", "O00-O99"), ("XVI", "P00-P96"),
        ("XVII", "Q00-Q99"), ("XVIII", "R00-R99"), ("XIX", "S00-T98"), ("XX", "V01-Y98"), ("XXI", "Z00-Z99"),
        ("XXII", "U00-U99"),
    ];

    /// <summary>Null if the name gives none.</summary>
    public Icd10Set? Codes => Icd10Set.OfCause(Name) ?? (ImpliedCodes is null ? null : Icd10Set.Parse(ImpliedCodes));

    /// <summary>Whether it is what a list of causes leaves over, as the readers' "all other causes" is.</summary>
    public bool IsRemainder => Remainder().IsMatch(Name);

    /// <summary>The whole label and, if it has the form "Name (code)", its code and its name.</summary>
    public string[] Spellings() =>
        Name.EndsWith(')') && Name.LastIndexOf(" (", StringComparison.Ordinal) is > 0 and int open
        ? [Name, Name[(open + 2)..^1], Name[..open]]
        : [Name];

    /// <summary>
    /// The labels of one data set. "I" is chapter I beside XX, but I00-I99 beside C00-D48 and no numeral.
    /// </summary>
    public static IEnumerable<CauseLabel> Of(IReadOnlyList<string> names)
    {
        string[] marks = [.. names.Select(name => Mark().Match(name).Groups["mark"].Value)];
        int[] chapters = [.. marks.Select(mark => Array.FindIndex(Chapters, chapter => chapter.Numeral == mark))];
        bool areNumerals = chapters.Any(chapter => chapter >= Icd9Chapters);
        bool areLetters = marks.Any(mark => mark.Length == 1) && marks.All(mark => mark.Length <= 1)
            && names.Any(name => Icd10Set.OfCause(name) is not null);
        for (int i = 0; i < names.Count; i++)
        {
            string? codes = null;
            if (areNumerals && chapters[i] >= 0)
            {
                codes = Chapters[chapters[i]].Codes;
            }
            else if (areLetters && marks[i] != "")
            {
                codes = $"{marks[i]}00-{marks[i]}99";
            }

            yield return new(names[i], codes);
        }
    }

    [GeneratedRegex(@"^(?<mark>[A-Z]|[IVX]+)$|\((?<mark>[A-Z]|[IVX]+)\)$|^(?<mark>[IVX]+)[.:]? ")]
    private static partial Regex Mark();

    [GeneratedRegex(
        @"^(?:(?:all )?other(?: causes| diseases)?(?: of death)?|remainder|residual|unknown)(?: \(.*\))?$|^data not shown",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Remainder();
}
