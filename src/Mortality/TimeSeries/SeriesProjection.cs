using System.Numerics.Tensors;
using Mortality.Numerics;

namespace Mortality.TimeSeries;

/// <summary>The future of one series under fixed coefficients: its mean, and the path that any shocks give.</summary>
internal sealed class SeriesProjection
{
    private readonly ArimaFilter filter;
    private readonly int past;

    public SeriesProjection(double[] ar, double[] ma, int d, double[] values, Func<int, double> regression, int years)
    {
        past = values.Length;
        filter = new(ar, ma, d, values, Require.Between(years, 1, 1000));
        double[] errors = filter.Predict([.. values.Select((value, t) => value - regression(t))], past + years);
        Mean = [.. Enumerable.Range(past, years).Select(t => regression(t) + errors[t])];
    }

    public double[] Mean { get; }

    /// <summary>The path for one standard normal shock a year, and innovations of standard deviation <paramref name="deviation"/>.</summary>
    public double[] Path(double[] shocks, double deviation)
    {
        double[] path = filter.Colour(shocks, past);
        TensorPrimitives.MultiplyAdd<double>(path, deviation, Mean, path);
        return path;
    }

    /// <summary>The variance of each year's error when the innovations have variance 1.</summary>
    public double[] UnitVariances()
    {
        double[] variances = new double[Mean.Length], impulse = new double[Mean.Length];
        impulse[0] = 1;
        for (int h = 0; h < Mean.Length; h++)
        {
            double[] response = filter.Colour(impulse.AsSpan(0, Mean.Length - h), past + h);
            TensorPrimitives.MultiplyAdd<double>(response, response, variances.AsSpan(h), variances.AsSpan(h));
        }

        return variances;
    }
}
