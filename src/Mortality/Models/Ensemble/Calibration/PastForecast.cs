namespace Mortality.Models;

/// <summary>Forecasts from origins inside the training years.</summary>
internal static class PastForecast
{
    /// <summary>The most years ahead that are judged.</summary>
    public const int Horizon = 10;

    private const int FewestYearsFitted = 5;

    /// <summary>Years before the end of the data: dense where they say most about today.</summary>
    private static readonly int[] Lags = [1, 2, 3, 4, 6, 8, 10, 13, 16, 20];

    /// <summary>The origins, latest first.</summary>
    /// <param name="years">The calendar years that have a known cell.</param>
    public static int[] Origins(int[] years) =>
        [.. Lags.Where(lag => years.Length - lag >= FewestYearsFitted).Select(lag => years[^(lag + 1)])];

    /// <summary>The years after <paramref name="origin"/> that <paramref name="data"/> can judge.</summary>
    public static int YearsAfter(MortalityData data, int origin) => Math.Min(Horizon, data.Years.Last - origin);

    /// <summary>The forecasts from every origin, given one for an origin and a number of years.</summary>
    public static MortalityRates[] All(History history, Func<int, int, MortalityRates> project) =>
        [.. Origins(history.Years).Select(origin => project(origin, YearsAfter(history.Data, origin)))];

    /// <summary>
    /// Any model's forecast of the <paramref name="years"/> after <paramref name="past"/>; null if it fails.
    /// </summary>
    public static MortalityRates? TryFit(
        IMortalityModel model, MortalityData past, int years, out string failure, CancellationToken cancellationToken)
    {
        try
        {
            failure = "";
            MortalityRates forecast = model.Fit(past, null, cancellationToken).Forecast(years);
            return ModelList.CheckForecast(forecast, Projection.After(past.Layout, years));
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException or ArithmeticException)
        {
            failure = error.Message;
            return null;
        }
    }
}
