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
    private readonly FitReport report;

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
        string untested = Invariant($"{history.Years.Length} years leave little to backtest on, so the intervals rest on errors that are typical elsewhere.");
        FitNote[] onPaths = past.Count > 2 ? [] : [new(FitNoteKind.Warning, null, untested) { IsOnPathsOnly = true }];
        report = FitReport.Watching(history.Source, () => [.. history.Notes, .. onPaths], Median);
    }

    public IReadOnlyList<FitNote> Notes => report.Notes;

    public MortalityRates OnFitted(MortalityRates fitted) => report.OnFitted(fitted);

    public MortalityRates Forecast(int years) => report.OnForecast(Median(years));

    public IEnumerable<MortalityRates> Simulate(int years, int paths, int seed)
    {
        Layout future = Projection.After(history.Source.Layout, years);
        double[] central = Central(future), pulls = Pulls(future, central);
        return report.OnPaths(Projection.Paths(history.Source.Layout, years, paths, seed, (_, random) => Draw(future, central, pulls, random)), years);
    }

    private static MortalityRates Total(MortalityRates rates) => rates.GroupCauses(CauseGrouping.AllCauses);

    private MortalityRates Median(int years)
    {
        Layout future = Projection.After(history.Source.Layout, years);
        return Finish(future, [.. Central(future)], luck: 0.5);
    }

    private double[] Central(Layout future) => project(history.Gap + future.Years.Count).SelectYears(future.Years.First, future.Years.Last).RateCells;

    /// <summary>
    /// Each cause's regression on the error of the total, if the causes err independently. Moving them in these proportions to a given total is
    /// conditioning a normal vector on its sum: a bad year for all deaths falls on the large and volatile causes, and spares the steady ones.
    /// </summary>
    private double[] Pulls(Layout future, double[] central)
    {
        var pulls = new double[future.Size];
        for (int place = 0; causeScales is not null && place < future.PlaneSize; place++)
        {
            (int a, int t, _) = future.Positions(place);
            double total = future.SumCauses(central, place), variance = 0;
            for (int c = 0, i = place; i < pulls.Length; c++, i += future.PlaneSize)
            {
                pulls[i] = central[i] / total * causeScales.Variance(c * future.Ages.Count + a, history.Gap + t + 1);
                variance += central[i] / total * pulls[i];
            }

            for (int i = place; i < pulls.Length; i += future.PlaneSize)
            {
                pulls[i] /= variance;
            }
        }

        return pulls;
    }

    private MortalityRates Draw(Layout future, double[] central, double[] pulls, RandomStream random)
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
                double sum = future.SumCauses(central, place), shortfall = total.Errors[a];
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

    /// <summary>
    /// If the data ends in a shock, the part luck^2 of its excess survives each year: a quarter in the median,
    /// and anything from none to all in a path.
    /// </summary>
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
