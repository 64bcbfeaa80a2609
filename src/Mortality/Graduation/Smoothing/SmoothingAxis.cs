using MathNet.Numerics.LinearAlgebra;
using Mortality.Numerics;

namespace Mortality.Graduation;

/// <summary>
/// The ages or the years of a Whittaker-Henderson fit, and the differences along them that are penalised.
/// </summary>
internal sealed class SmoothingAxis
{
    /// <param name="positions">
    /// Rising, and more of them than <paramref name="order"/>, unless this is <see cref="Point"/>.
    /// </param>
    /// <param name="order">The order q of the differences.</param>
    /// <param name="spacing">The distance that counts as one step; by default the median gap.</param>
    public SmoothingAxis(double[] positions, int order, double? spacing = null)
    {
        Positions = positions;
        Order = order;
        double[] gaps = [.. positions.Skip(1).Select((position, i) => position - positions[i]).Order()];
        Spacing = spacing ?? (gaps.Length > 0 ? gaps[gaps.Length / 2] : 1);
        Differences = [.. Enumerable.Range(0, positions.Length - order).Select(DifferenceFrom)];
    }

    /// <summary>The second axis of a fit by age alone.</summary>
    public static SmoothingAxis Point { get; } = new([0], order: 1);

    public double[] Positions { get; }

    public int Count => Positions.Length;

    public int Order { get; }

    /// <summary>The usual distance between neighbours.</summary>
    public double Spacing { get; }

    /// <summary>Row i of D, from column i to i + q. With even spacing and q = 2 it is 1, -2, 1.</summary>
    public double[][] Differences { get; }

    /// <summary>The orthonormal polynomials of degree below q, which have no penalty.</summary>
    public double[][] Polynomials => field ??= OrthonormalPolynomials.On(Positions, Order);

    /// <summary>
    /// The eigenvalues of D'D, falling, with q zeros last. The singular values of D keep the digits of the small ones.
    /// </summary>
    public double[] Eigenvalues => field ??= [.. SingularValues().Select(value => value * value), .. new double[Order]];

    public static SmoothingAxis Whole(int first, int last, int order) =>
        new([.. Enumerable.Range(first, last - first + 1).Select(position => (double)position)], order);

    /// <summary>The weights on the positions that give the value at <paramref name="x"/>.</summary>
    /// <remarks>
    /// Between positions the curve is straight. Beyond them it is the polynomial through the nearest q, which adds no
    /// penalty.
    /// </remarks>
    public double[] WeightsAt(double x)
    {
        int above = Array.FindIndex(Positions, position => position >= x);
        (int first, int count) = above switch
        {
            < 0 => (Count - Order, Order),
            0 => (0, Order),
            _ => (above - 1, 2),
        };

        // Lagrange's formula.
        var weights = new double[Count];
        for (int i = first; i < first + count; i++)
        {
            weights[i] = 1;
            for (int k = first; k < first + count; k++)
            {
                weights[i] *= k == i ? 1 : (x - Positions[k]) / (Positions[i] - Positions[k]);
            }
        }

        return weights;
    }

    /// <summary>
    /// The variance that unseen differences, each of variance 1, add at <paramref name="x"/> beyond the positions.
    /// </summary>
    /// <remarks>A difference that lies j steps back enters with the weight C(j + q - 1, q - 1).</remarks>
    public double UnseenVariance(double x)
    {
        double steps = Math.Max(Positions[0] - x, x - Positions[^1]) / Spacing;
        double variance = 0;
        double weight = 1;
        for (int j = 0; j < steps; j++)
        {
            variance += weight * weight * Math.Min(1, steps - j);
            weight *= (j + Order) / (j + 1.0);
        }

        return variance;
    }

    /// <summary>
    /// The divided difference of order q, scaled to be the ordinary one where the spacing is the usual.
    /// </summary>
    private double[] DifferenceFrom(int first)
    {
        double scale = Enumerable.Range(1, Order).Aggregate(1.0, (product, k) => product * k * Spacing);
        double[] points = Positions[first..(first + Order + 1)];
        return Array.ConvertAll(
            points,
            x => scale / points.Where(other => other != x).Aggregate(1.0, (product, other) => product * (x - other)));
    }

    private double[] SingularValues() =>
        Differences.Length == 0
            ? []
            : Matrix<double>
                .Build.Dense(
                    Count,
                    Differences.Length,
                    (column, row) => column >= row && column <= row + Order ? Differences[row][column - row] : 0)
                .Svd(computeVectors: false)
                .S.ToArray();
}
