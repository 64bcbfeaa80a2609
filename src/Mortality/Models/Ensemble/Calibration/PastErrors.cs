using static Mortality.Models.ForecastConstants;

namespace Mortality.Models;

/// <summary>The errors of a model's backtests, for its causes and for their total.</summary>
internal sealed record TrackRecord(PastErrors? ByCause, PastErrors Total)
{
    /// <param name="causes">The cleaned training data.</param>
    /// <param name="totals">Its deaths from all causes.</param>
    /// <param name="past">Forecasts from origins inside it.</param>
    public TrackRecord(CauseSeries causes, CauseSeries totals, IReadOnlyList<MortalityRates> past)
        : this(
            causes.Count > 1 ? new PastErrors(causes, past) : null,
            new PastErrors(totals, [.. past.Select(rates => rates.GroupCauses(CauseGrouping.AllCauses))]))
    {
    }

    /// <summary>The record on data whose total is missing wherever a cause is.</summary>
    public TrackRecord(MortalityData data, IReadOnlyList<MortalityRates> past)
        : this(new CauseSeries(data), new CauseSeries(data.GroupCauses(CauseGrouping.AllCauses)), past)
    {
    }
}

/// <summary>The squared log errors of backtests beyond Poisson noise, as multiples of typical ones.</summary>
/// <remarks>Arrays are indexed by cause * ages + age.</remarks>
internal sealed class PastErrors
{
    /// <summary>The typical squared error, for each unit of its growth with the horizon.</summary>
    private const double Unit = 0.015 * 0.015;

    /// <summary>Errors up to this many years ahead measure noise, and later ones the slope.</summary>
    private const int SoonYears = 2;

    /// <summary>
    /// The weight of a later error against an early one: backtests overlap, so later errors repeat each other.
    /// </summary>
    private const double LaterWeight = 0.25;

    /// <summary>The weight of the prior, in well-observed cells of this width.</summary>
    private const double PriorWeight = 1.5, UsualWidth = 5;

    /// <summary>The distance in age over which errors are pooled.</summary>
    private const double Bandwidth = 8;

    /// <summary>
    /// One error counts as at most this many standard deviations of a typical or, if wilder, its own cause.
    /// </summary>
    private const double Outlier = 6;

    private const double HalfADeath = 0.5;

    public PastErrors(CauseSeries series, IReadOnlyList<MortalityRates> past)
    {
        Series = series;
        int cells = series.Count * series.Ages.Count;
        Sums soon = new(new double[cells], new double[cells]), later = new(new double[cells], new double[cells]);
        foreach (MortalityRates forecast in past)
        {
            for (int ahead = 1; ahead <= forecast.Years.Count; ahead++)
            {
                Add(ahead <= SoonYears ? soon : later, forecast, ahead);
            }
        }

        Soon = Pooled(soon);
        Later = Pooled(later);
    }

    public CauseSeries Series { get; }

    /// <summary>One and two years ahead.</summary>
    public double[] Soon { get; }

    /// <summary>Three to ten years ahead.</summary>
    public double[] Later { get; }

    private static double Shrunk(double sum, double weight, double prior) =>
        (Math.Max(sum, 0) + PriorWeight * prior) / (weight + PriorWeight);

    /// <summary>What a cause's yearly volatility alone foretells.</summary>
    private double Prior(int c) => Series.Volatilities[c] * Series.Volatilities[c];

    private void Add(Sums sums, MortalityRates forecast, int ahead)
    {
        MortalityData data = Series.Data;
        int year = forecast.Years[ahead - 1], t = data.Years.IndexOf(year), ages = Series.Ages.Count;
        bool isSoon = ahead <= SoonYears;

        // A random walk and passing noise grow as h + 1. An error in the slope adds a square.
        double unit = Unit * (ahead + 1 + (isSoon ? 0 : ahead * ahead / 4.0));
        double yearWeight = (isSoon ? 1 : LaterWeight) * Math.Pow(0.5, (data.Years.Last - year) / ErrorHalfLife);
        for (int i = 0; i < sums.Squares.Length; i++)
        {
            (int c, int a) = Math.DivRem(i, ages);
            double observed = data.DeathCells[data.Layout.At(a, t, c)] + HalfADeath;
            if (double.IsNaN(observed))
            {
                continue;
            }

            double rate = forecast.RateCells[forecast.Layout.At(a, ahead - 1, c)];
            double expected = rate * data.ExposureCells[data.Layout.At(a, t)] + HalfADeath;
            double error = Math.Log(observed / expected);
            double poisson = 1 / expected;
            double square = Math.Min(error * error, Outlier * Outlier * (poisson + unit * Math.Max(Prior(c), 1)));

            // A cell says the less, the more Poisson noise hides its error.
            double clarity = 1 / (1 + poisson / (2 * unit));
            double weight = yearWeight * clarity * clarity * Math.Min(Series.Ages.Widths[a] / UsualWidth, 1);
            sums.Squares[i] += weight * (square - poisson) / unit;
            sums.Weights[i] += weight;
        }
    }

    /// <summary>The mean at nearby ages, shrunk to the cause's mean, which is shrunk to its prior.</summary>
    private double[] Pooled(Sums sums)
    {
        AgeScale ages = Series.Ages;
        return [.. sums.Squares.Chunk(ages.Count).Zip(sums.Weights.Chunk(ages.Count)).SelectMany((cause, c) =>
        {
            (double[] squares, double[] weights) = cause;
            double mean = Shrunk(squares.Sum(), weights.Sum(), Prior(c));
            return ages.SumNear(squares, Bandwidth)
                .Zip(ages.SumNear(weights, Bandwidth), (sum, weight) => Shrunk(sum, weight, mean));
        })];
    }

    private sealed record Sums(double[] Squares, double[] Weights);
}
