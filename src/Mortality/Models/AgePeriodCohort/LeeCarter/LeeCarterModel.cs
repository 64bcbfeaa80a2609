using Mortality.Numerics;
using Mortality.TimeSeries;

namespace Mortality.Models;

/// <summary>Lee and Carter's model: log m(x, t) = a(x) + b(x) k(t), with a time series for k.</summary>
/// <remarks>
/// sum(b) = 1 and sum(k) = 0. See Guan (2014), chapter 3. With no settings each cause has its own Poisson fit, the indices are
/// correlated random walks with drift, and forecasts start from the last observed rates. A sparse cause is penalised, and one that
/// starts late or vanishes takes its trend from the years since; the fit's notes name them.
/// </remarks>
/// <example><c>new LeeCarterModel { ExcludedYears = [2020] }.Fit(data).Forecast(years: 10)</c></example>
public sealed record LeeCarterModel : IMortalityModel
{
    /// <inheritdoc/>
    public string Name => "Lee-Carter";

    /// <summary>The estimator; Poisson by default.</summary>
    public LeeCarterEstimator Estimator { get; init => field = Require.Defined(value, nameof(Estimator)); }

    /// <summary>Whether each cause has its own model, as by default. Otherwise one model fits the total, and causes keep their last shares of it at each age.</summary>
    public bool ByCause { get; init; } = true;

    /// <summary>The number of terms b(x) k(t); 1 by default. More need <see cref="LeeCarterEstimator.Svd"/>.</summary>
    public int Rank { get; init => field = Require.AtLeast(value, 1, nameof(Rank)); } = 1;

    /// <summary>What k is matched to after the fit; nothing by default.</summary>
    public IndexAdjustment Adjustment { get; init => field = Require.Defined(value, nameof(Adjustment)); }

    /// <summary>Where forecasts start; from the observed rates by default.</summary>
    public JumpOff JumpOff { get; init => field = Require.Defined(value, nameof(JumpOff)); }

    /// <summary>The time series of each index; a random walk with drift by default. Interventions outside the years fitted have no effect.</summary>
    public SeriesModel Series { get; init => field = value ?? throw new ArgumentNullException(nameof(Series)); } = Arima.RandomWalk;

    /// <summary>Years that take no part in the fit, its trend or its jump-off. Those outside the data have no effect.</summary>
    /// <remarks>Forecasts still begin after the data's last year: without 2020, the rates of 2021 are those of 2019 moved on by two years.</remarks>
    public IReadOnlyList<int> ExcludedYears { get; init => field = ValueList.Sorted(value, nameof(ExcludedYears)); } = ValueList.Of<int>([]);

    /// <summary>The weight of a cell's log-likelihood, from its group's first age, its year and its cause; 0 leaves it out. Null gives every cell 1.</summary>
    public Func<int, int, string, double>? Weights { get; init; }

    /// <summary>Whether the Poisson method may steady a sparse cause, as by default. If not, it gives the plain maximum or throws.</summary>
    public bool AllowPenalty { get; init; } = true;

    /// <summary>The largest bootstrap that is taken on.</summary>
    public SizeLimits Limits { get; init => field = value ?? throw new ArgumentNullException(nameof(Limits)); } = SizeLimits.Default;

    /// <inheritdoc cref="IMortalityModel.Fit"/>
    public LeeCarterFit Fit(MortalityData data, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        if (Rank > 1 && Estimator != LeeCarterEstimator.Svd)
        {
            throw new ArgumentException(Invariant($"Rank is {Rank}, but the Poisson method fits one term. Set Estimator to LeeCarterEstimator.Svd."));
        }

        return Fit(data, Series, progress, cancellationToken);
    }

    IFittedModel IMortalityModel.Fit(MortalityData data, IProgress<double>? progress, CancellationToken cancellationToken) =>
        Fit(data, progress, cancellationToken);

    /// <summary>A bootstrap has no use for its refits' own time series, and passes the cheapest <paramref name="series"/>.</summary>
    internal LeeCarterFit Fit(MortalityData data, SeriesModel series, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        var training = TrainingData.ForTrends(data, ByCause, ExcludedYears, Weights);
        CauseSurface[] surfaces = training.Surfaces;
        var notes = new List<FitNote>();
        var causes = new CauseTrend[surfaces.Length];
        for (int c = 0; c < causes.Length; c++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var regime = CauseRegime.Of(surfaces[c], Series);
            BilinearTerms terms = Estimate(surfaces[c], regime, notes);
            if (Adjustment != IndexAdjustment.None)
            {
                IndexMatching.Apply(Adjustment, terms, surfaces[c], surfaces, notes);
            }

            causes[c] = new(surfaces[c], terms, regime, series, JumpOff, notes);
            progress?.Report((c + 1.0) / causes.Length);
        }

        return new(this, data, training, causes, notes);
    }

    private BilinearTerms Estimate(CauseSurface surface, CauseRegime regime, List<FitNote> notes) => Estimator switch
    {
        LeeCarterEstimator.Svd => SvdBilinear.Fit(surface, Rank, regime, notes),
        _ when AllowPenalty => PoissonBilinear.Fit(surface, regime, notes),
        _ => PoissonBilinear.Plain(surface) ?? throw new ConvergenceException(
            $"The Poisson likelihood of \"{surface.Cause}\" reached no maximum, as happens when ages or years have hardly any deaths. " +
            "Set AllowPenalty, or group the causes or ages."),
    };
}
