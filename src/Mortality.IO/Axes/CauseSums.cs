namespace Mortality.IO;

/// <summary>Finds from the numbers alone which causes are the sums of others.</summary>
internal sealed class CauseSums
{
    /// <summary>The cells on which a search runs. What it finds is then checked on all.</summary>
    private const int CellsSampled = 96;

    /// <summary>With more causes than this, only those that follow or precede a cause are tried as its parts.</summary>
    private const int MostSearched = 400;

    private const int StepsPerCause = 400, StepsForTotal = 50_000;

    /// <summary>
    /// A sum that holds to so many digits, over cells with different shares, does not hold by chance.
    /// </summary>
    private const double DigitsOfProof = 8;

    /// <summary>
    /// One cell proves no more than this, and shares that differ by less than 1 in so many are the same.
    /// </summary>
    private const double DigitsPerCell = 3, ShareSteps = 200;

    private readonly CausePlanes planes;
    private readonly Dictionary<int, double[]> samples;
    private int steps;

    public CauseSums(CausePlanes planes, IReadOnlyCollection<int> causes)
    {
        this.planes = planes;
        var gaps = new int[planes.Size];
        foreach (double[] plane in causes.Select(cause => planes[cause]))
        {
            for (int i = 0; i < plane.Length; i++)
            {
                gaps[i] += double.IsNaN(plane[i]) && !plane[i].MayBeZero() ? 1 : 0;
            }
        }

        double[] sum = planes.Sum(causes, knownOnly: true);
        int[] usable = [.. Enumerable.Range(0, gaps.Length).Where(i => sum[i] > 0 && gaps[i] == 0)];
        int count = Math.Min(CellsSampled, usable.Length);
        int[] places = [.. Enumerable.Range(0, count).Select(k => usable[(long)k * usable.Length / count])];
        samples = causes.ToDictionary(
            cause => cause, cause => Array.ConvertAll(places, i => planes[cause][i] > 0 ? planes[cause][i] : 0));
    }

    /// <summary>
    /// The causes that add up to another. A sum of all the rest is left alone, since it is their total.
    /// </summary>
    /// <param name="causes">The causes, in the file's order.</param>
    /// <param name="mayHaveParts">Whether a cause is worth trying as a sum.</param>
    /// <param name="namesAgree">
    /// Whether a part's name starts with the whole's, which stands in for further proof.
    /// </param>
    public List<int> Parts(List<int> causes, Func<int, bool> mayHaveParts, Func<int, int, bool> namesAgree)
    {
        List<int> pool = causes.FindAll(cause => samples[cause].Any(value => value > 0));
        var nested = new List<int>();
        foreach (int whole in pool.Where(mayHaveParts).OrderBy(planes.Total).ToList())
        {
            int at = pool.IndexOf(whole);
            steps = StepsPerCause;
            List<int>? parts = at < 0 ? null
                : Run(whole, pool.Skip(at + 1)) ?? Run(whole, Enumerable.Range(0, at).Select(i => pool[at - 1 - i]))
                ?? (pool.Count <= MostSearched ? Subset(samples[whole], pool.Where(cause => cause != whole)) : null);
            if (parts is { Count: > 1 } && parts.Count < pool.Count - 1 && HoldsEverywhere(whole, parts)
                && (IsProven(whole, parts) || parts.TrueForAll(part => namesAgree(part, whole))))
            {
                pool.RemoveAll(parts.Contains);
                nested.AddRange(parts);
            }
        }

        return nested;
    }

    /// <summary>The causes of a nested list that make up its total exactly; null if none are found that do.</summary>
    public List<int>? MakingUp(int total, List<int> causes)
    {
        // In an outline a cause is followed by its parts, which are nowhere larger than it.
        var outer = new List<int>();
        foreach (int cause in causes.Where(cause => outer.Count == 0 || !Fits(samples[cause], samples[outer[^1]], 1)))
        {
            outer.Add(cause);
        }

        double[] rest = [.. samples[total]];
        outer.ForEach(cause => Subtract(rest, samples[cause], 1));
        steps = StepsForTotal;
        List<int>? found = Subset(rest, causes.Except(outer)) is List<int> others ? [.. outer, .. others] : null;
        steps = StepsForTotal;
        found ??= Subset(samples[total], causes);
        return found is { Count: > 1 } && HoldsEverywhere(total, found) && IsProven(total, found)
            ? causes.FindAll(found.Contains)
            : null;
    }

