using Mortality.Models;

namespace Mortality.Benchmarks.Forecasts;

/// <summary>Ensembles whose constants are refitted without the data that they will be scored on.</summary>
internal static class LeftOutEnsembles
{
    private static readonly Lazy<(LocalFit Trends, LocalFit Errors)> Fits = new(() =>
    {
        TrainingCase[] cases = TrainingCase.All();
        ForecastConstants usual = ForecastConstants.Default;
        return (ConstantSearch.OfTrends(cases, usual), ConstantSearch.OfEnsembleErrors(cases, usual)(usual));
    });

    public static EnsembleModel Without(string leftOut) => FittedTo((country, _) => country != leftOut);

    /// <summary>Stricter: no country's ten years after the origin have a say either.</summary>
    public static EnsembleModel Without(string leftOut, int origin) =>
        FittedTo((country, year) => country != leftOut && (year <= origin || year > origin + 10));

    private static EnsembleModel FittedTo(Func<string, int, bool> counts)
    {
        ForecastConstants withTrends = Fits.Value.Trends.Step(ForecastConstants.Default, counts);
        return ConstantSearch.Ensemble(Fits.Value.Errors.Step(withTrends, counts));
    }
}
