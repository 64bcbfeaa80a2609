using System.Numerics.Tensors;

namespace Mortality.Models;

/// <summary>The damped trends of every cause as they stood in each year. One pass through the data gives the forecast from every origin.</summary>
internal sealed class TrendFilter
{
    /// <summary>The years with data that set the prior curve of levels.</summary>
    private const int OpeningYears = 5;

    /// <summary>The most that a forecast log rate moves in a year. A faster trend is the noise of an erratic cause, or cannot last.</summary>
    private const double FastestChange = 0.15;

    private readonly MortalityData data;
    private readonly AgeScale ages;
    private readonly TrendSystem system;
    private readonly double[] drift;

    /// <summary>The state's mean by cause and year.</summary>
    private readonly double[][][] states;

    /// <param name="data">Data whose deaths are missing wherever the rate is.</param>
    /// <param name="memory">The prior.</param>
    /// <param name="improvement">The yearly fall in rates that trends return to.</param>
    /// <param name="cancellationToken">Stops the pass.</param>
    public TrendFilter(MortalityData data, TrendMemory memory, double improvement, CancellationToken cancellationToken)
    {
        this.data = data;
        ages = new(data.Ages);
        system = new(ages, data.Years.Count, TrendSettings.For(memory));
        drift = Array.ConvertAll(ages.Middles, age => Math.Log(1 - improvement * TrendSettings.ImprovementLoading(age)));
        (double[] Deaths, double[] Exposure)[] openings = [.. data.Causes.Select((_, c) => Opening(c))];
        states = [.. PriorLevels(openings).Select((levels, c) => Run(c, levels, cancellationToken))];
    }

    /// <summary>
    /// The log score of the forecasts one year ahead, summed over all cells and averaged over the causes. Only
    /// differences between filters have a meaning.
    /// </summary>
    public double LogScore { get; private set; }

    /// <summary>Each year's rates as estimated from the data up to that year.</summary>
    public MortalityRates Rates => field ??= new(data.Layout, data.Layout.Fill((a, t, c) => Math.Exp(states[c][t][a] + states[c][t][system.Passing])));

    /// <summary>The deaths from all causes. Where only some causes are missing, their estimates stand in.</summary>
    public MortalityData Totals()
    {
        Layout layout = data.Layout;
        double[] deaths = layout.FillPlane((a, t) =>
        {
            int[] places = [.. layout.Causes.Select((_, c) => layout.At(a, t, c))];
            return places.All(i => double.IsNaN(data.DeathCells[i]))
                ? double.NaN
                : places.Sum(i => double.IsNaN(data.DeathCells[i]) ? Rates.RateCells[i] * data.ExposureCells[layout.At(a, t)] : data.DeathCells[i]);
        });
        return new(layout.With(causes: CauseList.Undivided), deaths, data.ExposureCells, data.Info);
    }

    /// <summary>The forecast for the <paramref name="years"/> after <paramref name="origin"/>, a year of the data.</summary>
    public MortalityRates Project(int origin, int years)
    {
        Layout future = data.Layout.With(years: new(origin + 1, origin + years));
        int start = data.Years.IndexOf(origin);
        double[][] current = [.. states.Select(cause => cause[start].ToArray())];
        var rates = new double[future.Size];
        for (int t = 0; t < years; t++)
        {
            (int State, double Weight)[][] loadings = system.Loadings(start + t);
            double riseLeft = Math.Pow(0.5, (t + 1) / system.Settings.RiseHalfLife);
            for (int c = 0; c < current.Length; c++)
            {
                for (int a = 0; a < ages.Count; a++)
                {
                    double change = drift[a];
                    foreach ((int state, double weight) in loadings[a])
                    {
                        change += weight * current[c][state];
                    }

                    change = Math.Clamp(change, -FastestChange, FastestChange);
                    current[c][a] += change > 0 ? change * riseLeft : change;
                    rates[future.At(a, t, c)] = Math.Exp(current[c][a]);
                }

                TensorPrimitives.Multiply(current[c], system.Decays, current[c]);
            }
        }

        return new(future, rates);
    }

