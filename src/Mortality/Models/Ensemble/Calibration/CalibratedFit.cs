using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>A fitted <see cref="CalibratedModel"/>.</summary>
public sealed class CalibratedFit : IFittedModel
{
    private readonly MortalityData data;
    private readonly FitNote[] ownNotes;

    internal CalibratedFit(
        string name, MortalityData data, IFittedModel fit, ErrorModel errors, int[] origins, FitNote[] ownNotes)
    {
        this.data = data;
        this.ownNotes = ownNotes;
        Name = name;
        Uncalibrated = fit;
        Errors = errors;
        BacktestOrigins = ValueList.Of(origins);
    }

    /// <inheritdoc/>
    public string Name { get; }

    /// <summary>The model's own fit, with its parameters and its own paths.</summary>
    public IFittedModel Uncalibrated { get; }

    /// <summary>The last fitted year of each backtest behind the paths.</summary>
    public IReadOnlyList<int> BacktestOrigins { get; }

    /// <inheritdoc/>
    public MortalityRates FittedRates => Uncalibrated.FittedRates;

    /// <inheritdoc/>
    public IReadOnlyList<FitNote> Notes =>
        field ??= ValueList.Of([.. Uncalibrated.Notes.Where(note => !note.IsOnPathsOnly), .. ownNotes]);

    internal ErrorModel Errors { get; }

    /// <summary>The model's own central forecast.</summary>
    public MortalityRates Forecast(int years) => Uncalibrated.Forecast(years).WithWarnings(data.Warnings.InEveryYear());

    /// <inheritdoc/>
    /// <remarks>Errors multiply the central forecast, so a rate of 0 stays 0. Paths hold no new pandemic.</remarks>
    public IEnumerable<MortalityRates> Simulate(int years, int paths, int seed)
    {
        MortalityRates central = Forecast(years);
        var fan = new ErrorFan(Errors, ModelList.CheckForecast(central, Projection.After(data.Layout, years)));
        var warnings = new LazyWarnings(() =>
            central.Warnings.Concat(
                ownNotes.Where(note => note.Kind == FitNoteKind.Warning).Select(note => note.ToWarning())));
        return Projection.Paths(data.Layout, years, paths, seed, (future, random) =>
            MortalityRates.Computed(future, fan.Draw(random), $"A path of \"{Name}\"").WithWarnings(warnings));
    }

    /// <summary>
    /// The standard deviation of the log all-cause rate at each age, 1, 10 and 30 years ahead, and the notes.
    /// </summary>
    public override string ToString()
    {
        int[] horizons = [1, 10, 30];
        MortalityRates opening = Forecast(1).GroupCauses(CauseGrouping.AllCauses);
        var scales = new ErrorScales(Errors.Record.Total, Errors.OfTotal, Errors.IsFiltered, opening.RateCells);
        double[][] variances = Array.ConvertAll(horizons, ahead => scales.Variances(Errors.Gap + ahead));
        var table = new TextTable(
            Invariant($"{Name}, {data.Years}: error in the all-cause rate, from {BacktestOrigins.Count} backtests"),
            ["age", .. horizons.Select(ahead => Invariant($"{data.Years.Last + ahead}"))]);
        foreach ((int a, AgeGroup group) in data.Ages.Index())
        {
            table.Add([group, .. variances.Select(year => Invariant($"{100 * Math.Sqrt(year[a]):F1}%"))]);
        }

        return table.ToString(Notes.Select(note => note.ToString()));
    }
}
