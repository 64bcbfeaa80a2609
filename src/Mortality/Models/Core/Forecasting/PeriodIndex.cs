using Mortality.TimeSeries;

namespace Mortality.Models;

/// <summary>The future of one index, by calendar year or by year of birth, as changes from its last known value.</summary>
internal sealed class PeriodIndex
{
    /// <summary>NaN in the years that do not count.</summary>
    private readonly double[] values;
    private readonly Autoregression? autoregression;

    private PeriodIndex(double[] values, ArimaFit? fit, Autoregression? autoregression, double leastVolatility)
    {
        this.values = values;
        this.autoregression = autoregression;
        Fit = fit;
        LeastVolatility = leastVolatility;
        JumpOff = values.Last(double.IsFinite);
    }

    /// <summary>Null for an index that is held level, or that reverts by a least-squares autoregression.</summary>
    public ArimaFit? Fit { get; }

    public double JumpOff { get; }

    public double LeastVolatility { get; }

    public double Volatility => Math.Max(Math.Sqrt(Fit?.Variance ?? autoregression?.Variance ?? 0), LeastVolatility);

    public double[] Residuals => Fit?.ResidualCells ?? autoregression?.Residuals ?? new double[values.Length];

    /// <summary>Fits <paramref name="model"/> to the years <paramref name="used"/>, with the interventions that those years can show.</summary>
    /// <param name="name">Whose index it is, for messages: "The period factor of ...".</param>
    /// <param name="index">One value for each year.</param>
    /// <param name="used">Positions of years.</param>
    /// <param name="years">The years of the index.</param>
    /// <param name="model">The time series.</param>
    /// <param name="leastVolatility">A smoothed index hides its own volatility, so a random walk through it takes at least this.</param>
    public static PeriodIndex Estimate(string name, double[] index, int[] used, YearRange years, SeriesModel model, double leastVolatility = 0)
    {
        bool Shows(Intervention item) => used.Any(t => item.Affects(years[t])) && !used.All(t => item.Affects(years[t]));
        double[] values = Only(index, used);
        SeriesModel usable = model with { Interventions = [.. model.Interventions.Where(Shows)] };
        ArimaFit fit = Named(name, () => usable.Estimate(values, years.First));
        return new(values, fit, null, fit.Model.IsRandomWalk ? leastVolatility : 0);
    }

    /// <summary>A random walk without drift from the year <paramref name="last"/>.</summary>
    public static PeriodIndex Held(double[] index, int last, double volatility) => new(Only(index, [last]), null, null, volatility);

    /// <summary>An index that follows a given <paramref name="autoregression"/> from the years <paramref name="used"/>.</summary>
    public static PeriodIndex Reverting(double[] index, int[] used, Autoregression autoregression) => new(Only(index, used), null, autoregression, 0);

    /// <summary>Puts one value for each <paramref name="known"/> year in its place, and fills the other years.</summary>
    public static double[] Spread(double[] values, int[] known, int years)
    {
        var all = new double[years];
        foreach ((int t, double value) in known.Zip(values))
        {
            all[t] = value;
        }

        Interpolate(all, known);
        return all;
    }

    /// <summary>Fills the years that are not <paramref name="known"/>: between their neighbours, and at the ends along the mean trend.</summary>
    public static void Interpolate(double[] index, int[] known)
    {
        for (int t = 0; t < index.Length; t++)
        {
            int next = ~Array.BinarySearch(known, t);
            if (next >= 0)
            {
                bool isOutside = next == 0 || next == known.Length;
                int from = isOutside ? known[0] : known[next - 1];
                int to = isOutside ? known[^1] : known[next];
                index[t] = index[from] + (index[to] - index[from]) * (t - from) / (to - from);
            }
        }
    }

    public SeriesProjection Project(int years) =>
        Fit?.Project(years) ?? autoregression?.Project(values, years) ?? new([], [], 1, values, _ => 0, years);

    /// <summary>The same index, with the coefficients estimated from a history that <paramref name="shocks"/> simulate.</summary>
    public PeriodIndex Resampled(double[] shocks) => Fit is null
        ? this
        : new(values, Named("An index of a bootstrap replicate", () => Fit.Resampled(shocks, Volatility)), null, LeastVolatility);

    public override string ToString() => Fit?.ToString() ?? autoregression?.ToString() ?? "Held level.";

    private static double[] Only(double[] index, int[] used)
    {
        double[] values = [.. Enumerable.Repeat(double.NaN, index.Length)];
        foreach (int t in used)
        {
            values[t] = index[t];
        }

        return values;
    }

    private static ArimaFit Named(string name, Func<ArimaFit> estimate)
    {
        try
        {
            return estimate();
        }
        catch (ArgumentException error)
        {
            throw new ArgumentException($"{name} cannot be forecast. {error.Message}", error);
        }
        catch (InvalidOperationException error)
        {
            throw new ConvergenceException($"{name} cannot be forecast. {error.Message}");
        }
    }
}
