using Mortality.TimeSeries;

namespace Mortality.Models;

/// <summary>The future of one period factor, as changes from its last known value.</summary>
internal sealed class PeriodIndex
{
    private readonly double[] values;

    private PeriodIndex(double[] values, ArimaFit? fit, double leastVolatility) =>
        (this.values, Fit, LeastVolatility, JumpOff) = (values, fit, leastVolatility, values.Last(double.IsFinite));

    /// <summary>Null for an index that is held level.</summary>
    public ArimaFit? Fit { get; }

    public double JumpOff { get; }

    public double LeastVolatility { get; }

    public double Volatility => Math.Max(Math.Sqrt(Fit?.Variance ?? 0), LeastVolatility);

    public double[] Residuals => Fit?.ResidualCells ?? new double[values.Length];

    /// <summary>Fits <paramref name="model"/> to the factor in the years <paramref name="used"/>, with the interventions that those years can show.</summary>
    /// <param name="name">Whose factor it is, for messages.</param>
    /// <param name="factor">One value for each year.</param>
    /// <param name="used">Positions of years.</param>
    /// <param name="years">The years of the data.</param>
    /// <param name="model">The time series.</param>
    /// <param name="leastVolatility">A smoothed factor hides its own volatility, so a random walk through it takes at least this.</param>
    public static PeriodIndex Estimate(string name, double[] factor, int[] used, YearRange years, SeriesModel model, double leastVolatility = 0)
    {
        double[] values = Only(factor, used);
        SeriesModel usable = model with
        {
            Interventions = [.. model.Interventions.Where(item => used.Any(t => item.Affects(years[t])) && !used.All(t => item.Affects(years[t])))],
        };
        ArimaFit fit = Named(name, () => usable.Estimate(values, years.First));
        return new(values, fit, fit.Model.IsRandomWalk ? leastVolatility : 0);
    }

    /// <summary>A random walk without drift from the year <paramref name="last"/>.</summary>
    public static PeriodIndex Held(double[] factor, int last, double volatility) => new(Only(factor, [last]), null, volatility);

    /// <summary>Fills the years that are not <paramref name="known"/>: between their neighbours, and at the ends along the mean trend.</summary>
    public static void Interpolate(double[] factor, int[] known)
    {
        for (int t = 0; t < factor.Length; t++)
        {
            if (~Array.BinarySearch(known, t) is >= 0 and var next)
            {
                (int from, int to) = next == 0 || next == known.Length ? (known[0], known[^1]) : (known[next - 1], known[next]);
                factor[t] = factor[from] + (factor[to] - factor[from]) * (t - from) / (to - from);
            }
        }
    }

    public SeriesProjection Project(int years) => Fit?.Project(years) ?? new([], [], 1, values, _ => 0, years);

    /// <summary>The same index, with the coefficients estimated from a history that <paramref name="shocks"/> simulate.</summary>
    public PeriodIndex Resampled(double[] shocks) =>
        Fit is null ? this : new(values, Named("a bootstrap replicate", () => Fit.Resampled(shocks, Volatility)), LeastVolatility);

    private static double[] Only(double[] factor, int[] used) => [.. factor.Select((value, t) => used.Contains(t) ? value : double.NaN)];

    private static ArimaFit Named(string name, Func<ArimaFit> estimate)
    {
        try
        {
            return estimate();
        }
        catch (ArgumentException error)
        {
            throw new ArgumentException($"The period factor of {name} cannot be forecast. {error.Message}", error);
        }
        catch (InvalidOperationException error)
        {
            throw new ConvergenceException($"The period factor of {name} cannot be forecast. {error.Message}");
        }
    }
}
