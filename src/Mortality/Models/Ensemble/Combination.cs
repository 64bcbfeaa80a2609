using System.Numerics;
using static Mortality.Models.ForecastConstants;

namespace Mortality.Models;

/// <summary>The members of an ensemble on one data set, and their weights for each cause.</summary>
/// <remarks>
/// A weight is the member's prior weight times a negative power of its backtest errors, in that cause and in all.
/// A few overlapping backtests cannot pick a winner reliably, so the power is moderate and grows with their number.
/// </remarks>
internal sealed class Combination
{
    /// <summary>The number of backtests at which the powers have their stated values.</summary>
    private const double UsualBacktests = 8;

    private readonly List<Member> members = [];
    private readonly List<FitNote> notes = [];

    /// <summary>Each member's weight in each cell of a year of <see cref="LogRates"/>.</summary>
    private readonly double[][] cellWeights;

    private readonly List<(int Cell, int Source)> sparse;

    /// <param name="model">The settings.</param>
    /// <param name="series">The data.</param>
    /// <param name="origins">The last fitted year of each backtest.</param>
    /// <param name="restated">The data for an added model, given the last year that it may see.</param>
    /// <param name="report">Receives the part of the members that is fitted.</param>
    /// <param name="cancellationToken">Stops the fit.</param>
    public Combination(
        EnsembleModel model,
        CauseSeries series,
        int[] origins,
        Func<int, MortalityData> restated,
        Action<double> report,
        CancellationToken cancellationToken)
    {
        Series = series;
        int count = Enum.GetValues<TrendMemory>().Length + 1 + model.Models.Count;
        void Add(Member member)
        {
            members.Add(member);
            report(members.Count / (double)count);
        }

        TrendFilter AddTrend(TrendMemory memory, Func<TrendFilter, double> prior)
        {
            var filter = new TrendFilter(series, model.SettingsFor(memory), cancellationToken);
            Add(new(DampedTrendModel.NameOf(memory), prior(filter), filter.From, filter.After));
            return filter;
        }

        Guide = AddTrend(TrendMemory.Medium, _ => 1);
        AddTrend(TrendMemory.Recent, _ => RivalWeight);

        // Whether there are cohorts and turns to follow shows far more sharply in the log score than in the backtests.
        AddTrend(TrendMemory.Steady, steady =>
            RivalWeight * Math.Exp(
                Math.Clamp(ScorePower * (steady.LogScore - Guide.LogScore), -MostEvidence, MostEvidence)));

        // A pause that the backtests support is no reason to expect one for ever, so it ends with their horizon.
        var latest = new LatestRates(Data);
        IEnumerable<double[]> Pause(MortalityRates rates, int t) =>
            Enumerable.Repeat(LogRates.Of(rates, t).First(), PastForecast.Horizon);
        IEnumerable<double[]> NoChange(int origin) => Pause(latest.Rates, Data.Years.IndexOf(origin));
        Add(new(new NoChangeModel().Name, RivalWeight, NoChange, next => Pause(latest.After(next), 0)));

        foreach (IMortalityModel added in model.Models)
        {
            var refitted = new RefittedMember(added, Data, origins, restated, cancellationToken);
            notes.AddRange(refitted.Notes);
            double prior = refitted.IsUsable ? AddedWeight / model.Models.Count : 0;
            Add(new(added.Name, prior, origin => refitted.From(origin) ?? NoChange(origin), null));
        }

        Names = ModelList.DistinctNames(members.Select(member => member.Name));
        sparse = SparseCells();
        Weights = Weigh(Errors(origins), origins.Length);
        cellWeights = [.. members.Select((_, m) => ByCell((_, c) => Weights[c][m]))];
    }

    public CauseSeries Series { get; }

    /// <summary>The damped trend of medium memory.</summary>
    public TrendFilter Guide { get; }

    public string[] Names { get; }

    /// <summary>By cause and member; each cause's add up to 1.</summary>
    public double[][] Weights { get; }

    public IReadOnlyList<FitNote> Notes => notes;

    private MortalityData Data => Series.Data;

    /// <summary>The endless forecast from <paramref name="origin"/>, as <see cref="LogRates"/>.</summary>
    public IEnumerable<double[]> From(int origin) => Mix(member => member.From(origin));

    /// <summary>The same with these weights, once the rivals have also seen the year <paramref name="next"/>.</summary>
    public IEnumerable<double[]> After(MortalityData next) => Mix(member => member.After!(next));

    /// <summary>Sets the departure of a member from the guide, held within the leash.</summary>
    private static void Depart(double[] member, double[] guide, double[] departure)
    {
        var limit = new Vector<double>(Math.Log(Leash));
        for (int i = 0; i < guide.Length; i += Vector<double>.Count)
        {
            Vector<double> free = new Vector<double>(member, i) - new Vector<double>(guide, i);
            Vector.ClampNative(free, -limit, limit).CopyTo(departure, i);
        }
    }

