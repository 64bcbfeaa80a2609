namespace Mortality.Models;

/// <summary>Shares a model of all causes together out among the data's causes. A model by cause passes through as it is.</summary>
internal sealed class CauseSplit
{
    private readonly Layout layout;
    private readonly int jumpOff;

    /// <summary>Each cause's part of each cell; null for a model by cause.</summary>
    private readonly double[]? shares;

    /// <param name="data">The data as given.</param>
    /// <param name="training">What was modelled: the causes, or their total.</param>
    public CauseSplit(MortalityData data, TrainingData training)
    {
        layout = data.Layout;
        jumpOff = data.Years[training.KnownYears[^1]];
        if (training.Surfaces.Length < data.Causes.Count)
        {
            // No share is 0, or that cause would be 0 for ever.
            CauseSurface[] causes = CauseSurface.All(data, training.ExcludedYears);
            shares = layout.Fill((a, t, c) => causes[c].PositiveRate(layout.At(a, t), causes[c].PooledRate(a)));
            LifeTable.ToShares(shares, layout.PlaneSize);
        }
    }

    public double[] Past(double[] modelled) =>
        shares is null ? modelled : [.. shares.Select((share, i) => share * modelled[i % layout.PlaneSize])];

    /// <summary>The future keeps the shares of the last year that was fitted.</summary>
    public FutureCells Future(FutureCells modelled) =>
        shares is null ? modelled : Shared(modelled, layout.Cut(shares, layout.SelectYears(jumpOff, jumpOff)));

    private static FutureCells Shared(FutureCells total, double[] lastShares) => (future, changes) =>
    {
        double[] cells = total(future, changes);
        return future.Fill((a, t, c) => cells[future.At(a, t)] * lastShares[c * future.Ages.Count + a]);
    };
}
