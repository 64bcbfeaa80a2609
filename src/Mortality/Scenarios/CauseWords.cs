using System.Text.RegularExpressions;

namespace Mortality;

/// <summary>Finds the causes that a word in a scenario stands for.</summary>
internal static partial class CauseWords
{
    private static readonly string[] Everything = ["all", "all causes", "all cause", "all cause mortality", "mortality"];

    private static readonly string[][] Synonyms =
    [
        ["cancer", "cancers", "neoplasm", "neoplasms"],
        ["circulatory", "cardiovascular"],
    ];

    /// <summary>The cause of that name, or else those whose names hold its words; null for all causes.</summary>
    public static string[]? Find(string name, CauseList causes)
    {
        string words = Words(name);
        if (Everything.Contains(words))
        {
            return null;
        }

        if (causes.Has(name))
        {
            return [causes[causes.IndexOf(name)]];
        }

        string[] spellings = Array.Find(Synonyms, group => group.Contains(words)) ?? [words];
        string[] found = [.. causes.Where(cause => spellings.Any(spelling => Holds(cause, spelling)))];
        return found.Length > 0 && words.Length > 0
            ? found
            : throw new ArgumentException($"No cause matches \"{name}\". Name one of these, or \"all causes\": {causes}.", nameof(name));
    }

    /// <summary>Words that follow a denial do not count: "non-cancer" is not cancer.</summary>
    private static bool Holds(string cause, string words) =>
        $" {Denial().Replace(Words(cause), "")} ".Contains($" {words} ", StringComparison.Ordinal);

    private static string Words(string text) => Separators().Replace(text.ToLowerInvariant(), " ").Trim();

    [GeneratedRegex(@"[\W_]+")]
    private static partial Regex Separators();

    [GeneratedRegex(@"\bnon \w+|\b(not|except|excl|excluding|without|other than)\b.*")]
    private static partial Regex Denial();
}
