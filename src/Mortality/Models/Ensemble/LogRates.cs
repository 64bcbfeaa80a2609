using System.Numerics;
using System.Numerics.Tensors;

namespace Mortality.Models;

/// <summary>
/// The form in which the members of an ensemble forecast: a sequence of years, each an array of log rates.
/// </summary>
/// <remarks>
/// A year's array holds a cell at age * causes + cause, and is padded to whole vectors. The next year overwrites it,
/// so a forecast of any length is combined within the processor's cache.
/// </remarks>
internal static class LogRates
{
    public static double[] Room(int ages, int causes) =>
        new double[(ages * causes + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count];

    /// <summary>The years of <paramref name="rates"/> from the position <paramref name="first"/>.</summary>
    public static IEnumerable<double[]> Of(MortalityRates rates, int first = 0)
    {
        Layout layout = rates.Layout;
        int causes = layout.Causes.Count;
        double[] logs = Room(layout.Ages.Count, causes);
        for (int t = first; t < layout.Years.Count; t++)
        {
            for (int i = 0; i < layout.Ages.Count * causes; i++)
            {
                logs[i] = Math.Log(rates.RateCells[layout.At(i / causes, t, i % causes)]);
            }

            yield return logs;
        }
    }

    /// <summary>The rates of the years of <paramref name="future"/>.</summary>
    /// <param name="future">The axes.</param>
    /// <param name="byCause">The forecast by cause.</param>
    /// <param name="total">A forecast of all causes together, to reconcile with; null for none.</param>
    /// <param name="totalWeight">Its weight in the geometric mean with the sum of the causes.</param>
    public static MortalityRates ToRates(
        Layout future, IEnumerable<double[]> byCause, IEnumerable<double[]>? total = null, double totalWeight = 0)
    {
        int ages = future.Ages.Count, causes = future.Causes.Count, plane = future.PlaneSize;
        double[] cells = GC.AllocateUninitializedArray<double>(future.Size);
        double[] rates = Room(ages, causes), scales = new double[ages];
        Array.Fill(scales, 1);
        using IEnumerator<double[]> parts = byCause.GetEnumerator();
        using IEnumerator<double[]>? totals = total?.GetEnumerator();
        for (int t = 0; t < future.Years.Count; t++)
        {
            parts.MoveNext();
            totals?.MoveNext();
            TensorPrimitives.Exp(parts.Current, rates);
            if (totals is not null)
            {
                FindScales(rates, causes, totals.Current, totalWeight, scales);
            }

            for (int a = 0; a < ages; a++)
            {
                for (int c = 0, i = t * ages + a; c < causes; c++, i += plane)
                {
                    cells[i] = scales[a] * rates[a * causes + c];
                }
            }
        }

        return new(future, cells);
    }

    /// <summary>For each age, (total / sum of the causes)^weight. Causes that add up to 0 stay 0.</summary>
    private static void FindScales(double[] rates, int causes, double[] logTotals, double weight, double[] scales)
    {
        for (int a = 0; a < scales.Length; a++)
        {
            double sum = TensorPrimitives.Sum(rates.AsSpan(a * causes, causes));
            scales[a] = sum == 0 ? 1 : sum;
        }

        TensorPrimitives.Log<double>(scales, scales);
        TensorPrimitives.Subtract<double>(logTotals.AsSpan(0, scales.Length), scales, scales);
        TensorPrimitives.Multiply<double>(scales, weight, scales);
        TensorPrimitives.Exp<double>(scales, scales);
    }
}
