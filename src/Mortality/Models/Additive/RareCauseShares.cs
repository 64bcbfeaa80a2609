namespace Mortality.Models;

/// <summary>
/// Holds the additive model's rare causes to their <see cref="RareCauseCeiling"/>, and gives what they lose to the
/// others.
/// </summary>
/// <remarks>The all-cause rate has its own trend, so it does not change.</remarks>
internal sealed class RareCauseShares
{
    private readonly RareCauseCeiling ceiling;

    /// <summary>The highest rate, by age and then by the panel's cause; infinite for a common cause.</summary>
    private readonly double[][] highest;

    /// <param name="population">The population.</param>
    /// <param name="present">The rates of the data's last year, with every factor at 1.</param>
    public RareCauseShares(AdditivePopulation population, MortalityRates present)
    {
        Layout layout = present.Layout;
        ceiling = new(population.Training.Surfaces, present.RateCells);
        double[] cells = ceiling.Apply(layout, [.. Enumerable.Repeat(double.PositiveInfinity, layout.Size)]);
        highest = [.. layout.Ages
            .Select((_, a) => Array.ConvertAll(population.DataCause, c => cells[layout.At(a, 0, c)]))];
    }

    /// <summary>
    /// A warning for each cause that is held in a forecast whose shares are <paramref name="unheld"/>.
    /// </summary>
    public IEnumerable<FitNote> Notes(MortalityRates unheld) => ceiling.Notes(new(unheld.Layout, unheld.RateCells));

    /// <summary>
    /// Changes, in place, the shares of the age at position <paramref name="a"/>, whose all-cause rate is
    /// <paramref name="rate"/>.
    /// </summary>
    public void Hold(int a, double rate, Span<double> shares)
    {
        // What one cause gives up can lift another over its ceiling, so this goes on until none is.
        double[] most = highest[a];
        bool[]? isHeld = null;
        double left = 1;
        while (true)
        {
            double free = 0;
            bool hasChanged = false;
            for (int k = 0; k < shares.Length; k++)
            {
                if (isHeld?[k] != true && shares[k] * rate > most[k])
                {
                    (isHeld ??= new bool[shares.Length])[k] = hasChanged = true;
                    shares[k] = most[k] / rate;
                    left -= shares[k];
                }

                free += isHeld?[k] == true ? 0 : shares[k];
            }

            if (!hasChanged)
            {
                return;
            }

            for (int k = 0; k < shares.Length; k++)
            {
                // If no cause is left to take the rest, the ceilings give way together.
                shares[k] *= free == 0 ? 1 / (1 - left) : isHeld![k] ? 1 : left / free;
            }
        }
    }
}
