using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>A fitted <see cref="EnsembleModel"/>.</summary>
public sealed class EnsembleFit : IFittedModel, IRefittable
{
    /// <summary>Members of the first release's default, whose weight a program may still ask for.</summary>
    private static readonly string[] FormerMembers = ["Lee-Carter", "Compositional"];

    private readonly EnsembleModel model;
    private readonly History history;
    private readonly Combination byCause;
    private readonly Combination? allCause;

    internal EnsembleFit(
        EnsembleModel model, History history, CauseSeries totals, Combination byCause, Combination? allCause)
    {
        this.model = model;
        this.history = history;
        this.byCause = byCause;
        this.allCause = allCause;
        Name = model.Name;
        Members = ValueList.Of(byCause.Names);
        BacktestOrigins = ValueList.Of(PastForecast.Origins(history.Years).Order());
        Calibrated = new(Name, history, Project, past =>
            ErrorModel.OfTrends(new(byCause.Series, totals, past), history.Gap, model.Constants));
        FittedRates =
            Calibrated.OnFitted(MortalityRates.Computed(history.Data.Layout, byCause.Guide.Rates.RateCells, "The fit"));
    }

    /// <inheritdoc/>
    public string Name { get; }

    /// <summary>
    /// The fitted rates of the damped trend: each year's as seen in that year, on its own coding, and without shocks.
    /// </summary>
    public MortalityRates FittedRates { get; }

    /// <inheritdoc/>
    public IReadOnlyList<FitNote> Notes =>
        field ??= ValueList.Of([.. Calibrated.Notes, .. byCause.Notes, .. allCause?.Notes ?? []]);

    /// <summary>The names of the rivals and then of the added models. A repeated name has a number after it.</summary>
    public IReadOnlyList<string> Members { get; }

    /// <summary>The last fitted year of each backtest behind the weights and the intervals.</summary>
    public IReadOnlyList<int> BacktestOrigins { get; }

    /// <inheritdoc cref="DampedTrendFit.ShockYears"/>
    public IReadOnlyList<int> ShockYears => history.ShockYears;

    /// <inheritdoc cref="DampedTrendFit.LevelShifts"/>
    public IReadOnlyList<LevelShift> LevelShifts => history.Shifts;

    internal CalibratedForecast Calibrated { get; }

    /// <summary>The weight of one of the <see cref="Members"/> in the forecast of a cause. They add up to 1.</summary>
    /// <remarks>
    /// Lee-Carter and the compositional model have 0 unless they are among <see cref="EnsembleModel.Models"/>.
    /// </remarks>
    public double Weight(string model, string cause)
    {
        double[] weights = byCause.Weights[history.Data.Layout.Causes.IndexOf(cause)];
        bool IsAmong(IEnumerable<string> names) => names.Contains(model, StringComparer.OrdinalIgnoreCase);
        return IsAmong(FormerMembers) && !IsAmong(Members) ? 0 : weights[ModelList.IndexOf(Members, model)];
    }

    /// <inheritdoc/>
    public MortalityRates Forecast(int years) => Calibrated.Forecast(years);

    /// <inheritdoc/>
    /// <remarks>The errors are correlated across ages, years and causes. Paths hold no new pandemic.</remarks>
    public IEnumerable<MortalityRates> Simulate(int years, int paths, int seed) =>
        Calibrated.Simulate(years, paths, seed);

    /// <summary>The weights by cause and for the total, the causes whose names set a prior, and the notes.</summary>
    public override string ToString()
    {
        IReadOnlyList<string> causes = history.Data.Causes;
        string title = Invariant($"{Name}, {history.Source.Years}: weights from {BacktestOrigins.Count} backtests");
        var table = new TextTable(title, ["cause", .. Members]);
        foreach ((string cause, double[] weights) in causes.Append("(total)")
            .Zip(byCause.Weights.Concat(allCause?.Weights ?? [])))
        {
            table.Add([cause, .. weights.Select(weight => Invariant($"{weight:F2}"))]);
        }

        IEnumerable<string> chapters =
            from pair in causes.Zip(byCause.Series.Chapters)
            where pair.Second != CauseChapter.Other
            group pair.First by pair.Second == CauseChapter.Cancer ? "cancer" : "mental or nervous disease" into chapter
            select $"Taken for {chapter.Key}: {string.Join(", ", chapter)}.";
        return table.ToString(chapters.Concat(Notes.Select(note => note.ToString())));
    }

    /// <summary>Moves the filters and weights on by the new year, and keeps each cause's volatility and lean.</summary>
    IFittedModel IRefittable.Refit(MortalityData longer)
    {
        if (model.Models.Count > 0
            || NextYear.Of(history, byCause.Series, longer, model.ExcludedYears) is not NextYear next)
        {
            return model.Fit(longer);
        }

        return new UpdatedFit(model, longer, future =>
        {
            MortalityRates calm = LogRates.ToRates(
                future, byCause.After(next.ByCause), allCause?.After(next.Total), model.AllCauseWeight);
            return next.IsShock ? FadingShock.Added(
                future, calm.RateCells, longer, FadingShock.MedianLuck) : calm.RateCells;
        });
    }

    private MortalityRates Project(int origin, int years)
    {
        Layout future = history.Data.Layout.With(years: new(origin + 1, origin + years));
        return LogRates.ToRates(future, byCause.From(origin), allCause?.From(origin), model.AllCauseWeight);
    }
}
