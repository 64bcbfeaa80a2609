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
    private readonly TrainingData training;
    private readonly double[] modelledRates;
    private readonly FactorFuture future;

    internal CompositionalFit(
        CompositionalModel model, MortalityData data, TrainingData training, DensityTerms terms, CauseTrend[] apart,
        SeriesModel series, List<FitNote> notes)
    {
        Model = model;
        this.training = training;
        Layout modelled = training.Layout;
        DensityHistory history = terms.History;
        SingularValues = [.. terms.Svd.Values.Take(Math.Min(history.Known.Length, history.Parts) - 1)];
        VarianceExplained = [.. Enumerable.Range(0, SingularValues.Count).Select(terms.Svd.Share)];
        Factors = [.. terms.Periods.Select((period, j) =>
        {
            string name = Invariant($"factor {j + 1}");
            var index = PeriodIndex.Estimate($"The period factor of the density ({name})", period, history.Known, data.Years, series);
            return new AgePeriodFactor(name, j + 1, history.Layout, terms.Svd.Right[j], period, index, VarianceExplained[j]);
        })];

        int[] inside = [.. history.Layout.Causes.Select(modelled.Causes.IndexOf)];
        int[] outside = [.. apart.Select(cause => modelled.Causes.IndexOf(cause.Surface.Cause))];
        modelledRates = new double[modelled.Size];
        DensityTerms.FillRates(modelledRates, modelled, inside, terms.Centre, terms.Loadings, terms.Periods);
        foreach ((CauseTrend cause, int c) in apart.Zip(outside))
        {
            cause.Rates.CopyTo(modelledRates, modelled.At(0, 0, c));
        }

        FutureCells rates = Future(inside, terms.Start(model.JumpOff), terms.Loadings, outside, [.. apart.Select(cause => cause.Forecaster)]);
        AgePeriodFactor[] all = [.. Factors, .. apart.SelectMany(cause => cause.Factors)];
        future = new("compositional", data, training, new(() => modelledRates, all, [], rates, notes), series.Interventions);
    }

    /// <summary>The settings.</summary>
    public CompositionalModel Model { get; }

    /// <inheritdoc/>
    public string Name => Model.Name;

    /// <inheritdoc/>
    public MortalityRates FittedRates => future.FittedRates;

    /// <summary>The densities of <see cref="FittedRates"/>.</summary>
    public DeathDensities FittedDensities => field ??= DeathDensities.Of(FittedRates);

    /// <inheritdoc cref="LeeCarterFit.Notes"/>
    public IReadOnlyList<FitNote> Notes => future.Report.Notes;

    /// <summary>The composition's factors, largest first. Age and period factors have unit length, and each period factor ends higher than it starts.</summary>
    public IReadOnlyList<AgePeriodFactor> Factors { get; }

    /// <summary>All singular values of the centred log-ratios, largest first, including those beyond the rank.</summary>
    public IReadOnlyList<double> SingularValues { get; }

    /// <summary>Each singular value's part of the sum of squares, to choose a rank by. They add up to 1 unless the density never changes.</summary>
    public IReadOnlyList<double> VarianceExplained { get; }

    /// <inheritdoc/>
    public CellResiduals Residuals => field ??= new(training.Layout, training.Surfaces, modelledRates);

    /// <summary>The rates at the mean of the period factors.</summary>
    public MortalityRates Forecast(int years) => future.Forecast(years);

    /// <summary>The densities of <see cref="Forecast"/>.</summary>
    public DeathDensities ForecastDensities(int years) => DeathDensities.Of(Forecast(years));

    /// <inheritdoc cref="LeeCarterFit.Simulate"/>
    public IEnumerable<MortalityRates> Simulate(int years, int paths, int seed) => future.Simulate(years, paths, seed);

    /// <inheritdoc/>
    public BootstrapFit Bootstrap(int replicates, int seed, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        FactorProjection Refit(MortalityData resampled)
        {
            var retraining = TrainingData.ForTrends(resampled, Model.ByCause, Model.ExcludedYears);
            return Model.Fit(resampled, retraining, Arima.RandomWalk, Factors[0].Causes, null, cancellationToken).future.Projection;
        }

        return BootstrapFit.Run(this, future, Refit, Model.Limits.CheckReplicates(replicates), seed, progress, cancellationToken);
    }

    /// <summary>Each factor's size and time series, and the notes.</summary>
    public override string ToString() => Factors.Aggregate(
        new TextTable($"{Name}: {future.Data.Layout}", "factor", "singular value", "variance explained", "series", "drift", "volatility"),
        (table, factor) => table.Add(
            factor.Number, SingularValues[factor.Number - 1], Invariant($"{100 * factor.VarianceExplained:F2}%"), factor.Series?.Model, factor.Drift, factor.Volatility))
        .ToString(Notes.Select(note => note.ToString()));

    /// <summary>The rare causes that, with no ceiling, would within the watched years pass the present all-cause rate at some age.</summary>
    internal IEnumerable<string> Usurpers()
    {
        CauseSurface[] causes = training.Surfaces;
        if (!causes.Any(RareCauseCeiling.IsRare))
        {
            return [];
        }

        int ages = training.Layout.Ages.Count;
        double[] present = future.Projection.RatesAfter(1);
        double[] distant = future.Projection.RatesAfter(RunawayCheck.WatchedYears);
        double[] allCause = LifeTable.ToShares(present, ages);
        bool TakesOver(int c) => allCause.Where((rate, x) => !(distant[c * ages + x] <= rate)).Any();
        return causes.Where((cause, c) => RareCauseCeiling.IsRare(cause) && TakesOver(c)).Select(cause => cause.Cause);
    }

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
