using Mortality.Models;

namespace Study;

/// <summary>The fits that the data allowed, the recommended one first.</summary>
internal sealed class Forecasts
{
    public const int Horizon = 20;

    public Forecasts(Report report, Population population)
    {
        void Fit(IMortalityModel model) => report.Step($"Fitting the {model.Name} model", () => Fits.Add(model.Fit(population.Data)));
        Fit(new EnsembleModel());

        // The ensemble finds one-off years, such as a pandemic's. The other models leave out the same ones.
        ShockYears = Fits is [EnsembleFit ensemble] ? ensemble.ShockYears : [];
        Fit(new LeeCarterModel { ExcludedYears = ShockYears });
        Fit(new CompositionalModel { ExcludedYears = ShockYears });
        Fit(new MultinomialLogitModel { ExcludedYears = ShockYears });
    }

    public List<IFittedModel> Fits { get; } = [];

    public IReadOnlyList<int> ShockYears { get; }

    public IFittedModel Lead => Fits[0];
}
