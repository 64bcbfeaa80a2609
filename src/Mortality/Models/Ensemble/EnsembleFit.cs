using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>A fitted <see cref="EnsembleModel"/>.</summary>
public sealed class EnsembleFit : IFittedModel
{
    private readonly History history;
    private readonly Combination byCause;
    private readonly Combination? allCause;
    private readonly CalibratedForecast forecast;

    internal EnsembleFit(EnsembleModel model, History history, MortalityData totals, int[] origins, Combination byCause, Combination? allCause)
    {
        MortalityRates From(int origin, int years) => allCause is null
            ? byCause.Project(origin, years)
            : byCause.Project(origin, years).ReconcileTo(allCause.Project(origin, years), model.AllCauseWeight);
        MortalityRates Project(int years) => From(totals.Years.Last, years);

        (Name, this.history, this.byCause, this.allCause) = (model.Name, history, byCause, allCause);
        (Members, BacktestOrigins) = ([.. byCause.Names], [.. origins.Order()]);
        forecast = new(
            Name, history, totals, [.. origins.Select(origin => From(origin, PastForecast.YearsAfter(totals, origin)))], Project, followsTrend: true);
        FittedRates = forecast.OnFitted(history.AsCoded(byCause.Guide.Rates, Project));
    }

    /// <inheritdoc/>
    public string Name { get; }

    /// <summary>The fitted rates of the damped trend: each year's as seen in that year, on its own coding, and without shocks.</summary>
    public MortalityRates FittedRates { get; }

    /// <inheritdoc/>
    public IReadOnlyList<FitNote> Notes => field ??= ValueList.Of([.. forecast.Notes, .. byCause.Notes, .. allCause?.Notes ?? []]);

    /// <summary>The names of the rivals and then of the added models. A repeated name has a number after it.</summary>
    public IReadOnlyList<string> Members { get; }

    /// <summary>The last fitted year of each backtest behind the weights and the intervals.</summary>
    public IReadOnlyList<int> BacktestOrigins { get; }

    /// <inheritdoc cref="DampedTrendFit.ShockYears"/>
    public IReadOnlyList<int> ShockYears => history.ShockYears;

    /// <inheritdoc cref="DampedTrendFit.LevelShifts"/>
    public IReadOnlyList<LevelShift> LevelShifts => history.Shifts;

    /// <summary>The weight of one of the <see cref="Members"/> in the forecast of a cause. Over the members they add up to 1.</summary>
    public double Weight(string model, string cause) => byCause.Weights[history.Data.Layout.Causes.IndexOf(cause)][ModelList.IndexOf(Members, model)];

    /// <inheritdoc/>
    public MortalityRates Forecast(int years) => forecast.Forecast(years);

    /// <inheritdoc/>
    /// <remarks>The errors are correlated across ages, years and causes. Paths hold no new pandemic.</remarks>
    public IEnumerable<MortalityRates> Simulate(int years, int paths, int seed) => forecast.Simulate(years, paths, seed);

    /// <summary>The weights by cause and for the total, and the notes.</summary>
    public override string ToString()
    {
        var table = new TextTable(Invariant($"{Name}, {history.Source.Years}: weights from {BacktestOrigins.Count} backtests"), ["cause", .. Members]);
        foreach ((string cause, double[] weights) in history.Data.Causes.Append("(total)").Zip(byCause.Weights.Concat(allCause?.Weights ?? [])))
        {
            table.Add([cause, .. weights.Select(weight => Invariant($"{weight:F2}"))]);
        }

        return table.ToString(Notes.Select(note => note.ToString()));
    }
}
