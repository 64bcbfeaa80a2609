using System.Buffers;
using System.Globalization;

namespace Mortality.IO;

/// <summary>Values as CSV fields that mean the same in any culture, and that no spreadsheet runs as a formula.</summary>
internal static class CsvText
{
    /// <summary>A spreadsheet set to split at semicolons or tabs must not find a formula after one.</summary>
    private static readonly SearchValues<char> Quoted = SearchValues.Create(",\";\t\r\n");

    /// <summary>Apostrophes count as padding, so that a name which already starts with one gets a second and reads back unchanged.</summary>
    public static bool NeedsGuard(ReadOnlySpan<char> text) => text.TrimStart("' \t\r\n") is ['=' or '+' or '-' or '@', ..];

    public static string Field(object? value) => value switch
    {
        null or double.NaN or float.NaN => "",
        bool flag => flag ? "true" : "false",
        DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
        DateTime time => time.ToString("s", CultureInfo.InvariantCulture),
        int or long or short or sbyte or decimal or > float.NegativeInfinity or > double.NegativeInfinity => Invariant($"{value}"),
        _ => Text(Invariant($"{value}")),
    };

    private static string Text(string text)
    {
        text = NeedsGuard(text) ? "'" + text : text;
        return text.AsSpan().ContainsAny(Quoted) ? "\"" + text.Replace("\"", "\"\"", StringComparison.Ordinal) + "\"" : text;
    }
}
