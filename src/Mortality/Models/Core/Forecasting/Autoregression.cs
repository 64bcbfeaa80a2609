using Mortality.TimeSeries;

namespace Mortality.Models;

/// <summary>k(t) = intercept + slope k(t - 1) + e(t), by least squares.</summary>
/// <param name="Intercept">The constant.</param>
/// <param name="Slope">The part of a departure from the mean that lasts into the next year.</param>
/// <param name="Variance">The residual mean square.</param>
/// <param name="Residuals">By year; NaN where a year or the one before it does not count.</param>
internal sealed record Autoregression(double Intercept, double Slope, double Variance, double[] Residuals)
{
    /// <summary>Whether the index returns to a mean. If not, it is projected as a random walk without drift.</summary>
    public bool Reverts => Math.Abs(Slope) < 1;

    /// <summary>Regresses each of the years <paramref name="used"/> on the year before it. Too few pairs give a slope of 1.</summary>
    public static Autoregression Of(double[] index, int[] used)
    {
        const int Coefficients = 2;
        int[] later = [.. used.Where(t => used.Contains(t - 1))];
        double intercept = 0;
        double slope = 1;
        if (later.Length > Coefficients)
        {
            double meanBefore = later.Average(t => index[t - 1]);
            double spread = later.Sum(t => Math.Pow(index[t - 1] - meanBefore, 2));
            slope = spread > 0 ? later.Sum(t => (index[t - 1] - meanBefore) * index[t]) / spread : 0;
            intercept = later.Average(t => index[t]) - slope * meanBefore;
        }

        double[] residuals = [.. index.Select((value, t) => later.Contains(t) ? value - intercept - slope * index[t - 1] : double.NaN)];
        double variance = later.Sum(t => residuals[t] * residuals[t]) / Math.Max(1, later.Length - Coefficients);
        return new(intercept, slope, variance, residuals);
    }

    public SeriesProjection Project(double[] values, int years) => Reverts
        ? new([Slope], [], 0, values, _ => Intercept / (1 - Slope), years)
        : new([], [], 1, values, _ => 0, years);

    public override string ToString() => Invariant($"AR(1) by least squares: intercept {Intercept:G6}; slope {Slope:G6}; variance {Variance:G6}");
}
