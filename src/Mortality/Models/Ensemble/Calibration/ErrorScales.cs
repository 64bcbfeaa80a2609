namespace Mortality.Models;

/// <summary>
/// The variance of a forecast's log error for each cause and age, h years ahead: Start + Walk (h + 1/2) + Slope G(h), where G(h) is
/// the variance of the sum of h terms of a unit autoregression. Walk comes from the backtests' errors one and two
/// years ahead, Slope from the later ones.
/// </summary>
/// <remarks>
/// Arrays are indexed by cause * ages + age. The constants were fitted to the errors of later
/// years; docs/ensemble.md names the data.
/// </remarks>
internal sealed class ErrorScales
{
    /// <summary>The part of an error in the slope that is left a year later.</summary>
    public const double SlopePersistence = 0.9;

    /// <summary>The variance, for each year ahead, that measured errors are a multiple of.</summary>
    private const double Unit = 0.015 * 0.015;

    /// <summary>The weight of the prior, in well-observed cells.</summary>
    private const double PriorWeight = 1.5;

    /// <summary>Near-empty causes can measure any error at all. These bound the standard deviation after ten years at about 1.</summary>
    private const double MostWalk = 0.04, MostSlope = 0.008;

    private const double HalfLife = 20, Bandwidth = 8;

    /// <param name="data">The cleaned training data.</param>
    /// <param name="past">Forecasts from origins inside it.</param>
    /// <param name="future">The forecast of the <see cref="PastForecast.Horizon"/> years after it.</param>
    /// <param name="followsTrend">False for a forecast that copies the last year, noise and all, and whose past errors therefore recur in full.</param>
    public ErrorScales(MortalityData data, IReadOnlyList<MortalityRates> past, MortalityRates future, bool followsTrend)
    {
        var ages = new AgeScale(data.Ages);
        CauseSurface[] causes = CauseSurface.All(data, []);
        double[] volatilities = [.. causes.Select(cause => YearlySteps.Of(cause).RelativeVolatility())];
        double[] priors = Array.ConvertAll(volatilities, volatility => Math.Pow(volatility, 1.4));
        double[] soon = Measure(data, ages, past, priors, h => h <= 2 ? 1 : 0, h => h + 1);
        double[] later = Measure(data, ages, past, priors, h => h > 2 ? 0.25 : 0, h => 1 + h + h * h / 4.0);
        int years = causes.SelectMany(cause => cause.KnownYears).Distinct().Count();
        bool isTotal = data.Causes.Count == 1;

        // Powers below 1: a calm or a wild past repeats itself only in part. The later errors come from a few overlapping backtests,
        // so the yearly volatility, which is far better measured, shares their say in the slope.
        double WalkUnits(double ratio) => !followsTrend ? (isTotal ? 0.9 : 0.8) * Math.Pow(ratio, 0.9)
            : isTotal ? 0.8 * Math.Pow(ratio, 0.9) : 0.64 * Math.Pow(ratio, 0.75);
        double SlopeUnits(int a, int c, int i) => !followsTrend ? 0.45 * later[i] : Math.Pow(later[i], 0.35) * (isTotal
            ? Math.Pow(soon[i], 0.25) * TotalFragility(future, a, ages.Middles[a], years)
            : Math.Pow(volatilities[c], 0.75) * CauseFragility(future, a, c, ages.Middles[a], years));
        Walk = Array.ConvertAll(soon, ratio => Math.Min(MostWalk, Unit * WalkUnits(ratio)));
        Slope = [.. later.Select((_, i) => Math.Min(MostSlope, Unit * SlopeUnits(i % ages.Count, i / ages.Count, i)))];
        Start = [.. later.Select((_, i) =>
        {
            double exposure = Enumerable.Range(0, data.Years.Count).Select(t => data.ExposureCells[data.Layout.At(i % ages.Count, t)])
                .LastOrDefault(e => e > 0);
            return (followsTrend ? 0.3 : 1) / (1 + exposure * future.RateCells[future.Layout.At(i % ages.Count, 0, i / ages.Count)]);
        })];
    }

    /// <summary>The variance that few deaths leave in the starting level.</summary>
    public double[] Start { get; }

    public double[] Walk { get; }

