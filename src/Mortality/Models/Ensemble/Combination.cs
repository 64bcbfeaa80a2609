using System.Numerics;
using System.Numerics.Tensors;
using static Mortality.Models.ForecastConstants;

namespace Mortality.Models;

/// <summary>The members of an ensemble on one data set, and their weighted geometric mean.</summary>
/// <remarks>The members are the three trends, no change, and then the added models. The first is the guide.</remarks>
internal sealed class Combination
{
    private static readonly TrendMemory[] Memories = [TrendMemory.Medium, TrendMemory.Recent, TrendMemory.Steady];

    private readonly List<TrendFilter> trends = [];
    private readonly LatestRates latest;
    private readonly List<RefittedMember> added = [];
    private readonly List<(int Cell, int Source)> sparse;

    /// <summary>The backtests that one more year would give. Only a refit needs them.</summary>
    private readonly Lazy<Scoreboard> nextScores;

    /// <param name="model">The settings.</param>
    /// <param name="series">The data.</param>
    /// <param name="knownYears">Its calendar years that have a known cell.</param>
    /// <param name="restated">The data for an added model, given the last year that it may see.</param>
    /// <param name="report">Receives the part of the members that is fitted.</param>
    /// <param name="cancellationToken">Stops the fit.</param>
    public Combination(
        EnsembleModel model,
        CauseSeries series,
        int[] knownYears,
        Func<int, MortalityData> restated,
        Action<double> report,
        CancellationToken cancellationToken)
    {
        Series = series;
        Names = ModelList.DistinctNames(
        [
            .. Memories.Select(DampedTrendModel.NameOf),
            new NoChangeModel().Name,
            .. model.Models.Select(member => member.Name),
        ]);
        int[] origins = PastForecast.Origins(knownYears);
        int done = 0;
        void Report() => report(++done / (double)Names.Length);

        foreach (TrendMemory memory in Memories)
        {
            trends.Add(new(series, model.SettingsFor(memory), cancellationToken));
            Report();
        }

        latest = new(Data);
        Report();
        foreach (IMortalityModel member in model.Models)
        {
            added.Add(new(member, Data, origins, restated, cancellationToken));
            Report();
        }

        int last = Data.Years.Last;
        sparse = SparseCells();
        Weights = new Scoreboard(Data, Names.Length, origins, last, RatesFrom)
            .Weights(Priors([.. trends.Select(trend => trend.LogScore)]));
        nextScores = new(() =>
            new(Data, Names.Length, PastForecast.Origins([.. knownYears, last + 1]), last + 1, RatesFrom));
    }

    public CauseSeries Series { get; }

    /// <summary>The damped trend of medium memory.</summary>
    public TrendFilter Guide => trends[0];

    public string[] Names { get; }

    /// <summary>By cause and member; each cause's add up to 1.</summary>
    public double[][] Weights { get; }

    public IEnumerable<FitNote> Notes => added.SelectMany(member => member.Notes);

    private MortalityData Data => Series.Data;

    /// <summary>The endless forecast from <paramref name="origin"/>, as <see cref="LogRates"/>.</summary>
    public IEnumerable<double[]> From(int origin) => Mix(MembersFrom(origin), Weights);

    /// <summary>The same once the members, of which none is added, and their weights have seen one more year.</summary>
    public IEnumerable<double[]> After(MortalityData next)
    {
        (IEnumerable<double[]> Forecast, double LogScore)[] moved = [.. trends.Select(trend => trend.After(next))];
        double[][] weights = next.DeathCells.AsSpan().ContainsAnyExcept(double.NaN)
            ? nextScores.Value.Weights(Priors(Array.ConvertAll(moved, trend => trend.LogScore)), next)
            : Weights;
        return Mix([.. moved.Select(trend => trend.Forecast), Pause(latest.After(next), 0)], weights);
    }

    /// <summary>
    /// A pause that backtests support is no reason to expect one for ever, so it ends with their horizon.
    /// </summary>
    private static IEnumerable<double[]> Pause(MortalityRates rates, int t) =>
        Enumerable.Repeat(LogRates.Of(rates, t).First(), PastForecast.Horizon);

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

    /// <summary>The members' weights before the backtests, given the log scores of the trends.</summary>
    private double[] Priors(double[] logScores)
    {
        // Whether there are cohorts and turns to follow shows far more sharply in the log score than in the backtests.
        double steadiness = Math.Clamp(ScorePower * (logScores[^1] - logScores[0]), -MostEvidence, MostEvidence);
        return
        [
            1, RivalWeight, RivalWeight * Math.Exp(steadiness), RivalWeight,
            .. added.Select(member => member.IsUsable ? AddedWeight / added.Count : 0),
        ];
    }

    private IEnumerable<double[]>[] MembersFrom(int origin)
    {
        IEnumerable<double[]> noChange = Pause(latest.Rates, Data.Years.IndexOf(origin));
        return
        [
            .. trends.Select(trend => trend.From(origin)),
            noChange,
            .. added.Select(member => member.From(origin) ?? noChange),
        ];
    }

    /// <summary>Each year's rates by member, as they count within the leash.</summary>
    private IEnumerable<double[][]> RatesFrom(int origin) => Departures(MembersFrom(origin)).Select(parts =>
    {
        double[][] rates = Array.ConvertAll(parts, part => part.ToArray());
        for (int m = 0; m < rates.Length; m++)
        {
            if (m > 0)
            {
                TensorPrimitives.Add(rates[m], parts[0], rates[m]);
            }

            TensorPrimitives.Exp(rates[m], rates[m]);
        }

        return rates;
    });

    /// <summary>The guide, plus each other member's weight times its departure from the guide.</summary>
    private IEnumerable<double[]> Mix(IEnumerable<double[]>[] members, double[][] weights)
    {
        double[] mixed = LogRates.Room(Data.Ages.Count, Series.Count);
        double[][] cellWeights =
            [.. members.Select((_, m) => mixed.Select((_, i) => weights[i % Series.Count][m]).ToArray())];
        foreach (double[][] parts in Departures(members))
        {
            double[] guide = parts[0];
            guide.CopyTo(mixed, 0);
            for (int m = 1; m < parts.Length; m++)
            {
                TensorPrimitives.MultiplyAdd(cellWeights[m], parts[m], mixed, mixed);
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
    private IEnumerable<double[][]> Departures(IEnumerable<double[]>[] members)
    {
        IEnumerator<double[]>[] years = Array.ConvertAll(members, member => member.GetEnumerator());
        double[][] parts = Array.ConvertAll(members, _ => LogRates.Room(Data.Ages.Count, Series.Count));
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
}
