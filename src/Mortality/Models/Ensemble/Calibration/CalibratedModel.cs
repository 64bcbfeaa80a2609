using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>
/// Any model with its own central forecast, and with paths as wide as its errors in backtests foretell.
/// </summary>
/// <remarks>
/// A model's own paths assume that the model is true, so on real data they are too narrow. This refits it at up to
/// ten origins inside the training years, and sizes errors around its forecast as the ensemble does for itself.
/// </remarks>
/// <param name="Model">The model to calibrate.</param>
public sealed record CalibratedModel(IMortalityModel Model) : IMortalityModel
{
    /// <summary>The model to calibrate.</summary>
    public IMortalityModel Model { get; init => field = Checked(value); } = Checked(Model);

    /// <inheritdoc/>
    public string Name => $"{Model.Name}, calibrated";

    /// <summary>Years on which the backtests are not judged, beside the shocks that are found.</summary>
    /// <remarks>The model is still given them. To keep them from its fit, exclude them there too.</remarks>
    public IReadOnlyList<int> ExcludedYears { get; init => field = ValueList.Sorted(value, nameof(ExcludedYears)); } =
        ValueList.Of<int>([]);

    /// <inheritdoc cref="EnsembleModel.Constants"/>
    internal ForecastConstants Constants { get; init; } = ForecastConstants.Default;

    /// <inheritdoc cref="IMortalityModel.Fit"/>
    public CalibratedFit Fit(
        MortalityData data, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        IFittedModel fit = Model.Fit(data, null, cancellationToken);
        var history = new History(data, ExcludedYears, fewestYears: 1, findDisruptions: true);
        int[] origins = PastForecast.Origins(history.Years);
        var past = new List<MortalityRates>();
        var failures = new List<(int Origin, string Message)>();
        progress?.Report(1.0 / (origins.Length + 1));
        foreach (int origin in origins)
        {
            MortalityData seen = data.SelectYears(data.Years.First, origin);
            int years = PastForecast.YearsAfter(data, origin);
            if (PastForecast.TryFit(
                Model, seen, years, out string failure, cancellationToken) is MortalityRates forecast)
            {
                past.Add(forecast);
            }
            else
            {
                failures.Add((origin, failure));
            }

            progress?.Report((past.Count + failures.Count + 1.0) / (origins.Length + 1));
        }

        var notes = new List<FitNote>(ErrorModel.NotesOn(past.Count));
        if (failures is [var first, ..])
        {
            string where = string.Join(", ", failures.Select(failure => failure.Origin));
            notes.Add(new(
                FitNoteKind.LeftOut, null, $"The backtests from {where} failed and are left out: {first.Message}"));
        }

        var errors = ErrorModel.OfOtherModel(new(history.Data, past), history.Gap, Constants);
        return new(Name, data, fit, errors, [.. past.Select(forecast => forecast.Years.First - 1).Order()], [.. notes]);
    }

    IFittedModel IMortalityModel.Fit(
        MortalityData data, IProgress<double>? progress, CancellationToken cancellationToken) =>
        Fit(data, progress, cancellationToken);

    private static IMortalityModel Checked(IMortalityModel model) =>
        model ?? throw new ArgumentNullException(nameof(model));
}
