using System.Numerics.Tensors;
using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>
/// One year's rates to the density of its life table under constant force, and back. Both run through the ages of each cause in turn.
/// One further value completes the density: on a closed grid the survivors, and on an open one the open group's all-cause rate,
/// which the density cannot tell because all who reach that group die in it.
/// </summary>
internal static class DensityMap
{
    public static double[] ToDensity(AgeGrid ages, double[] rates)
    {
        double[] density = [.. rates], totals = LifeTable.ToShares(density, ages.Count);
        double hazard = 0;
        for (int x = 0; x < ages.Count; x++)
        {
            double step = ages[x].IsOpen ? double.PositiveInfinity : ages[x].Width * totals[x], dying = -Math.Exp(-hazard) * Accurate.ExpM1(-step);
            for (int i = x; i < density.Length; i += ages.Count)
            {
                density[i] *= dying;
            }

            hazard += step;
        }

        return [.. density, ages.IsOpen ? totals[^1] : Math.Exp(-hazard)];
    }

    /// <summary>Turns the logs of a density, on any scale, into rates in place. The last value is left over.</summary>
    public static void ToRates(AgeGrid ages, Span<double> logs)
    {
        Span<double> parts = ages.IsOpen ? logs[..^1] : logs;
        TensorPrimitives.Subtract(parts, TensorPrimitives.Max<double>(parts), parts);
        TensorPrimitives.Exp(logs, logs);

        // Survivors are summed from the oldest age down: 1 less the earlier deaths would lose their digits.
        double survivors = ages.IsOpen ? 0 : logs[^1];
        for (int x = ages.Count - 1; x >= 0; x--)
        {
            double dying = 0;
            for (int i = x; i < logs.Length - 1; i += ages.Count)
            {
                dying += logs[i];
            }

            double rate = ages[x].IsOpen ? logs[^1] : Accurate.Log1p(dying / survivors) / ages[x].Width;
            for (int i = x; i < logs.Length - 1; i += ages.Count)
            {
                logs[i] = logs[i] / dying * rate;
            }

            survivors += dying;
        }
    }
}
