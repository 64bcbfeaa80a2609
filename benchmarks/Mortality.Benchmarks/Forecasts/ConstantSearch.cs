using Mortality.Models;

namespace Mortality.Benchmarks.Forecasts;

/// <summary>
/// Fits the properties of <see cref="ForecastConstants"/>, from their present values, and prints them.
/// </summary>
internal sealed class ConstantSearch : IComparison
{
    private const int Steps = 3;

    /// <summary>
    /// The part of these errors that 90% intervals should hold. Errors on new data are a little larger.
    /// </summary>
    private const double Coverage = 0.91;

    /// <summary>The models whose errors set the constants for any other model.</summary>
    private static readonly IMortalityModel[] OtherModels =
        [new LeeCarterModel(), new CompositionalModel(), new NoChangeModel()];

    public string Name => "forecast-constants";

    public static EnsembleModel Ensemble(ForecastConstants constants) =>
        new() { Constants = constants, LongRunImprovement = constants.LongRunImprovement };

    public static LocalFit OfTrends(TrainingCase[] cases, ForecastConstants constants) =>
        new(cases.Select(item => item.OfTrends()), Constant.OfTrends, constants, quantile: 0.5);

    /// <summary>
    /// The loss of the ensemble's intervals, around the forecasts that <paramref name="trends"/> give.
    /// </summary>
    public static Func<ForecastConstants, LocalFit> OfEnsembleErrors(TrainingCase[] cases, ForecastConstants trends)
    {
        Trial[] trials = Array.ConvertAll(cases, item =>
        {
            EnsembleFit fit = Ensemble(trends).Fit(item.Past);
            ErrorModel errors = fit.Calibrated.Errors;
            return item.OfIntervals(
                fit.Forecast(item.Observed.Years.Count), constants =>
                    ErrorModel.OfTrends(errors.Record, errors.Gap, constants));
        });
        return constants => new(trials, Constant.OfEnsembleErrors, constants, Coverage);
    }

    /// <summary>The loss of the calibrated intervals of the other models, which take the cases in turn.</summary>
    public static Func<ForecastConstants, LocalFit> OfOtherErrors(TrainingCase[] cases)
    {
        Trial[] trials = [.. cases.Select((item, i) =>
        {
            CalibratedFit fit = new CalibratedModel(OtherModels[i % OtherModels.Length]).Fit(item.Past);
            ErrorModel errors = fit.Errors;
            return item.OfIntervals(
                fit.Forecast(item.Observed.Years.Count), constants =>
                    ErrorModel.OfOtherModel(errors.Record, errors.Gap, constants));
        })];
        return constants => new(trials, Constant.OfOtherErrors, constants, Coverage);
    }

    public void Run()
    {
        TrainingCase[] cases = TrainingCase.All();
        ForecastConstants fitted =
            Improve("trends", ForecastConstants.Default, constants => OfTrends(cases, constants));
        fitted = Improve("the ensemble's intervals", fitted, OfEnsembleErrors(cases, fitted));
        fitted = Improve("other models' intervals", fitted, OfOtherErrors(cases));
        Constant[] all = [.. Constant.OfTrends, .. Constant.OfEnsembleErrors, .. Constant.OfOtherErrors];
        IEnumerable<string[]> rows = all.Select(constant => new[]
        {
            constant.Name,
            Invariant($"{constant.Of(ForecastConstants.Default):G3}"),
            Invariant($"{constant.Of(fitted):G3}"),
        });
        Markdown.Table(Invariant($"Constants from {cases.Length} forecasts"), ["Constant", "Now", "Fitted"], rows);
    }

    private static ForecastConstants Improve(
        string subject, ForecastConstants constants, Func<ForecastConstants, LocalFit> around)
    {
        for (int step = 1; step <= Steps; step++)
        {
            LocalFit fit = around(constants);
            Console.WriteLine(Invariant($"Loss of {subject} before step {step}: {fit.Loss:G6}"));
            constants = fit.Step(constants, (_, _) => true);
        }

        return constants;
    }
}
