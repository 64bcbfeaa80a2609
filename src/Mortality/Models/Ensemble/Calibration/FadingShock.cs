namespace Mortality.Models;

/// <summary>What is left in a forecast of a shock that the data ends in.</summary>
internal static class FadingShock
{
    public const double MedianLuck = 0.5;

    /// <summary>
    /// Adds the last year's excess to <paramref name="rates"/>, in place. The part luck^2 of it survives each year:
    /// a quarter in the median, and anything from none to all in a path.
    /// </summary>
    public static double[] Added(Layout future, double[] rates, MortalityData source, double luck)
    {
        MortalityRates observed = source.Rates;
        int ages = future.Ages.Count;
        for (int c = 0; c < future.Causes.Count; c++)
        {
            ReadOnlySpan<double> shocked =
                observed.RateCells.AsSpan(observed.Layout.At(0, observed.Years.Count - 1, c), ages);
            double left = 1;
            for (int t = 0; t < future.Years.Count; t++)
            {
                left *= luck * luck;
                Span<double> year = rates.AsSpan(future.At(0, t, c), ages);
                for (int a = 0; a < ages; a++)
                {
                    year[a] += double.IsNaN(shocked[a]) ? 0 : left * (shocked[a] - year[a]);
                }
            }
        }

        return rates;
    }
}
