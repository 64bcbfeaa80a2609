using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>A table's notes and warnings as the comments of its XTbML file, one to a line.</summary>
internal static partial class XtbmlComments
{
    public static string Of(StandardTable table) => string.Join('\n', table.Notes.Concat(table.Warnings.Select(Line)));

    public static IEnumerable<string> Notes(string comments) =>
        Lines(comments).Where(line => !WarningLine().IsMatch(line));

    public static IEnumerable<MortalityWarning> Warnings(string comments) =>
        Lines(comments).Select(line => WarningLine().Match(line)).Where(match => match.Success).Select(Warning);

    private static string[] Lines(string comments) =>
        comments.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    private static string Line(MortalityWarning warning) =>
        Invariant($"Warning (ages {warning.FirstAge}..{warning.LastAge}; years {warning.FirstYear}..{warning.LastYear}")
        + (warning.Cause is null ? "" : $"; cause {warning.Cause}") + $"): {warning.Text.ReplaceLineEndings(" ")}";

    private static MortalityWarning Warning(Match match) => new(match.Groups["text"].Value)
    {
        FirstAge = NumberText.Whole(match.Groups[1].ValueSpan),
        LastAge = NumberText.Whole(match.Groups[2].ValueSpan),
        FirstYear = NumberText.Whole(match.Groups[3].ValueSpan),
        LastYear = NumberText.Whole(match.Groups[4].ValueSpan),
        Cause = match.Groups["cause"].Success ? match.Groups["cause"].Value : null,
    };

    [GeneratedRegex(@"^Warning \(ages (\d*)\.\.(\d*); years (\d*)\.\.(\d*)(?:; cause (?<cause>.*?))?\): (?<text>\S.*)$")]
    private static partial Regex WarningLine();
}