    /// <summary>Another <paramref name="forecast"/> cut to <paramref name="years"/>, or carried on to them with this filter's changes.</summary>
    public MortalityRates Continue(MortalityRates forecast, int years)
    {
        int origin = forecast.Years.First - 1, last = forecast.Years.Count - 1;
        if (years <= forecast.Years.Count)
        {
            return forecast.SelectYears(origin + 1, origin + years);
        }

        MortalityRates own = Project(origin, years);
        return new(own.Layout, own.Layout.Fill((a, t, c) => forecast.RateCells[forecast.Layout.At(a, Math.Min(t, last), c)]
            * (t <= last ? 1 : own.RateCells[own.Layout.At(a, t, c)] / own.RateCells[own.Layout.At(a, last, c)])));
    }

    private double[][] Run(int c, double[] levels, CancellationToken cancellationToken)
    {
        Layout layout = data.Layout;
        var state = new TrendState(system, levels, Math.Pow(YearlySteps.Of(CauseSurface.Of(data, c, [])).RelativeVolatility(), 1.4));
        var means = new double[layout.Years.Count][];
        for (int t = 0; t < means.Length; t++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (t > 0)
            {
                state.Advance(t - 1, drift);
            }

            // The fullest cells come first, so that the sparse ones are linearised about a level that is already close.
            IEnumerable<int> known = Enumerable.Range(0, ages.Count).Where(a => !double.IsNaN(data.DeathCells[layout.At(a, t, c)]));
            foreach (int a in known.OrderByDescending(a => data.ExposureCells[layout.At(a, t)] * Math.Exp(state.Mean[a])))
            {
                double score = state.Observe(a, data.DeathCells[layout.At(a, t, c)], data.ExposureCells[layout.At(a, t)]);
                LogScore += score / layout.Causes.Count;
            }

            means[t] = [.. state.Mean];
        }

        return means;
    }

    /// <summary>A cause's deaths and exposure in its first years, pooled with the nearest ages that have any.</summary>
    private (double[] Deaths, double[] Exposure) Opening(int c)
    {
        Layout layout = data.Layout;
        int[][] years = [.. layout.Ages.Select((_, a) =>
            Enumerable.Range(0, layout.Years.Count).Where(t => !double.IsNaN(data.DeathCells[layout.At(a, t, c)])).Take(OpeningYears).ToArray())];
        int[] seen = [.. Enumerable.Range(0, ages.Count).Where(a => years[a].Length > 0)];
        double[] Pooled(Func<int, int, double> value)
        {
            double[] sums = [.. years.Select((own, a) => own.Sum(t => value(a, t)))];
            return Array.ConvertAll(ages.Places, place =>
            {
                double nearest = seen.Min(b => Math.Abs(ages.Places[b] - place));
                return seen.Sum(b => sums[b] * Math.Exp((nearest - Math.Abs(ages.Places[b] - place)) / 1.5));
            });
        }

        return (Pooled((a, t) => data.DeathCells[layout.At(a, t, c)]), Pooled((a, t) => data.ExposureCells[layout.At(a, t)]));
    }

    /// <summary>
    /// Each cause's opening log rates, shrunk by half a death to its share of an all-cause curve that
    /// is itself shrunk to a Gompertz one.
    /// </summary>
    private IEnumerable<double[]> PriorLevels((double[] Deaths, double[] Exposure)[] openings)
    {
        static double Shrunk(double deaths, double exposure, double prior) => prior * (deaths + 0.5) / (exposure * prior + 0.5);
        double[] total = [.. ages.Middles.Select((age, a) =>
        {
            double exposure = openings.Max(cause => cause.Exposure[a]), gompertz = Math.Min(0.7, 3e-4 + 2e-5 * Math.Exp(0.1 * age));
            return Shrunk(exposure * openings.Sum(cause => cause.Deaths[a] / cause.Exposure[a]), exposure, gompertz);
        })];
        return openings.Select(cause =>
        {
            double share = (cause.Deaths.Sum() + 0.5) / (TensorPrimitives.Dot<double>(total, cause.Exposure) + 0.5);
            return total.Select((rate, a) => Math.Log(Shrunk(cause.Deaths[a], cause.Exposure[a], share * rate))).ToArray();
        });
    }
}
