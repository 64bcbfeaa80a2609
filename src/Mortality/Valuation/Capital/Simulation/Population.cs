using Mortality.Models;
using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>One population's data and fit, and what its forecast becomes once another year has been seen.</summary>
internal sealed class Population
{
    private readonly IMortalityModel model;

    /// <summary>Each age's latest known exposure, which serves for next year too; NaN if it has none.</summary>
    private readonly double[] exposure;

    public Population(IMortalityModel model, MortalityData data, int years, CancellationToken cancellationToken)
    {
        this.model = model;
        Data = data;
        Fit = model.Fit(data, null, cancellationToken);
        Central = Fit.Forecast(years);
        ModelList.CheckForecast(Central, Projection.After(data.Layout, years));
        exposure = data.LatestExposure(none: double.NaN);
    }

    public MortalityData Data { get; }

    public IFittedModel Fit { get; }

    public MortalityRates Central { get; }

    /// <summary>The fit's random futures, each checked for its axes.</summary>
    public IEnumerable<MortalityRates> Simulate(int years, int paths, int seed)
    {
        Layout future = Projection.After(Data.Layout, years);
        return Fit.Simulate(years, paths, seed).Select(path => ModelList.CheckForecast(path, future));
    }

    /// <summary>
    /// The deaths that these rates give on next year's exposure in every year: how bad a future it is.
    /// </summary>
    public double ExpectedDeaths(MortalityRates rates) =>
        rates.RateCells.Select((rate, place) => rate * exposure[place % exposure.Length]).Where(double.IsFinite).Sum();

    /// <summary>
    /// The data with one more year, whose deaths are Poisson at the rates of <paramref name="nextYear"/>.
    /// </summary>
    public MortalityData WithDeathsAt(MortalityRates nextYear, RandomStream random)
    {
        Layout past = Data.Layout;
        Layout longer = past.With(years: new(past.Years.First, past.Years.Last + 1));
        var deaths = new double[longer.Size];
        for (int c = 0; c < past.Causes.Count; c++)
        {
            Data.DeathPlane(c).CopyTo(deaths.AsSpan(longer.At(0, 0, c)));
            for (int a = 0; a < exposure.Length; a++)
            {
                double expected = exposure[a] * nextYear.RateCells[nextYear.Layout.At(a, 0, c)];
                deaths[longer.At(a, past.Years.Count, c)] = double.IsNaN(expected)
                    ? expected
                    : random.NextPoisson(expected);
            }
        }

        return new(longer, deaths, [.. Data.ExposureCells, .. exposure], Data.Info);
    }

    /// <summary>
    /// The rates of <paramref name="nextYear"/>, and then the forecast of the refit on <paramref name="longer"/>.
    /// </summary>
    /// <param name="nextYear">Next year's rates.</param>
    /// <param name="longer">The data with next year's deaths.</param>
    /// <param name="afresh">Whether to fit in full, even if the fit can take in a year faster.</param>
    /// <param name="cancellationToken">Stops a full fit.</param>
    public MortalityRates Revised(
        MortalityRates nextYear, MortalityData longer, bool afresh, CancellationToken cancellationToken)
    {
        int later = Central.Years.Count - 1;
        if (later == 0)
        {
            return nextYear;
        }

        IFittedModel refit = Fit is IRefittable quick && !afresh
            ? quick.Refit(longer)
            : model.Fit(longer, null, cancellationToken);
        MortalityRates forecast = ModelList.CheckForecast(
            refit.Forecast(later), Projection.After(longer.Layout, later));

        Layout future = Central.Layout;
        var cells = new double[future.Size];
        for (int c = 0; c < future.Causes.Count; c++)
        {
            nextYear.RateCells.AsSpan(nextYear.Layout.At(0, 0, c), exposure.Length)
                .CopyTo(cells.AsSpan(future.At(0, 0, c)));
            forecast.RateCells.AsSpan(forecast.Layout.At(0, 0, c), forecast.Layout.PlaneSize)
                .CopyTo(cells.AsSpan(future.At(0, 1, c)));
        }

        return new(future, cells);
    }
}
