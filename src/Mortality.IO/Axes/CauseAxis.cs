using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>Chooses causes that exclude each other and, where the file has a total, make up all of it.</summary>
internal sealed partial class CauseAxis(Observations found, CausePlanes planes)
{
    public const string Remainder = "all other causes";

    public const string Choose = "Choose causes that exclude each other with ReadOptions.Causes.";

    /// <summary>In a single cell, causes that were redistributed may exceed their total by this share of it.</summary>
    private const double CellExcess = 0.05;

    private readonly CauseCodes codes = new(found, planes.Causes);

    /// <summary>Whether a label says that it is all causes, whatever its spacing, case or punctuation.</summary>
    public static bool IsTotal(CauseLabel cause)
    {
        if (cause.IsTotal || cause.Name.Length > 200)
        {
            return cause.IsTotal;
        }

        string plain = Words.Plain(cause.Name);
        string bare = Trimmings().Replace(Labels.WithoutFootnote(plain), "");
        return !Exception().IsMatch(plain)
            && (Labels.IsTotal(HeaderWords.Sex().Replace(bare, "")) || TotalName().IsMatch(Words.Key(bare)));
    }

    public List<(string Name, double[] Plane)> Settle()
    {
        List<int> totals = found.Provider.IsWhole
            ? []
            : [.. planes.Causes.Where(cause => IsTotal(found.Causes[cause]) || codes.CoversEverything(cause))];
        List<int> parts = found.Options.Causes.Count > 0
            ? Chosen(totals)
            : Outermost([.. planes.Causes.Except(totals)], totals);
        totals.RemoveAll(parts.Contains);
        planes.ZeroTheAbsent();
        WarnOfLimits(parts, hasTotal: totals.Count > 0);
        if (parts.Count == 0)
        {
            return OnlyTotal(totals);
        }

        totals = totals.Count == 0 && found.Options.Causes.Count == 0 && !found.Provider.CausesAreExclusive
            ? UnnamedTotal(parts)
            : totals;
        parts.RemoveAll(totals.Contains);
        found.Notes.Add(
            $"The total over causes in {found.Name}, {Words.List(totals.Select(codes.Title))}, was not counted again.",
            totals.Sum(total => planes[total].LongCount(double.IsFinite)));
        double[]? rest = totals.Count > 0 ? LeftOver(totals[0], parts) : null;
        planes.Finish(parts);
        List<(string Name, double[] Plane)> causes = parts.ConvertAll(cause => (codes.Title(cause), planes[cause]));
        if (rest is not null)
        {
            found.Notes.Add(
                $"The causes of {found.Name} add up to less than its total. The difference is the cause \"{Remainder}\".",
                rest.Count(value => value > 0));
            int same = causes.FindIndex(cause => cause.Name.Equals(Remainder, StringComparison.OrdinalIgnoreCase));
            return same < 0
                ? [.. causes, (Remainder, rest)]
                : [.. causes.Select((cause, i) => i == same ? (cause.Name, [.. cause.Plane.Zip(rest, (x, y) => x + y)]) : cause)];
        }

        return causes;
    }

    /// <summary>
    /// Codes or a list's numbers before a name, and brackets or the excluded nature of injury after it.
    /// </summary>
    [GeneratedRegex(
        @"^(?:[a-z]?[0-9]+(?:-[a-z]?[0-9]+)?[.:]? +)(?:i-x+[iv]*\.? ?)?|\s*[(\[].*[)\]]|\s*excluding s00-t98$")]
    private static partial Regex Trimmings();

    [GeneratedRegex("exc(?!luding s00-t98$)|other|without")]
    private static partial Regex Exception();

    [GeneratedRegex(
        "^(?:total)?(?:all(?:underlying)?causes?(?:ofdeaths?|mortality|combined|total|deaths)?|(?:all"
        + "|total)(?:deaths|causes|mortality)|deathstotal|anycause|toutescauses(?:confondues)?"
        + "|alle(?:todes)?ursachen|todaslascausas|todasascausas|tuttelecause|(?:totaal"
        + "|alle)+(?:onderliggende)?doodsoorzaken|(?:sterbefalle|gestorbene|todesursachen)insgesamt|alledodsarsaker)$")]
    private static partial Regex TotalName();

    private List<int> Outermost(List<int> causes, List<int> totals)
    {
        // What a file gives for no cell at all is still in its total, and so in the remainder.
        List<int> empty = totals.Count == 0
            ? []
            : causes.FindAll(cause => Array.TrueForAll(planes[cause], double.IsNaN));
        found.Notes.Add(
            $"Causes of {found.Name} have no values, and any deaths of theirs are in \"{Remainder}\": "
                + $"{Words.List(empty.Select(codes.Title))}.",
            empty.Count);
        return new CauseNesting(found, planes, codes)
            .Outermost([.. causes.Except(empty)], totals.Count > 0 ? totals[0] : null);
    }

    private List<(string Name, double[] Plane)> OnlyTotal(List<int> totals)
    {
        if (totals.Skip(1).Any(other => !planes[other].SequenceEqual(planes[totals[0]])))
        {
            throw found.Error(
                $"{Words.List(totals.Select(codes.Title))} all seem to be totals. Choose one with ReadOptions.Causes.")
                .Needing(nameof(ReadOptions.Causes), totals.Select(codes.Title));
        }

        planes.Finish([totals[0]]);
        return [(string.IsNullOrWhiteSpace(found.OnlyCause)
            ? MortalityData.AllCauses
            : found.OnlyCause, planes[totals[0]])];
    }

