using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>A fitted <see cref="DampedTrendModel"/>.</summary>
public sealed class DampedTrendFit : IFittedModel
{
    private readonly History history;
    private readonly CalibratedForecast forecast;
    private readonly MortalityRates opening;

    internal DampedTrendFit(string name, History history, CauseSeries series, TrendFilter filter)
    {
        MortalityData data = history.Data;
        MortalityRates Project(int origin, int years) =>
            LogRates.ToRates(data.Layout.With(years: new(origin + 1, origin + years)), filter.From(origin));

        Name = name;
        this.history = history;
        opening = Project(data.Years.Last, 2);
        forecast = new(name, history, Project, past => ErrorModel.OfTrends(
            new(series, new(filter.Totals()), past), history.Gap, ForecastConstants.Default));
        FittedRates = forecast.OnFitted(MortalityRates.Computed(data.Layout, filter.Rates.RateCells, "The fit"));
    }

    /// <inheritdoc/>
    public string Name { get; }

    /// <summary>
    /// Each year's rates as the filter saw them in that year: on that year's coding, and without shocks.
    /// </summary>
    public MortalityRates FittedRates { get; }

    /// <inheritdoc/>
    public IReadOnlyList<FitNote> Notes => forecast.Notes;

    /// <summary>The years that the fit took for a passing shock, such as a pandemic or a war, and left out.</summary>
    public IReadOnlyList<int> ShockYears => history.ShockYears;

    /// <summary>The jumps that the fit kept out of the trends.</summary>
    public IReadOnlyList<LevelShift> LevelShifts => history.Shifts;

    /// <summary>
    /// The fall in a rate from the first forecast year to the second, apart from a fading shock: 0.02
    /// for 2%, and negative for a rise.
    /// </summary>
    public double Improvement(int age, string cause) =>
        1 - opening.Rate(age, opening.Years.Last, cause) / opening.Rate(age, opening.Years.Last - 1, cause);

    /// <inheritdoc/>
    public MortalityRates Forecast(int years) => forecast.Forecast(years);

    /// <inheritdoc/>
    public IEnumerable<MortalityRates> Simulate(int years, int paths, int seed) =>
        forecast.Simulate(years, paths, seed);

    /// <summary>Each cause's improvement at up to five ages, and the notes.</summary>
    public override string ToString()
    {
        AgeGroup[] shown =
            [.. Enumerable.Range(0, 5).Select(i => opening.Ages[i * (opening.Ages.Count - 1) / 4]).Distinct()];
        var table = new TextTable($"{Name}, {history.Source.Years}: yearly improvement by age",
            ["cause", .. shown.Select(group => group.ToString())]);
        foreach (string cause in opening.Causes)
        {
            table.Add([cause, .. shown.Select(group => Invariant($"{100 * Improvement(group.Start, cause):F1}%"))]);
        }

        return table.ToString(Notes.Select(note => note.ToString()));
    }
}
