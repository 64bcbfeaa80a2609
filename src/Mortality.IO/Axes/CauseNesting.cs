using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>Leaves out the causes that lie inside others, as their codes, their names or their sums show.</summary>
internal sealed partial class CauseNesting(Observations found, CausePlanes planes, CauseCodes codes)
{
    /// <summary>The causes that lie inside no other.</summary>
    /// <param name="causes">The causes, without totals.</param>
    /// <param name="total">The file's total, if it has one.</param>
    public List<int> Outermost(List<int> causes, int? total)
    {
        if (causes.Count < 2 || AddUpTo(total, causes))
        {
            return causes;
        }

        Dictionary<int, int> parents = ByCodes(causes);
        List<int> kept = causes.FindAll(cause => !parents.ContainsKey(cause));
        kept = [.. kept.Except(ByNames(kept))];
        if (!found.Provider.CausesAreExclusive && kept.Count > 3 && !kept.TrueForAll(codes.HasCodes)
            && !AddUpTo(total, kept))
        {
            kept =
                [.. kept.Except(new CauseSums(planes, kept).Parts(kept, cause => !codes.IsOneCode(cause), StartsWith))];
        }

        // Without a total, a user's own list may mean the rest of a chapter by the chapter's name.
        List<int> known = AddUpTo(total, kept) ? [] : ByFamilies(kept);
        bool trusted = total is not null || found.Provider.Name is not null;
        found.Notes.Warn(
            $"Causes of {found.Name} were kept that by their names lie inside others, and so may count twice: "
            + $"{Words.List(known.Select(codes.Title))}. {CauseAxis.Choose}",
            trusted ? 0 : known.Count);
        kept = trusted ? [.. kept.Except(known)] : kept;
        if (total is int whole && planes.Total(whole) * (1 + CausePlanes.Excess) < kept.Sum(planes.Total))
        {
            kept = new CauseSums(planes, [whole, .. kept]).MakingUp(whole, kept) ?? kept;
        }

        string[] nested = [.. causes.Except(kept).Select(codes.Title)];
        found.Notes.Add(
            $"Causes of {found.Name} that lie inside others were not counted again: {Words.List(nested)}.",
            nested.Length);
        if (!found.Provider.CausesAreExclusive && !AddUpTo(total, kept))
        {
            WarnOfDoubts(kept, someNest: parents.Count > 0);
        }

        return kept;
    }

    [GeneratedRegex(@"^\W*(?:of which|thereof|dont|darunter|davon|z toho|w tym|waarvan|di cui)\b|\bsub-?total\b")]
    private static partial Regex PartName();

    [GeneratedRegex(@"^(?:[-.>·•]+ ?)\p{L}")]
    private static partial Regex Bullet();

    [GeneratedRegex(
        @"^(?:(?<outline>[0-9]{1,2}(?:\.[0-9]{1,2})*)\.?|(?<first>[0-9]{1,3})(?:-(?<last>[0-9]{1,3}))?) +\p{L}")]
    private static partial Regex ListNumber();

    /// <summary>Whether one numbered line of a list lies in another: 2.1 in 2, or 004 in 001-008.</summary>
    private static bool IsNumberedInside(Match inner, Match outer)
    {
        if (outer.Groups["last"].Success)
        {
            static int? Number(Match line, string group) => NumberText.Whole(line.Groups[group].ValueSpan);
            int? first = Number(inner, "first") ?? Number(inner, "outline");
            return inner.Value != outer.Value && first >= Number(outer, "first")
                && (Number(inner, "last") ?? first) <= Number(outer, "last");
        }

        return outer.Groups["outline"].Success
            && inner.Groups["outline"].Value.StartsWith(outer.Groups["outline"].Value + ".", StringComparison.Ordinal);
    }

    private string Plain(int cause) => Words.Plain(found.Causes[cause].Name);

    private bool StartsWith(int part, int whole) =>
        Plain(part).StartsWith(Plain(whole), StringComparison.Ordinal)
            && Plain(part)[Plain(whole).Length..] is [' ' or ',' or ':', ..];

    /// <summary>Causes that make up the total as they are do not overlap, whatever their codes suggest.</summary>
    private bool AddUpTo(int? total, List<int> causes)
    {
        if (total is not int whole || planes.Total(whole) == 0)
        {
            return false;
        }

        double[] sum = planes.Sum(causes, knownOnly: true);
        double slack = planes.Rounding * (causes.Count + 1);
        return !planes[whole].Where((value, i) =>
            Math.Abs(value - sum[i]) > slack + (1e-9 * value) || (double.IsNaN(value) && sum[i] > 0)).Any();
    }

