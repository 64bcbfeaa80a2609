using System.Numerics.Tensors;

namespace Mortality.Numerics;

/// <summary>
/// A symmetric matrix whose row i is stored from its first non-zero column up to the diagonal. The Cholesky factor has the same
/// outline, so blocks or a band with a few full rows at the bottom cost far less than a dense matrix would.
/// </summary>
internal sealed class SkylineMatrix
{
    private readonly int[] first;
    private readonly double[][] rows;

    public SkylineMatrix(int[] firstColumns)
    {
        first = firstColumns;
        rows = [.. first.Select((column, row) => new double[row - column + 1])];
    }

    public int Size => first.Length;

    /// <summary>An entry on or below the diagonal.</summary>
    public ref double this[int row, int column] => ref rows[row][column - first[row]];

    public Span<double> Row(int row, int column, int length) => rows[row].AsSpan(column - first[row], length);

    public void Clear() => Array.ForEach(rows, row => Array.Clear(row));

    /// <summary>Replaces the matrix by its lower Cholesky factor L; false, leaving it spoilt, if it is not positive definite.</summary>
    public bool TryFactor()
    {
        for (int i = 0; i < Size; i++)
        {
            double[] row = rows[i];
            for (int j = first[i]; j < i; j++)
            {
                int from = Math.Max(first[i], first[j]);
                row[j - first[i]] = (row[j - first[i]] - Dot(Row(i, from, j - from), Row(j, from, j - from))) / rows[j][^1];
            }

            ReadOnlySpan<double> left = row.AsSpan(..^1);
            double pivot = row[^1] - Dot(left, left);
            if (!(pivot > 0 && double.IsFinite(pivot)))
            {
                return false;
            }

            row[^1] = Math.Sqrt(pivot);
        }

        return true;
    }

    /// <summary>Solves L y = x in place.</summary>
    public void SolveLower(Span<double> x)
    {
        for (int i = 0; i < Size; i++)
        {
            x[i] = (x[i] - Dot(rows[i].AsSpan(..^1), x[first[i]..i])) / rows[i][^1];
        }
    }

    /// <summary>Solves L' y = x in place. Standard normal x gives y with the matrix as its precision.</summary>
    public void SolveUpper(Span<double> x)
    {
        for (int i = Size - 1; i >= 0; i--)
        {
            x[i] /= rows[i][^1];
            Span<double> left = x[first[i]..i];
            TensorPrimitives.MultiplyAdd(rows[i].AsSpan(..^1), -x[i], left, left);
        }
    }

    private static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => x.IsEmpty ? 0 : TensorPrimitives.Dot(x, y);
}
