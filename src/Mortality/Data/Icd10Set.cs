using System.Text.RegularExpressions;

namespace Mortality;

/// <summary>ICD-10 codes and ranges, such as "F01, F03, G20-G21, I25.1", held as intervals of four-character codes.</summary>
internal sealed partial class Icd10Set
{
    private const int LongestName = 2000;

    // A code may end in a filler for its fourth character, as I10X or I21.-, and then in a dagger or an asterisk.
    private const string Digits = @"[0-9]{2}(?:\.?[0-9]{1,2})?";
    private const string Suffix = @"(?:\.?X|\.-)?[†+*]?";
    private const string Code = $@"[*#†]?[A-Z]{Digits}{Suffix}";
    private const string Codes = $@"{Code}(?:(?: ?[-–—,;_/] ?| to | ){Code}|[-–][0-9]{{2}})*";
    private const string Excluding = @"(?i:excl(?:uding|\.)?|exc\.?|except|without|ohne|sauf)";

    private readonly List<(int First, int Last)> ranges = [];

    private Icd10Set()
    {
    }

    /// <summary>Disjoint intervals, both ends included, on which A00.0 is 0 and Z99.9 is 25,999.</summary>
    public IReadOnlyList<(int First, int Last)> Ranges => ranges;

    public bool IsEmpty => ranges.Count == 0;

    private int Size => ranges.Sum(range => range.Last - range.First + 1);

    /// <summary>The set that <paramref name="text"/> lists; null if it is not a list of codes.</summary>
    /// <remarks>
    /// "A17.0† G01*" is A17.0 alone: a death is filed under the dagger code, and the asterisk code is only its site.
    /// Whole letters count in a list or a range, as in A_B or V-Y. "C00-C97 excluding C44" has a hole.
    /// </remarks>
    public static Icd10Set? Parse(string text)
    {
        string[] sides = Exclusion().Split(text.ToUpperInvariant(), 2);
        Icd10Set? listed = ParseList(sides[0]);
        if (sides.Length == 1)
        {
            return listed;
        }

        return ParseList(sides[1]) is Icd10Set excluded && listed?.Without(excluded) is { IsEmpty: false } left
            ? left
            : null;
    }

    /// <summary>
    /// The codes that a cause's name stands for: the name itself, or a list in brackets or at either end.
    /// </summary>
    public static Icd10Set? OfCause(string name)
    {
        if (name.Length > LongestName)
        {
            return null;
        }

        IEnumerable<string> candidates =
        [
            name,
            .. Bracketed().Matches(name).Reverse()
            .Select(match => match.Groups["codes"].Value + match.Groups["hole"].Value),
            Leading().Match(name).Groups["codes"].Value,
            Trailing().Match(name).Groups["codes"].Value,
        ];
        return candidates.Select(Parse).FirstOrDefault(set => set is not null);
    }

    public bool Overlaps(Icd10Set other) => Shared(other) > 0;

    public bool Contains(Icd10Set other) => Shared(other) == other.Size;

    /// <summary>The codes of this set that are not in <paramref name="other"/>.</summary>
    public Icd10Set Without(Icd10Set other)
    {
        var left = new Icd10Set();
        foreach ((int first, int last) in ranges)
        {
            int next = first;
            foreach ((int holeFirst, int holeLast) in other.ranges.Where(
                hole => hole.Last >= first && hole.First <= last))
            {
                left.Append(next, holeFirst - 1);
                next = holeLast + 1;
            }

            left.Append(next, last);
        }

        return left;
    }

    private static Icd10Set? ParseList(string text)
    {
        string[] items = Separator().Split(Dash().Replace(text.Trim(), "-"));
        if (items is [{ Length: 1 }])
        {
            // A letter on its own may be a chapter's Roman numeral.
            return null;
        }

        bool hasDagger = text.AsSpan().ContainsAny('†', '+');
        var found = new List<(int First, int Last)>();
        foreach (string item in items)
        {
            if (Range(item) is not { } range)
            {
                return null;
            }

            if (!hasDagger || !item.EndsWith('*'))
            {
                found.Add(range);
            }
        }

        var set = new Icd10Set();
        foreach ((int first, int last) in found.Order())
        {
            set.Append(first, last);
        }

        return set.IsEmpty ? null : set;
    }

    private static (int First, int Last)? Range(string item)
    {
        Match match = Item().Match(item);
        if (!match.Success)
        {
            return null;
        }

        string from = match.Groups["from"].Value;
        string to = match.Groups["to"].Success ? match.Groups["to"].Value : from;
        int first = Number(from, '0');
        int last = Number(char.IsLetter(to[0]) ? to : from[0] + to, '9');
        return first <= last ? (first, last) : null;
    }

    private static int Number(string code, char filler)
    {
        string digits = code.Replace(".", "", StringComparison.Ordinal).PadRight(4, filler);
        return (digits[0] - 'A') * 1000 + (digits[1] - '0') * 100 + (digits[2] - '0') * 10 + (digits[3] - '0');
    }

    [GeneratedRegex(
        $@"^(?:[*#†+]?(?<from>[A-Z]{Digits}){Suffix}(?:-[*†+]?(?<to>[A-Z]?{Digits}){Suffix})?"
        + "|(?<from>[A-Z])(?:-(?<to>[A-Z]))?)$")]
    private static partial Regex Item();

    [GeneratedRegex(@"\s*[-\u2010-\u2015\u2212]\s*(?=[*†+]?[A-Z0-9])|\s+(?:TO|BIS)\s+")]
    private static partial Regex Dash();

    [GeneratedRegex(@"\s*[,;_/&]\s*|\s+AND\s+|(?<=[0-9†+*])\s+(?=\*?[A-Z][0-9])|(?<=[0-9][†+])(?=[A-Z][0-9])")]
    private static partial Regex Separator();

    [GeneratedRegex($@"[\s,]+{Excluding}\s+")]
    private static partial Regex Exclusion();

    [GeneratedRegex(
        $@"[(\[](?:(?i:ICD|CIM|CIE)[- ]?10(?: codes?)?:? ?)?(?<codes>(?=[^()\[\]]*[0-9_])[^()\[\]]+)[)\]]"
        + $"(?<hole> {Excluding} {Codes}$)?")]
    private static partial Regex Bracketed();

    [GeneratedRegex($@"^(?<codes>{Codes}(?: {Excluding} {Codes})?)[:.]?\s")]
    private static partial Regex Leading();

    /// <summary>After a bare space only a range counts, since a name can end in "vitamin B12".</summary>
    [GeneratedRegex($@"(?<!{Excluding}:?)(?:(?::| -) (?<codes>{Codes})| (?<codes>{Code} ?[-–] ?{Codes}))$")]
    private static partial Regex Trailing();

    /// <summary>Adds an interval that starts no earlier than the last one. An empty interval adds nothing.</summary>
    private void Append(int first, int last)
    {
        if (ranges.Count > 0 && first <= ranges[^1].Last + 1)
        {
            ranges[^1] = (ranges[^1].First, Math.Max(last, ranges[^1].Last));
        }
        else if (first <= last)
        {
            ranges.Add((first, last));
        }
    }

    private int Shared(Icd10Set other) =>
        ranges.Sum(mine => other.ranges.Sum(theirs => Math.Max(0, Math.Min(mine.Last, theirs.Last) - Math.Max(mine.First, theirs.First) + 1)));
}