    /// <summary>
    /// Whether a sum holds in enough different ways. With fixed shares, as 1 : 2 : 3, every cell repeats one
    /// coincidence.
    /// </summary>
    public bool IsProven(int whole, List<int> parts)
    {
        (double[] sums, double[] largest) = (planes[whole], planes[parts.MaxBy(planes.Total)]);
        double unit = planes.Rounding == 0 ? 1 : 2 * planes.Rounding * parts.Count;
        return Enumerable.Range(0, sums.Length).Where(i => sums[i] > unit && largest[i] >= 0)
            .GroupBy(i => Math.Round(ShareSteps * largest[i] / sums[i]))
            .Sum(same => Math.Min(DigitsPerCell, Math.Log10(same.Max(i => sums[i]) / unit))) >= DigitsOfProof;
    }

    private static void Subtract(double[] rest, double[] part, int sign)
    {
        for (int i = 0; i < rest.Length; i++)
        {
            rest[i] -= sign * part[i];
        }
    }

    private double Slack(double size, int terms) => (planes.Rounding * (terms + 1)) + (1e-7 * Math.Abs(size));

    private bool Fits(double[] part, double[] room, int terms)
    {
        for (int i = 0; i < part.Length; i++)
        {
            if (part[i] > room[i] + Slack(part[i], terms))
            {
                return false;
            }
        }

        return true;
    }

    private bool IsUsedUp(double[] rest, double[] whole, int terms)
    {
        for (int i = 0; i < rest.Length; i++)
        {
            if (Math.Abs(rest[i]) > Slack(whole[i], terms))
            {
                return false;
            }
        }

        return true;
    }

    private bool HoldsEverywhere(int whole, List<int> parts)
    {
        (double[] sums, double[] known, double[] all) =
            (planes[whole], planes.Sum(parts, knownOnly: true), planes.Sum(parts));
        double Allowed(int i) => Slack(sums[i], parts.Count) + (CausePlanes.Excess * sums[i]);
        return !Enumerable.Range(0, sums.Length)
            .Any(i => known[i] - sums[i] > Allowed(i) || sums[i] - all[i] > Allowed(i));
    }

    /// <summary>The first few of <paramref name="next"/>, if they add up to the whole.</summary>
    private List<int>? Run(int whole, IEnumerable<int> next)
    {
        double[] rest = [.. samples[whole]];
        var parts = new List<int>();
        foreach (int cause in next.TakeWhile(cause => Fits(samples[cause], rest, parts.Count + 1)))
        {
            parts.Add(cause);
            Subtract(rest, samples[cause], 1);
            if (IsUsedUp(rest, samples[whole], parts.Count))
            {
                return parts.Count > 1 ? parts : null;
            }
        }

        return null;
    }

    /// <summary>Some of <paramref name="causes"/> that add up to a target, the largest being tried first.</summary>
    private List<int>? Subset(double[] target, IEnumerable<int> causes)
    {
        int[] fitting = [.. causes.Where(cause => planes.Total(cause) > 0 && Fits(samples[cause], target, 1))
            .OrderByDescending(planes.Total)];
        double[] rest = [.. target];
        var chosen = new List<int>();
        bool Extend(int from)
        {
            if (IsUsedUp(rest, target, chosen.Count))
            {
                return true;
            }

            for (int k = from; k < fitting.Length && steps-- > 0; k++)
            {
                if (Fits(samples[fitting[k]], rest, chosen.Count + 1))
                {
                    chosen.Add(fitting[k]);
                    Subtract(rest, samples[fitting[k]], 1);
                    if (Extend(k + 1))
                    {
                        return true;
                    }

                    Subtract(rest, samples[fitting[k]], -1);
                    chosen.RemoveAt(chosen.Count - 1);
                }
            }

            return false;
        }

        return Extend(0) ? chosen : null;
    }
}
