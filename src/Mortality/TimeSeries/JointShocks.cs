using System.Numerics.Tensors;
using Mortality.Numerics;

namespace Mortality.TimeSeries;

/// <summary>
/// Standard normal shocks to several series, with the correlation of their residuals. A year's shocks are one random combination of
/// the past years' residuals, so no covariance matrix is built or factored, and there may be more series than years.
/// </summary>
internal sealed class JointShocks
{
    private readonly double[]?[] directions;
    private readonly int past;

    /// <summary>Takes each series' residuals over the same years, NaN where it has none. A series with none at all moves on its own.</summary>
    public JointShocks(IEnumerable<double[]> residuals)
    {
        double[][] known = [.. residuals.Select(series => Array.ConvertAll(series, value => double.IsNaN(value) ? 0 : value))];
        past = known.Select(series => series.Length).DefaultIfEmpty().Max();
        directions = [.. known.Select(series => TensorPrimitives.Norm<double>(series) is > 0 and var norm ? Array.ConvertAll(series, value => value / norm) : null)];
    }

    /// <summary>Paths of series that cover the same years, each series by year.</summary>
    public static IEnumerable<IReadOnlyDictionary<int, double>[]> Paths(
        ArimaFit[] fits, int years, int paths, int seed, bool parameterError, SizeLimits limits)
    {
        ArgumentNullException.ThrowIfNull(limits);
        limits.CheckPaths(paths);
        SeriesProjection[] projections = [.. fits.Select(fit => fit.Project(years))];
        var joint = new JointShocks(fits.Select(fit => fit.ResidualCells));
        return Enumerable.Range(0, Require.AtLeast(paths, 1)).Select(path =>
        {
            var random = new RandomStream(seed, path);
            double[][] future = joint.Draw(random, years), history = parameterError ? joint.Draw(random, joint.past) : [];
            return fits.Select((fit, i) =>
            {
                ArimaFit drawn = parameterError ? fit.Resampled(history[i], Math.Sqrt(fit.Variance)) : fit;
                return ArimaFit.ByYear(fit.NextYear, (parameterError ? drawn.Project(years) : projections[i]).Path(future[i], Math.Sqrt(drawn.Variance)));
            }).ToArray();
        });
    }

    public double Correlation(int i, int j) =>
        i == j ? 1 : (directions[i], directions[j]) is ({ } first, { } second) ? TensorPrimitives.Dot<double>(first, second) : 0;

    /// <summary>Shocks by series and then year. A longer horizon begins with the same shocks as a shorter one.</summary>
    public double[][] Draw(RandomStream random, int years)
    {
        double[][] shocks = [.. directions.Select(_ => new double[years])];
        var weights = new double[past];
        for (int h = 0; h < years; h++)
        {
            for (int t = 0; t < past; t++)
            {
                weights[t] = random.NextNormal();
            }

            for (int i = 0; i < shocks.Length; i++)
            {
                shocks[i][h] = directions[i] is { } direction ? TensorPrimitives.Dot<double>(direction, weights) : random.NextNormal();
            }
        }

        return shocks;
    }
}
