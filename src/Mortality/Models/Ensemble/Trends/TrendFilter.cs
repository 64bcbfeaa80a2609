using System.Numerics;
using Mortality.Numerics;
using static Mortality.Models.ForecastConstants;

namespace Mortality.Models;

/// <summary>
/// The damped trends of every cause as they stood in each year. One pass gives the forecast from every origin.
/// </summary>
internal sealed class TrendFilter
{
    private readonly CauseSeries series;
    private readonly TrendSettings settings;
    private readonly TrendConstants prior;
    private readonly TrendSystem system;
    private readonly double[] leans;

    /// <summary>The state's mean in each year, at state * causes + cause.</summary>
    private readonly double[][] means;

    /// <summary>Each cause's filter, advanced to the year after the data. Only a refit needs them.</summary>
    private readonly Lazy<TrendState[]> waiting;

    public TrendFilter(CauseSeries series, TrendSettings settings, CancellationToken cancellationToken)
    {
        this.series = series;
        this.settings = settings;
        prior = settings.PriorFor(series);
        system = new(Data.Ages, Data.Years.Count, prior, settings.Constants);
        leans = settings.Leans(series);
        means = [.. Data.Years.Select(_ => new double[system.Size * series.Count])];
        for (int c = 0; c < series.Count; c++)
        {
            LogScore += Run(c, means, cancellationToken).LogScore / series.Count;
        }

        waiting = new(() => [.. Enumerable.Range(0, series.Count).Select(Waiting)]);
    }

    /// <summary>
    /// The log score of the forecasts one year ahead, averaged over the causes. Only differences have a meaning.
    /// </summary>
    public double LogScore { get; }

    /// <summary>Each year's rates as estimated from the data up to that year.</summary>
    public MortalityRates Rates => field ??= new(Data.Layout, Data.Layout.Fill((a, t, c) =>
    {
        double passing = system.PassingLoadings[a] * means[t][system.Passing * series.Count + c];
        return Math.Exp(means[t][a * series.Count + c] + passing);
    }));

    private MortalityData Data => series.Data;

    /// <summary>The deaths from all causes. Where only some causes are missing, their estimates stand in.</summary>
    public MortalityData Totals()
    {
        Layout layout = Data.Layout;
        double[] deaths = layout.FillPlane((a, t) =>
        {
            int place = layout.At(a, t);
            double sum = layout.SumCauses(Data.DeathCells, place);
            if (!double.IsNaN(sum))
            {
                return sum;
            }

            int[] cells = [.. layout.Causes.Select((_, c) => layout.At(a, t, c))];
            double Estimated(int i) =>
                double.IsNaN(Data.DeathCells[i]) ? Rates.RateCells[i] * Data.ExposureCells[place] : Data.DeathCells[i];
            return cells.All(i => double.IsNaN(Data.DeathCells[i])) ? double.NaN : cells.Sum(Estimated);
        });
        return new(layout.With(causes: CauseList.Undivided), deaths, Data.ExposureCells, Data.Info);
    }

    /// <summary>
    /// The endless forecast from <paramref name="origin"/>, a year of the data, as <see cref="LogRates"/>.
    /// </summary>
    public IEnumerable<double[]> From(int origin)
    {
        int t = Data.Years.IndexOf(origin);
        return Project(means[t], t);
    }

    /// <summary>
    /// The endless forecast once the filter has also seen <paramref name="next"/>, the one year after the data.
    /// </summary>
    public (IEnumerable<double[]> Forecast, double LogScore) After(MortalityData next)
    {
        var mean = new double[system.Size * series.Count];
        double logScore = LogScore;
        double[] room = TrendState.RoomForLastYear(system);
        for (int c = 0; c < series.Count; c++)
        {
            TrendState state = waiting.Value[c].ForLastYear(room);
            Observe(state, next, 0, c);
            Store(state, c, mean);
            logScore += state.LogScore / series.Count;
        }

        return (Project(mean, Data.Years.Count), logScore);
    }