    public double[] Slope { get; }

    public double Variance(int place, int ahead)
    {
        const double P = SlopePersistence;
        double sumVariance = ahead * (1 + P) / (1 - P) - 2 * P * (1 - Math.Pow(P, ahead)) / ((1 - P) * (1 - P));
        return Start[place] + Walk[place] * (ahead + 0.5) + Slope[place] * sumVariance;
    }

    /// <summary>
    /// Squared log errors beyond Poisson noise over Unit * growth(h), pooled over nearby ages and shrunk
    /// to the cause and then to its prior.
    /// </summary>
    private static double[] Measure(
        MortalityData data, AgeScale ages, IReadOnlyList<MortalityRates> past, double[] priors,
        Func<int, double> horizonWeight, Func<int, double> growth)
    {
        double[][] sums = [.. priors.Select(_ => new double[ages.Count])], weights = [.. priors.Select(_ => new double[ages.Count])];
        double[] recency = [.. data.Years.Select((_, ago) => Math.Pow(0.5, ago / HalfLife))];
        foreach (MortalityRates forecast in past)
        {
            PastForecast.Compare(data, forecast, cell =>
            {
                double unit = Unit * growth(cell.Ahead), poisson = 1.3 / (cell.Expected + 0.5), clarity = 1 / (1 + poisson / (2 * unit));
                double weight = horizonWeight(cell.Ahead) * recency[cell.YearsAgo] * clarity * clarity * Math.Min(ages.Widths[cell.Age] / 5, 1);
                double error = Math.Log((cell.Observed + 0.5) / (cell.Expected + 0.5));
                sums[cell.Cause][cell.Age] += weight * (Math.Min(error * error, 25 * (poisson + unit * priors[cell.Cause])) - poisson) / unit;
                weights[cell.Cause][cell.Age] += weight;
            });
        }

        static double Shrunk(double sum, double weight, double prior) => (Math.Max(sum, 0) + PriorWeight * prior) / (weight + PriorWeight);
        return [.. priors.SelectMany((prior, c) =>
        {
            double cause = Shrunk(sums[c].Sum(), weights[c].Sum(), prior);
            return ages.SumNear(sums[c], Bandwidth).Zip(ages.SumNear(weights[c], Bandwidth), (sum, weight) => Shrunk(sum, weight, cause));
        })];
    }

    /// <summary>
    /// For the same past errors, an all-cause trend breaks more often after a short history, below age 45 and above 75, and where it
    /// has stalled.
    /// </summary>
    private static double TotalFragility(MortalityRates future, int a, double age, int years)
    {
        double youth = 1 / (1 + Math.Exp((age - 45) / 5)), oldAge = Math.Clamp((age - 75) / 20, 0, 1.3);
        double pace = Pace(future, t => future.RateCells[future.Layout.At(a, t)]);
        return 0.26 * Math.Pow(Math.Min(years, 40) / 20.0, -0.4) * Math.Exp(1.5 * youth + 0.5 * oldAge + 0.45 * Math.Clamp(pace, -1, 1));
    }

    /// <summary>
    /// For the same past errors, a cause's trend breaks more often after a short history, at ages far from 65, and where the cause is
    /// small or is moving away from the total.
    /// </summary>
    private static double CauseFragility(MortalityRates future, int a, int c, double age, int years)
    {
        Layout layout = future.Layout;
        double Share(int t) => future.RateCells[layout.At(a, t, c)] / layout.SumCauses(future.RateCells, layout.At(a, t));
        double divergence = Pace(future, Share), remoteness = Math.Min(Math.Pow((age - 65) / 25, 2), 1.6);
        return 0.06 * Math.Pow(Math.Min(years, 25) / 20.0, -0.8) * Math.Exp(0.43 * remoteness)
            * Math.Pow(Share(0) + 0.01, -0.62) * Math.Pow(1 + divergence * divergence, 0.7);
    }

    /// <summary>The mean yearly change in the log of <paramref name="value"/> over the forecast, in units of 2%.</summary>
    private static double Pace(MortalityRates future, Func<int, double> value)
    {
        int last = future.Years.Count - 1;
        return Math.Log(value(last) / value(0)) / last / 0.02;
    }
}