    /// <summary>The guide, plus each other member's weight times its departure from the guide.</summary>
    private IEnumerable<double[]> Mix(Func<Member, IEnumerable<double[]>> forecast)
    {
        double[] mixed = LogRates.Room(Data.Ages.Count, Series.Count);
        foreach (double[][] parts in Departures(forecast))
        {
            double[] guide = parts[0];
            for (int i = 0; i < mixed.Length; i += Vector<double>.Count)
            {
                var sum = new Vector<double>(guide, i);
                for (int m = 1; m < parts.Length; m++)
                {
                    sum += new Vector<double>(cellWeights[m], i) * new Vector<double>(parts[m], i);
                }

                sum.CopyTo(mixed, i);
            }

            foreach ((int cell, int source) in sparse)
            {
                mixed[cell] = guide[cell] + (source < 0 ? 0 : mixed[source] - guide[source]);
            }

            yield return mixed;
        }
    }

    /// <summary>
    /// For each year the guide's log rates, and then each other member's departure from them. A member whose forecast
    /// has ended keeps its last departure, and so moves with the guide.
    /// </summary>
    private IEnumerable<double[][]> Departures(Func<Member, IEnumerable<double[]>> forecast)
    {
        IEnumerator<double[]>[] years = [.. members.Select(member => forecast(member).GetEnumerator())];
        double[][] parts = [.. members.Select(_ => LogRates.Room(Data.Ages.Count, Series.Count))];
        while (years[0].MoveNext())
        {
            parts[0] = years[0].Current;
            for (int m = 1; m < parts.Length; m++)
            {
                if (years[m].MoveNext())
                {
                    Depart(years[m].Current, parts[0], parts[m]);
                }
            }

            yield return parts;
        }
    }

    /// <summary>
    /// The cells in which under one death a year is expected. A member's 0 says nothing there, so each departs from
    /// the guide as the nearest fuller age of its cause does. The source is -1 if the cause has no such age.
    /// </summary>
    private List<(int Cell, int Source)> SparseCells()
    {
        int t = Data.Years.Count - 1, causes = Series.Count;
        int[] ages = [.. Enumerable.Range(0, Data.Ages.Count)];
        var cells = new List<(int, int)>();
        for (int c = 0; c < causes; c++)
        {
            bool IsFull(int a) => Guide.Rates.RateCells[Data.Layout.At(a, t, c)] * Series.LatestExposure[a] >= 1;
            int[] full = Array.FindAll(ages, IsFull);
            foreach (int a in ages.Where(a => !IsFull(a)))
            {
                cells.Add((a * causes + c, full.Length == 0 ? -1 : full.MinBy(b => Math.Abs(b - a)) * causes + c));
            }
        }

        return cells;
    }

    private double[] ByCell(Func<int, int, double> value)
    {
        double[] cells = LogRates.Room(Data.Ages.Count, Series.Count);
        for (int a = 0, i = 0; a < Data.Ages.Count; a++)
        {
            for (int c = 0; c < Series.Count; c++)
            {
                cells[i++] = value(a, c);
            }
        }

        return cells;
    }

    /// <summary>
    /// Misallocated deaths by member and cause. Each horizon counts about alike, and recent years count most.
    /// </summary>
    private double[][] Errors(int[] origins)
    {
        // Not 0, so that members without any error have a ratio of errors.
        const double NoError = 1e-9;
        double[][] errors = [.. members.Select(_ => Enumerable.Repeat(NoError, Series.Count).ToArray())];
        foreach (int origin in origins)
        {
            int year = origin;
            foreach (double[][] parts in Departures(member => member.From(origin))
                .Take(PastForecast.YearsAfter(Data, origin)))
            {
                year++;
                double weight = Math.Pow(0.5, (Data.Years.Last - year) / WeightHalfLife) / (year - origin);
                AddErrors(errors, parts, Data.Years.IndexOf(year), weight);
            }
        }

        return errors;
    }

    private void AddErrors(double[][] errors, double[][] parts, int t, double weight)
    {
        Layout layout = Data.Layout;
        for (int i = 0; i < layout.Ages.Count * Series.Count; i++)
        {
            (int a, int c) = Math.DivRem(i, Series.Count);
            double deaths = Data.DeathCells[layout.At(a, t, c)];
            for (int m = 0; m < parts.Length && !double.IsNaN(deaths); m++)
            {
                double rate = Math.Exp(parts[0][i] + (m > 0 ? parts[m][i] : 0));
                errors[m][c] += weight * Math.Abs(rate * Data.ExposureCells[layout.At(a, t)] - deaths);
            }
        }
    }

    private double[][] Weigh(double[][] errors, int backtests)
    {
        double evidence = Math.Sqrt(backtests / UsualBacktests);
        double[] overall = [.. errors.Select(sums => sums.Sum())];
        return [.. errors[0].Select((guideError, c) =>
        {
            double[] weights = [.. members.Select((member, m) => member.Prior
                * Math.Pow(guideError / errors[m][c], evidence * CausePower)
                * Math.Pow(overall[0] / overall[m], evidence * OverallPower))];
            double sum = weights.Sum();
            return Array.ConvertAll(weights, weight => weight / sum);
        })];
    }

    /// <param name="Name">The name.</param>
    /// <param name="Prior">The weight before the backtests.</param>
    /// <param name="From">The forecast from an origin.</param>
    /// <param name="After">The forecast after one more year of data; null if that takes a new fit.</param>
    private sealed record Member(
        string Name, double Prior, Func<int, IEnumerable<double[]>> From,
            Func<MortalityData, IEnumerable<double[]>>? After);
}