    /// <summary>Adds each change to its log rate, within the speed limit, and with only a part of any rise.</summary>
    private static void Move(double[] levels, double[] changes, double partOfRise)
    {
        var fastest = new Vector<double>(FastestChange);
        for (int i = 0; i < changes.Length; i += Vector<double>.Count)
        {
            Vector<double> change = Vector.ClampNative(new Vector<double>(changes, i), -fastest, fastest);
            (new Vector<double>(levels, i) + Vector.MinNative(change, partOfRise * change)).CopyTo(levels, i);
        }
    }

    private TrendState Run(int c, double[][]? record, CancellationToken cancellationToken)
    {
        double volatility = Math.Max(series.Volatilities[c], LeastVolatility);
        var state = new TrendState(
            system, series.OpeningLevels[c], Math.Pow(volatility, prior.NoisePower),
                Math.Pow(volatility, prior.TrendPower));
        for (int t = 0; t < Data.Years.Count; t++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (t > 0)
            {
                state.Advance(t - 1, leans[c]);
            }

            Observe(state, Data, t, c);
            if (record is not null)
            {
                Store(state, c, record[t]);
            }
        }

        return state;
    }

    private TrendState Waiting(int c)
    {
        TrendState state = Run(c, null, CancellationToken.None);
        state.Advance(Data.Years.Count - 1, leans[c]);
        return state;
    }

    private void Observe(TrendState state, MortalityData data, int t, int c)
    {
        ReadOnlySpan<double> deaths = data.DeathCells.AsSpan(data.Layout.At(0, t, c), system.Ages);
        ReadOnlySpan<double> exposure = data.ExposureCells.AsSpan(data.Layout.At(0, t), system.Ages);
        if (settings.FindsJumps)
        {
            state.AllowForJump(deaths, exposure, series.UsualChanges[c]);
        }

        state.Observe(deaths, exposure, series.FullestAges[c]);
    }

    private void Store(TrendState state, int c, double[] mean)
    {
        for (int i = 0; i < system.Size; i++)
        {
            mean[i * series.Count + c] = state.Mean[i];
        }
    }

    private IEnumerable<double[]> Project(double[] mean, int start)
    {
        int causes = series.Count;
        double[] levels = LogRates.Room(system.Ages, causes);
        double[] drifts = new double[levels.Length], leaning = new double[levels.Length];
        double[] slopes = new double[levels.Length], changes = new double[levels.Length];
        for (int a = 0; a < system.Ages; a++)
        {
            mean.AsSpan(a * causes, causes).CopyTo(levels.AsSpan(a * causes));
            drifts.AsSpan(a * causes, causes).Fill(system.Drift[a]);
            leans.CopyTo(leaning, a * causes);
        }

        AddLoaded(slopes, mean, system.SlopeLoadings, 1);
        double leanDecay = Math.Pow(0.5, 1 / LeanHalfLife), riseDecay = Math.Pow(0.5, 1 / settings.RiseHalfLife);
        double slopeLeft = 1, cohortLeft = 1, leanLeft = 1, riseLeft = 1;
        for (int t = start; ; t++)
        {
            drifts.CopyTo(changes, 0);
            ShortVectors.AddScaled(changes, leanLeft, leaning);
            ShortVectors.AddScaled(changes, slopeLeft, slopes);
            AddLoaded(changes, mean, system.CohortLoadings(t), cohortLeft);
            riseLeft *= riseDecay;
            Move(levels, changes, riseLeft);
            yield return levels;

            slopeLeft *= system.SlopeDecay;
            cohortLeft *= system.CohortDecay;
            leanLeft *= leanDecay;
        }
    }

    /// <summary>Adds a multiple of the loaded states to each age and cause.</summary>
    private void AddLoaded(double[] target, double[] mean, Loading[][] loadings, double multiple)
    {
        int causes = series.Count;
        for (int a = 0; a < loadings.Length; a++)
        {
            foreach ((int state, double weight) in loadings[a])
            {
                ShortVectors.AddScaled(
                    target.AsSpan(a * causes, causes), multiple * weight, mean.AsSpan(state * causes));
            }
        }
    }
}
