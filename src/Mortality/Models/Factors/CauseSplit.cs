namespace Mortality.Models;

/// <summary>Shares a model of all causes together out among the data's causes. A model by cause passes through as it is.</summary>
internal sealed class CauseSplit
{
    private readonly Layout layout;
    private readonly int jumpOff;
    private readonly double[]? shares;

    /// <summary>The future keeps the shares of the year at position <paramref name="jumpOff"/>. None is 0, or that cause would be 0 for ever.</summary>
    public CauseSplit(MortalityData data, bool byCause, IReadOnlyList<int> excludedYears, int jumpOff)
    {
        (layout, this.jumpOff) = (data.Layout, jumpOff);
        if (!byCause)
        {
            CauseSurface[] surfaces = CauseSurface.All(data, excludedYears, null, []);
            shares = layout.Fill((a, t, c) => surfaces[c].PositiveRate(data.Layout.At(a, t), surfaces[c].PooledRate(a)));
            LifeTable.ToShares(shares, layout.PlaneSize);
        }
    }

    public double[] Past(double[] modelled) => shares is null ? modelled : [.. shares.Select((share, i) => share * modelled[i % layout.PlaneSize])];

    public FutureCells Future(FutureCells modelled) =>
        shares is null ? modelled : Shared(modelled, layout.Cut(shares, layout.SelectYears(layout.Years[jumpOff], layout.Years[jumpOff])));

    private static FutureCells Shared(FutureCells total, double[] lastShares) => (future, changes) =>
    {
        double[] cells = total(future, changes);
        return future.Fill((a, t, c) => cells[future.At(a, t)] * lastShares[c * future.Ages.Count + a]);
    };
}
