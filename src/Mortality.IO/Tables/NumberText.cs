using System.Globalization;
using System.Runtime.CompilerServices;

namespace Mortality.IO;

/// <summary>Numbers with either decimal mark and any usual thousands separator, and the marks that stand for no number.</summary>
internal static class NumberText
{
    private const int Longest = 400;

    private static readonly HashSet<string> MissingWords =
        Words.Set("na nan null none missing suppressed supp notapplicable notavailable unreliable unknown "
            + "confidential x c z np nd f nv");

    /// <summary>Whether a cell says that its value is unknown or withheld: empty, ".", ":", "NA", "Suppressed", "&lt;5".</summary>
    public static bool IsMissing(ReadOnlySpan<char> text)
    {
        string plain = Words.Plain(text);
        return plain.AsSpan().Trim(".:*-…?").IsEmpty
            || plain is [':', ' ', (>= 'a' and <= 'z') or '@', ..]
            || (plain is ['<', _, ..] && !plain.AsSpan(1).TrimStart("= ").ContainsAnyExceptInRange('0', '9'))
            || MissingWords.Contains(Words.Key(plain));
    }

    /// <summary>The finite value of <paramref name="text"/> if <paramref name="mark"/> is the decimal mark; null if it is no number then.</summary>
    /// <remarks>Separators must group the digits properly, so 12,5 is no number when the mark is a point.</remarks>
    public static double? Parse(ReadOnlySpan<char> text, char mark)
    {
        if (text.Length is 0 or > Longest)
        {
            return null;
        }

        return TryParseShort(text, mark, out double value) ? value : ParseAny(text, mark);
    }

    /// <summary>The usual case: a few digits, and perhaps the mark.</summary>
    /// <remarks>
    /// Up to 15 digits and their power of ten are exact doubles, so their quotient is correctly rounded.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryParseShort(ReadOnlySpan<char> text, char mark, out double value)
    {
        value = 0;
        if (text.Length is 0 or > 15 || text[0] == mark)
        {
            return false;
        }

        long digits = 0, power = 0;
        foreach (char c in text)
        {
            if (char.IsAsciiDigit(c))
            {
                digits = 10 * digits + (c - '0');
                power *= 10;
            }
            else if (c == mark && power == 0)
            {
                power = 1;
            }
            else
            {
                return false;
            }
        }

        value = power == 0 ? digits : digits / (double)power;
        return true;
    }

    /// <summary>Whether a cell is a number under either decimal mark, perhaps with a flag after it.</summary>
    public static bool IsNumber(ReadOnlySpan<char> text) =>
        (Parse(WithoutFlag(text), '.') ?? Parse(WithoutFlag(text), ',')) is not null;

    /// <summary>Offices flag a value as provisional, estimated or after a break: "123 p", "123 (p)", "123*".</summary>
    public static ReadOnlySpan<char> WithoutFlag(ReadOnlySpan<char> text)
    {
        if (text.IsEmpty || char.IsAsciiDigit(text[^1]))
        {
            return text;
        }

        ReadOnlySpan<char> number = text.TrimEnd("bdefiprsuE*()[] ");
        ReadOnlySpan<char> flag = text[number.Length..];
        bool flagged = flag is [' ' or '*' or '(' or '[', ..] or ['p' or 'r'];
        return flagged && number is [.., char last] && char.IsDigit(last) ? number : text;
    }

    private static double? ParseAny(ReadOnlySpan<char> text, char mark)
    {
        Span<char> plain = stackalloc char[text.Length];
        int length = 0, group = 0, groups = 0;
        bool whole = true;
        foreach (char raw in text)
        {
            char c = raw < 128 ? raw : Words.Plain(raw);
            if (whole && c != mark && c is ',' or '.' or ' ' or '\'')
            {
                // Groups of two are the Indian style, 12,34,567.
                if (groups == 0 ? group is 0 or > 3 || plain[length - group] == '0' : group != 3 && !(group == 2 && c == ','))
                {
                    return null;
                }

                (group, groups) = (0, groups + 1);
                continue;
            }

            whole &= char.IsAsciiDigit(c) || (length == 0 && c is '-' or '+');
            group += whole && char.IsAsciiDigit(c) ? 1 : 0;
            plain[length++] = c == mark ? '.' : c == '.' ? '?' : c;
        }

        const NumberStyles Style = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        return (groups == 0 || group == 3) && double.TryParse(plain[..length], Style, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            ? value + 0.0
            : null;
    }

    /// <summary>The only decimal mark under which <paramref name="text"/> is a number; null if both or neither will do.</summary>
    public static char? MarkShownBy(ReadOnlySpan<char> text) => (Parse(text, '.'), Parse(text, ',')) switch
    {
        (not null, null) => '.',
        (null, not null) => ',',
        _ => null,
    };

    /// <summary>A label that is a whole number, as 85, 85.0 or 8.5E+01.</summary>
    public static int? Whole(ReadOnlySpan<char> text) =>
        (Parse(text, '.') ?? Parse(text, ',')) is double value && double.IsInteger(value) && Math.Abs(value) <= int.MaxValue ? (int)value : null;
}
