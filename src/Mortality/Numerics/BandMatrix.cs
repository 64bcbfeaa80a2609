using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mortality.Numerics;

/// <summary>A symmetric band matrix, with its Cholesky factor and the band of its inverse.</summary>
/// <remarks>
/// Unlike <see cref="SkylineMatrix"/> it works on tiles that stay in registers, which a wide band needs. Entry (i, j)
/// is at j * stride + i, so the band looks like part of a dense matrix, and zeros round each column let a tile overhang
/// it.
/// </remarks>
internal sealed class BandMatrix
{
    /// <summary>The columns that are factored or inverted together.</summary>
    private const int Panel = Tile.Columns;

    private readonly int paddedSize;
    private readonly int stride;
    private readonly double[] cells;

    public BandMatrix(int size, int bandwidth)
    {
        Size = size;
        Bandwidth = bandwidth;
        paddedSize = RoundUp(size, Panel);
        stride = RoundUp(bandwidth + Tile.Rows + 2 * Panel, Panel);
        cells = new double[(paddedSize + 1) * (stride + 1)];
    }

    public int Size { get; }

    /// <summary>The number of diagonals below the main one.</summary>
    public int Bandwidth { get; }

    /// <summary>An entry on or below the diagonal, within the band.</summary>
    public ref double this[int row, int column] => ref cells[column * stride + row];

    public void Clear() => Array.Clear(cells);

