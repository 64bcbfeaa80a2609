using static Mortality.Models.ForecastConstants;

namespace Mortality.Models;

/// <summary>The variances of a forecast's log error for each cause and age.</summary>
/// <remarks>
/// At h years ahead the variance is Start + Passing + Walk h + Slope G(h), where G(h) is the variance of the sum of
/// h terms of a unit autoregression. Arrays are indexed by cause * ages + age.
/// </remarks>
internal sealed class ErrorScales
{
    /// <summary>
    /// Near-empty causes can measure any error. These bound the standard deviation after ten years at about 1.
    /// </summary>
    private const double MostWalk = 0.04, MostSlope = 0.008;

    /// <summary>The part of the last year's Poisson variance that a filter leaves in the starting level.</summary>
    private const double FilteredNoise = 0.3;

    /// <summary>The lengths of history between which a longer one earns more trust.</summary>
    private const double ShortHistory = 5, LongHistory = 30;

    /// <param name="past">The errors of the backtests.</param>
    /// <param name="constants">How they foretell later errors.</param>
    /// <param name="isFiltered">
    /// Whether the forecast starts from a filtered level. Any other may start from a wrong one, and stay wrong.
    /// </param>
    /// <param name="opening">The first forecast year's rates, by cause and then age.</param>
    public ErrorScales(PastErrors past, ErrorConstants constants, bool isFiltered, double[] opening)
    {
        CauseSeries series = past.Series;
        Ages = series.Ages;
        double brevity =
            Math.Pow(Math.Clamp(series.KnownYears, ShortHistory, LongHistory) / LongHistory, -constants.Brevity);
        int cells = past.Soon.Length;
        (Start, Passing, Walk, Slope) = (new double[cells], new double[cells], new double[cells], new double[cells]);
        for (int i = 0; i < cells; i++)
        {
            (int c, int a) = Math.DivRem(i, Ages.Count);

            // Powers below 1: a calm or a wild past repeats itself only in part.
            double noise = Math.Pow(past.Soon[i], constants.NoisePower);
            double steady = Math.Min(MostWalk, constants.Passing * constants.Passing * noise);
            double poisson = 1 / (1 + series.LatestExposure[a] * opening[i]);
            Start[i] = isFiltered ? FilteredNoise * poisson : poisson + steady / 2;
            Passing[i] = isFiltered ? steady : steady / 2;
            Walk[i] = Math.Min(MostWalk, constants.Walk * constants.Walk * noise);

            double slope = constants.Slope
                * brevity
                * Math.Exp(constants.Youth * Youth(Ages.Middles[a]))
                * Math.Pow(series.Shares[c] + RareShare, -constants.Rarity);
            Slope[i] = Math.Min(MostSlope, slope * slope * Math.Pow(past.Later[i], constants.SlopePower));
        }
    }

    /// <summary>The mean of exp(2u) over a path's doubt u, by which it raises every variance but the start's.</summary>
    public static double DoubtFactor => Math.Sinh(2 * ScaleDoubt) / (2 * ScaleDoubt);

    public AgeScale Ages { get; }

    public double[] Start { get; }

    public double[] Passing { get; }

    public double[] Walk { get; }

    public double[] Slope { get; }

    /// <summary>
    /// The variance of each error over all paths, <paramref name="ahead"/> years after the last known one.
    /// </summary>
    public double[] Variances(int ahead)
    {
        const double P = SlopePersistence;
        double growth = ahead * (1 + P) / (1 - P) - 2 * P * (1 - Math.Pow(P, ahead)) / ((1 - P) * (1 - P));
        double doubt = DoubtFactor;
        return [.. Start.Select((start, i) => start + doubt * (Passing[i] + Walk[i] * ahead + Slope[i] * growth))];
    }
}
