using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Mortality.Numerics;

/// <summary>
/// A symmetric matrix whose row i is stored from its first non-zero column up to the diagonal. The Cholesky factor has the same
/// outline, so blocks or a band with a few full rows at the bottom cost far less than a dense matrix would.
/// </summary>
internal sealed class SkylineMatrix
{
    private readonly int[] first;

    /// <summary>For each row, the next that starts in an earlier column.</summary>
    private readonly int[] nextWider;
    private readonly double[][] rows;

    public SkylineMatrix(int[] firstColumns)
    {
        first = firstColumns;
        rows = [.. first.Select((column, row) => new double[row - column + 1])];
        nextWider = new int[Size];
        for (int i = Size - 1; i >= 0; i--)
        {
            int next = i + 1;
            while (next < Size && first[next] >= first[i])
            {
                next = nextWider[next];
            }

            nextWider[i] = next;
        }
    }

    public int Size => first.Length;

    /// <summary>An entry on or below the diagonal.</summary>
    public ref double this[int row, int column] => ref rows[row][column - first[row]];

    public Span<double> Row(int row, int column, int length) => rows[row].AsSpan(column - first[row], length);

    public void Clear() => Array.ForEach(rows, row => Array.Clear(row));

    /// <summary>Replaces the matrix by its lower Cholesky factor L; false, leaving it spoilt, if it is not positive definite.</summary>
    public bool TryFactor()
    {
        // Column by column: the entries of one column do not wait for each other, as those of one row would.
        for (int j = 0; j < Size; j++)
        {
            ReadOnlySpan<double> left = rows[j].AsSpan(..^1);
            double pivot = rows[j][^1] - Dot(left, left);
            if (!(pivot > 0 && double.IsFinite(pivot)))
            {
                return false;
            }

            double scale = 1 / (rows[j][^1] = Math.Sqrt(pivot));
            for (int i = j + 1; i < Size; i++)
            {
                if (first[i] > j)
                {
                    i = nextWider[i] - 1;
                    continue;
                }

                int shared = j - Math.Max(first[i], first[j]), place = j - first[i];
                double[] row = rows[i];
                row[place] = (row[place] - Dot(row.AsSpan(place - shared, shared), left[^shared..])) * scale;
            }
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
            ShortVectors.AddScaled(x[first[i]..i], -x[i], rows[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => x.Length < 64 ? ShortVectors.Dot(x, y) : TensorPrimitives.Dot(x, y);
}
