using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Mortality.Models;
using Mortality.Numerics;

namespace Mortality.Validation;

/// <summary>One origin of a backtest: the years to fit, the years to score, and the scoring of a model on them.</summary>
internal sealed class Holdout
{
    /// <summary>Above this mean a Poisson count is drawn as a rounded normal one; its skewness is under 0.02.</summary>
    private const double NearlyNormal = 2500;

    private readonly Backtest settings;
    private readonly double[] expectancies;

    public Holdout(Backtest settings, MortalityData data, int origin)
    {
        if (origin < data.Years.First || origin >= data.Years.Last)
        {
            throw new ArgumentException(
                Invariant($"The origin {origin} needs that year and a later one, but the data has {data.Years}. Choose other Origins, or a shorter Horizon."),
                nameof(data));
        }

        if (settings.Window > origin - data.Years.First + 1)
        {
            throw new ArgumentException(
                Invariant($"A window of {settings.Window} years up to {origin} starts before the data, {data.Years}. Shorten Window, or choose later Origins."),
                nameof(data));
        }

        this.settings = settings;
        Past = data.SelectYears(origin - settings.Window + 1 ?? data.Years.First, origin);
        Observed = data.SelectYears(origin + 1, Math.Min(origin + settings.Horizon, data.Years.Last));
        expectancies = Expectancies(Observed.Rates.RateCells);
        if (!Observed.Rates.RateCells.Any(rate => rate > 0))
        {
            throw new ArgumentException(
                Invariant($"The years {Observed.Years} have no deaths to score a forecast on. Choose other Origins."), nameof(data));
        }
    }

    public MortalityData Past { get; }

    public MortalityData Observed { get; }

    public int CellsLeftOut => Observed.Rates.RateCells.Count(double.IsNaN);

    public int YearsWithoutTable => Observed.Years.Where((_, t) => !double.IsFinite(expectancies[Observed.Layout.At(0, t)])).Count();

    public BacktestRun Run(IMortalityModel model, CancellationToken cancellationToken)
    {
        try
        {
            IFittedModel fit = model.Fit(Past, null, cancellationToken);
            MortalityRates forecast = ModelList.CheckForecast(fit.Forecast(Observed.Years.Count), Observed.Layout);
            return new(Past.Years, forecast, Score(forecast, settings.Paths > 0 ? Draw(fit, cancellationToken) : null), [.. fit.Notes]);
        }
        catch (Exception failure) when (failure is not OutOfMemoryException && !cancellationToken.IsCancellationRequested)
        {
            return new(Past.Years, failure);
        }
    }

    private static double Count(double mean, RandomStream random) => mean switch
    {
        > NearlyNormal => Math.Round(mean + Math.Sqrt(mean) * random.NextNormal()),
        > 0 => Poisson.Sample(random, mean),
        _ => 0,
    };

    private Tallies Score(MortalityRates forecast, (float[][] Deaths, float[][] Expectancies)? draws)
    {
        Layout layout = Observed.Layout;
        var tallies = new Tallies(layout);
        for (int i = 0; i < layout.Size; i++)
        {
            if (!double.IsNaN(Observed.Rates.RateCells[i]))
            {
                double deaths = Observed.DeathCells[i], expected = forecast.RateCells[i] * Observed.ExposureCells[i % layout.PlaneSize];
                tallies.AddCell(i, Tally.OfCell(expected, deaths, Interval(draws?.Deaths[i]), settings));
            }
        }

        double[] expectedLives = Expectancies(forecast.RateCells);
        for (int place = 0; place < layout.PlaneSize; place++)
        {
            if (double.IsFinite(expectancies[place]))
            {
                tallies.AddExpectancy(place, Tally.OfExpectancy(expectedLives[place], expectancies[place], Interval(draws?.Expectancies[place])));
            }
        }

        return tallies;
    }

    /// <summary>
    /// For each cell the deaths of every path, with Poisson noise on the observed exposure, and the life
    /// expectancies that those deaths give.
    /// </summary>
    private (float[][] Deaths, float[][] Expectancies) Draw(IFittedModel fit, CancellationToken cancellationToken)
    {
        Layout layout = Observed.Layout;
        float[][] Room(int cells) => [.. Enumerable.Range(0, cells).Select(_ => new float[settings.Paths])];
        float[][] deaths = Room(layout.Size), lives = Room(layout.PlaneSize);
        var rates = new double[layout.Size];
        int drawn = 0;
        foreach (MortalityRates path in fit.Simulate(layout.Years.Count, settings.Paths, settings.Seed).Take(settings.Paths))
        {
            cancellationToken.ThrowIfCancellationRequested();
            double[] underlying = ModelList.CheckForecast(path, layout).RateCells;
            var random = new RandomStream(settings.Seed, stream: long.MinValue + drawn);
            for (int i = 0; i < rates.Length; i++)
            {
                double exposure = Observed.ExposureCells[i % layout.PlaneSize], count = Count(underlying[i] * exposure, random);
                (deaths[i][drawn], rates[i]) = ((float)count, count / exposure);
            }

            foreach ((double expectancy, float[] cell) in Expectancies(rates).Zip(lives))
            {
                cell[drawn] = (float)Math.Min(expectancy, float.MaxValue);
            }

            drawn++;
        }

        return drawn == settings.Paths
            ? (deaths, lives)
            : throw new InvalidOperationException(Invariant($"Simulate gave {drawn} paths of the {settings.Paths} asked for."));
    }

    /// <summary>Quantiles at rank p (n + 1), between which a further draw falls with the stated probability however few the paths.</summary>
    private (double Lower, double Upper)? Interval(float[]? draws)
    {
        if (draws is null)
        {
            return null;
        }

        Array.Sort(draws);
        double Quantile(double p) => SortedArrayStatistics.QuantileCustom(draws, p, QuantileDefinition.R6);
        return (Quantile((1 - settings.Level) / 2), Quantile((1 + settings.Level) / 2));
    }

    /// <summary>
    /// Period life expectancy at the start of every group under constant force, up to the end of the ages. It is not finite
    /// where a rate is missing or the open group's is 0.
    /// </summary>
    private double[] Expectancies(double[] rates)
    {
        Layout layout = Observed.Layout;
        var lives = new double[layout.PlaneSize];
        for (int t = 0; t < layout.Years.Count; t++)
        {
            double later = 0;
            for (int a = layout.Ages.Count - 1; a >= 0; a--)
            {
                double rate = layout.SumCauses(rates, layout.At(a, t)), width = layout.Ages[a].Width;
                lives[layout.At(a, t)] = later = rate == 0 ? width + later : -Accurate.ExpM1(-rate * width) / rate + Math.Exp(-rate * width) * later;
            }
        }

        return lives;
    }
}
