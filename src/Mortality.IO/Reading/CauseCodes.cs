using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>Finds which causes lie inside others, from the ICD-10 or ICD-9 codes in their names.</summary>
internal static partial class CauseCodes
{
    /// <summary>ICD-9's 10,000 codes follow ICD-10's on one scale.</summary>
    private const int Icd9Start = 26_000, Size = 36_000;

    /// <summary>For each cause that lies inside another, the widest such cause. Both are positions of labels.</summary>
    public static Dictionary<int, int> Parents(Observations found, IEnumerable<int> causes)
    {
        var coded = (from cause in causes
                     let ranges = Ranges(found, cause)
                     where ranges is not null
                     let size = ranges.Sum(range => range.Last - range.First + 1)
                     orderby size descending
                     select (cause, ranges, size)).ToList();
        var owners = new int?[coded.Count > 0 ? Size : 0];
        var sizes = new Dictionary<int, int>();
        var parents = new Dictionary<int, int>();
        foreach ((int cause, IReadOnlyList<(int First, int Last)> ranges, int size) in coded)
        {
            int?[] met = [.. ranges.SelectMany(range => owners[range.First..(range.Last + 1)]).Distinct()];
            if (met is [null])
            {
                sizes[cause] = size;
                ranges.ToList().ForEach(range => Array.Fill(owners, cause, range.First, range.Last - range.First + 1));
            }
            else if (met is [int parent] && sizes[parent] > size)
            {
                parents[cause] = parent;
            }
            else if (size > 1)
            {
                // Codes finer than I25.1 all fall on one point of the scale, and are distinct.
                int rival = met.First(owner => owner is not null)!.Value;
                throw found.Error($"the causes {Words.Quote(found.Causes[rival].Name)} and {Words.Quote(found.Causes[cause].Name)} "
                    + "share codes, and neither lies inside the other. Choose causes that exclude each other with ReadOptions.Causes.");
            }
        }

        return parents;
    }

    /// <summary>Whether names mix ICD-10 codes with chapter letters and nothing else, as C50, I and A-R_V-Y.</summary>
    public static bool AreLettersAndCodes(IEnumerable<string> names) =>
        names.All(name => LettersOrCodes().IsMatch(name) || Labels.IsTotal(name)) && names.Any(Words.HasDigit);

    public static bool HasCodes(Observations found, int cause) => Ranges(found, cause) is not null;

    /// <summary>Whether a name is a range over all the chapters, as A00-Y89.</summary>
    public static bool CoversEverything(string name, bool letters) => Ranges(name, letters) is [(0 or Icd9Start + 10, _), ..] ranges
        && (ranges[0].First == 0 ? ranges[0].Last >= 17_990 && ranges[^1].Last >= 24_840 : ranges[0].Last == Size - 1);

    private static IReadOnlyList<(int First, int Last)>? Ranges(Observations found, int cause) =>
        Ranges(found.Causes[cause].Codes, found.LettersAreCodes) ?? Ranges(found.Causes[cause].Name, found.LettersAreCodes);

    private static IReadOnlyList<(int First, int Last)>? Ranges(string? name, bool letters)
    {
        if (name is null || name.Length > 1000)
        {
            return null;
        }

        string text = Words.Plain(name).ToUpperInvariant().Replace('_', ',');
        text = letters ? FirstLetter().Replace(LastLetter().Replace(LoneLetter().Replace(text, "$0-$0"), "${0}99"), "${0}00") : text;
        if ((Icd10Set.OfCause(text) ?? Icd10Set.Parse(CodesAtEdge().Match(text).Groups["codes"].Value)) is Icd10Set set)
        {
            return set.Ranges;
        }

        Match old = Icd9().Match(text);
        int Point(string code, char lastDigit) =>
            Icd9Start + NumberText.Whole((code.Replace(".", "", StringComparison.Ordinal) + lastDigit).AsSpan(0, 4))!.Value;
        return old.Success && (Point(old.Groups["from"].Value, '0'), Point(old.Groups[old.Groups["to"].Success ? "to" : "from"].Value, '9')) is var range
            && range.Item1 <= range.Item2
            ? [range]
            : null;
    }

    [GeneratedRegex(
        @"^(?<codes>[A-Z][0-9]{2}(\.[0-9])?( ?[-,] ?[A-Z][0-9]{2}(\.[0-9])?)*):? |[ :](?<codes>[A-Z][0-9]{2}(\.[0-9])? ?- ?[A-Z][0-9]{2}(\.[0-9])?)$")]
    private static partial Regex CodesAtEdge();

    [GeneratedRegex(@"(?:^|\()(?<from>[0-9]{3}(\.[0-9])?)( ?- ?(?<to>[0-9]{3}(\.[0-9])?))?\)?$")]
    private static partial Regex Icd9();

    [GeneratedRegex("^[A-Z](?:[0-9]{2,3})?(?:[-_][A-Z](?:[0-9]{2,3})?)*$")]
    private static partial Regex LettersOrCodes();

    [GeneratedRegex("(?<=^|,)[A-Z](?=$|,)")]
    private static partial Regex LoneLetter();

    [GeneratedRegex("(?<=-)[A-Z](?=$|,)")]
    private static partial Regex LastLetter();

    [GeneratedRegex("(?<=^|,)[A-Z](?=-)")]
    private static partial Regex FirstLetter();
}
