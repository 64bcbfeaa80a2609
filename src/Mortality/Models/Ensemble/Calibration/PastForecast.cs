namespace Mortality.Models;

/// <summary>Forecasts from origins inside the training years, and the cells on which they can be judged.</summary>
internal static class PastForecast
{
    /// <summary>The most years ahead that are judged.</summary>
    public const int Horizon = 10;

    private const int FewestYearsFitted = 5;

    /// <summary>Years before the end of the data: dense where they say most about today.</summary>
    private static readonly int[] Lags = [1, 2, 3, 4, 6, 8, 10, 13, 16, 20];

    /// <summary>The origins, latest first.</summary>
    public static int[] Origins(History history) =>
        [.. Lags.Where(lag => history.Years.Length - lag >= FewestYearsFitted).Select(lag => history.Years[^(lag + 1)])];

    /// <summary>The years after <paramref name="origin"/> that <paramref name="data"/> can judge.</summary>
    public static int YearsAfter(MortalityData data, int origin) => Math.Min(Horizon, data.Years.Last - origin);

    /// <summary>Visits each known cell of <paramref name="data"/> that <paramref name="forecast"/> covers.</summary>
    public static void Compare(MortalityData data, MortalityRates forecast, Action<Outcome> visit)
    {
        Layout layout = data.Layout;
        int offset = layout.Years.IndexOf(forecast.Years.First);
        for (int i = 0; i < forecast.RateCells.Length; i++)
        {
            (int a, int t, int c) = forecast.Layout.Positions(i);
            double deaths = data.DeathCells[layout.At(a, offset + t, c)];
            if (!double.IsNaN(deaths))
            {
                visit(new(a, c, t + 1, layout.Years.Last - forecast.Years.First - t,
                    forecast.RateCells[i] * data.ExposureCells[layout.At(a, offset + t)], deaths));
            }
        }
    }

    /// <summary>One cell: its positions, the years since the origin and until the data's end, and its forecast and observed deaths.</summary>
    public readonly record struct Outcome(int Age, int Cause, int Ahead, int YearsAgo, double Expected, double Observed);
}
