using System.Text.RegularExpressions;
using CodeRanges = System.Collections.Generic.IReadOnlyList<(int First, int Last)>;

namespace Mortality.IO;

/// <summary>The ICD-10 or ICD-9 codes of a file's causes, and which causes they put inside others.</summary>
internal sealed partial class CauseCodes
{
    /// <summary>ICD-9's 10,000 codes follow ICD-10's on one scale.</summary>
    private const int Icd9Start = 26_000, Size = 36_000;

    /// <summary>Where chapter R ends and where Y84 starts, on that scale.</summary>
    private const int EndOfDiseases = 17_990, EndOfExternalCauses = 24_840;

    private readonly Observations found;
    private readonly Dictionary<int, CodeRanges> ranges = [];
    private readonly Dictionary<int, string> titles = [];

    public CauseCodes(Observations found, IReadOnlyCollection<int> causes)
    {
        this.found = found;
        CauseLabel[] labels = [.. causes.Select(cause => found.Causes[cause])];

        // A lone letter is a chapter's numeral beside II or IX, and all of that letter's codes beside C50 or A-R_V-Y.
        string[] marks = [.. labels.Select(label => label.Codes ?? label.Name)];
        bool numerals = marks.Any(mark => mark.Length > 1 && IcdChapters.CodesOf(mark) is not null)
            && marks.Any(mark => Icd10Set.Parse(mark) is not null);
        bool letters = !numerals && marks.Any(Words.HasDigit)
            && marks.All(mark => LettersOrCodes().IsMatch(mark) || Labels.IsTotal(mark));
        foreach ((int cause, CauseLabel label) in causes.Zip(labels))
        {
            string mark = label.Codes ?? label.Name;
            string? codes = (numerals ? IcdChapters.CodesOf(mark) : null) ?? label.Codes;
            CodeRanges? inName = label.IsUncoded || label.Within is not null ? null : Parse(label.Name, letters);
            CodeRanges? beside = codes is null ? null : Parse(codes, letters);
            if ((beside ?? inName) is CodeRanges known)
            {
                ranges[cause] = known;
            }

            titles[cause] = beside is null || inName is not null || codes == label.Name
                ? label.Name
                : $"{label.Name} ({codes})";
        }

        foreach (int cause in causes.GroupBy(cause => titles[cause], StringComparer.OrdinalIgnoreCase)
            .Where(same => same.Count() > 1)
            .SelectMany(same => same).Where(cause => found.Causes[cause].Codes is not null).ToList())
        {
            titles[cause] += $" ({found.Causes[cause].Codes})";
        }
    }

    /// <summary>The cause's name in the result: its own, with its codes after it if it does not hold them.</summary>
    public string Title(int cause) => titles[cause];

    public bool HasCodes(int cause) => ranges.ContainsKey(cause);

    /// <summary>Whether a cause is one code of three or four characters, and no range or list.</summary>
    public bool IsOneCode(int cause) =>
        ranges.GetValueOrDefault(cause) is [(int first, int last)] && first / 10 == last / 10;

    /// <summary>Whether a cause is a range over all the chapters, as A00-Y89.</summary>
    public bool CoversEverything(int cause) => ranges.GetValueOrDefault(cause) switch
    {
        [(0, >= EndOfDiseases), ..] all => all[^1].Last >= EndOfExternalCauses,
        [(Icd9Start + 10, Size - 1)] => true,
        _ => false,
    };

    /// <summary>For each cause that lies inside another, the widest such cause. Both are positions of labels.</summary>
    public Dictionary<int, int> Parents(IReadOnlyCollection<int> causes)
    {
        int[] coded = [.. causes.Where(HasCodes).OrderByDescending(SizeOf)];
        var parents = new Dictionary<int, int>();
        var owners = new int?[coded.Length > 0 ? Size : 0];
        int?[] Owners(CodeRanges codes) =>
            [.. codes.SelectMany(range => owners[range.First..(range.Last + 1)]).Distinct()];
        foreach (int cause in coded)
        {
            int?[] met = Owners(ranges[cause]);
            int[] rivals = [.. met.OfType<int>()];
            if (rivals is [])
            {
                ranges[cause].ToList()
                    .ForEach(range => Array.Fill(owners, cause, range.First, range.Last - range.First + 1));
            }
            else if (met is [int parent] && SizeOf(parent) > SizeOf(cause))
            {
                parents[cause] = parent;
            }
            else if (SizeOf(cause) > 1)
            {
                // Codes finer than I25.1 all fall on one point of the scale, and are distinct.
                throw found.Error(
                    $"the causes {Words.Quote(Title(rivals[0]))} and {Words.Quote(Title(cause))} share codes, "
                    + $"and neither lies inside the other. {CauseAxis.Choose}");
            }
        }

        foreach (int cause in causes.Where(cause => coded.Length > 0 && !HasCodes(cause)))
        {
            if (found.Causes[cause].Within is string within && Owners(Icd10Set.Parse(within)!.Ranges) is [int parent])
            {
                parents[cause] = parent;
            }
        }

        return parents;
    }

    /// <summary>Those of <paramref name="causes"/> that share no code with a wider one among them.</summary>
    public List<int> Outermost(IEnumerable<int> causes)
    {
        var kept = new List<int>();
        foreach (int cause in causes.Where(HasCodes).OrderByDescending(SizeOf))
        {
            if (!kept.Exists(wider =>
                ranges[wider].Any(one => ranges[cause].Any(two => one.First <= two.Last && two.First <= one.Last))))
            {
                kept.Add(cause);
            }
        }

        return kept;
    }

    private static CodeRanges? Parse(string name, bool letters)
    {
        if (name.Length > 1000 || !(letters || Words.HasDigit(name) || name.Contains('_')))
        {
            return null;
        }

        string text = Words.Plain(name).ToUpperInvariant();
        if (Icd10Set.OfCause(letters && text.Length == 1 ? $"{text}-{text}" : text) is Icd10Set set)
        {
            return set.Ranges;
        }

        Match old = Icd9().Match(text);
        if (!old.Success)
        {
            return null;
        }

        int Point(string code, char lastDigit) =>
            Icd9Start + NumberText.Whole((code.Replace(".", "", StringComparison.Ordinal) + lastDigit).AsSpan(0, 4))!.Value;
        int first = Point(old.Groups["from"].Value, '0');
        int last = Point(old.Groups[old.Groups["to"].Success ? "to" : "from"].Value, '9');
        return first <= last ? [(first, last)] : null;
    }

    [GeneratedRegex(@"(?:^|\()(?<from>[0-9]{3}(\.[0-9])?)( ?- ?(?<to>[0-9]{3}(\.[0-9])?))?\)?$")]
    private static partial Regex Icd9();

    [GeneratedRegex("^[A-Z](?:[0-9]{2,3})?(?:[-_][A-Z](?:[0-9]{2,3})?)*$")]
    private static partial Regex LettersOrCodes();

    private int SizeOf(int cause) => ranges[cause].Sum(range => range.Last - range.First + 1);
}
