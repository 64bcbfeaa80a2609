namespace Mortality.Models;

/// <summary>Warns when a forecast starts from fitted rates that miss the latest observed ones. Each age is judged alone, so nothing nets out.</summary>
internal static class JumpOffCheck
{
    private const int LatestYears = 3;

    /// <summary>A miss counts beyond this part of the fitted deaths, if it is also beyond this many Poisson standard deviations.</summary>
    private const double LeastMiss = 0.1, Deviations = 4;

    /// <param name="training">The data.</param>
    /// <param name="fitted">The fitted rates of its causes.</param>
    public static IEnumerable<FitNote> Warnings(TrainingData training, double[] fitted)
    {
        Layout layout = training.Layout;
        double[] misses = [.. layout.Ages.Select((_, x) => Miss(training, fitted, x))];
        if (NearbyAges.Span(layout.Ages, x => misses[x] != 0) is AgeGroup ages)
        {
            int worst = Array.IndexOf(misses, misses.MaxBy(miss => Math.Abs(double.Log(1 + miss))));
            string text = Invariant($"Forecasts start from fitted rates that miss the latest deaths by over {100 * LeastMiss}% at ") +
                string.Join(", ", NearbyAges.Ranges(layout.Ages, x => misses[x] != 0)) +
                Invariant($"; at age {layout.Ages[worst]} there were {1 + misses[worst]:G3} times those fitted. ") +
                "Set JumpOff to Observed, or fit fewer ages.";
            yield return new(FitNoteKind.Warning, null, text) { Ages = ages };
        }
    }

    /// <summary>Observed over fitted deaths at one age, less 1; 0 if that does not count.</summary>
    private static double Miss(TrainingData training, double[] fitted, int x)
    {
        double observed = 0;
        double expected = 0;
        foreach ((int c, CauseSurface cause) in training.Surfaces.Index())
        {
            foreach (int t in cause.KnownYears.TakeLast(LatestYears))
            {
                observed += cause.Deaths[training.Layout.At(x, t)];
                expected += cause.Exposure[training.Layout.At(x, t)] * fitted[training.Layout.At(x, t, c)];
            }
        }

        double allowed = Math.Max(LeastMiss * expected, Deviations * Math.Sqrt(Math.Max(observed, expected)));
        return Math.Abs(observed - expected) > allowed ? observed / expected - 1 : 0;
    }
}
