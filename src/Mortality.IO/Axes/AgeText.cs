using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>
/// All that can stand in a column of ages: groups with their trimmings, totals, unknowns and summaries.
/// </summary>
internal static partial class AgeText
{
    /// <summary>The plain label of an open group that starts where the last closed one ends.</summary>
    public const string OpenClass = "open";

    public const string MangledAdvice =
        "A spreadsheet has turned an age group into a date, as it does with 1-4, 5-9 and 10-14. "
        + "Format the ages as text and type them again, or map each label with ReadOptions.Labels.";

    private static readonly HashSet<string> Totals = Words.Set(
        "allages allage ageall totalallages allagestotal allagegroups totalage agetotal tousages todaslasedades "
        + "alderialt allealtersgruppen totaalleeftijd totaalalleleeftijden");

    /// <summary>The group that a label names, with or without a prefix for sorting or a footnote's mark.</summary>
    public static AgeLabel? Parse(string text)
    {
        if (!Words.HasDigit(text) && text.Length > 25)
        {
            return null;
        }

        AgeLabel? Trimmed(string bare) => bare == text || NumberText.IsNumber(bare) ? null : AgeLabel.Parse(bare);
        return AgeLabel.Parse(text) is AgeLabel label ? label
            : NumberText.IsNumber(text) || AgeLabel.LooksLikeDate(text) ? null
            : Trimmed(SortPrefix().Replace(text, "")) ?? Trimmed(Bare(text));
    }

    /// <summary>What kind of label this is, if it is no group; null if that is not known either.</summary>
    public static LabelKind? KindOf(string text)
    {
        string bare = Bare(text);
        string key = Words.Key(AgeLabel.Unwrapped(bare));
        string plain = Words.Plain(bare);
        return Labels.IsUnknown(bare) || Labels.IsUnknown(AgeWord().Replace(key, "")) ? LabelKind.Unknown
            : key == OpenClass ? LabelKind.OpenClass
            : Summary().IsMatch(plain) ? LabelKind.Summary
            : Totals.Contains(key) || Labels.SaysTotal(bare) ? LabelKind.Total
            : Infancy().IsMatch(plain) ? LabelKind.Infancy
            : null;
    }

    /// <summary>Whether a column's name is an age group, or stands for one.</summary>
    public static bool IsLabel(string text) =>
        Parse(text) is not null || KindOf(text) is not (null or LabelKind.Summary);

    private static string Bare(string text)
    {
        string bare = Labels.WithoutFootnote(SortPrefix().Replace(text, ""));
        return WholeYears().Match(Words.Plain(bare)) switch
        {
            { Success: false } => bare,
            { } match => match.Groups["second"].Success ? "1 year" : "under 1",
        };
    }

    [GeneratedRegex(@"^(?:[0-9]{1,3}(?:[_:)]|\. | - ) ?|[A-Za-z][.):] |[A-Z][A-Z0-9_-]+: ?)(?=.*[\p{L}+<-])")]
    private static partial Regex SortPrefix();

    [GeneratedRegex("^(?:(?:0 ?(?:-|to) ?11|(?:<|under|less than) ?12) months|0 ?(?:-|to) ?364 days|(?<second>12 "
        + "?(?:-|to) ?23 months))$")]
    private static partial Regex WholeYears();

    [GeneratedRegex("age(?:group)?|alter|edad|idade|leeftijd")]
    private static partial Regex AgeWord();

    [GeneratedRegex(
        @"\b(?:median|mean|average|modal|standardi[sz]ed|adjusted|asr|asmr|crude|life expectancy|ratio|durchschnitt\w*"
        + @"|medianalter|moyen|medi[ao]|gemiddeld\w*)\b")]
    private static partial Regex Summary();

    [GeneratedRegex(
        @"neonatal|^(?![^0-9]*(?:[0-9]+[^0-9]+)?(?:(?:1[3-9]|[2-9][0-9]) months|[0-9]{3,} months))"
        + @"[^0-9]*[0-9].*\b(?:hours?|days?|weeks?|months?|tagen?|monaten?|jours|dias)\b")]
    private static partial Regex Infancy();
}
