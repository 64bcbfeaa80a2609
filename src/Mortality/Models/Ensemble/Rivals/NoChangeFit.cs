namespace Mortality.Models;

/// <summary>A fitted <see cref="NoChangeModel"/>.</summary>
public sealed class NoChangeFit : IFittedModel
{
    private readonly CalibratedForecast forecast;

    internal NoChangeFit(string name, History history)
    {
        var latest = new LatestRates(history.Data);
        Name = name;
        forecast = new(name, history, latest.Project, past =>
            ErrorModel.OfOtherModel(new(history.Data, past), history.Gap, ForecastConstants.Default));
        FittedRates = forecast.OnFitted(latest.Rates);
    }

    /// <inheritdoc/>
    public string Name { get; }

    /// <summary>The observed rates, with each gap filled by the latest known rate.</summary>
    public MortalityRates FittedRates { get; }

    /// <inheritdoc/>
    public IReadOnlyList<FitNote> Notes => forecast.Notes;

    /// <inheritdoc/>
    public MortalityRates Forecast(int years) => forecast.Forecast(years);

    /// <inheritdoc/>
    public IEnumerable<MortalityRates> Simulate(int years, int paths, int seed) =>
        forecast.Simulate(years, paths, seed);

    /// <summary>The all-cause rates that are held, and the notes.</summary>
    public override string ToString() => string.Join('\n', [Name, Forecast(1), .. Notes]);
}
