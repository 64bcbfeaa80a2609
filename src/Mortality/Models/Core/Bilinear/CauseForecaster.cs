namespace Mortality.Models;

/// <summary>All that a forecast keeps of one cause's fit: its log rates at the jump-off, and each term's b.</summary>
internal sealed record CauseForecaster(double[] Start, double[][] B)
{
    public static FutureCells Together(CauseForecaster[] causes) => (future, changes) => Cells(causes, future.PlaneSize, changes);

    /// <summary>The planes of the causes in turn. <paramref name="changes"/> holds the changes in their indices, in the same order.</summary>
    public static double[] Cells(CauseForecaster[] causes, int planeSize, ReadOnlySpan<double[]> changes)
    {
        var cells = new double[causes.Length * planeSize];
        for (int c = 0; c < causes.Length; c++)
        {
            BilinearTerms.Fill(cells.AsSpan(c * planeSize, planeSize), causes[c].Start, causes[c].B, changes);
            changes = changes[causes[c].B.Length..];
        }

        return cells;
    }
}
