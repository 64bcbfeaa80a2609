using System.Numerics.Tensors;
using Mortality.Numerics;

namespace Mortality.Graduation;

/// <summary>
/// The log rates of a surface on some grid, with the variance of one cell and of any weighted sum of cells.
/// </summary>
internal sealed record SurfaceGrid(
    SmoothingAxis[] Axes,
    double[] LogRates,
    Func<int, double> CellVariance,
    Func<double[], double> Variance)
{
    /// <summary>A fitted cell weighs this many times the penalty, which holds it to twelve digits.</summary>
    private const double Pin = 1e14;

    public static SurfaceGrid Of(PenalisedFit fit) =>
        new(fit.Basis.Axes, fit.LogRates, cell => fit.Variances[cell], fit.Variance);

    /// <summary>
    /// For each fitted cell, its error averaged over the smoothings that the deaths allow, over its error at the one
    /// chosen.
    /// </summary>
    public static double[] Widening(PenalisedFit fit, int[] open)
    {
        double[] SquaredErrors(PenalisedFit other) =>
            [
                .. other.Variances.Select(
                    (variance, cell) => variance + Math.Pow(other.LogRates[cell] - fit.LogRates[cell], 2)),
            ];
        (double[] Squares, double Weight)[] grid = LambdaPosterior.Over(fit, open, SquaredErrors, keepsFit: false);
        return
        [
            .. fit.Variances.Select(
                (variance, cell) => Math.Sqrt(grid.Sum(point => point.Weight * point.Squares[cell]) / variance)),
        ];
    }

    /// <summary>
    /// The surface on larger axes. The fitted cells stay as they are, and the new ones add the least penalty.
    /// </summary>
    /// <remarks>
    /// The new cells are h2 = A h1, where A = -P22^-1 P21, and have the covariance A V A' + P22^-1. Both come from one
    /// penalised regression in which the fitted cells have overwhelming weight. Padding the data with empty cells would
    /// move the fit.
    /// </remarks>
    public static SurfaceGrid Extended(PenalisedFit fit, SmoothingAxis[] axes)
    {
        SmoothingAxis[] inner = fit.Basis.Axes;
        int[] offsets = [.. axes.Select((axis, i) => Array.IndexOf(axis.Positions, inner[i].Positions[0]))];
        int[] places = [.. Enumerable.Range(0, fit.LogRates.Length)
            .Select(cell => (cell / inner[0].Count + offsets[1]) * axes[0].Count + cell % inner[0].Count + offsets[0])];
        double pin = Pin * fit.Lambdas.Where(double.IsFinite).Append(1).Max();

        int size = axes[0].Count * axes[1].Count;
        double[] weights = new double[size], pinned = new double[size];
        foreach ((int cell, int place) in places.Index())
        {
            weights[place] = pin;
            pinned[place] = pin * fit.LogRates[cell];
        }

        var basis = new SmoothingBasis(axes, [.. fit.Lambdas.Select(double.IsPositiveInfinity)]);
        var factor = new BandMatrix(basis.Size, basis.Bandwidth);
        basis.Assemble(factor, weights, fit.Lambdas);
        if (!factor.TryFactor())
        {
            throw new InvalidOperationException(
                "The surface cannot be extended that far at this order. Add fewer ages and years.");
        }

        double[] Solve(double[] cells) => basis.ToCells(factor.Solve(basis.ToCoefficients(cells)));
        double Variance(double[] sum)
        {
            double[] response = Solve(sum);
            return TensorPrimitives.Dot<double>(sum, response)
                + fit.Variance([.. places.Select(place => pin * response[place])]);
        }

        double CellVariance(int cell)
        {
            var alone = new double[size];
            alone[cell] = 1;
            return Variance(alone);
        }

        return new(axes, Solve(pinned), CellVariance, Variance);
    }
}
