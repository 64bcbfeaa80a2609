using System.Globalization;
using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>Dates in their usual spellings. The year has four digits; a time of day is ignored.</summary>
internal static partial class DateText
{
    /// <summary>The date under each order of day and month. The two are equal when the spelling leaves no doubt.</summary>
    public static (DateOnly? DayFirst, DateOnly? MonthFirst) Parse(ReadOnlySpan<char> text)
    {
        Span<int> values = stackalloc int[3], digits = stackalloc int[3];
        if (!SplitDigits(text, values, digits) && !SplitWords(text, values, digits))
        {
            return default;
        }

        // A month given by name has no digits.
        DateOnly? certain = digits switch
        {
            [8, -1, -1] => Date(values[0] / 10_000, values[0] / 100 % 100, values[0] % 100),
            [4, 0 or 1 or 2, 1 or 2] => Date(values[0], values[1], values[2]),
            [1 or 2, 0, 4] => Date(values[2], values[1], values[0]),
            [0, 1 or 2, 4] => Date(values[2], values[0], values[1]),
            _ => null,
        };
        return digits is [1 or 2, 1 or 2, 4] ? (Date(values[2], values[1], values[0]), Date(values[2], values[0], values[1])) : (certain, certain);
    }

    /// <summary>The only order under which <paramref name="text"/> is a date; null if both or neither will do.</summary>
    public static DateOrder? OrderShownBy(ReadOnlySpan<char> text) => Parse(text) switch
    {
        (not null, null) => DateOrder.DayFirst,
        (null, not null) => DateOrder.MonthFirst,
        _ => null,
    };

    /// <summary>The month, from 1, of an English name or its first three or more letters; 0 for any other word.</summary>
    public static int Month(string word) => word.Length < 3
        ? 0
        : Array.FindIndex(DateTimeFormatInfo.InvariantInfo.MonthNames, name => name.StartsWith(word, StringComparison.OrdinalIgnoreCase)) + 1;

    private static DateOnly? Date(int year, int month, int day) =>
        year is >= 1 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month) ? new(year, month, day) : null;

    /// <summary>The common case, without allocation: digits with single separators, and perhaps a time.</summary>
    private static bool SplitDigits(ReadOnlySpan<char> text, Span<int> values, Span<int> digits)
    {
        values.Clear();
        digits.Fill(-1);
        for (int i = 0, part = 0; i < text.Length; i++)
        {
            if (char.IsAsciiDigit(text[i]) && digits[part] < 8)
            {
                (values[part], digits[part]) = (10 * values[part] + text[i] - '0', Math.Max(digits[part], 0) + 1);
            }
            else if (text[i] is not ('-' or '/' or '.') || digits[part] < 0 || ++part == 3)
            {
                return part == 2 && text[i] is ' ' or 'T' && Time().IsMatch(text[(i + 1)..]);
            }
        }

        return true;
    }

    private static bool SplitWords(ReadOnlySpan<char> text, Span<int> values, Span<int> digits)
    {
        Match match = text.Length > 60 ? Match.Empty : Spelled().Match(Words.Plain(text));
        if (!match.Success || (match.Groups["time"].Success && !Time().IsMatch(match.Groups["time"].Value)))
        {
            return false;
        }

        for (int i = 0; i < 3; i++)
        {
            string part = match.Groups["part"].Captures[i].Value;
            (values[i], digits[i]) = char.IsAsciiDigit(part[0]) ? (int.Parse(part, CultureInfo.InvariantCulture), part.Length) : (Month(part), 0);
        }

        return true;
    }

    [GeneratedRegex(
        @"^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?(?:(?<part>(?>[0-9]{1,4})(?![0-9])|(?>[a-z]{3,9}))(?:st|nd|rd"
        + @"|th)?[-/., ]{0,3}){3}(?:[ t:](?<time>[0-9].*))?$")]
    private static partial Regex Spelled();

    [GeneratedRegex(@"^[0-9]{1,2}:[0-9]{2}(:[0-9]{2}([.,][0-9]+)?)? ?([AaPp][Mm]|[Zz]|UTC|utc|[+-][0-9]{2}(:?[0-9]{2})?)?$")]
    private static partial Regex Time();
}