    private void WarnOfLimits(List<int> parts, bool hasTotal)
    {
        string? only = found.OnlyCause
            ?? (!hasTotal && found.MayLackCauses ? string.Join("; ", parts.Select(codes.Title)) : null);
        found.Notes.Warn(
            $"{found.Name} covers only the causes {Words.Quote(only)}, "
                + "so its deaths and rates may not be those of all causes.",
            only is null ? 0 : 1);
    }

    private List<int> Chosen(List<int> totals)
    {
        int Find(string name)
        {
            int[] With(Func<int, string?> text) =>
                [.. planes.Causes.Where(cause =>
                    Words.Spaced(name).Equals(Words.Spaced(text(cause) ?? "\n"), StringComparison.OrdinalIgnoreCase))];
            int[] named = With(codes.Title) is [_] titled
                ? titled
                : [.. With(cause => found.Causes[cause].Name).Union(With(cause => found.Causes[cause].Codes))];
            return named is [int one] ? one : throw found.Error(
                $"there is no {(named.Length > 1 ? "one " : "")}cause {Words.Quote(name)}, "
                + "which ReadOptions.Causes names. The file has: "
                + $"{Words.List((named.Length > 1 ? named : planes.Causes).Select(codes.Title))}.");
        }

        List<int> chosen = [.. found.Options.Causes.Select(Find).Distinct()];
        string[] others = [.. planes.Causes.Except(chosen).Except(totals).Select(codes.Title)];
        found.Notes.Add(
            $"Causes of {found.Name} that were not chosen were left out: {Words.List(others)}.",
            others.Length);
        return chosen;
    }

    /// <summary>A cause that always equals the sum of the others is their total, if it is a code such as 0 or many cells show it.</summary>
    private List<int> UnnamedTotal(List<int> causes)
    {
        int largest = causes.MaxBy(planes.Total);
        List<int> others = causes.FindAll(cause => cause != largest);
        if (others.Count < 2 || others.Sum(planes.Total) > 2 * planes.Total(largest))
        {
            return [];
        }

        double[] whole = planes[largest], sum = planes.Sum(others);
        int[] places = [.. Enumerable.Range(0, sum.Length).Where(i => whole[i] + sum[i] > 0)];
        if (places.Length == 0 || !places.All(i => Math.Abs(whole[i] - sum[i]) <= CausePlanes.Excess * whole[i]))
        {
            return [];
        }

        string name = found.Causes[largest].Name;
        bool isTotal = name.Trim('0') is "" or "AAA" || name is "1000" or "99" or "999"
            || (!found.Provider.IsExact && new CauseSums(planes, causes).IsProven(largest, others));
        found.Notes.Warn(
            $"{Words.Quote(name)} in {found.Name} equals the sum of the other causes, but was kept. "
                + "If it is their total, leave it out with ReadOptions.Causes.",
            isTotal ? 0 : 1);
        return isTotal ? [largest] : [];
    }

    /// <summary>
    /// Where the other causes make up the total, one with no row, an empty cell or a dash has no deaths.
    /// </summary>
    private void ZeroWhatTheTotalRulesOut(double[] whole, List<int> parts)
    {
        double[] known = planes.Sum(parts, knownOnly: true);
        long count = 0;
        foreach (double[] plane in parts.Select(part => planes[part]))
        {
            for (int i = 0; i < plane.Length; i++)
            {
                if (plane[i].MayBeZero() && Math.Abs(whole[i] - known[i]) <= 1e-9 * whole[i])
                {
                    plane[i] = 0;
                    count++;
                }
            }
        }

        found.Notes.Add(
            $"Cells without a number in {found.Name} are zero, since the other causes make up the total there.", count);
    }

    /// <summary>What the total holds beyond its parts; null if that is only rounding.</summary>
    private double[]? LeftOver(int total, List<int> parts)
    {
        double[] whole = planes[total];
        ZeroWhatTheTotalRulesOut(whole, parts);
        double[] sum = planes.Sum(parts);
        double[] rest = [.. whole.Zip(sum, (all, known) => double.IsNaN(all - known) ? double.NaN : all - known)];
        double slack = planes.Rounding * (parts.Count + 1);
        double allowed = planes.Rounding == 0 ? 0.5 * parts.Count : slack;
        int[] over =
            [.. Enumerable.Range(0, rest.Length).Where(i => -rest[i] > (CausePlanes.Excess * whole[i]) + allowed)];
        if (over.Length > 0 && (over.Any(i => -rest[i] > (CellExcess * whole[i]) + allowed)
            || -over.Sum(i => rest[i]) > CausePlanes.Excess * planes.Total(total)))
        {
            int worst = over.MinBy(i => rest[i]);
            throw found.Error(Invariant($"at {planes.Describe(worst)} the causes add up to {sum[worst]:G10}, ")
                + Invariant($"but {Words.Quote(codes.Title(total))} is {whole[worst]:G10}, so some overlap. {Choose}"));
        }

        planes.Warn(cells =>
            $"The causes of {found.Name} exceed its total at some of the {cells}, and were kept as they are.", over);
        double under = rest.Where((value, i) => value > slack + (1e-9 * whole[i])).Sum();
        double above = -rest.Where(value => value < 0).Sum();
        if (under > 3 * above)
        {
            return Array.ConvertAll(rest, value => Math.Max(value, 0));
        }

        found.Notes.Add(
            $"In some cells the causes of {found.Name} differ a little from its total.",
            rest.Where((value, i) => Math.Abs(value) > slack + (1e-9 * whole[i])).Count());
        return null;
    }
}
