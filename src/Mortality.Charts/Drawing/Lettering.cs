using System.Globalization;
using System.Net;
using System.Text;

namespace Mortality.Charts;

/// <summary>Makes any text safe for SVG, and measures and wraps it without a font.</summary>
internal static class Lettering
{
    /// <summary>Markup is escaped. Line breaks and tabs become spaces, and whatever XML cannot hold becomes U+FFFD.</summary>
    public static string Escape(string text) => WebUtility.HtmlEncode(string.Concat(text.EnumerateRunes().Select(rune =>
        Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? (Rune.IsWhiteSpace(rune) ? " " : "\uFFFD") : rune.ToString())));

    /// <summary>The width in Helvetica or Arial, erring on the wide side.</summary>
    public static double Width(string text, double size, bool bold = false) => size * (bold ? 1.08 : 1) * text.Sum(letter => letter switch
    {
        'i' or 'j' or 'l' or 'f' or 't' or 'I' or ' ' or '.' or ',' or ':' or ';' or '\'' => 0.28,
        'r' or '-' or '(' or ')' => 0.34,
        'm' or 'w' or 'M' or '%' => 0.86,
        'W' or '@' or '\u2014' or >= '\u2E80' => 1,
        (>= 'A' and <= 'Z') or '&' or >= '\u0370' => 0.73,
        _ => 0.56,
    });

    /// <summary>Breaks at spaces, and inside a word that is wider than a line. Blank text has no lines.</summary>
    public static string[] Wrap(string text, double width, double size, bool bold = false)
    {
        List<string> lines = [];
        foreach (string word in text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
        {
            if (lines.Count > 0 && Width($"{lines[^1]} {word}", size, bold) <= width)
            {
                lines[^1] += " " + word;
                continue;
            }

            lines.Add("");
            for (TextElementEnumerator letters = StringInfo.GetTextElementEnumerator(word); letters.MoveNext();)
            {
                if (lines[^1].Length > 0 && Width(lines[^1] + letters.GetTextElement(), size, bold) > width)
                {
                    lines.Add("");
                }

                lines[^1] += letters.GetTextElement();
            }
        }

        return [.. lines];
    }
}
