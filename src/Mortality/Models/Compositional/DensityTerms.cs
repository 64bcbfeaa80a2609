using System.Numerics.Tensors;
using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>The low-rank form of a <see cref="DensityHistory"/>: logs = centre + sum of loading times period factor.</summary>
internal sealed class DensityTerms
{
    public DensityTerms(DensityHistory history, int rank, List<FitNote> notes)
    {
        History = history;
        int most = Math.Min(history.Known.Length, history.Parts) - 1;
        if (most < 1)
        {
            throw new ArgumentException($"The one age group {history.Layout.Ages} and one cause make a density that is always 1. Give more of either, or use Lee-Carter.");
        }

        if (rank > most)
        {
            notes.Add(new(FitNoteKind.Fallback, null, Invariant($"The rank is {most}, not {rank}: {history.Known.Length} years and {history.Parts} parts have no more factors.")));
        }

        Centre = [.. Enumerable.Range(0, history.Logs[0].Length).Select(i => history.Logs.Average(year => year[i]))];
        double[][] centred = [.. history.Logs.Select(year => year.Zip(Centre, (value, mean) => value - mean).ToArray())];
        Svd = ThinSvd.Of([.. centred.Select(year => year[..history.Parts])], Math.Min(rank, most), noise: 1e-11);
        foreach ((double[] left, double[] right) in Svd.Left.Zip(Svd.Right).Where(pair => pair.First[^1] < pair.First[0]))
        {
            TensorPrimitives.Negate<double>(left, left);
            TensorPrimitives.Negate<double>(right, right);
        }

        // Regressing on an orthonormal period factor gives s v for the parts, and the same kind of loading for the open group's rate.
        Loadings = [.. Svd.Left.Select(u => Enumerable.Range(0, Centre.Length).Select(i => u.Zip(centred, (weight, year) => weight * year[i]).Sum()).ToArray())];
        Periods = [.. Svd.Left.Select(u => PeriodIndex.Spread(u, history.Known, history.Layout.Years.Count))];
    }

    public DensityHistory History { get; }

    /// <summary>Each period factor ends higher than it starts.</summary>
    public ThinSvd Svd { get; }

    public double[] Centre { get; }

    public double[][] Loadings { get; }

    /// <summary>The period factors in all years of the data.</summary>
    public double[][] Periods { get; }

    /// <summary>The logs that forecasts start from.</summary>
    public double[] Start(JumpOff jumpOff) => jumpOff == JumpOff.Observed
        ? History.LastObserved
        : [.. Centre.Select((mean, i) => mean + Loadings.Zip(Periods, (loading, period) => loading[i] * period[History.Known[^1]]).Sum())];

    /// <summary>Writes the rates of <paramref name="start"/>, moved by each year's <paramref name="periods"/>, to the planes <paramref name="causes"/>.</summary>
    public static void FillRates(double[] cells, Layout layout, int[] causes, double[] start, double[][] loadings, double[][] periods)
    {
        var logs = new double[start.Length * layout.Years.Count];
        BilinearTerms.FillLogs(logs, start, loadings, periods);
        for (int t = 0, ages = layout.Ages.Count; t < layout.Years.Count; t++)
        {
            Span<double> year = logs.AsSpan(t * start.Length, start.Length);
            DensityMap.ToRates(layout.Ages, year);
            for (int c = 0; c < causes.Length; c++)
            {
                year.Slice(c * ages, ages).CopyTo(cells.AsSpan(layout.At(0, t, causes[c])));
            }
        }
    }
}
