using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>The query below a CDC WONDER export, which alone tells the years, sex and causes that the rows are not split by.</summary>
internal sealed partial class WonderQuery
{
    private readonly Dictionary<string, string> parameters = [];

    public WonderQuery(IEnumerable<string> remarks)
    {
        string? name = null;
        IEnumerable<string> query = remarks.SkipWhile(line => !line.StartsWith("Dataset", StringComparison.OrdinalIgnoreCase));
        foreach (string line in query.TakeWhile(line => !line.StartsWith("--", StringComparison.Ordinal)))
        {
            // A long list runs on over several lines.
            Match match = Parameter().Match(line);
            name = match.Success ? Words.Key(match.Groups[1].Value) : name ?? "";
            parameters[name] = match.Success ? match.Groups[2].Value : $"{parameters.GetValueOrDefault(name)} {line}";
        }
    }

    /// <summary>The first and last of the years that were asked for, or else of the data set.</summary>
    public (int First, int Last)? Years =>
        Year().Matches(Get("yearmonth") ?? Get("year") ?? Get("dataset") ?? "").Select(match => NumberText.Whole(match.Value)!.Value)
            .ToArray() is { Length: > 0 } years
            ? (years.Min(), years.Max())
            : null;

    public Sex? Sex => (Get("gender") ?? Get("sex")) is string sex ? Caption.SexIn(sex) : null;

    /// <summary>The causes that the query was limited to.</summary>
    public string? Causes => parameters.Where(item => CauseFilter().IsMatch(item.Key)).Select(item => item.Value).FirstOrDefault();

    /// <summary>The ages that the query was limited to.</summary>
    public string? Ages => parameters.Where(item => item.Key.Contains("yearage", StringComparison.Ordinal)).Select(item => item.Value).FirstOrDefault();

    /// <summary>An absent row is a zero only if zeros were hidden and suppressed rows were not.</summary>
    public bool AbsentIsZero => Words.Key(Get("showzerovalues")) == "false" && Words.Key(Get("showsuppressed")) == "true";

    /// <summary>Whether a header is an export's: a column of notes, and keys that each have a column of codes.</summary>
    public static bool Matches(IReadOnlyList<string> header)
    {
        HashSet<string> keys = [.. header.Select(name => Words.Key(name))];
        return keys.Contains("deaths") && keys.Any(key => key != "" && keys.Contains(key + "code"))
            && (keys.Contains("notes") || keys.Contains("cruderate"));
    }

    [GeneratedRegex(@"^([A-Z0-9][A-Za-z0-9 /-]{2,60}):\s*(.*)$")]
    private static partial Regex Parameter();

    [GeneratedRegex(@"\b(?:19|20)[0-9]{2}\b")]
    private static partial Regex Year();

    [GeneratedRegex("icd|cause|injury")]
    private static partial Regex CauseFilter();

    private string? Get(string name) => parameters.GetValueOrDefault(name);
}
