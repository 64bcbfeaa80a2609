using static Mortality.Models.ForecastConstants;

namespace Mortality.Models;

/// <summary>The backtest errors of the members of an ensemble, and the weights that follow from them.</summary>
/// <remarks>
/// A weight is the member's prior weight times a negative power of its misallocated deaths, in that cause and in all.
/// A few overlapping backtests cannot pick a winner reliably, so the power is moderate and grows with their number.
/// </remarks>
internal sealed class Scoreboard
{
    /// <summary>The number of backtests at which the powers have their stated values.</summary>
    private const double UsualBacktests = 8;

    /// <summary>Not 0, so that members without any error have a ratio of errors.</summary>
    private const double NoError = 1e-9;

    private readonly double evidence;

    /// <summary>By member and cause, for the years of the data.</summary>
    private readonly double[][] errors;

    /// <summary>The members' forecasts of the year after the data, which wait for its deaths.</summary>
    private readonly List<(double Weight, double[][] Rates)> waiting = [];

    /// <param name="data">The data.</param>
    /// <param name="members">The number of members. The first is the guide.</param>
    /// <param name="origins">The last fitted year of each backtest.</param>
    /// <param name="lastYear">The last year to score: the data's, or the one after it.</param>
    /// <param name="forecasts">From an origin, each year's rates by member, in the order of <see cref="LogRates"/>.</param>
    public Scoreboard(
        MortalityData data, int members, int[] origins, int lastYear, Func<int, IEnumerable<double[][]>> forecasts)
    {
        evidence = Math.Sqrt(origins.Length / UsualBacktests);
        errors = [.. Enumerable.Range(0, members).Select(_ => data.Causes.Select(_ => NoError).ToArray())];
        foreach (int origin in origins)
        {
            int year = origin;
            foreach (double[][] rates in forecasts(origin).Take(Math.Min(PastForecast.Horizon, lastYear - origin)))
            {
                // Each horizon counts about alike, and recent years count most.
                year++;
                double weight = Math.Pow(0.5, (lastYear - year) / WeightHalfLife) / (year - origin);
                if (data.Years.Contains(year))
                {
                    Add(errors, rates, data, data.Years.IndexOf(year), weight);
                }
                else
                {
                    waiting.Add((weight, rates));
                }
            }
        }
    }

    /// <summary>The weights by cause and member; each cause's add up to 1.</summary>
    /// <param name="priors">Each member's weight before the backtests.</param>
    /// <param name="next">The year after the data, if that is the last to score.</param>
    public double[][] Weights(double[] priors, MortalityData? next = null)
    {
        double[][] all = Array.ConvertAll(errors, own => own.ToArray());
        foreach ((double weight, double[][] rates) in waiting)
        {
            Add(all, rates, next!, 0, weight);
        }

        double[] overall = Array.ConvertAll(all, own => own.Sum());
        double[] shared =
            [.. priors.Select((prior, m) => prior * Math.Pow(overall[0] / overall[m], evidence * OverallPower))];
        return [.. all[0].Select((guideError, c) =>
        {
            double[] weights =
                [.. shared.Select((weight, m) => weight * Math.Pow(guideError / all[m][c], evidence * CausePower))];
            double sum = weights.Sum();
            return Array.ConvertAll(weights, weight => weight / sum);
        })];
    }

    private static void Add(double[][] errors, double[][] rates, MortalityData data, int t, double weight)
    {
        Layout layout = data.Layout;
        int causes = layout.Causes.Count;
        ReadOnlySpan<double> exposure = data.ExposureCells.AsSpan(layout.At(0, t), layout.Ages.Count);
        for (int c = 0; c < causes; c++)
        {
            ReadOnlySpan<double> deaths = data.DeathCells.AsSpan(layout.At(0, t, c), exposure.Length);
            for (int m = 0; m < rates.Length; m++)
            {
                double sum = 0;
                for (int a = 0; a < deaths.Length; a++)
                {
                    sum += double.IsNaN(deaths[a]) ? 0 : Math.Abs(rates[m][a * causes + c] * exposure[a] - deaths[a]);
                }

                errors[m][c] += weight * sum;
            }
        }
    }
}
