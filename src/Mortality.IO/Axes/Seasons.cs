using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>A week, month or quarter of a year.</summary>
/// <param name="Year">The year, as four digits.</param>
/// <param name="Unit">"week", "month" or "quarter".</param>
/// <param name="Part">Its number within the year, or "unknown".</param>
internal sealed record Season(string Year, string Unit, string Part);

/// <summary>Labels and titles that name a part of a year.</summary>
internal static partial class Seasons
{
    private const int LastWeek = 53, December = 12;

    private const string Month = "jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
        + "|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?";

    /// <summary>The season in 2020-W01, 2020M01, 2020 Q1 or Jan 2020; null for any other label.</summary>
    /// <param name="label">The label.</param>
    /// <param name="numberedMonths">Whether 2001-02 is February, and not two years.</param>
    public static Season? Parse(string label, bool numberedMonths = false)
    {
        Match match = Label().Match(Words.Plain(label));
        string unit = match.Groups["unit"].Value;
        string month = match.Groups["month"].Value;
        if (!match.Success || (unit == "" && month == "" && !numberedMonths))
        {
            return null;
        }

        int part = month == "" ? NumberText.Whole(match.Groups["part"].ValueSpan)!.Value : DateText.Month(month);
        return new(
            match.Groups["year"].Value,
            unit switch { "w" => "week", "q" => "quarter", _ => "month" },
            part > LastWeek ? "unknown" : Invariant($"{part}"));
    }

    /// <summary>Whether labels such as 2001-02 are months, as they are if some year has two of them.</summary>
    public static bool AreNumberedMonths(IEnumerable<string> labels)
    {
        string[] numbered = [.. labels.Distinct().Where(label => NumberedMonth().IsMatch(label))];
        return numbered.DistinctBy(label => label[..4]).Count() < numbered.Length;
    }

    /// <summary>Whether a title or label names fewer than twelve months, as "January to June 2023" does.</summary>
    public static bool IsPartOfYear(string text)
    {
        string plain = Words.Plain(text);
        if (RunOfMonths().Match(plain) is not { Success: true } run)
        {
            return PartWords().IsMatch(plain);
        }

        int first = DateText.Month(run.Groups["first"].Value);
        int last = DateText.Month(run.Groups["last"].Value);
        return first <= last && last - first + 1 < December;
    }

    [GeneratedRegex(
        "^(?:(?<year>[0-9]{4})(?:[- ]?(?<unit>[wmq])|-(?=0[1-9]|1[0-2]))(?<part>[0-9]{1,2})"
        + $"|(?<unit>q)(?<part>[1-4])[- ](?<year>[0-9]{{4}})|(?<month>{Month})[-., ]+(?<year>[0-9]{{4}})"
        + $"|(?<year>[0-9]{{4}})[- ](?<month>{Month}))$")]
    private static partial Regex Label();

    [GeneratedRegex("^[0-9]{4}-(?:0[1-9]|1[0-2])$")]
    private static partial Regex NumberedMonth();

    [GeneratedRegex(
        $@"\b(?<first>{Month}) ?(?:-|to|through) ?(?:[0-9]{{1,2}} )?(?<last>{Month})\b")]
    private static partial Regex RunOfMonths();

    [GeneratedRegex(
        @"\b(?:year.to.date|(?:first|second|1st|2nd) half|(?:first|second|third|fourth) quarter"
        + @"|q[1-4] [0-9]{4}|weeks 1 ?(?:-|to) ?[1-4]?[0-9])\b")]
    private static partial Regex PartWords();
}