    private Dictionary<int, int> ByCodes(List<int> causes)
    {
        if (found.Provider.CausesAreExclusive)
        {
            return causes.Where(cause => found.Causes[cause].Within is not null).ToDictionary(cause => cause);
        }

        Dictionary<int, int> parents = codes.Parents(causes);
        int[] larger = [.. parents.Keys.Where(child => planes.Exceeds(child, parents[child]) >= 0)];

        // Where each death has one code, A09 holds only those with no fourth character, and may be smaller than A09.0.
        if (larger.Length > 0 && parents.Values.All(codes.IsOneCode))
        {
            found.Notes.Add(
                $"The codes in {found.Name} were taken to exclude each other, "
                    + $"since {Words.Quote(codes.Title(larger[0]))} is larger than "
                    + $"{Words.Quote(codes.Title(parents[larger[0]]))}.",
                parents.Count);
            return [];
        }

        // "Other neoplasms (C00-D48)" may be the rest of its range, not the whole of it.
        if (larger is [int child, ..])
        {
            throw found.Error($"by its codes {Words.Quote(codes.Title(child))} lies inside "
                + $"{Words.Quote(codes.Title(parents[child]))}, "
                + $"but it is the larger at {planes.Describe(planes.Exceeds(child, parents[child]))}. "
                + $"{CauseAxis.Choose}");
        }

        foreach (IGrouping<int, int> family in parents.Keys.GroupBy(part => parents[part]))
        {
            FillFromParts(family.Key, [.. family]);
        }

        return parents;
    }

    /// <summary>Where a cause has no row but its parts have, it is their sum, so that they are not lost.</summary>
    private void FillFromParts(int parent, int[] parts)
    {
        double[] whole = planes[parent];
        var filled = new List<int>();
        for (int i = 0; i < whole.Length; i++)
        {
            if (whole[i].MayBeZero() && parts.Any(part => planes[part][i] > 0))
            {
                int[] present = Array.FindAll(parts, part => !planes[part][i].MayBeZero());
                List<int> outermost = codes.Outermost(present);
                double sum = (outermost.Count > 0 ? outermost : [.. present]).Sum(part => planes[part][i]);
                whole[i] = double.IsNaN(sum) ? double.NaN : sum;
                filled.Add(i);
            }
        }

        planes.Warn(
            cells =>
                $"{Words.Quote(codes.Title(parent))} has no value in {found.Name} at some of the {cells}, "
                + "so it is the sum of its parts there. That is too low if it has other parts.",
            filled);
    }

    /// <summary>"Of which", a bullet or a list's numbers mark a part, if there is a cause for it to lie in.</summary>
    private IEnumerable<int> ByNames(List<int> causes)
    {
        if (found.Provider.CausesAreExclusive)
        {
            yield break;
        }

        (int Cause, Match Number)[] numbered =
            [.. causes.Select(cause => (cause, ListNumber().Match(Plain(cause)))).Where(line => line.Item2.Success)];
        ILookup<int, Match> numbers = numbered.ToLookup(line => line.Cause, line => line.Number);
        int? above = null;
        foreach (int cause in causes)
        {
            bool marked = above is int whole
                && (PartName().IsMatch(Plain(cause))
                    || (Bullet().IsMatch(Plain(cause)) && planes.Exceeds(cause, whole) < 0));
            if (marked || numbers[cause].Any(own =>
                numbered.Any(outer => IsNumberedInside(own, outer.Number) && planes.Exceeds(cause, outer.Cause) < 0)))
            {
                yield return cause;
            }
            else if (!Bullet().IsMatch(Plain(cause)))
            {
                above = cause;
            }
        }
    }

    /// <summary>Causes without codes that are known to be parts of another, and are nowhere larger than it.</summary>
    private List<int> ByFamilies(List<int> causes)
    {
        List<int> uncoded = found.Provider.CausesAreExclusive ? [] : causes.FindAll(cause => !codes.HasCodes(cause));
        var parts = new HashSet<int>();
        foreach (int whole in uncoded)
        {
            if (found.Provider.Families.PartsOf(Plain(whole)) is Func<string, bool> holds)
            {
                parts.UnionWith(uncoded.Where(part => holds(Plain(part)) && planes.Exceeds(part, whole) < 0));
            }
        }

        return causes.FindAll(parts.Contains);
    }

    private void WarnOfDoubts(List<int> kept, bool someNest)
    {
        static bool IsRest(string name) => name.StartsWith("all other", StringComparison.Ordinal)
            || name.StartsWith("other", StringComparison.Ordinal);
        List<int> subtotals = kept.FindAll(
            cause => Plain(cause).Split(' ', '_').Any(word => word.Length > 4 && Labels.IsTotal(word)));
        List<int> uncoded = kept.FindAll(
            cause => !codes.HasCodes(cause) && found.Causes[cause].Within is null && !IsRest(Plain(cause)));
        HashSet<string> names = [.. uncoded.Select(Plain)];
        bool Extends(string name) =>
            name.Index().Any(c => c.Item is ' ' or ',' or ':' && names.Contains(name[..c.Index]));
        string[] doubtful = [.. uncoded.Where(cause => someNest || (Extends(Plain(cause))
            && uncoded.Exists(whole => StartsWith(cause, whole) && planes.Exceeds(cause, whole) < 0)))
                .Select(codes.Title)];
        found.Notes.Warn(
            $"Causes of {found.Name} were kept that have no codes and may lie inside others: {Words.List(doubtful)}. "
                + $"{CauseAxis.Choose}",
            doubtful.Length);
        string text = $"Causes of {found.Name} were kept that may be totals or subtotals: "
            + $"{Words.List(subtotals.Select(codes.Title))}. {CauseAxis.Choose}";
        bool couldHoldAnother =
            subtotals.Exists(whole => kept.Exists(cause => cause != whole && planes.Exceeds(cause, whole) < 0));
        found.Notes.Add(text, subtotals.Count, warns: couldHoldAnother);
    }
}
