using System.Text;

namespace Mortality.IO;

/// <summary>Compares names and labels as people mean them, whatever the case, spacing, accents or punctuation.</summary>
internal static class Words
{
    private const string Accented = "àáâãäåąçčćèéêëěęìíîïıłñńòóôõöøřšśùúûüůýžźż";
    private const string Unaccented = "aaaaaaaccceeeeeeiiiiilnnoooooorssuuuuuyzzz";

    /// <summary>Lower case, without accents, and with plain digits, spaces and hyphens for their typographic forms.</summary>
    public static string Plain(ReadOnlySpan<char> text)
    {
        var plain = new StringBuilder(text.Length);
        foreach (char c in text)
        {
            plain.Append(Plain(c));
        }

        return plain.ToString().Trim();
    }

    public static char Plain(char c) => c switch
    {
        >= '\uFF01' and <= '\uFF5E' => char.ToLowerInvariant((char)(c - 0xFEE0)),
        (>= '\u2010' and <= '\u2015') or '\u2212' => '-',
        '\u2019' => '\'',
        'İ' => 'i',
        _ when char.IsWhiteSpace(c) => ' ',
        > '~' when Accented.IndexOf(char.ToLowerInvariant(c), StringComparison.Ordinal) is >= 0 and int i => Unaccented[i],
        _ => char.ToLowerInvariant(c),
    };

    /// <summary>Only the letters and digits: "Date of Birth" and "date_of_birth" are both "dateofbirth".</summary>
    public static string Key(ReadOnlySpan<char> text) => string.Concat(Plain(text).Where(char.IsLetterOrDigit));

    /// <summary>The keys of names that are set apart by spaces.</summary>
    public static HashSet<string> Set(string names) => [.. names.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(name => Key(name))];

    /// <summary>A text with one plain space for each run of spaces of any kind.</summary>
    public static string Spaced(string text) =>
        string.Join(' ', text.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries));

    /// <summary>
    /// A text in which a letter and the accent after it are one character, as they are in most files.
    /// </summary>
    public static string Composed(string text) =>
        text.AsSpan().ContainsAnyInRange('\u0300', '\u036F') && !text.AsSpan().ContainsAnyInRange('\uD800', '\uFFFF')
            ? text.Normalize()
            : text;

    public static bool HasDigit(string text) => text.Any(char.IsDigit);

    /// <summary>A value in quotes for a message, cut to a readable length.</summary>
    public static string Quote(ReadOnlySpan<char> text) =>
        "\"" + string.Concat((text.Length > 80 ? $"{text[..77]}..." : text.ToString()).Select(c => char.IsControl(c) ? ' ' : c)) + "\"";

    /// <summary>The first dozen values, in quotes.</summary>
    public static string List(IEnumerable<string> values) => List(values, most: 12);

    public static string List(IEnumerable<string> values, int most)
    {
        string[] first = [.. values.Take(most + 1)];
        return string.Join(", ", first.Take(most).Select(value => Quote(value))) + (first.Length > most ? ", ..." : "");
    }
}
