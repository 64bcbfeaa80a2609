using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>The recommended default: a damped trend and its rivals, weighted for each cause by backtests.</summary>
/// <remarks>
/// The members are the three kinds of <see cref="DampedTrendModel"/>, no change, and any <see cref="Models"/>. The
/// forecast is their weighted geometric mean, reconciled to the same combination for all causes together. Paths carry
/// errors that are sized by the backtests. It needs five years of data and is meant for ten or more.
/// </remarks>
public sealed record EnsembleModel : IMortalityModel
{
    /// <inheritdoc/>
    public string Name => "Ensemble";

    /// <summary>The models that join the rivals; none by default.</summary>
    /// <remarks>
    /// Each is fitted up to 11 times by cause and as often to all causes together, on at most 30 cleaned years.
    /// One that cannot be fitted gets no weight, and the notes say why.
    /// </remarks>
    public IReadOnlyList<IMortalityModel> Models { get; init => field = ModelList.Checked(value, nameof(Models)); } =
        ValueList.Of<IMortalityModel>([]);

    /// <summary>
    /// The weight of the all-cause forecast in the total, against the sum of the causes: 1 reconciles in
    /// full, 0 not at all; 0.75 by default.
    /// </summary>
    public double AllCauseWeight { get; init => field = Require.Probability(value, nameof(AllCauseWeight)); } = 0.75;

    /// <inheritdoc cref="DampedTrendModel.LongRunImprovement"/>
    public double LongRunImprovement { get; init => field = DampedTrendModel.CheckImprovement(value); } =
        ForecastConstants.Default.LongRunImprovement;

    /// <inheritdoc cref="DampedTrendModel.ExcludedYears"/>
    public IReadOnlyList<int> ExcludedYears { get; init => field = ValueList.Sorted(value, nameof(ExcludedYears)); } =
        ValueList.Of<int>([]);

    /// <inheritdoc cref="DampedTrendModel.FindDisruptions"/>
    public bool FindDisruptions { get; init; } = true;

    /// <summary>Others than the default serve to fit them, and to score them on data that they have not seen.</summary>
    internal ForecastConstants Constants { get; init; } = ForecastConstants.Default;

    /// <inheritdoc cref="IMortalityModel.Fit"/>
    public EnsembleFit Fit(
        MortalityData data, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        var history = new History(data, ExcludedYears, DampedTrendModel.FewestYears, FindDisruptions);
        int causes = data.Causes.Count;
        double share = causes > 1 && AllCauseWeight > 0 ? causes / (causes + 1.0) : 1;
        int LastKnown(int origin) => Math.Min(origin, history.Years[^1]);

        var byCause = new Combination(
            this,
            new(history.Data),
            history.Years,
            origin => history.RestatedUpTo(LastKnown(origin)),
            done => progress?.Report(done * share),
            cancellationToken);
        CauseSeries totals = causes > 1 ? new(byCause.Guide.Totals()) : byCause.Series;
        Combination? allCause = share == 1 ? null : new(
            this,
            totals,
            history.Years,
            origin => totals.Data.SelectYears(data.Years.First, LastKnown(origin)),
            done => progress?.Report(1 - (1 - done) * (1 - share)),
            cancellationToken);
        return new(this, history, totals, byCause, allCause);
    }

    /// <summary>Fits women and men, so that their forecasts and paths move together and do not cross.</summary>
    /// <param name="female">The women's deaths and exposure.</param>
    /// <param name="male">The men's, for the same ages and up to the same year. The causes may differ.</param>
    /// <param name="cancellationToken">Stops the fits.</param>
    /// <exception cref="ArgumentException">
    /// The ages or last years differ, or the data says that it is of the other sex.
    /// </exception>
    public BothSexesFit FitBothSexes(
        MortalityData female, MortalityData male, CancellationToken cancellationToken = default)
    {
        BothSexesFit.Check(female, male);
        return new(Fit(female, null, cancellationToken), Fit(male, null, cancellationToken));
    }

    /// <summary>The settings, in the invariant culture.</summary>
    public override string ToString() => RecordText.Of(this, PrintMembers);

    IFittedModel IMortalityModel.Fit(
        MortalityData data, IProgress<double>? progress, CancellationToken cancellationToken) =>
        Fit(data, progress, cancellationToken);

    internal TrendSettings SettingsFor(TrendMemory memory) =>
        new(Constants with { LongRunImprovement = LongRunImprovement }, memory, FindDisruptions);
}
