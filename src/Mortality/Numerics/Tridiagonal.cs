namespace Mortality.Numerics;

/// <summary>A symmetric positive definite tridiagonal matrix, factored as L D L'.</summary>
internal sealed class Tridiagonal
{
    private readonly double[] pivots, multipliers;

    /// <summary><paramref name="beside"/>[i] joins rows i and i + 1.</summary>
    public Tridiagonal(ReadOnlySpan<double> diagonal, ReadOnlySpan<double> beside)
    {
        (pivots, multipliers) = (diagonal.ToArray(), new double[diagonal.Length]);
        for (int i = 1; i < pivots.Length; i++)
        {
            multipliers[i] = beside[i - 1] / pivots[i - 1];
            pivots[i] -= multipliers[i] * beside[i - 1];
        }
    }

    public double LogDeterminant => pivots.Sum(Math.Log);

    public double[] Solve(ReadOnlySpan<double> right)
    {
        double[] x = right.ToArray();
        for (int i = 1; i < x.Length; i++)
        {
            x[i] -= multipliers[i] * x[i - 1];
        }

        for (int i = x.Length - 1; i >= 0; i--)
        {
            x[i] = x[i] / pivots[i] - (i + 1 < x.Length ? multipliers[i + 1] * x[i + 1] : 0);
        }

        return x;
    }
}
