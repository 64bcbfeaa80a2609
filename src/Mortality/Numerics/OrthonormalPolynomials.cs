using System.Numerics.Tensors;

namespace Mortality.Numerics;

/// <summary>Polynomials that are orthonormal on a set of points.</summary>
internal static class OrthonormalPolynomials
{
    /// <summary>The values at the distinct points <paramref name="x"/> of the first <paramref name="count"/>, the constant first.</summary>
    public static double[][] On(double[] x, int count)
    {
        var basis = new double[count][];
        for (int degree = 0; degree < count; degree++)
        {
            double mean = x.Average();
            double[] next = [.. x.Select((value, i) => degree == 0 ? 1 : (value - mean) * basis[degree - 1][i])];

            // A second pass removes what rounding left in the first.
            for (int pass = 0; pass < 2 * degree; pass++)
            {
                double[] earlier = basis[pass % degree];
                TensorPrimitives.MultiplyAdd<double>(earlier, -TensorPrimitives.Dot<double>(earlier, next), next, next);
            }

            TensorPrimitives.Divide<double>(next, TensorPrimitives.Norm<double>(next), next);
            basis[degree] = next;
        }

        return basis;
    }
}
