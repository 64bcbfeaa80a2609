using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mortality.Models;

/// <summary>Computes one age's part of X' W X, for W = diag(weights) - v v' within each year.</summary>
/// <remarks>Every entry is a sum over a few dozen years, too short for a library call to pay, so the series are padded to whole vectors.</remarks>
internal sealed class BlockAssembler
{
    private readonly LogitDesign design;

    /// <summary>The vectors in one padded series.</summary>
    private readonly int width;

    /// <summary>The functions of time; then the weights and v, for all causes together and for each; then those two times each column.</summary>
    private readonly Vector<double>[] times, weightSeries, couplingSeries, weighted, coupled;

    public BlockAssembler(LogitDesign design)
    {
        (this.design, width) = (design, (design.Years + Vector<double>.Count - 1) / Vector<double>.Count);
        int series = (design.Causes + 1) * width, columns = design.Blocks.Max(block => block.Length) * width;
        (weightSeries, couplingSeries) = (new Vector<double>[series], new Vector<double>[series]);
        (weighted, coupled) = (new Vector<double>[columns], new Vector<double>[columns]);
        times = new Vector<double>[LogitTerm.TimeShapes * width];
        foreach (LogitTerm term in design.Terms)
        {
            design.TimeValues(term).CopyTo(MemoryMarshal.Cast<Vector<double>, double>(times.AsSpan(term.TimeShape * width)));
        }
    }

    /// <summary>Writes the lower triangle of <paramref name="square"/>. A null <paramref name="coupling"/> is a v of 0.</summary>
    public void Assemble(int a, double[] weights, double[]? coupling, double[] square)
    {
        int[] block = design.Blocks[a];
        LogitColumn[] columns = design.Columns;
        Spread(a, weights, weightSeries, weighted);
        if (coupling is not null)
        {
            Spread(a, coupling, couplingSeries, coupled);
        }

        for (int i = 0; i < block.Length; i++)
        {
            LogitColumn column = columns[block[i]];
            for (int j = 0; j <= i; j++)
            {
                LogitColumn other = columns[block[j]];
                double direct = column.Cause < 0 ? Dot(weighted, j, times, column.Term.TimeShape)
                    : other.Touches(column.Cause) ? Dot(weighted, i, times, other.Term.TimeShape) : 0;
                square[i * block.Length + j] = coupling is null ? direct : direct - Dot(coupled, i, coupled, j);
            }
        }
    }

    /// <summary>Multiplies each column of an age by the values of its cause, or by their sum if it bears on all causes.</summary>
    private void Spread(int a, double[] values, Vector<double>[] series, Vector<double>[] products)
    {
        Span<Vector<double>> total = series.AsSpan(0, width);
        total.Clear();
        for (int c = 0; c < design.Causes; c++)
        {
            Span<Vector<double>> own = series.AsSpan((c + 1) * width, width);
            values.AsSpan(design.Cell(a, 0, c), design.Years).CopyTo(MemoryMarshal.Cast<Vector<double>, double>(own));
            for (int k = 0; k < total.Length; k++)
            {
                total[k] += own[k];
            }
        }

        int next = 0;
        foreach (int j in design.Blocks[a])
        {
            LogitColumn column = design.Columns[j];
            for (int k = 0; k < width; k++)
            {
                products[next++] = series[(column.Cause + 1) * width + k] * times[column.Term.TimeShape * width + k];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Dot(Vector<double>[] left, int i, Vector<double>[] right, int j)
    {
        Vector<double> sum = default;
        for (int k = 0; k < width; k++)
        {
            sum += left[i * width + k] * right[j * width + k];
        }

        return Vector.Sum(sum);
    }
}
