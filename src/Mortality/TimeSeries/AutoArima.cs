using Mortality.Numerics;

namespace Mortality.TimeSeries;

/// <summary>The <see cref="Arima"/> with the lowest AICc among all orders up to <see cref="MaxP"/> and <see cref="MaxQ"/>.</summary>
/// <remarks>
/// With one difference, each order is tried with and without drift. Orders with a root within 1% of the unit circle, or too many
/// coefficients for the series, are passed over. Likelihoods of different d describe different data, so AICc does not choose d.
/// </remarks>
public sealed record AutoArima : SeriesModel
{
    /// <summary>The 5% point of the KPSS statistic for level stationarity.</summary>
    private const double KpssLimit = 0.463;

    /// <summary>The most autoregressive terms tried; 2 by default.</summary>
    public int MaxP { get; init => field = Require.Between(value, 0, Arima.HighestOrder, nameof(MaxP)); } = 2;

    /// <summary>The most moving-average terms tried; 2 by default.</summary>
    public int MaxQ { get; init => field = Require.Between(value, 0, Arima.HighestOrder, nameof(MaxQ)); } = 2;

    /// <summary>The number of differences, 0 to 2; 1 by default. Null takes the fewest after which the KPSS test at 5% accepts stationarity.</summary>
    public int? D { get; init => field = value is int d ? Require.Between(d, 0, 2, nameof(D)) : null; } = 1;

    internal override ArimaFit Estimate(double[] values, int firstYear)
    {
        int d = D ?? Differences(values);
        var simplest = new Arima(0, d, 0) { Drift = false, Interventions = Interventions };
        List<ArimaFit> fits = [simplest.Estimate(values, firstYear)];
        int terms = fits[0].Coefficients.Count, room = fits[0].Observations - 3;
        IEnumerable<Arima> others = from p in Enumerable.Range(0, MaxP + 1)
                                    from q in Enumerable.Range(0, MaxQ + 1)
                                    from drift in Enumerable.Range(0, d == 1 ? 2 : 1)
                                    where p + q + drift > 0 && terms + p + q + drift <= room
                                    orderby p + q + drift
                                    select simplest with { P = p, Q = q, Drift = drift == 1 };
        foreach (Arima model in others)
        {
            var likelihood = new ArimaLikelihood(model, values, firstYear);
            if (likelihood.TryMaximise() is { } best && ArmaPolynomial.RootsExceed(best.Ar, 1.01) && ArmaPolynomial.RootsExceed([.. best.Ma.Select(x => -x)], 1.01))
            {
                fits.Add(new(likelihood, best, []));
            }
        }

        ArimaFit[] ranked = [.. fits.OrderBy(fit => fit.Aicc)];
        return ranked[0].WithRunnersUp(ranked[1..]);
    }

    /// <summary>Kwiatkowski, Phillips, Schmidt and Shin's statistic, with Bartlett weights on 3 sqrt(n) / 13 lags.</summary>
    internal static double Kpss(double[] values)
    {
        int n = values.Length, lags = (int)(3 * Math.Sqrt(n) / 13);
        double mean = values.Average(), running = 0, squares = 0, variance = 0;
        for (int t = 0; t < n; t++)
        {
            running += values[t] - mean;
            squares += running * running;
            for (int lag = 0; lag <= Math.Min(lags, t); lag++)
            {
                variance += (lag == 0 ? 1 : 2 - 2.0 * lag / (lags + 1)) * (values[t] - mean) * (values[t - lag] - mean);
            }
        }

        return variance > 1e-24 * n * mean * mean ? squares / (n * variance) : 0;
    }

    private static int Differences(double[] values)
    {
        int d = 0;
        while (d < 2 && values.Where(double.IsFinite).ToArray() is { Length: > 3 } known && Kpss(known) > KpssLimit)
        {
            values = [.. values.Skip(1).Zip(values, (now, before) => now - before)];
            d++;
        }

        return d;
    }
}
