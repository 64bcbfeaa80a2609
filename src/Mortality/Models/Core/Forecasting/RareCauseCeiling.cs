using System.Numerics.Tensors;

namespace Mortality.Models;

/// <summary>The highest rates that a forecast gives to a cause with a negligible share of deaths, so that none can take it over.</summary>
/// <remarks>
/// The trend of such a cause often comes from small counts that were suppressed in early years, or from a new code. A likelihood
/// reads a run of zeros before ten deaths as proof of explosive growth.
/// </remarks>
internal sealed class RareCauseCeiling
{
    /// <summary>A cause is rare below this part of all deaths, and may always rise to this part of an age's all-cause rate.</summary>
    private const double RareShare = 0.02;

    /// <summary>It may also always rise to this multiple of its own rate at the jump-off.</summary>
    private const double OwnMultiple = 3;

    /// <summary>By cause and age; null for a cause that has no ceiling.</summary>
    private readonly double[]?[] ceilings;

    /// <param name="causes">The data.</param>
    /// <param name="jumpOff">The rates that the forecast starts from, by cause and then age.</param>
    public RareCauseCeiling(CauseSurface[] causes, double[] jumpOff)
    {
        int ages = causes[0].Ages;
        double[][] byCause = [.. jumpOff.Chunk(ages)];
        double[] allCause = [.. Enumerable.Range(0, ages).Select(x => byCause.Sum(rates => rates[x]))];
        double[] Ceiling(double[] own) => [.. own.Zip(allCause, (rate, all) => Math.Max(OwnMultiple * rate, RareShare * all))];
        ceilings = [.. causes.Select((cause, c) => IsRare(cause) ? Ceiling(byCause[c]) : null)];
    }

    public static bool IsRare(CauseSurface cause) => cause.ShareOfDeaths < RareShare;

    /// <summary>Lowers the rates that are above their ceiling, in place.</summary>
    public double[] Apply(Layout future, double[] cells)
    {
        for (int c = 0; c < ceilings.Length; c++)
        {
            for (int t = 0; ceilings[c] is double[] ceiling && t < future.Years.Count; t++)
            {
                Span<double> year = cells.AsSpan(future.At(0, t, c), ceiling.Length);
                TensorPrimitives.Min(year, ceiling, year);
            }
        }

        return cells;
    }

    /// <summary>A warning for each cause whose central forecast reaches its ceiling, and a note for those whose paths do.</summary>
    /// <param name="outlook">The rates, with the ceilings applied.</param>
    public IEnumerable<FitNote> Notes(Outlook outlook)
    {
        Layout axes = outlook.Axes;
        string limit = Invariant($"{OwnMultiple} times its present rate or {100 * RareShare}% of the present all-cause rate, whichever is more");
        var heldInPaths = new List<string>();
        for (int c = 0; c < ceilings.Length; c++)
        {
            if (ceilings[c] is not double[] ceiling)
            {
                continue;
            }

            int FirstHeld(double[] cells, int x) =>
                Enumerable.Range(0, axes.Years.Count).FirstOrDefault(t => cells[axes.At(x, t, c)] >= ceiling[x], int.MaxValue);
            int[] firstHeld = [.. axes.Ages.Select((_, x) => FirstHeld(outlook.Central, x))];
            if (NearbyAges.Span(axes.Ages, x => firstHeld[x] < int.MaxValue) is AgeGroup ages)
            {
                int year = axes.Years[firstHeld.Min()];
                string text = Invariant($"It is rare, and its trend would take over the forecast. From {year}, within age {ages}, it is held at {limit}. ") +
                    "Group it with other causes, or fit the years in which its deaths are fully counted.";
                yield return new(FitNoteKind.Warning, axes.Causes[c], text) { Ages = ages, FirstYear = year };
            }
            else if (outlook.Upper is double[] upper && axes.Ages.Where((_, x) => FirstHeld(upper, x) < int.MaxValue).Any())
            {
                heldInPaths.Add(axes.Causes[c]);
            }
        }

        if (heldInPaths.Count > 0)
        {
            yield return new(FitNoteKind.Fallback, null, $"In high paths, each of these rare causes is held at {limit}: {string.Join(", ", heldInPaths)}.");
        }
    }
}
