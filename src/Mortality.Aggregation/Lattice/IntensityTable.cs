using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mortality.Aggregation;

/// <summary>Expected numbers of claims by amount and sector. The sums are compensated, so they stay exact over any number of policies.</summary>
internal sealed class IntensityTable(int sectors)
{
    // Each row holds the sums by sector, then their rounding errors.
    private readonly Dictionary<double, double[]> rows = [];

    /// <summary>Adds <paramref name="intensity"/> times each of <paramref name="weights"/>. Claims of 0 are no loss, and are not kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double amount, double intensity, ReadOnlySpan<double> weights)
    {
        if (amount > 0 && intensity > 0)
        {
            double[] row = CollectionsMarshal.GetValueRefOrAddDefault(rows, amount, out _) ??= new double[2 * sectors];
            for (int k = 0; k < weights.Length; k++)
            {
                Sums.Add(ref row[k], ref row[sectors + k], intensity * weights[k]);
            }
        }
    }

    public void Add(IntensityTable other)
    {
        var sums = new double[sectors];
        foreach ((double amount, double[] row) in other.rows)
        {
            for (int k = 0; k < sectors; k++)
            {
                sums[k] = row[k] + row[sectors + k];
            }

            Add(amount, 1, sums);
        }
    }

    /// <summary>The amounts that can occur, in order, and each sector's intensities times its <paramref name="levels"/>.</summary>
    [MethodImpl(Compiled.Hot)]
    public (double[] Amounts, double[][] Intensities) Read(double[]? levels = null)
    {
        var amounts = new double[rows.Count];
        var found = new double[rows.Count][];
        int count = 0;
        bool isSorted = true;
        foreach ((double amount, double[] row) in rows)
        {
            if (CanOccur(row, levels))
            {
                isSorted &= count == 0 || amounts[count - 1] < amount;
                (amounts[count], found[count]) = (amount, row);
                count++;
            }
        }

        if (!isSorted)
        {
            Array.Sort(amounts, found, 0, count);
        }

        double[][] intensities = [.. Enumerable.Range(0, sectors).Select(_ => new double[count])];
        for (int i = 0; i < count; i++)
        {
            double[] row = found[i];
            for (int k = 0; k < sectors; k++)
            {
                intensities[k][i] = (row[k] + row[sectors + k]) * (levels?[k] ?? 1);
            }
        }

        return (amounts[..count], intensities);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool CanOccur(double[] row, double[]? levels)
    {
        for (int k = 0; k < sectors; k++)
        {
            if (row[k] * (levels?[k] ?? 1) > 0)
            {
                return true;
            }
        }

        return false;
    }
}
