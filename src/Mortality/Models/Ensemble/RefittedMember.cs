namespace Mortality.Models;

/// <summary>A model of the user's or the library's as a member of an ensemble: fitted anew at each origin.</summary>
internal sealed class RefittedMember
{
    /// <summary>The most years that a fit is given.</summary>
    private const int Window = 30;

    /// <summary>The years that the model forecasts itself, so that an explosive trend cannot overflow.</summary>
    private const int Reach = 50;

    private readonly Dictionary<int, MortalityRates> forecasts = [];

    /// <param name="model">The model.</param>
    /// <param name="data">The cleaned data.</param>
    /// <param name="origins">The last fitted year of each backtest.</param>
    /// <param name="restated">The data to fit, given the last year that the model may see. It may end sooner.</param>
    /// <param name="cancellationToken">Stops the fits.</param>
    public RefittedMember(
        IMortalityModel model, MortalityData data, int[] origins, Func<int, MortalityData> restated,
            CancellationToken cancellationToken)
    {
        var failures = new List<(int Origin, string Message)>();
        foreach (int origin in origins.Prepend(data.Years.Last))
        {
            MortalityData past = restated(origin);
            past = past.SelectYears(Math.Max(past.Years.First, past.Years.Last - Window + 1), past.Years.Last);
            int last = origin + (origin == data.Years.Last ? Reach : PastForecast.YearsAfter(data, origin));
            int years = last - past.Years.Last;
            MortalityRates? forecast = PastForecast.TryFit(model, past, years, out string failure, cancellationToken);
            if (forecast is not null)
            {
                forecasts[origin] = forecast.SelectYears(origin + 1, last);
                continue;
            }

            failures.Add((origin, failure));
            if (!IsUsable)
            {
                break;
            }
        }

        if (failures is [var first, ..])
        {
            string where = string.Join(", ", failures.Select(failure => failure.Origin));
            string text = IsUsable
                ? $"{model.Name} failed in the backtests from {where} and counts as no change there: {first.Message}"
                : $"{model.Name} failed and has no weight: {first.Message}";
            Notes = [new(FitNoteKind.Fallback, data.Causes.Count == 1 ? data.Causes[0] : null, text)];
        }
    }

    public FitNote[] Notes { get; } = [];

    /// <summary>Whether the fit to the last year succeeded.</summary>
    public bool IsUsable => forecasts.Count > 0;

    /// <summary>The model's forecast as <see cref="LogRates"/>; null from an origin at which it failed.</summary>
    public IEnumerable<double[]>? From(int origin) =>
        forecasts.TryGetValue(origin, out MortalityRates? own) ? LogRates.Of(own) : null;
}
