using Mortality.Numerics;
using Mortality.TimeSeries;

namespace Mortality.Models;

/// <summary>A fitted <see cref="CompositionalModel"/>.</summary>
/// <remarks>
/// Rates come back from a density by constant force. A density cannot tell the rate of an open group, so the log of that all-cause rate
/// is regressed on the period factors and split as the density is. On a closed grid the survivors are one more part of the composition.
/// </remarks>
public sealed class CompositionalFit : IFactorFit
{
    private readonly MortalityData data;
    private readonly Layout modelled;
    private readonly CauseSurface[] surfaces;
    private readonly double[] modelledRates;
    private readonly List<FitNote> notes;
    private readonly FactorProjection projection;

    internal CompositionalFit(
        CompositionalModel model, MortalityData data, CauseSurface[] surfaces, DensityTerms terms, LeeCarterParameters[] apart,
        SeriesModel series, List<FitNote> notes)
    {
        (Model, this.data, this.surfaces, this.notes) = (model, data, surfaces, notes);
        modelled = data.Layout.With(causes: surfaces.Select(surface => surface.Cause));
        DensityHistory history = terms.History;
        SingularValues = [.. terms.Svd.Values.Take(Math.Min(history.Known.Length, history.Parts) - 1)];
        VarianceExplained = [.. Enumerable.Range(0, SingularValues.Count).Select(terms.Svd.Share)];
        Factors = [.. terms.Periods.Select((period, j) =>
        {
            string name = Invariant($"factor {j + 1}");
            var index = PeriodIndex.Estimate($"the density ({name})", period, history.Known, data.Years, series);
            return new AgePeriodFactor(name, j + 1, history.Layout, terms.Svd.Right[j], period, index, VarianceExplained[j]);
        })];

        int[] inside = [.. history.Layout.Causes.Select(modelled.Causes.IndexOf)], outside = [.. apart.Select(cause => modelled.Causes.IndexOf(cause.Cause))];
        modelledRates = new double[modelled.Size];
        DensityTerms.FillRates(modelledRates, modelled, inside, terms.Centre, terms.Loadings, terms.Periods);
        foreach ((LeeCarterParameters cause, int c) in apart.Zip(outside))
        {
            cause.Rates.CopyTo(modelledRates, modelled.At(0, 0, c));
        }

        var split = new CauseSplit(data, model.ByCause, model.ExcludedYears, history.Known[^1]);
        FittedRates = MortalityRates.Computed(data.Layout, split.Past(modelledRates), "The compositional fit");
        FutureCells future = Future(inside, terms.Start(model.JumpOff), terms.Loadings, outside, [.. apart.Select(cause => cause.Forecaster)]);
        projection = new("compositional", data.Layout, [.. Factors, .. apart.SelectMany(cause => cause.Factors)], split.Future(future));
    }

    /// <summary>The settings.</summary>
    public CompositionalModel Model { get; }

    /// <inheritdoc/>
    public string Name => Model.Name;

    /// <inheritdoc/>
    public MortalityRates FittedRates { get; }

    /// <summary>The densities of <see cref="FittedRates"/>.</summary>
    public DeathDensities FittedDensities => field ??= DeathDensities.Of(FittedRates);

    /// <inheritdoc cref="LeeCarterFit.Notes"/>
    public IReadOnlyList<FitNote> Notes => field ??= [.. notes, .. projection.RunawayWarnings()];

    /// <summary>The composition's factors, largest first. Age and period factors have unit length, and each period factor ends higher than it starts.</summary>
    public IReadOnlyList<AgePeriodFactor> Factors { get; }

    /// <summary>All singular values of the centred log-ratios, largest first, including those beyond the rank.</summary>
    public IReadOnlyList<double> SingularValues { get; }

    /// <summary>Each singular value's part of the sum of squares, to choose a rank by. They add up to 1 unless the density never changes.</summary>
    public IReadOnlyList<double> VarianceExplained { get; }

    /// <inheritdoc/>
    public CellResiduals Residuals => field ??= new(modelled, surfaces, modelledRates);

    /// <summary>The rates at the mean of the period factors.</summary>
    public MortalityRates Forecast(int years) => projection.Forecast(years);

    /// <summary>The densities of <see cref="Forecast"/>.</summary>
    public DeathDensities ForecastDensities(int years) => DeathDensities.Of(Forecast(years));

    /// <inheritdoc cref="LeeCarterFit.Simulate"/>
    public IEnumerable<MortalityRates> Simulate(int years, int paths, int seed) => projection.Simulate(years, paths, seed);

    /// <inheritdoc/>
    public BootstrapFit Bootstrap(int replicates, int seed, IProgress<double>? progress = null, CancellationToken cancellationToken = default) => BootstrapFit.Run(
        this, projection, data, resampled => Model.Fit(resampled, Arima.RandomWalk, surface => Factors[0].Causes.Contains(surface.Cause), null, cancellationToken).projection,
        replicates, seed, progress, cancellationToken);

    /// <summary>Each factor's size and time series, and the notes.</summary>
    public override string ToString() => Factors.Aggregate(
        new TextTable($"{Name}: {data.Layout}", "factor", "singular value", "variance explained", "series", "drift", "volatility"),
        (table, factor) => table.Add(
            factor.Number, SingularValues[factor.Number - 1], Invariant($"{100 * factor.VarianceExplained:F2}%"), factor.Series?.Model, factor.Drift, factor.Volatility))
        .ToString(Notes.Select(note => note.ToString()));

    private static FutureCells Future(int[] inside, double[] start, double[][] loadings, int[] outside, CauseForecaster[] apart) => (future, changes) =>
    {
        double[] cells = new double[(inside.Length + outside.Length) * future.PlaneSize], rest = CauseForecaster.Cells(apart, future.PlaneSize, changes.AsSpan(loadings.Length));
        DensityTerms.FillRates(cells, future, inside, start, loadings, changes);
        for (int c = 0; c < outside.Length; c++)
        {
            Array.Copy(rest, c * future.PlaneSize, cells, outside[c] * future.PlaneSize, future.PlaneSize);
        }

        return cells;
    };
}
