using Mortality.Numerics;
using Mortality.TimeSeries;

namespace Mortality.Models;

/// <summary>A model whose log rate, or logit, is a sum of age, period and cohort terms. Derive from it to specify your own.</summary>
/// <remarks>
/// It is fitted by maximum likelihood under the terms' constraints. An age group stands at the middle of its whole ages, 42 for 40-44.
/// An open group is taken to be as wide as the one before it, and always has a level of its own. On groups of n years, the cohort effect
/// is a line through one value for every nth year of birth. Ages or causes with too few deaths for the terms follow Lee-Carter, and the
/// fit's notes name them.
/// </remarks>
public abstract record AgePeriodCohortModel : IMortalityModel
{
    /// <summary>The cells in which a cohort may be seen and still be too thin to fit.</summary>
    private const int UsualThinCohortCells = 3;

    /// <inheritdoc/>
    public abstract string Name { get; }

    /// <summary>Log, with Poisson deaths, by default.</summary>
    public ModelLink Link { get; init => field = Require.Defined(value, nameof(Link)); }

    /// <inheritdoc cref="LeeCarterModel.ByCause"/>
    public bool ByCause { get; init; } = true;

    /// <summary>Where forecasts start; from the fitted rates by default, with a warning at ages where they miss the latest deaths.</summary>
    /// <remarks>The observed jump-off scales each age by its observed over its fitted rate, or probability, in the last year.</remarks>
    public JumpOff JumpOff { get; init => field = Require.Defined(value, nameof(JumpOff)); } = JumpOff.Fitted;

    /// <inheritdoc cref="LeeCarterModel.Series"/>
    public SeriesModel Series { get; init => field = value ?? throw new ArgumentNullException(nameof(Series)); } = Arima.RandomWalk;

    /// <summary>The time series of the cohort effect; null, the default, for the model's own.</summary>
    public SeriesModel? CohortSeries { get; init; }

    /// <inheritdoc cref="LeeCarterModel.ExcludedYears"/>
    public IReadOnlyList<int> ExcludedYears { get; init => field = ValueList.Sorted(value, nameof(ExcludedYears)); } = ValueList.Of<int>([]);

    /// <inheritdoc cref="LeeCarterModel.Weights"/>
    public Func<int, int, string, double>? Weights { get; init; }

    /// <summary>A cohort seen in this many cells or fewer has no weight. Null, the default, is 3 with a cohort term and 0 without.</summary>
    /// <remarks>Young cohorts without weight are forecast by the cohort series, and old ones take the first fitted effect.</remarks>
    public int? ThinCohortCells { get; init => field = value is int cells ? Require.AtLeast(cells, 0, nameof(ThinCohortCells)) : null; }

    /// <summary>Whether sparse ages and causes may follow Lee-Carter, as by default. If not, the fit is the plain maximum or throws.</summary>
    public bool AllowFallback { get; init; } = true;

    /// <inheritdoc cref="LeeCarterModel.Limits"/>
    public SizeLimits Limits { get; init => field = value ?? throw new ArgumentNullException(nameof(Limits)); } = SizeLimits.Default;

    /// <summary>ARIMA(1,1,0) with drift: the usual series for a cohort effect that may keep a trend.</summary>
    protected static SeriesModel DriftingCohorts { get; } = new Arima(1, 1, 0);

    /// <summary>AR(2) with a mean: the usual series for a cohort effect whose constraints have taken its trend out.</summary>
    protected static SeriesModel RevertingCohorts { get; } = new Arima(2, 0, 0);

    /// <inheritdoc cref="IMortalityModel.Fit"/>
    public AgePeriodCohortFit Fit(MortalityData data, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        var training = TrainingData.ForTrends(data, ByCause, ExcludedYears, Weights);
        var notes = new List<FitNote>();
        var causes = new CauseEstimate[training.Surfaces.Length];
        for (int c = 0; c < causes.Length; c++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            causes[c] = AgeBands.Fit(this, training.Surfaces[c], notes, cancellationToken);
            progress?.Report((c + 1.0) / causes.Length);
        }

        if (causes.All(cause => cause.Terms is null))
        {
            throw Unsettled(causes.Length == 1 ? "the data" : "any cause");
        }

        return new(this, data, training, causes, notes);
    }

    IFittedModel IMortalityModel.Fit(MortalityData data, IProgress<double>? progress, CancellationToken cancellationToken) =>
        Fit(data, progress, cancellationToken);

    /// <summary>The terms at some ages, checked.</summary>
    internal ModelTerm[] TermsAt(IReadOnlyList<double> ages)
    {
        ModelTerm[] terms = [.. Terms(ages)];
        int Count(Func<ModelTerm, bool> kind) => terms.Count(term => term is not null && kind(term));
        bool hasRepeat = Count(term => term.Axis == TermAxis.Age) > 1
            || Count(term => term.Axis == TermAxis.Cohort) > 1
            || Count(term => term.ByAge is null) > 1;
        if (terms.Contains(null) || hasRepeat || Count(term => term.Axis == TermAxis.Period) == 0)
        {
            throw new InvalidOperationException(
                $"The terms of {Name} cannot be fitted. Give one or more period terms, at most one each of Age, FreePeriod and Cohort, and no null.");
        }

        return terms;
    }

    internal int ThinCells(bool hasCohort) => ThinCohortCells ?? (hasCohort ? UsualThinCohortCells : 0);

    internal ConvergenceException Unsettled(string what) => new(
        $"The terms of {Name} are not settled by {what}: there are too few deaths, ages or years for them, deaths change tenfold in a year, " +
        "or a constraint is missing. Select more ages or other years, group the causes, or use LeeCarterModel.");

    /// <summary>The terms, with their constraints.</summary>
    /// <param name="ages">The x of each age group that is fitted, for functions that need their mean.</param>
    protected abstract IEnumerable<ModelTerm> Terms(IReadOnlyList<double> ages);
}
