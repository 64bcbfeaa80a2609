namespace Mortality.Models;

/// <summary>The crude rates that the cohorts are taken to have met. A cohort cannot skip a year, so no rate may be missing.</summary>
internal static class CohortHistory
{
    /// <summary>The data with the deaths of the <paramref name="excludedYears"/> missing. Otherwise the cohorts would carry them into every later year.</summary>
    public static MortalityData Without(MortalityData data, IReadOnlyList<int> excludedYears) => new(
        data.Layout,
        data.Layout.Fill((a, t, c) => excludedYears.Contains(data.Years[t]) ? double.NaN : data.DeathCells[data.Layout.At(a, t, c)]),
        data.ExposureCells,
        data.Info);

    /// <summary>The observed rates, with each missing one on the line between the nearest known years, or at the nearest if there is only one side.</summary>
    /// <remarks>An age with no known year takes the rate of the nearest ages.</remarks>
    public static MortalityRates Of(MortalityData data, List<FitNote> notes)
    {
        (Layout layout, double[] observed) = (data.Layout, data.Rates.RateCells);
        if (data.Ages.Count > 1 || data.Ages[0].Width > 1)
        {
            notes.Add(new(FitNoteKind.Fallback, null, Invariant(
                $"Cohorts older than {data.Ages.Start} in {data.Years.First} are taken to have met that year's rates since age {data.Ages.Start}.")));
        }

        if (observed.Count(double.IsNaN) is > 0 and var missing)
        {
            notes.Add(new(FitNoteKind.Fallback, null, Invariant(
                $"Missing rates ({missing}) were interpolated between years to carry the cohorts through them. They have no weight in the fit.")));
        }

        double[][] nearby = [.. data.Causes.Select((_, c) => NearbyAges.Rates(data, c))];
        return new(layout, layout.Fill((a, t, c) =>
            observed[layout.At(a, t, c)] is var rate && !double.IsNaN(rate) ? rate : Interpolate(layout, observed, a, t, c, nearby[c][a])));
    }

    private static double Interpolate(Layout layout, double[] observed, int a, int t, int c, double nearby)
    {
        double Rate(int year) => observed[layout.At(a, year, c)];
        int[] known = [.. Enumerable.Range(0, layout.Years.Count).Where(year => !double.IsNaN(Rate(year)))];
        if (known.Length == 0)
        {
            return double.IsFinite(nearby)
                ? nearby
                : throw new ArgumentException($"\"{layout.Causes[c]}\" has no rate at any age in {layout.Years}. Give its deaths and exposure, or leave the cause out.");
        }

        int before = known.LastOrDefault(year => year < t, known[0]), after = known.FirstOrDefault(year => year > t, known[^1]);
        return before == after ? Rate(before) : (Rate(before) * (after - t) + Rate(after) * (t - before)) / (after - before);
    }
}
