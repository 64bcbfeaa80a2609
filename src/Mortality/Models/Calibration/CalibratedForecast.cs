using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>A central forecast, with paths whose errors are as large as those that it made inside the training years.</summary>
/// <remarks>
/// The total and the causes are calibrated apart, and each path's causes are made to add up to its total. Life expectancy thus has
/// the errors of the all-cause backtests, however the errors of the causes offset or reinforce each other.
/// </remarks>
internal sealed class CalibratedForecast
{
    private readonly History history;
    private readonly Func<int, MortalityRates> project;
    private readonly ErrorScales totalScales;
    private readonly ErrorScales? causeScales;
    private readonly string source;

    /// <param name="name">The model's name.</param>
    /// <param name="history">The training years.</param>
    /// <param name="totals">Their deaths from all causes.</param>
    /// <param name="past">The forecasts from <see cref="PastForecast.Origins"/>.</param>
    /// <param name="project">The forecast for a number of years after the cleaned data.</param>
    /// <param name="followsTrend">See <see cref="ErrorScales"/>.</param>
    public CalibratedForecast(
        string name, History history, MortalityData totals, IReadOnlyList<MortalityRates> past, Func<int, MortalityRates> project, bool followsTrend)
    {
        (source, this.history, this.project) = ($"The forecast of \"{name}\"", history, project);
        MortalityRates future = project(PastForecast.Horizon);
        totalScales = new(totals, [.. past.Select(Total)], Total(future), followsTrend);
        causeScales = history.Data.Causes.Count > 1 ? new(history.Data, past, future, followsTrend) : null;
        Notes = past.Count > 2 ? history.Notes : [.. history.Notes, new(FitNoteKind.Warning, null, Invariant(
            $"{history.Years.Length} years leave little to backtest on, so the intervals rest on errors that are typical elsewhere."))];
    }

    public IReadOnlyList<FitNote> Notes { get; }

    public MortalityRates Forecast(int years)
    {
        Layout future = Projection.After(history.Source.Layout, years);
        return Finish(future, [.. Central(future)], luck: 0.5);
    }

    public IEnumerable<MortalityRates> Simulate(int years, int paths, int seed)
    {
        Layout future = Projection.After(history.Source.Layout, years);
        double[] central = Central(future);
        (double[] pulls, double[] reaches) = Coupling(future, central);
        return Projection.Paths(history.Source.Layout, years, paths, seed, (_, random) => Draw(future, central, pulls, reaches, random));
    }

    private static MortalityRates Total(MortalityRates rates) => rates.GroupCauses(CauseGrouping.AllCauses);

    private double[] Central(Layout future) => project(history.Gap + future.Years.Count).SelectYears(future.Years.First, future.Years.Last).RateCells;

    /// <summary>
    /// How independent errors in the causes are bent to a given error in their total, as in conditioning a normal vector on its sum.
    /// A pull is a cause's regression on that sum. A reach is the part of the total's error that the causes' own errors can supply; the rest moves all causes alike.
    /// </summary>
    private (double[] Pulls, double[] Reaches) Coupling(Layout future, double[] central)
    {
        var pulls = new double[future.Size];
        double[] reaches = future.FillPlane((a, t) =>
        {
            double total = future.SumCauses(central, future.At(a, t)), variance = 0;
            if (causeScales is null || total == 0)
            {
                return 0;
            }

            for (int c = 0; c < future.Causes.Count; c++)
            {
                double share = central[future.At(a, t, c)] / total;
                pulls[future.At(a, t, c)] = share * causeScales.Variance(c * future.Ages.Count + a, history.Gap + t + 1);
                variance += share * pulls[future.At(a, t, c)];
            }

            for (int c = 0; c < future.Causes.Count; c++)
            {
                pulls[future.At(a, t, c)] /= variance;
            }

            return Math.Min(1, Math.Sqrt(variance / totalScales.Variance(a, history.Gap + t + 1)));
        });
        return (pulls, reaches);
    }

    private MortalityRates Draw(Layout future, double[] central, double[] pulls, double[] reaches, RandomStream random)
    {
        double luck = random.NextDouble();
        var total = new ErrorPath(totalScales, history.Ages, random);
        ErrorPath? causes = causeScales is null ? null : new(causeScales, history.Ages, random);
        var rates = new double[future.Size];
        int ages = future.Ages.Count;
        for (int t = -history.Gap; t < future.Years.Count; t++)
        {
            total.Advance();
            causes?.Advance();
            for (int a = 0; t >= 0 && a < ages; a++)
            {
                int place = future.At(a, t);
                double sum = future.SumCauses(central, place), shortfall = reaches[place] * total.Errors[a];
                if (causes is null || sum == 0)
                {
                    rates[place] = sum * Math.Exp(total.Errors[a]);
                    continue;
                }

                for (int i = place, e = a; i < rates.Length; i += future.PlaneSize, e += ages)
                {
                    shortfall -= central[i] / sum * causes.Errors[e];
                }

                for (int i = place, e = a; i < rates.Length; i += future.PlaneSize, e += ages)
                {
                    rates[i] = central[i] * Math.Exp(causes.Errors[e] + pulls[i] * shortfall);
                }

                Reconciliation.Scale(future, rates, place, sum * Math.Exp(total.Errors[a]));
            }
        }

        return Finish(future, rates, luck);
    }

    /// <summary>If the data ends in a shock, the part luck^2 of its excess survives each year: a quarter in the median, and anything from none to all in a path.</summary>
    private MortalityRates Finish(Layout future, double[] rates, double luck)
    {
        MortalityRates observed = history.Source.Rates;
        if (history.ShockYears.Contains(observed.Years.Last))
        {
            double[] left = [.. future.Years.Select((_, t) => Math.Pow(luck, 2 * (t + 1)))];
            for (int i = 0; i < rates.Length; i++)
            {
                (int a, int t, int c) = future.Positions(i);
                double shocked = observed.RateCells[observed.Layout.At(a, observed.Years.Count - 1, c)];
                rates[i] += double.IsNaN(shocked) ? 0 : left[t] * (shocked - rates[i]);
            }
        }

        return MortalityRates.Computed(future, rates, source);
    }
}
