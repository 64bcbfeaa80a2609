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
    public (double[] Amounts, double[][] Intensities) Read(double[]? levels = null)
    {
        List<double> amounts = [];
        foreach ((double amount, double[] row) in rows)
        {
            if (levels is null ? row.AsSpan(0, sectors).ContainsAnyExcept(0) : Sums.Dot(levels, row) > 0)
            {
                amounts.Add(amount);
            }
        }

        amounts.Sort();
        double[][] intensities = [.. Enumerable.Range(0, sectors).Select(_ => new double[amounts.Count])];
        for (int i = 0; i < amounts.Count; i++)
        {
            double[] row = rows[amounts[i]];
            for (int k = 0; k < sectors; k++)
            {
                intensities[k][i] = (row[k] + row[sectors + k]) * (levels?[k] ?? 1);
            }
        }

        return ([.. amounts], intensities);
    }
}
