namespace Mortality.Aggregation;

/// <summary>
/// The lags of a stretch or more. Their terms for the next stretch of points read only finished values, so they are summed ahead, on several
/// threads and in tiles that stay in the cache. Each point's terms are added in a fixed order, whatever the number of threads.
/// </summary>
internal sealed class DistantLags(Kernel kernel, bool ramp)
{
    public const int Stretch = 1024;

    private const int Share = 128;

    // Each gamma sector's, then those on p.
    private readonly List<Filter[]> tiles = [];
    private readonly double[] ahead = new double[Stretch];

    /// <summary>Whether a stretch holds about a tenth of a millisecond of such work, which covers the cost of waking the threads.</summary>
    public static bool Pay(SectorModel model, int[] sizes) =>
        (long)sizes.Count(size => size >= Stretch) * Math.Max(model.Sectors.Count(sector => sector.Variance > 0), 1) >= 2 * Stretch;

    /// <summary>Keeps the distant part of the next history's coefficients, and returns a filter of the rest.</summary>
    public Filter Take(double[] first, double[] second)
    {
        Filter Tile(int from)
        {
            int length = Math.Min(Stretch, first.Length - from);
            return new(kernel.Lanes, first.AsSpan(from, length), second.Length == 0 ? [] : second.AsSpan(from, length), from);
        }

        tiles.Add([.. Enumerable.Range(1, (first.Length - 1) / Stretch).Select(i => Tile(i * Stretch)).Where(tile => tile.Chains.Length > 0)]);
        return Tile(0);
    }

    /// <summary>Starts a block's sums with their distant terms. Those of each g, or of its f, are put straight into its history.</summary>
    public void Supply(double[][] histories, int at, int offset, double[] sums, Work work)
    {
        if (offset == 0)
        {
            SumStretch(histories, at, work);
        }

        Array.Copy(ahead, offset, sums, 0, kernel.Block);
    }

    public void Scale(double factor) => Sums.Scale(ahead, factor);

    private void SumStretch(double[][] histories, int at, Work work)
    {
        Array.Clear(ahead);
        work.For(Stretch / Share, worthThreads: true, share =>
        {
            for (int i = 0, gamma = tiles.Count - 1; i <= gamma; i++)
            {
                foreach (Filter tile in tiles[i])
                {
                    Apply(tile, i < gamma ? histories[i] : histories[^1], i < gamma ? histories[ramp ? gamma + i : i] : null, at, share * Share);
                }
            }
        });
    }

    private void Apply(Filter tile, double[] source, double[]? target, int at, int from)
    {
        for (int j = from; j < from + Share; j += kernel.Block)
        {
            if (target is null)
            {
                kernel.Apply(tile, source, at + j, ahead.AsSpan(j));
            }
            else if (ramp)
            {
                kernel.ApplyRamp(tile, source, at + j, target.AsSpan(at + j), ahead.AsSpan(j));
            }
            else
            {
                kernel.Apply(tile, source, at + j, target.AsSpan(at + j), ahead.AsSpan(j));
            }
        }
    }
}