    /// <summary>
    /// Replaces the matrix by its lower Cholesky factor L; false, leaving it spoilt, if it is not positive definite.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryFactor()
    {
        for (int j = Size; j < paddedSize; j++)
        {
            this[j, j] = 1;
        }

        for (int j = 0; j < paddedSize; j += Panel)
        {
            // A[i, j] -= sum over k < j of L[i, k] L[j, k], a tile at a time.
            int end = Math.Min(j + Bandwidth, paddedSize);
            for (int i = j; i < end && j > 0; i += Tile.Rows)
            {
                int k = Math.Max(0, i - Bandwidth);
                Tile.SubtractProduct(
                    ref this[i, j],
                    ref this[i, k],
                    stride,
                    ref this[j, k],
                    downB: stride,
                    acrossB: 1,
                    depth: j - k);
            }

            if (!TryFactorPanel(j))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The logarithm of the determinant of a matrix that has been factored.</summary>
    public double LogDeterminant()
    {
        double sum = 0;
        for (int j = 0; j < Size; j++)
        {
            sum += Math.Log(this[j, j]);
        }

        return 2 * sum;
    }

    /// <summary>The solution x of L L' x = <paramref name="right"/>, for a matrix that has been factored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Solve(ReadOnlySpan<double> right)
    {
        double[] x = right.ToArray();
        for (int j = 0; j < Size; j++)
        {
            int below = Math.Min(Bandwidth, Size - 1 - j);
            x[j] /= this[j, j];
            ShortVectors.AddScaled(x.AsSpan(j + 1, below), -x[j], Column(j, j + 1, below));
        }

        for (int j = Size - 1; j >= 0; j--)
        {
            int below = Math.Min(Bandwidth, Size - 1 - j);
            x[j] = (x[j] - ShortVectors.Dot(x.AsSpan(j + 1, below), Column(j, j + 1, below))) / this[j, j];
        }

        return x;
    }

    /// <summary>Writes the band of the inverse Z of a factored matrix to a matrix of the same shape.</summary>
    /// <remarks>
    /// Takahashi's recurrence, from the last column back: Z[i, j] = ([i = j] / L[j, j] - sum over k > j of Z[i, k] L[k,
    /// j]) / L[j, j]. It needs only a square window of Z, in which row or column i is kept at i mod the window's size.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void InvertInto(BandMatrix inverse)
    {
        int size = RoundUp(Bandwidth + Panel, Tile.Rows);
        Span<double> window = Aligned(size * size);
        var products = new double[size * Panel];
        for (int j = paddedSize - Panel; j >= 0; j -= Panel)
        {
            // The terms from the rows below the panel, which lie in two runs of the window.
            int slot = j % size;
            int next = (slot + Panel) % size;
            int run = Math.Min(Bandwidth, size - next);
            Array.Clear(products);
            for (int i = 0; i < size; i += Tile.Rows)
            {
                Tile.SubtractProduct(
                    ref products[i],
                    ref window[next * size + i],
                    size,
                    ref this[j + Panel, j],
                    1,
                    stride,
                    run);
                Tile.SubtractProduct(
                    ref products[i],
                    ref window[i],
                    size,
                    ref this[j + Panel + run, j],
                    1,
                    stride,
                    Bandwidth - run);
            }

            Span<double> panel = window.Slice(slot * size, Panel * size);
            products.CopyTo(panel);
            for (int c = Panel - 1; c >= 0; c--)
            {
                FinishInverseColumn(panel, size, j, c);
                ReadOnlySpan<double> column = panel.Slice(c * size, size);
                int unwrapped = Math.Min(Bandwidth + 1, size - slot - c);
                column.Slice(slot + c, unwrapped).CopyTo(inverse.Column(j + c, j + c, unwrapped));
                column[..(Bandwidth + 1 - unwrapped)]
                    .CopyTo(inverse.Column(j + c, j + c + unwrapped, Bandwidth + 1 - unwrapped));
            }

            // The window is symmetric, so the panel's columns are its rows too.
            for (int i = 0; i < size; i++)
            {
                Span<double> row = window.Slice(i * size + slot, Panel);
                row[0] = panel[i];
                row[1] = panel[size + i];
                row[2] = panel[2 * size + i];
                row[3] = panel[3 * size + i];
            }
        }
    }

    private static int RoundUp(int value, int multiple) => (value + multiple - 1) / multiple * multiple;

    /// <summary>Zeros that start on a cache line, so that a tile's column is one line and not parts of two.</summary>
    private static Span<double> Aligned(int length)
    {
        const int Line = 64;
        double[] padded = GC.AllocateArray<double>(length + Line / sizeof(double), pinned: true);
        int past = (int)(Marshal.UnsafeAddrOfPinnedArrayElement(padded, 0) & (Line - 1));
        return padded.AsSpan((Line - past) / sizeof(double), length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scale(Span<double> values, double scale)
    {
        Span<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        for (int i = 0; i < vectors.Length; i++)
        {
            vectors[i] *= scale;
        }

        for (int i = vectors.Length * Vector<double>.Count; i < values.Length; i++)
        {
            values[i] *= scale;
        }
    }

    private Span<double> Column(int column, int firstRow, int length) =>
        cells.AsSpan(column * stride + firstRow, length);

    /// <summary>Plain Cholesky within the panel that starts at column <paramref name="first"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryFactorPanel(int first)
    {
        for (int j = first; j < first + Panel; j++)
        {
            Span<double> column = Column(j, j, Math.Min(Bandwidth + 1, paddedSize - j));
            for (int k = first; k < j; k++)
            {
                ShortVectors.AddScaled(column, -this[j, k], Column(k, j, column.Length));
            }

            double pivot = column[0];
            if (!(pivot > 0 && double.IsFinite(pivot)))
            {
                return false;
            }

            Scale(column, 1 / Math.Sqrt(pivot));
        }

        return true;
    }

    /// <summary>Adds the terms from within the panel to its column c, which is column j + c of the inverse.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FinishInverseColumn(Span<double> panel, int size, int j, int c)
    {
        int slot = j % size;
        Span<double> column = panel.Slice(c * size, size);
        for (int d = c + 1; d < Panel; d++)
        {
            column[slot + d] = -DotBelow(panel.Slice(d * size, size), j + c, firstRow: j + Panel);
        }

        for (int d = c + 1; d < Panel; d++)
        {
            ShortVectors.AddScaled(column, -this[j + d, j + c], panel.Slice(d * size, size));
        }

        double reciprocal = 1 / this[j + c, j + c];
        Scale(column, reciprocal);
        column[slot + c] = (reciprocal - DotBelow(column, j + c, firstRow: j + c + 1)) * reciprocal;
        for (int d = c + 1; d < Panel; d++)
        {
            panel[d * size + slot + c] = column[slot + d];
        }
    }

    /// <summary>
    /// The sum over rows k from <paramref name="firstRow"/> of L[k, column] times a column of the window.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double DotBelow(ReadOnlySpan<double> windowColumn, int column, int firstRow)
    {
        int length = Math.Max(0, column + Bandwidth + 1 - firstRow);
        int start = firstRow % windowColumn.Length;
        int unwrapped = Math.Min(length, windowColumn.Length - start);
        return ShortVectors.Dot(Column(column, firstRow, unwrapped), windowColumn[start..])
            + ShortVectors.Dot(Column(column, firstRow + unwrapped, length - unwrapped), windowColumn);
    }
}
