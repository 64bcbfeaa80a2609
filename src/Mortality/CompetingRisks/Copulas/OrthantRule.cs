using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Mortality.CompetingRisks;

/// <summary>The probability that correlated normal or Student t variables are all below their limits.</summary>
/// <remarks>
/// Genz's separation of variables on one fixed lattice. Nothing is random and the variables keep their order,
/// so the result is a smooth function of the limits, as a differential equation needs.
/// </remarks>
internal sealed class OrthantRule
{
    private readonly double[,] factor;
    private readonly double[][] points;
    private readonly double[]? scales;
    private readonly double degrees;

    /// <param name="correlations">A positive definite matrix with 1 on the diagonal.</param>
    /// <param name="lattice">Points in the unit cube, with at least as many coordinates as there are variables.</param>
    /// <param name="degrees">The degrees of freedom; infinity for normal variables.</param>
    /// <param name="scales">For Student's t, the result of <see cref="Scales"/>.</param>
    public OrthantRule(Matrix<double> correlations, double[][] lattice, double degrees, double[]? scales) =>
        (factor, points, this.degrees, this.scales) = (correlations.Cholesky().Factor.ToArray(), lattice, degrees, scales);

    /// <summary>A rank-1 lattice, built coordinate by coordinate to minimise the worst-case error, then shifted and folded.</summary>
    public static double[][] Lattice(int coordinates)
    {
        const int Size = 1021;
        double[] kernel = Generate.Map(Generate.LinearRange(0, Size - 1), k => 2 * Math.PI * Math.PI * (Math.Pow(k / Size - 0.5, 2) - 1.0 / 12));
        double[] products = Generate.Repeat(Size, 1.0);
        double[][] lattice = [.. products.Select(_ => new double[coordinates])];
        double Error(int multiplier)
        {
            double sum = 0;
            for (int k = 0; k < Size; k++)
            {
                sum += products[k] * kernel[k * multiplier % Size];
            }

            return sum;
        }

        for (int i = 0; i < coordinates; i++)
        {
            int best = i == 0 ? 1 : Enumerable.Range(1, Size / 2).MinBy(multiplier => Math.Round(Error(multiplier), 9));
            for (int k = 0; k < Size; k++)
            {
                products[k] *= 1 + 0.2 / (i + 1) * kernel[k * best % Size];
                lattice[k][i] = Math.Abs(2 * (k * best % Size + 0.25) / Size - 1);
            }
        }

        return lattice;
    }

    /// <summary>The root of a chi-square over its degrees of freedom, at each point's first coordinate.</summary>
    public static double[]? Scales(double[][] lattice, double degrees) => double.IsInfinity(degrees)
        ? null
        : Array.ConvertAll(lattice, point => Math.Sqrt(2 / degrees * SpecialFunctions.GammaLowerRegularizedInv(degrees / 2, point[0])));

    public double Below(ReadOnlySpan<double> limits)
    {
        // Student's t reaches a far tail through a small scale, so the scales are drawn smaller and weighted back.
        double lowest = 0, sum = 0;
        foreach (double limit in limits)
        {
            lowest = Math.Min(lowest, limit);
        }

        double shrink = 1 / Math.Sqrt(1 + lowest * lowest / degrees);
        Span<double> draws = stackalloc double[limits.Length];
        for (int k = 0; k < points.Length && double.IsFinite(lowest); k++)
        {
            sum += scales is null
                ? Sample(limits, 1, points[k], draws)
                : Sample(limits, scales[k] * shrink, points[k].AsSpan(1), draws)
                    * Math.Exp(degrees * (Math.Log(shrink) + scales[k] * scales[k] * (1 - shrink * shrink) / 2));
        }

        return sum / points.Length;
    }

    private double Sample(ReadOnlySpan<double> limits, double scale, ReadOnlySpan<double> point, Span<double> draws)
    {
        double probability = 1;
        for (int i = 0; i < limits.Length; i++)
        {
            double limit = limits[i] * scale;
            for (int j = 0; j < i; j++)
            {
                limit -= factor[i, j] * draws[j];
            }

            double below = EllipticalMargin.NormalBelow(limit / factor[i, i]);
            probability *= below;
            if (probability < 1e-300)
            {
                return 0;
            }

            draws[i] = i < limits.Length - 1 ? EllipticalMargin.NormalQuantile(below * point[i]) : 0;
        }

        return probability;
    }
}
