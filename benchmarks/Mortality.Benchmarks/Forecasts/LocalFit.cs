using MathNet.Numerics.LinearAlgebra;
using Mortality.Models;

namespace Mortality.Benchmarks.Forecasts;

/// <summary>One scored cell of a forecast.</summary>
/// <param name="Year">The year that was forecast.</param>
/// <param name="Weight">Its weight in the loss.</param>
/// <param name="Rounding">The size of residual below which the loss turns from absolute to quadratic.</param>
internal readonly record struct Cell(int Year, double Weight, double Rounding);

/// <summary>One forecast, as the search for constants sees it.</summary>
/// <param name="Country">The country.</param>
/// <param name="Cells">The cells that are scored.</param>
/// <param name="Residuals">Their residuals under any constants.</param>
internal sealed record Trial(string Country, Cell[] Cells, Func<ForecastConstants, double[]> Residuals);

/// <summary>The slope and curvature of a loss around some constants, kept apart by country and scored year.</summary>
/// <remarks>
/// A residual r costs sqrt(r^2 + rounding^2) + (2 quantile - 1) r, a smooth form of the loss of quantile regression.
/// One Gauss-Newton step on all the parts improves the constants. One step on some of them gives, to second order,
/// the constants that a fit without the other countries or years would have found.
/// </remarks>
internal sealed class LocalFit
{
    /// <summary>The step of the finite differences.</summary>
    private const double Nudge = 0.02;

    /// <summary>
    /// Added to the curvature, as a part of the loss, so that a constant which hardly matters hardly moves.
    /// </summary>
    private const double Damping = 0.004;

    private readonly Constant[] free;
    private readonly Dictionary<(string Country, int Year), (double[] Slope, double[] Curvature)> parts = [];

    public LocalFit(IEnumerable<Trial> trials, Constant[] free, ForecastConstants constants, double quantile)
    {
        this.free = free;
        ForecastConstants[] nudged = Array.ConvertAll(free, constant => constant.Moved(constants, Nudge));
        foreach (Trial trial in trials)
        {
            double[] residuals = trial.Residuals(constants);
            double[][] others = Array.ConvertAll(nudged, other => trial.Residuals(other));
            for (int i = 0; i < residuals.Length; i++)
            {
                double[] derivatives = Array.ConvertAll(others, other => (other[i] - residuals[i]) / Nudge);
                Add(trial.Country, trial.Cells[i], residuals[i], derivatives, 2 * quantile - 1);
            }
        }
    }

    public double Loss { get; private set; }

    /// <summary>
    /// Moves the free constants by one step on the countries and years that <paramref name="counts"/> accepts.
    /// </summary>
    public ForecastConstants Step(ForecastConstants constants, Func<string, int, bool> counts)
    {
        int n = free.Length;
        Vector<double> slope = Vector<double>.Build.Dense(n);
        Matrix<double> curvature = Matrix<double>.Build.DenseDiagonal(n, Damping * Loss);
        foreach ((string Country, int Year) key in parts.Keys.Where(key => counts(key.Country, key.Year)))
        {
            (double[] Slope, double[] Curvature) part = parts[key];
            slope += Vector<double>.Build.Dense(part.Slope);
            curvature += Matrix<double>.Build.Dense(n, n, part.Curvature);
        }

        Vector<double> step = curvature.Cholesky().Solve(-slope);
        return free.Zip(step).Aggregate(constants, (moved, pair) => pair.First.Moved(moved, pair.Second));
    }

    private void Add(string country, Cell cell, double residual, double[] derivatives, double tilt)
    {
        int n = free.Length;
        if (!parts.TryGetValue((country, cell.Year), out (double[] Slope, double[] Curvature) part))
        {
            part = parts[(country, cell.Year)] = (new double[n], new double[n * n]);
        }

        double size = double.Hypot(residual, cell.Rounding);
        double first = cell.Weight * (residual / size + tilt);
        double second = cell.Weight * cell.Rounding * cell.Rounding / (size * size * size);
        Loss += cell.Weight * (size + tilt * residual);
        for (int j = 0; j < n; j++)
        {
            part.Slope[j] += first * derivatives[j];
            for (int k = 0; k < n; k++)
            {
                part.Curvature[j * n + k] += second * derivatives[j] * derivatives[k];
            }
        }
    }
}
