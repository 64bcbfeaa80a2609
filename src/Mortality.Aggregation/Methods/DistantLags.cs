namespace Mortality.Aggregation;

/// <summary>
/// The lags of a stretch or more. Their terms for the next stretch of points read only finished values, so they are
/// summed ahead, on several threads and in tiles that stay in the cache. Each point's terms are added in a fixed order,
/// whatever the number of threads.
/// </summary>
internal sealed class DistantLags(Kernel kernel)
{
    public const int Stretch = 1024;

    private const int Share = 128;

    // Each gamma sector's, then those on p; and likewise the terms of each f, then those of s p(s).
    private readonly List<Filter[]> tiles = [];
    private readonly List<double[]> ahead = [];

    /// <summary>
    /// Whether a stretch holds about a tenth of a millisecond of such work, which covers the cost of waking the
    /// threads.
    /// </summary>
    public static bool Pay(SectorModel model, ReadOnlySpan<double> sizes)
    {
        int found = sizes.BinarySearch((double)Stretch);
        long distant = sizes.Length - (found >= 0 ? found : ~found);
        return distant * Math.Max(model.Sectors.Count(sector => sector.Variance > 0), 1) >= 2 * Stretch;
    }

    /// <summary>Keeps the distant part of the next history's coefficients, and returns a filter of the rest.</summary>
    public Filter Take(double[] coefficients)
    {
        Filter Tile(int from) =>
            new(kernel.Lanes, coefficients.AsSpan(from, Math.Min(Stretch, coefficients.Length - from)), from);

        IEnumerable<Filter> distant =
            Enumerable.Range(1, (coefficients.Length - 1) / Stretch).Select(i => Tile(i * Stretch));
        tiles.Add([.. distant.Where(tile => tile.Chains.Length > 0)]);
        ahead.Add(new double[Stretch]);
        return Tile(0);
    }

    /// <summary>
    /// Starts a block's sums, and each sector's block of <paramref name="feeds"/>, with their distant terms.
    /// </summary>
    public void Supply(double[][] histories, int at, int offset, double[] feeds, double[] sums, Work work)
    {
        if (offset == 0)
        {
            SumStretch(histories, at, work);
        }

        for (int i = 0; i < ahead.Count - 1; i++)
        {
            Array.Copy(ahead[i], offset, feeds, i * kernel.Block, kernel.Block);
        }

        Array.Copy(ahead[^1], offset, sums, 0, kernel.Block);
    }

    public void Scale(double factor) => ahead.ForEach(terms => Sums.Scale(terms, factor));

    private void SumStretch(double[][] histories, int at, Work work)
    {
        ahead.ForEach(Array.Clear);
        work.For(Stretch / Share, worthThreads: true, share =>
        {
            for (int i = 0; i < tiles.Count; i++)
            {
                foreach (Filter tile in tiles[i])
                {
                    Apply(tile, histories[i], at, i, share * Share);
                }
            }
        });
    }

    private void Apply(Filter tile, double[] source, int at, int history, int from)
    {
        for (int j = from; j < from + Share; j += kernel.Block)
        {
            if (history == tiles.Count - 1)
            {
                kernel.Apply(tile, source, at + j, ahead[^1].AsSpan(j));
            }
            else
            {
                kernel.ApplyRamp(tile, source, at + j, ahead[history].AsSpan(j), ahead[^1].AsSpan(j));
            }
        }
    }
}
