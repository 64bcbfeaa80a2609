using Mortality.Models;

namespace Mortality.Benchmarks.Forecasts;

/// <summary>One population and origin on which the constants are fitted.</summary>
/// <param name="Country">The country.</param>
/// <param name="Past">The years that the forecast sees.</param>
/// <param name="Observed">The years that it is scored on.</param>
/// <param name="Weight">
/// Its weight: double by cause, and such that a long history counts little more than a short one.
/// </param>
internal sealed record TrainingCase(string Country, MortalityData Past, MortalityData Observed, double Weight)
{
    private const int FirstOrigin = 1974;

    /// <summary>A cell with a smaller part of its year's deaths is too light to move the trends' constants.</summary>
    private const double LeastShare = 3e-4;

    /// <summary>A cell with fewer deaths says little about intervals.</summary>
    private const double FewestDeaths = 100;

    /// <summary>The upper end of a normal 90% interval, in standard deviations.</summary>
    private const double UpperPoint = 1.645;

    private static readonly int[] Horizons = [1, 2, 3, 5, 7, 10, 15, 20, 25, 30];

    public bool IsByCause => Past.Causes.Count > 1;

    /// <summary>Origins five years apart in the twelve countries, the USA, Australia and France.</summary>
    public static TrainingCase[] All()
    {
        Population[] populations =
        [
            .. Population.Countries.SelectMany(Population.Of).Select(population => population.IsByCause
                ? population
                : new(population.Country, population.Sex, population.Whole.GroupAges(AgeGrid.Abridged(100)))),
            .. Population.Read("usa", "panels/usa-21-causes.csv"),
            .. Population.Read("australia", "panels/australia.csv"),
            .. BacktestCases.Countries(),
        ];
        return [.. populations.SelectMany(Of)];
    }

    /// <summary>The relative errors in deaths of the reconciled damped trend, weighted by deaths.</summary>
    public Trial OfTrends()
    {
        // Errors by cause are about twice those of the total, and both grow with about this power of the horizon.
        double ErrorSize(int ahead) => (IsByCause ? 0.02 : 0.01) * Math.Pow(ahead + 3, 0.6);

        Layout future = Observed.Layout;
        double[] yearly = [.. future.Years.Select(Observed.TotalDeaths)];
        int[] places = Scored((i, t) => Observed.DeathCells[i] > LeastShare * yearly[t]);
        Cell[] cells = Array.ConvertAll(places, i =>
        {
            int t = future.Positions(i).T;
            double size = ErrorSize(t + 1);
            return new Cell(future.Years[t], Weight * Observed.DeathCells[i] / yearly[t] / size, 0.7 * size);
        });

        MortalityData cleaned = new History(Past, [], DampedTrendModel.FewestYears, findDisruptions: true).Data;
        Func<ForecastConstants, IEnumerable<double[]>> total = Trend(new(cleaned.GroupCauses(CauseGrouping.AllCauses)));
        Func<ForecastConstants, IEnumerable<double[]>>? byCause = IsByCause ? Trend(new(cleaned)) : null;
        return new(Country, cells, constants =>
        {
            MortalityRates forecast = byCause is null
                ? LogRates.ToRates(future, total(constants))
                : LogRates.ToRates(future, byCause(constants), total(constants), new EnsembleModel().AllCauseWeight);
            return Array.ConvertAll(places, i => forecast.RateCells[i] / Observed.Rates.RateCells[i] - 1);
        });
    }

    /// <summary>
    /// The log of each error over the half-width of its 90% interval, so that 90% should be negative.
    /// </summary>
    public Trial OfIntervals(MortalityRates forecast, Func<ForecastConstants, ErrorModel> errors)
    {
        const double Rounding = 0.15, TinyError = 1e-4;
        Layout future = Observed.Layout;
        int[] places = Scored((i, _) => Observed.DeathCells[i] >= FewestDeaths && forecast.RateCells[i] > 0);
        int years = Horizons.Count(ahead => ahead <= future.Years.Count);
        Cell[] cells = Array.ConvertAll(places, i =>
            new Cell(future.Years[future.Positions(i).T], Weight * years / places.Length, Rounding));
        return new(Country, cells, constants =>
        {
            var fan = new ErrorFan(errors(constants), forecast);
            var variances = new double[future.Years.Count][];
            return Array.ConvertAll(places, i =>
            {
                (int a, int t, int c) = future.Positions(i);
                variances[t] ??= fan.Variances(t);
                double halfWidth =
                    UpperPoint * Math.Sqrt(variances[t][c * future.Ages.Count + a] + 1 / Observed.DeathCells[i]);
                return Math.Log((Math.Abs(LogError(forecast, i)) + TinyError) / halfWidth);
            });
        });
    }

    private static IEnumerable<TrainingCase> Of(Population population)
    {
        YearRange years = population.Data.Years;
        int first = Math.Max(FirstOrigin, years.First + 9);
        int[] origins = [.. years.Where(year => year >= first && year < years.Last && (years.Last - year) % 5 == 0)];
        double weight = Math.Pow(origins.Length, -0.75) * (population.IsByCause ? 2 : 1);
        foreach (int origin in origins)
        {
            int last = Math.Min(years.Last, origin + (population.IsByCause ? 10 : 30));
            yield return new(
                population.Country, population.UpTo(origin), population.Data.SelectYears(origin + 1, last), weight);
        }
    }

    /// <summary>
    /// The damped trend's forecast under any constants. It is filtered anew only if they bear on this series.
    /// </summary>
    private Func<ForecastConstants, IEnumerable<double[]>> Trend(CauseSeries series)
    {
        var filters = new Dictionary<ForecastConstants, TrendFilter>();
        ForecastConstants usual = ForecastConstants.Default;
        return constants =>
        {
            ForecastConstants own = series.IsTotal
                ? constants with
                {
                    CauseTrend = usual.CauseTrend,
                    CauseLeanOfCancer = 0,
                    CauseLeanOfDementia = 0,
                    CauseLeanOfSize = 0,
                }
                : constants with { TotalTrend = usual.TotalTrend };
            if (!filters.TryGetValue(own, out TrendFilter? filter))
            {
                filter = filters[own] =
                    new(series, new(own, TrendMemory.Medium, FindsJumps: true), CancellationToken.None);
            }

            return filter.From(Past.Years.Last);
        };
    }

    private int[] Scored(Func<int, int, bool> counts) =>
    [
        .. from i in Enumerable.Range(0, Observed.Layout.Size)
           let t = Observed.Layout.Positions(i).T
           where Horizons.Contains(t + 1) && counts(i, t)
           select i,
    ];

    private double LogError(MortalityRates forecast, int i) =>
        Math.Log(forecast.RateCells[i] / Observed.Rates.RateCells[i]);
}
