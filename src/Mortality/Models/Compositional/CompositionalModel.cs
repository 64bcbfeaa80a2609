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
/// and forecasts start from the last observed density. A cause that starts late, vanishes or has no deaths is forecast apart.
/// </remarks>
/// <example><c>new CompositionalModel { JumpOff = JumpOff.Fitted }.Fit(data).ForecastDensities(years: 20)</c></example>
public sealed record CompositionalModel : IMortalityModel
{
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

    /// <inheritdoc cref="IMortalityModel.Fit"/>
    public CompositionalFit Fit(MortalityData data, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        return Fit(data, Series, surface => surface.DeathsByYear.Sum() > 0 && !CauseRegime.Of(surface, Series).HasBreak, progress, cancellationToken);
    }

    IFittedModel IMortalityModel.Fit(MortalityData data, IProgress<double>? progress, CancellationToken cancellationToken) =>
        Fit(data, progress, cancellationToken);

    /// <summary>A bootstrap passes the cheapest <paramref name="series"/>, and keeps the causes that the first fit found steady.</summary>
    internal CompositionalFit Fit(
        MortalityData data, SeriesModel series, Func<CauseSurface, bool> isSteady, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        var notes = new List<FitNote>();
        CauseSurface[] surfaces = CauseSurface.All(ByCause ? data : data.GroupCauses(CauseGrouping.AllCauses), ExcludedYears, null, notes);
        CauseSurface[] steady = [.. surfaces.Where(isSteady)];
        if (steady.Length == 0)
        {
            throw new ArgumentException(
                "Every cause has no deaths, or changes more than tenfold in some year. Select the years since, or list exceptional ones in ExcludedYears.", nameof(data));
        }

        int[] known = [.. steady.SelectMany(surface => surface.KnownYears).Distinct().Order()];

        // The Poisson noise of a thin cell would make a factor of its own. Under 100 deaths a year in all, the data may be rates on a nominal exposure.
        int leastDeaths = steady.Sum(surface => surface.DeathsByYear.Sum()) >= 100 * known.Length ? 10 : 0;
        var rates = new List<double[]>();
        var apart = new List<LeeCarterParameters>();
        foreach (CauseSurface surface in surfaces)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var regime = CauseRegime.Of(surface, Series);
            if (steady.Contains(surface))
            {
                rates.Add(SvdLeeCarter.PositiveRates(surface, regime, known, leastDeaths, Zeros is null ? notes : []));
            }
            else
            {
                notes.Add(new(FitNoteKind.Fallback, surface.Cause, "It would swamp the factors, so it is left out of the composition and forecast by Lee-Carter."));
                apart.Add(new(surface, PoissonLeeCarter.Fit(surface, regime, notes), regime, series, JumpOff, notes));
            }

            progress?.Report((rates.Count + apart.Count) / (surfaces.Length + 1.0));
        }

        var terms = new DensityTerms(new(steady, [.. rates], known, Zeros, notes), Rank, notes);
        var fit = new CompositionalFit(this, data, surfaces, terms, [.. apart], series, notes);
        progress?.Report(1);
        return fit;
    }
}
