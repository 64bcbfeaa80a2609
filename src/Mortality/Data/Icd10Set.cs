using System.Text.RegularExpressions;

namespace Mortality;

/// <summary>ICD-10 codes and ranges, such as "F01, F03, G20-G21, I25.1", held as intervals of four-character codes.</summary>
internal sealed partial class Icd10Set
{
    private readonly List<(int First, int Last)> ranges = [];

    private Icd10Set()
    {
    }

    /// <summary>Disjoint intervals, both ends included, on which A00.0 is 0 and Z99.9 is 25,999.</summary>
    public IReadOnlyList<(int First, int Last)> Ranges => ranges;

    private int Size => ranges.Sum(range => range.Last - range.First + 1);

    /// <summary>The set that <paramref name="text"/> lists; null if it is not a list of codes.</summary>
    public static Icd10Set? Parse(string text)
    {
        var found = new List<(int First, int Last)>();
        foreach (string item in text.ToUpperInvariant().Split([',', ';'], StringSplitOptions.TrimEntries))
        {
            Match match = Item().Match(item);
            if (!match.Success)
            {
                return null;
            }

            string from = match.Groups["from"].Value, to = match.Groups["to"].Success ? match.Groups["to"].Value : from;
            (int first, int last) = (Number(from, '0'), Number(char.IsLetter(to[0]) ? to : from[0] + to, '9'));
            if (last < first)
            {
                return null;
            }

            found.Add((first, last));
        }

        var set = new Icd10Set();
        foreach ((int first, int last) in found.Order())
        {
            if (set.ranges.Count > 0 && first <= set.ranges[^1].Last + 1)
            {
                set.ranges[^1] = (set.ranges[^1].First, Math.Max(last, set.ranges[^1].Last));
            }
            else
            {
                set.ranges.Add((first, last));
            }
        }

        return set;
    }

    /// <summary>The codes that a cause's name stands for: the name itself, or the list in brackets at its end.</summary>
    public static Icd10Set? OfCause(string name) =>
        Parse(name) ?? (Bracketed().Match(name) is { Success: true } match ? Parse(match.Groups[1].Value) : null);

    public bool Overlaps(Icd10Set other) => Shared(other) > 0;

    public bool Contains(Icd10Set other) => Shared(other) == other.Size;

    private static int Number(string code, char lastDigit)
    {
        string digits = code.Replace(".", "", StringComparison.Ordinal) + lastDigit;
        return (digits[0] - 'A') * 1000 + (digits[1] - '0') * 100 + (digits[2] - '0') * 10 + (digits[3] - '0');
    }

    [GeneratedRegex(@"^\*?(?<from>[A-Z][0-9]{2}(\.?[0-9]{1,2})?)(\s*[-–]\s*\*?(?<to>[A-Z]?[0-9]{2}(\.?[0-9]{1,2})?))?$")]
    private static partial Regex Item();

    [GeneratedRegex(@"[(\[]([^()\[\]]+)[)\]]\s*$")]
    private static partial Regex Bracketed();

    private int Shared(Icd10Set other) =>
        ranges.Sum(mine => other.ranges.Sum(theirs => Math.Max(0, Math.Min(mine.Last, theirs.Last) - Math.Max(mine.First, theirs.First) + 1)));
}
