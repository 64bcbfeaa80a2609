using Mortality.Numerics;
using Mortality.TimeSeries;

namespace Mortality.Models;

/// <summary>
/// Oeppen's compositional Lee-Carter model: clr d(t) = clr g + sum over j of s(j) u(j, t) v(j), where d(t) is the year's life-table
/// density of deaths over all ages and causes, g is its centre, and each period factor u follows a time series.
/// </summary>
/// <remarks>
/// The u and the age factors v are singular vectors of unit length. Densities add up to 1, so what one cause loses the others gain.
/// See Guan (2014), chapters 4 to 6. With no settings the rank is 2, the period factors are correlated random walks with drift,
/// and forecasts start from the last observed density. A cause that starts late, vanishes, has no deaths, or is rare and
/// would take over the density is forecast apart.
/// </remarks>
/// <example><c>new CompositionalModel { JumpOff = JumpOff.Fitted }.Fit(data).ForecastDensities(years: 20)</c></example>
public sealed record CompositionalModel : IMortalityModel
{
    /// <summary>An age of a cause with fewer deaths a year than this is smoothed, or its Poisson noise would make a factor of its own.</summary>
    private const int ThinDeaths = 10;

    /// <summary>Under this many deaths a year in all, the data may be rates on a nominal exposure, and nothing counts as thin.</summary>
    private const int NominalDeaths = 100;

    /// <inheritdoc/>
    public string Name => "Compositional";

    /// <summary>The number of factors; 2 by default. Data that has fewer gets all it has, and a note.</summary>
    public int Rank { get; init => field = Require.AtLeast(value, 1, nameof(Rank)); } = 2;

    /// <summary>Whether the density has multiple decrements, as by default. Otherwise it has one, and causes keep their last shares at each age.</summary>
    public bool ByCause { get; init; } = true;

    /// <summary>Where forecasts start; from the observed density by default. Guan starts from the fitted one.</summary>
    public JumpOff JumpOff { get; init => field = Require.Defined(value, nameof(JumpOff)); }

    /// <inheritdoc cref="LeeCarterModel.Series"/>
    public SeriesModel Series { get; init => field = value ?? throw new ArgumentNullException(nameof(Series)); } = Arima.RandomWalk;

    /// <inheritdoc cref="LeeCarterModel.ExcludedYears"/>
    public IReadOnlyList<int> ExcludedYears { get; init => field = ValueList.Sorted(value, nameof(ExcludedYears)); } = ValueList.Of<int>([]);

    /// <summary>The rule for zeros in each year's density, whose amounts are scaled to the year's deaths.</summary>
    /// <remarks>By default, null, zeros take the cause's Poisson Lee-Carter fit, and so do ages where it averages under 10 deaths a year.</remarks>
    public ZeroReplacement? Zeros { get; init; }

    /// <summary>The largest bootstrap that is taken on.</summary>
    public SizeLimits Limits { get; init => field = value ?? throw new ArgumentNullException(nameof(Limits)); } = SizeLimits.Default;

    /// <inheritdoc cref="IMortalityModel.Fit"/>
    public CompositionalFit Fit(MortalityData data, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        var training = TrainingData.ForTrends(data, ByCause, ExcludedYears);
        bool IsSteady(CauseSurface surface) => surface.TotalDeaths > 0 && !CauseRegime.Of(surface, Series).HasBreak;
        HashSet<string> inside = [.. training.Surfaces.Where(IsSteady).Select(surface => surface.Cause)];
        CompositionalFit fit = Fit(data, training, Series, inside, progress, cancellationToken);

        // A ceiling on its rates is not enough for a part of a composition: what it gains, the other parts have lost.
        while (fit.Usurpers().Where(inside.Contains).ToArray() is { Length: > 0 } usurpers && usurpers.Length < inside.Count)
        {
            inside.ExceptWith(usurpers);
            fit = Fit(data, training, Series, inside, null, cancellationToken);
        }

        progress?.Report(1);
        return fit;
    }

    IFittedModel IMortalityModel.Fit(MortalityData data, IProgress<double>? progress, CancellationToken cancellationToken) =>
        Fit(data, progress, cancellationToken);

    /// <summary>Fits the composition of the causes <paramref name="inside"/>, and a trend to each of the others.</summary>
    /// <remarks>A bootstrap passes the cheapest <paramref name="series"/>, and the causes of the first fit.</remarks>
    internal CompositionalFit Fit(
        MortalityData data, TrainingData training, SeriesModel series, IReadOnlyCollection<string> inside,
        IProgress<double>? progress, CancellationToken cancellationToken)
    {
        CauseSurface[] steady = [.. training.Surfaces.Where(surface => inside.Contains(surface.Cause))];
        if (steady.Length == 0)
        {
            throw new ArgumentException(
                "Every cause has no deaths, or changes more than tenfold in some year. Select the years since, or list exceptional ones in ExcludedYears.",
                nameof(data));
        }

        int[] known = [.. steady.SelectMany(surface => surface.KnownYears).Distinct().Order()];
        bool areCounts = steady.Sum(surface => surface.TotalDeaths) >= NominalDeaths * known.Length;
        var notes = new List<FitNote>();
        var rates = new List<double[]>();
        var apart = new List<CauseTrend>();
        foreach (CauseSurface surface in training.Surfaces)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var regime = CauseRegime.Of(surface, Series);
            if (steady.Contains(surface))
            {
                rates.Add(SvdBilinear.PositiveRates(surface, regime, known, areCounts ? ThinDeaths : 0, Zeros is null ? notes : []));
            }
            else
            {
                notes.Add(new(FitNoteKind.Fallback, surface.Cause, "It would swamp the factors, so it is left out of the composition and forecast by Lee-Carter."));
                apart.Add(CauseTrend.Poisson(surface, regime, series, JumpOff, notes));
            }

            progress?.Report((rates.Count + apart.Count) / (training.Surfaces.Length + 1.0));
        }

        var terms = new DensityTerms(new(steady, [.. rates], known, Zeros, notes), Rank, notes);
        return new(this, data, training, terms, [.. apart], series, notes);
    }
}
