namespace Mortality.Models;

/// <summary>A model of the user's or the library's as a member of an ensemble: fitted anew at each origin.</summary>
internal sealed class RefittedMember
{
    /// <summary>The most years that a fit is given.</summary>
    private const int Window = 30;

    /// <summary>The years that the model forecasts itself. After them it moves with the guide, so an explosive trend cannot overflow.</summary>
    private const int Reach = 50;

    private readonly Dictionary<int, MortalityRates> forecasts = [];
    private readonly TrendFilter guide;
    private readonly LatestRates latest;

    public RefittedMember(
        IMortalityModel model, MortalityData data, int[] origins, TrendFilter guide, LatestRates latest, CancellationToken cancellationToken)
    {
        (this.guide, this.latest) = (guide, latest);
        foreach (int origin in origins.Prepend(data.Years.Last))
        {
            MortalityData past = data.SelectYears(Math.Max(data.Years.First, origin - Window + 1), origin);
            int years = origin == data.Years.Last ? Reach : PastForecast.YearsAfter(data, origin);
            try
            {
                forecasts[origin] =
                    ModelList.CheckForecast(model.Fit(past, null, cancellationToken).Forecast(years), Projection.After(past.Layout, years));
            }
            catch (Exception failure) when (failure is ArgumentException or InvalidOperationException or ArithmeticException)
            {
                Failures.Add((origin, failure.Message));
                if (forecasts.Count == 0)
                {
                    return;
                }
            }
        }
    }

    public List<(int Origin, string Message)> Failures { get; } = [];

    /// <summary>Whether the fit to the last year succeeded.</summary>
    public bool IsUsable => forecasts.Count > 0;

    /// <summary>The model's forecast, or no change from an origin at which it failed.</summary>
    public MortalityRates Project(int origin, int years) =>
        forecasts.TryGetValue(origin, out MortalityRates? own) ? guide.Continue(own, years) : latest.Project(origin, years);
}
