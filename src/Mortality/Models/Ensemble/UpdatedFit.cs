namespace Mortality.Models;

/// <summary>
/// An ensemble after one more year. Its forecast is quick; anything else that is read costs a full fit.
/// </summary>
/// <param name="model">The settings.</param>
/// <param name="data">The data with the further year.</param>
/// <param name="project">The cells of the forecast for the axes of a future.</param>
internal sealed class UpdatedFit(EnsembleModel model, MortalityData data, Func<Layout, double[]> project) : IFittedModel
{
    private readonly Lazy<EnsembleFit> full = new(() => model.Fit(data));

    public string Name => model.Name;

    public MortalityRates FittedRates => full.Value.FittedRates;

    public IReadOnlyList<FitNote> Notes => full.Value.Notes;

    public MortalityRates Forecast(int years)
    {
        Layout future = Projection.After(data.Layout, years);
        return MortalityRates.Computed(future, project(future), $"The forecast of \"{Name}\"")
            .WithWarnings(() => full.Value.Forecast(years).Warnings);
    }

    public IEnumerable<MortalityRates> Simulate(int years, int paths, int seed) =>
        full.Value.Simulate(years, paths, seed);
}
