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
        double[] rates = Room(ages, causes);
        using IEnumerator<double[]> parts = byCause.GetEnumerator();
        using IEnumerator<double[]>? totals = total?.GetEnumerator();
        for (int t = 0; t < future.Years.Count; t++)
        {
            parts.MoveNext();
            totals?.MoveNext();
            TensorPrimitives.Exp(parts.Current, rates);
            for (int a = 0; a < ages; a++)
            {
                ReadOnlySpan<double> atAge = rates.AsSpan(a * causes, causes);
                double sum = TensorPrimitives.Sum(atAge);
                double scale =
                    totals is null || sum == 0 ? 1 : Math.Exp(totalWeight * (totals.Current[a] - Math.Log(sum)));
                for (int c = 0, i = t * ages + a; c < atAge.Length; c++, i += plane)
                {
                    cells[i] = scale * atAge[c];
                }
            }
        }

        return new(future, cells);
    }
}
