namespace Mortality.Models;

/// <summary>The crude rates that the cohorts are taken to have met. A cohort cannot skip a year, so no rate may be missing.</summary>
internal static class UnbrokenRates
{
    /// <summary>The observed rates, with each missing one on the line between the nearest known years, or at the nearest if it has one side.</summary>
    /// <remarks>Excluded years count as missing, or the cohorts would carry them on. An age with no known year takes the nearest ages' rate.</remarks>
    public static MortalityRates Of(TrainingData training, List<FitNote> notes)
    {
        Layout layout = training.Layout;
        double[] observed = training.Usable.Rates.RateCells;
        if (layout.Ages.Count > 1 || layout.Ages[0].Width > 1)
        {
            notes.Add(new(FitNoteKind.Fallback, null, Invariant(
                $"Cohorts older than {layout.Ages.Start} in {layout.Years.First} are taken to have met that year's rates since age {layout.Ages.Start}.")));
        }

        if (observed.Any(double.IsNaN))
        {
            notes.Add(new(FitNoteKind.Fallback, null, "Rates that are left out were interpolated between years, to carry the cohorts through them."));
        }

        return new(layout, layout.Fill((a, t, c) =>
        {
            double rate = observed[layout.At(a, t, c)];
            return double.IsNaN(rate) ? Interpolate(training.Surfaces[c], a, t) : rate;
        }));
    }

    private static double Interpolate(CauseSurface cause, int a, int t)
    {
        int[] known = [.. cause.KnownYears.Where(year => cause.Exposure[cause.Layout.At(a, year)] > 0)];
        if (known.Length == 0)
        {
            return NearbyAges.Rate(cause.DeathsByAge, cause.ExposureByAge, a);
        }

        double Rate(int year) => cause.Deaths[cause.Layout.At(a, year)] / cause.Exposure[cause.Layout.At(a, year)];
        int before = known.LastOrDefault(year => year < t, known[0]);
        int after = known.FirstOrDefault(year => year > t, known[^1]);
        return before == after ? Rate(before) : (Rate(before) * (after - t) + Rate(after) * (t - before)) / (after - before);
    }
}
