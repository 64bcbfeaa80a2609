using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mortality.Aggregation;

/// <summary>Claims on a few hundred sizes whose Chernoff bounds also hold for claims on any number of sizes.</summary>
/// <remarks>
/// The sizes are cut into narrow bands, and each claim is shared between the ends of its band so that its mean is kept.
/// Since exp(t y) is convex in y, that can only raise E[exp(t S)], for t of either sign.
/// </remarks>
internal static class Envelope
{
    // A band spans at most these shares of its sizes and of the whole range, so it adds under 0.1% to the variance.
    private const double ShareOfSize = 1.0 / 16, ShareOfRange = 1.0 / 64;
    private const int FewSizes = 256;

    /// <summary>
    /// The <paramref name="sizes"/> are whole and in increasing order. If they are few, nothing changes.
    /// </summary>
    [MethodImpl(Compiled.Hot)]
    public static (double[] Sizes, Sector[] Sectors) Of(double[] sizes, Sector[] sectors)
    {
        if (sizes.Length <= FewSizes)
        {
            return (sizes, sectors);
        }

        List<int> ends = [0];
        double widest = ShareOfRange * (sizes[^1] - sizes[0]);
        while (ends[^1] < sizes.Length - 1)
        {
            int start = ends[^1];
            double width = Math.Min(ShareOfSize * Math.Abs(sizes[start]), widest);

            // Whole sizes are at least 1 apart, so the search is short, and needless where they have no gaps.
            int last = start + (int)Math.Min(width, sizes.Length - 1 - start);
            int found = sizes[last] - sizes[start] <= width
                ? last
                : Array.BinarySearch(sizes, start, last - start, sizes[start] + width);
            ends.Add(Math.Max(found >= 0 ? found : ~found - 1, start + 1));
        }

        var spread = new Sector[sectors.Length];
        for (int k = 0; k < sectors.Length; k++)
        {
            spread[k] = new(sectors[k].Variance, Spread(sizes, sectors[k].Intensities, ends), sectors[k].Rest);
        }

        return ([.. ends.Select(end => sizes[end])], spread);
    }

    [MethodImpl(Compiled.Hot)]
    private static double[] Spread(double[] sizes, double[] intensities, List<int> ends)
    {
        var shared = new double[ends.Count];
        shared[^1] = intensities[^1];
        for (int band = 0; band + 1 < ends.Count; band++)
        {
            int from = ends[band], to = ends[band + 1];
            double low = sizes[from], high = sizes[to];
            ReadOnlySpan<Doubles> amounts = MemoryMarshal.Cast<double, Doubles>(sizes.AsSpan(from..to));
            ReadOnlySpan<Doubles> claims = MemoryMarshal.Cast<double, Doubles>(intensities.AsSpan(from..to));
            Doubles downs = default, ups = default;
            for (int i = 0; i < amounts.Length; i++)
            {
                downs += claims[i] * (new Doubles(high) - amounts[i]);
                ups += claims[i] * (amounts[i] - new Doubles(low));
            }

            double down = Vector.Sum(downs), up = Vector.Sum(ups);
            for (int i = from + amounts.Length * Doubles.Count; i < to; i++)
            {
                down += intensities[i] * (high - sizes[i]);
                up += intensities[i] * (sizes[i] - low);
            }

            shared[band] += down / (high - low);
            shared[band + 1] += up / (high - low);
        }

        return shared;
    }
}
