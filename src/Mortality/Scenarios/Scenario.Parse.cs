using System.Globalization;
using System.Text.RegularExpressions;

namespace Mortality;

public sealed partial class Scenario
{
    private const string Example = "Write it like \"cancer falls 30% over ten years\", \"all causes rise 5% at ages 60-79 from 2030 for 2 years\", "
        + "\"stroke falls 2% a year\" or \"dementia is eliminated\".";

    private static readonly string[] NumberWords =
    [
        "zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve", "thirteen",
        "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen", "twenty",
    ];

    /// <summary>A scenario from English words, such as "cancer falls 30% over ten years". Parts that follow each other are joined by semicolons.</summary>
    /// <param name="text">
    /// A cause; then "falls 30%", "rises 2% a year", "halves", "doubles" or "is eliminated"; then any of "over 10 years", "from 2030",
    /// "for 2 years", "at ages 60-79" and "from age 65".
    /// </param>
    /// <param name="causes">The causes of the rates that it is meant for.</param>
    /// <remarks>
    /// A name that is not a cause means every cause with that word in its name: "cancer" is "lung-cancer" and "other-cancer", or
    /// "neoplasms". The scenario's name then lists them. "all causes" and "mortality" mean all.
    /// </remarks>
    /// <exception cref="ArgumentException">The words are not understood, or match no cause.</exception>
    public static Scenario Parse(string text, IEnumerable<string> causes)
    {
        ArgumentNullException.ThrowIfNull(text);
        var known = CauseList.Of(causes);
        string[] parts = text.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return parts.Length > 0
            ? parts.Select(part => ParsePart(part, known)).Aggregate((first, next) => first.Then(next))
            : throw new ArgumentException($"The scenario is empty. {Example}", nameof(text));
    }

    private static Scenario ParsePart(string text, CauseList causes)
    {
        Match match = Sentence().Match(text.TrimEnd('.'));
        if (!match.Success)
        {
            throw new ArgumentException($"The scenario \"{text}\" is not understood. {Example}", nameof(text));
        }

        string subject = match.Groups["cause"].Value;
        string[]? hit = CauseWords.Find(subject, causes);
        double change = Change(match);
        bool isTrend = match.Groups["yearly"].Success;
        if (change < -1 || (change == -1 && (isTrend || hit is null)) || (isTrend && change > 1))
        {
            throw new ArgumentException($"The scenario \"{text}\" goes too far. Give a change of less than 100%.", nameof(text));
        }

        var scenario = new Scenario(isTrend ? new(ShockKind.Trend, hit, change) : new(ShockKind.Multiply, hit, 1 + change));
        foreach (string clause in (string[])["over", "year", "for", "first"])
        {
            if (match.Groups[clause].Captures.Count > 1)
            {
                throw new ArgumentException($"The scenario \"{text}\" gives its ages or timing twice. Give each once.", nameof(text));
            }
        }

        scenario = Whole(match.Groups["over"]) is int phasing ? scenario.PhasedInOver(phasing) : scenario;
        scenario = Whole(match.Groups["year"]) is int start ? scenario.StartingIn(start) : scenario;
        scenario = Whole(match.Groups["for"]) is int duration ? scenario.Lasting(duration) : scenario;
        scenario = Whole(match.Groups["first"]) is int age ? scenario.AtAges(age, Whole(match.Groups["last"])) : scenario;

        bool isLiteral = hit is null || (hit is [var only] && only.Equals(subject, StringComparison.OrdinalIgnoreCase));
        return scenario.Named(isLiteral ? match.Value : match.Value.Insert(subject.Length, $" ({string.Join(", ", hit!)})"));
    }

    /// <summary>The relative change: -0.3 for "falls 30%".</summary>
    private static double Change(Match match)
    {
        if (!match.Groups["percent"].Success)
        {
            return match.Groups["half"].Success ? -0.5 : match.Groups["double"].Success ? 1 : -1;
        }

        double size = double.Parse(match.Groups["percent"].Value, CultureInfo.InvariantCulture) / 100;
        return match.Groups["down"].Success ? -size : size;
    }

    private static int? Whole(Group group)
    {
        if (!group.Success)
        {
            return null;
        }

        int spelled = Array.IndexOf(NumberWords, group.Value.ToLowerInvariant());
        return spelled >= 0 ? spelled
            : int.TryParse(group.Value, CultureInfo.InvariantCulture, out int number) ? number
            : throw new ArgumentException($"\"{group.Value}\" is not understood as a number of years. Write it in digits.");
    }

    [GeneratedRegex(
        """
        ^(?<cause>.+?) \s+ (?:(?:is|are)\s+)?
        (?: (?: (?<down>falls?|drops?|decreases?|declines?|down) | rises?|increases?|grows?|up ) \s+ (?:by\s+)?
                (?<percent>[0-9]{1,6}(?:\.[0-9]+)?) \s* (?:%|per\s?cent) (?<yearly>\s+(?:a|per|each)\s+year)?
          | (?<half>halves?|halved) | (?<double>doubles?|doubled) | eliminated | cured | disappears? )
        (?: ,?\s+ (?: (?:over|within) \s+ (?<over>\w+) \s+ years?
                    | for \s+ (?<for>\w+) \s+ years?
                    | (?:from|starting\s+in) \s+ (?<year>[0-9]{4})
                    | from \s+ age \s+ (?<first>[0-9]{1,3})
                    | at \s+ ages \s+ (?<first>[0-9]{1,3}) (?: \+ | \s*(?:-|to)\s* (?<last>[0-9]{1,3}) ) ) )* $
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.CultureInvariant)]
    private static partial Regex Sentence();
}
