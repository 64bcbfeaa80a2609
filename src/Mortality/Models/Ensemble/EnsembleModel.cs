using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>
/// The recommended default: simple robust rivals and the library's models, weighted for each cause by
/// backtests inside the training years.
/// </summary>
/// <remarks>
/// Shocks are left out and level shifts restated first. The rivals are the three kinds of <see cref="DampedTrendModel"/> and no change.
/// The forecast is the members' weighted geometric mean, reconciled to the same combination for all causes together.
/// Paths carry the errors that the combination made in its backtests. It needs five years of data and is meant for ten or more.
/// </remarks>
public sealed record EnsembleModel : IMortalityModel
{
    /// <inheritdoc/>
    public string Name => "Ensemble";

    /// <summary>The models that join the rivals; Lee-Carter and the compositional model by default.</summary>
    /// <remarks>
    /// Each is fitted up to 11 times by cause and as often to all causes together, on at most 30 cleaned years.
    /// One that cannot be fitted gets no weight, and the notes say why.
    /// </remarks>
    public IReadOnlyList<IMortalityModel> Models { get; init => field = ModelList.Checked(value, nameof(Models)); } =
        ValueList.Of<IMortalityModel>([new LeeCarterModel(), new CompositionalModel()]);

    /// <summary>
    /// The weight of the all-cause forecast in the total, against the sum of the causes: 1 reconciles in
    /// full, 0 not at all; 0.75 by default.
    /// </summary>
    public double AllCauseWeight { get; init => field = Require.Probability(value, nameof(AllCauseWeight)); } = 0.75;

    /// <inheritdoc cref="DampedTrendModel.LongRunImprovement"/>
    public double LongRunImprovement { get; init => field = DampedTrendModel.CheckImprovement(value); } = DampedTrendModel.UsualImprovement;

    /// <inheritdoc cref="DampedTrendModel.ExcludedYears"/>
    public IReadOnlyList<int> ExcludedYears { get; init => field = ValueList.Sorted(value, nameof(ExcludedYears)); } = ValueList.Of<int>([]);

    /// <inheritdoc cref="DampedTrendModel.FindDisruptions"/>
    public bool FindDisruptions { get; init; } = true;

    /// <inheritdoc cref="IMortalityModel.Fit"/>
    public EnsembleFit Fit(MortalityData data, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        var history = new History(data, ExcludedYears, DampedTrendModel.FewestYears, FindDisruptions);
        int[] origins = PastForecast.Origins(history);
        double causes = data.Causes.Count, share = causes > 1 && AllCauseWeight > 0 ? causes / (causes + 1) : 1;
        var byCause = new Combination(this, history.Data, origins, done => progress?.Report(done * share), cancellationToken);
        MortalityData totals = byCause.Guide.Totals();
        Combination? allCause = share < 1
            ? new(this, totals, origins, done => progress?.Report(1 - (1 - done) * (1 - share)), cancellationToken)
            : null;
        return new(this, history, totals, origins, byCause, allCause);
    }

    /// <summary>The settings, in the invariant culture.</summary>
    public override string ToString() => RecordText.Of(this, PrintMembers);

    IFittedModel IMortalityModel.Fit(MortalityData data, IProgress<double>? progress, CancellationToken cancellationToken) =>
        Fit(data, progress, cancellationToken);
}
