using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Mortality.Numerics;

/// <summary>A singular value decomposition by way of a thin QR, so that nothing is as large as the longer side squared.</summary>
/// <param name="Values">All singular values, largest first.</param>
/// <param name="Left">The leading left vectors, of unit length: one value for each row.</param>
/// <param name="Right">The leading right vectors, of unit length: one value for each column.</param>
internal sealed record ThinSvd(double[] Values, double[][] Left, double[][] Right)
{
    /// <summary>Values up to <paramref name="noise"/> are rounding error: they become 0, as do their left vectors.</summary>
    public static ThinSvd Of(double[][] rows, int rank, double noise)
    {
        bool wide = rows[0].Length >= rows.Length;
        Matrix<double> tall = wide ? CreateMatrix.DenseOfColumnArrays(rows) : CreateMatrix.DenseOfRowArrays(rows);
        QR<double> qr = tall.QR(QRMethod.Thin);
        Svd<double> svd = qr.R.Svd();
        double[] values = [.. svd.S.Select(value => value > noise ? value : 0)];
        double[][] longer = [.. Enumerable.Range(0, rank).Select(j => (qr.Q * svd.U.Column(j)).ToArray())];
        double[][] shorter = [.. Enumerable.Range(0, rank).Select(j => svd.VT.Row(j).ToArray())];
        double[][] left = [.. (wide ? shorter : longer).Select((vector, j) => values[j] > 0 ? vector : new double[vector.Length])];
        return new(values, left, wide ? longer : shorter);
    }

    /// <summary>The part of the sum of squares that one component holds; 0 if there is none to hold.</summary>
    public double Share(int component) => Values[0] > 0 ? Values[component] * Values[component] / Values.Sum(value => value * value) : 0;
}
