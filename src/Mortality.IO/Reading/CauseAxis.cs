using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>Chooses causes that exclude each other and, where the file has a total, make up all of it.</summary>
/// <param name="found">The observations.</param>
/// <param name="planes">The values of each cause, by the position of its label, in the file's order.</param>
/// <param name="describe">Names a place in a plane.</param>
internal sealed partial class CauseAxis(Observations found, OrderedDictionary<int, double[]> planes, Func<int, string> describe)
{
    public const string Remainder = "all other causes";

    /// <summary>Offices perturb and round small counts, so parts may exceed their total by this share of it, beyond rounding.</summary>
    private const double Excess = 0.005;

    /// <summary>A cause that equals the sum of the others in so many cells does not do so by chance.</summary>
    private const int CellsOfProof = 8;

    private const string Choose = "Choose causes that exclude each other with ReadOptions.Causes.";

    public static bool IsTotal(string name, Observations found) =>
        (found.ZeroIsAllCauses && NumberText.Whole(name) == 0) || TotalName().IsMatch(name) || Labels.IsTotal(name);

    public List<(string Name, double[] Plane)> Settle()
    {
        int[] totals = [.. planes.Keys.Where(cause => IsTotal(Name(cause), found) || CauseCodes.CoversEverything(Name(cause), found.LettersAreCodes))];
        List<int> parts = found.Options.Causes.Count > 0 ? Chosen() : WithoutNested([.. planes.Keys.Except(totals)]);
        totals = [.. totals.Except(parts)];
        if (parts.Count == 0)
        {
            return totals.Length == 1
                ? [(OnlyCause(), planes[totals[0]])]
                : throw found.Error($"{Words.List(totals.Select(Name))} all seem to be totals. Choose one with ReadOptions.Causes.");
        }

        totals = totals.Length == 0 && found.Options.Causes.Count == 0 ? UnnamedTotal(parts) : totals;
        parts.RemoveAll(totals.Contains);
        List<(string Name, double[] Plane)> causes = [.. parts.Select(cause => (Name(cause), planes[cause]))];
        found.Notes.Add($"The total over causes in {found.Name}, {Words.List(totals.Select(Name))}, was not counted again.", Rows(totals));
        found.Notes.Add($"{found.Name} covers only the causes {Words.Quote(found.Wonder?.Causes)}.", found.Wonder?.Causes is null ? 0 : 1);
        if (totals.Length > 0 && LeftOver(totals[0], parts) is double[] rest)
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

    [GeneratedRegex(
        @"^(?:[A-Z]00-[A-Z][0-9]{2}:? )?(?:total[ ,:_-]*)?(?:all[ _-]?causes?(?:[ _]of[ _]deaths?| mortality| combined| total)?|(?:all"
        + @"|total)[ _](?:deaths|causes)|any cause|toutes causes|alle todesursachen|todas las causas)"
        + @"(?: ?[(\[](?!.*(?:exc(?!luding S00-T98$)|other)).*[)\]])?(?: excluding S00-T98)?$|^total ?[(\[].*[)\]]$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TotalName();

    [GeneratedRegex(@"^\W*(?:of which|thereof|dont|darunter|davon)\b|\bsub-?total\b")]
    private static partial Regex PartName();

    /// <summary>Half a unit in the last place that any value uses; 0 for whole numbers, which are counted, not rounded.</summary>
    private static double Rounding(IEnumerable<double> values)
    {
        int digits = 0;
        foreach (double value in values.Where(double.IsFinite))
        {
            while (digits < 12 && Math.Abs(Math.Round(value, digits) - value) > 1e-13 * value)
            {
                digits++;
            }
        }

        return digits == 0 ? 0 : 0.5 * Math.Pow(10, -digits);
    }

    private string Name(int cause) => found.Causes[cause].Name;

    private int Rows(IEnumerable<int> causes)
    {
        HashSet<int> wanted = [.. causes];
        return wanted.Count == 0 ? 0 : found.Entries.Where(entry => wanted.Contains(entry.Cause)).DistinctBy(entry => entry.Line).Count();
    }

    private string OnlyCause()
    {
        string? limited = found.Wonder?.Causes;
        found.Notes.Add($"{found.Name} covers only the causes {Words.Quote(limited)}.", limited is null ? 0 : 1);
        return string.IsNullOrWhiteSpace(limited) ? MortalityData.AllCauses : limited;
    }

    private List<int> Chosen()
    {
        List<int> chosen = [.. found.Options.Causes.Select(name => found.Causes.TryFind(name.AsSpan().Trim(), out int cause) && planes.ContainsKey(cause)
            ? cause
            : throw found.Error(
                $"there is no cause {Words.Quote(name)}, which ReadOptions.Causes names. The file has: {Words.List(planes.Keys.Select(Name))}."))
                    .Distinct()];
        int[] others = [.. planes.Keys.Except(chosen).Where(cause => !IsTotal(Name(cause), found))];
        found.Notes.Add($"Causes of {found.Name} that were not chosen were left out: {Words.List(others.Select(Name))}.", others.Length);
        return chosen;
    }

    private List<int> WithoutNested(List<int> causes)
    {
        Dictionary<int, int> parents = CauseCodes.Parents(found, causes);
        foreach ((int child, int parent) in parents)
        {
            // "Other neoplasms (C00-D48)" may be the rest of its range, not the whole of it.
            int place = Enumerable.Range(0, planes[child].Length).FirstOrDefault(i => planes[child][i] > planes[parent][i] * (1 + Excess) + 1, -1);
            if (place >= 0)
            {
                throw found.Error(
                    $"by its codes {Words.Quote(Name(child))} lies inside {Words.Quote(Name(parent))}, but it is the larger at {describe(place)}. "
                    + Choose);
            }
        }

        int[] nested = [.. causes.Where(cause => parents.ContainsKey(cause) || PartName().IsMatch(Words.Plain(Name(cause))))];
        found.Notes.Add($"Causes of {found.Name} that lie inside others were not counted again: {Words.List(nested.Select(Name))}.", nested.Length);
        List<int> kept = nested.Length == causes.Count ? causes : [.. causes.Except(nested)];
        string[] doubtful = [.. kept.Select(Name).Where(name => Words.Plain(name).Split(' ', '_').Contains("total"))];
        string[] uncoded = [.. kept.Where(cause => parents.Count > 0 && !CauseCodes.HasCodes(found, cause)).Select(Name)
            .Where(name => !Words.Plain(name).StartsWith("all other", StringComparison.Ordinal))];
        found.Notes.Add(
            $"Causes of {found.Name} were kept that have no codes and may lie inside others: {Words.List(uncoded)}. {Choose}", uncoded.Length);
        found.Notes.Add($"Causes of {found.Name} were kept that may be subtotals: {Words.List(doubtful)}. {Choose}", kept.Count > 1 ? doubtful.Length : 0);
        return kept;
    }

    /// <summary>A cause that always equals the sum of the others is their total, if it is a code such as 0 or many cells show it.</summary>
    private int[] UnnamedTotal(List<int> causes)
    {
        if (causes.Count < 3)
        {
            return [];
        }

        int largest = causes.MaxBy(cause => planes[cause].Where(double.IsFinite).Sum());
        double[] whole = planes[largest], sum = Sum(causes.Where(cause => cause != largest));
        int[] places = [.. Enumerable.Range(0, sum.Length).Where(i => whole[i] + sum[i] > 0)];
        if (places.Length == 0 || !places.All(i => Math.Abs(whole[i] - sum[i]) <= Excess * whole[i]))
        {
            return [];
        }

        // In a made-up table with fixed shares, such as 1 : 2 : 3, every cell repeats the same coincidence.
        double[] part = planes[causes.Where(cause => cause != largest).MaxBy(cause => planes[cause].Where(double.IsFinite).Sum())];
        bool proven = !found.IsOwnFormat && places.Select(i => Math.Round(part[i] / whole[i], 4)).Distinct().Count() >= CellsOfProof;
        bool isTotal = proven || Name(largest).Trim('0') is "" or "AAA" || Name(largest) is "1000" or "99" or "999";
        found.Notes.Add(
            $"{Words.Quote(Name(largest))} in {found.Name} equals the sum of the other causes, but was kept. "
            + "If it is their total, leave it out with ReadOptions.Causes.",
            isTotal ? 0 : 1);
        return isTotal ? [largest] : [];
    }

    private double[] Sum(IEnumerable<int> causes)
    {
        var sum = new double[planes.GetAt(0).Value.Length];
        foreach (double[] plane in causes.Select(cause => planes[cause]))
        {
            for (int i = 0; i < sum.Length; i++)
            {
                sum[i] += plane[i];
            }
        }

        return sum;
    }

    /// <summary>What the total holds beyond its parts; null if that is only rounding.</summary>
    private double[]? LeftOver(int total, List<int> parts)
    {
        double[] whole = planes[total], sum = Sum(parts), rest = [.. whole.Zip(sum, (all, known) => all - known)];
        double rounding = Rounding(parts.Append(total).SelectMany(cause => planes[cause])), slack = rounding * (parts.Count + 1);
        int over = Enumerable.Range(0, rest.Length).FirstOrDefault(i => -rest[i] > Excess * whole[i] + (rounding == 0 ? 0.5 * parts.Count : slack), -1);
        if (over >= 0)
        {
            throw found.Error(Invariant(
                $"at {describe(over)} the causes add up to {sum[over]:G10}, but {Words.Quote(Name(total))} is {whole[over]:G10}, so some overlap. {Choose}"));
        }

        double under = rest.Where((value, i) => value > slack + 1e-9 * whole[i]).Sum(), above = -rest.Where(value => value < 0).Sum();
        if (under > 3 * above)
        {
            return Array.ConvertAll(rest, value => Math.Max(value, 0));
        }

        found.Notes.Add(
            $"In some cells the causes of {found.Name} differ a little from its total.",
            rest.Where((value, i) => Math.Abs(value) > slack + 1e-9 * whole[i]).Count());
        return null;
    }
}
