using Mortality.Numerics;
using Mortality.TimeSeries;

namespace Mortality.Models;

/// <summary>A fitted <see cref="LeeCarterModel"/>.</summary>
public sealed class LeeCarterFit : IFactorFit, IRefittable
{
    private readonly TrainingData training;
    private readonly CauseTrend[] trends;
    private readonly LeeCarterParameters[] causes;
    private readonly FactorFuture future;

    internal LeeCarterFit(LeeCarterModel model, MortalityData data, TrainingData training, CauseTrend[] trends, List<FitNote> notes)
    {
        Model = model;
        this.training = training;
        this.trends = trends;
        causes = [.. trends.Select(trend => new LeeCarterParameters(trend))];
        Factors = [.. trends.SelectMany(trend => trend.Factors)];
        FutureCells rates = CauseForecaster.Together([.. trends.Select(trend => trend.Forecaster)]);
        future = new(Name, data, training, new(ModelledRates, [.. Factors], [], rates, notes), model.Series.Interventions);
    }

    /// <summary>The settings.</summary>
    public LeeCarterModel Model { get; }

    /// <inheritdoc/>
    public string Name => Model.Name;

    /// <inheritdoc/>
    public MortalityRates FittedRates => future.FittedRates;

    /// <summary>Whatever the fit had to leave out, penalise or replace, and warnings of breaks and of rates that run away within 50 years.</summary>
    public IReadOnlyList<FitNote> Notes => future.Report.Notes;

    /// <inheritdoc/>
    public IReadOnlyList<AgePeriodFactor> Factors { get; }

    /// <inheritdoc/>
    public CellResiduals Residuals => field ??= new(training.Layout, training.Surfaces, ModelledRates());

    /// <inheritdoc cref="LeeCarterParameters.Deviance"/>
    public double Deviance => causes.Sum(cause => cause.Deviance);

    /// <inheritdoc cref="LeeCarterParameters.LogLikelihood"/>
    public double LogLikelihood => causes.Sum(cause => cause.LogLikelihood);

    /// <summary>The free parameters of all the causes.</summary>
    public int ParameterCount => causes.Sum(cause => cause.ParameterCount);

    /// <summary>Akaike's criterion, -2 log L + 2 parameters. A fit by cause and a fit to the total describe different data, and do not compare.</summary>
    public double Aic => 2 * (ParameterCount - LogLikelihood);

    /// <summary>Schwarz's criterion, -2 log L + parameters times the log of the number of cells fitted.</summary>
    public double Bic => ParameterCount * Math.Log(training.Surfaces.Sum(surface => surface.Cells)) - 2 * LogLikelihood;

    /// <summary>The parameters of one cause, or of <see cref="MortalityData.AllCauses"/> if causes were fitted together.</summary>
    public LeeCarterParameters this[string cause] => Model.ByCause || training.Layout.Causes.Has(cause)
        ? causes[training.Layout.Causes.IndexOf(cause)]
        : throw new ArgumentException($"The causes were fitted together, so \"{cause}\" has no parameters. Ask for \"{MortalityData.AllCauses}\".", nameof(cause));

    /// <summary>The rates at the mean of the indices, which is the median of each cause's simulated rate.</summary>
    public MortalityRates Forecast(int years) => future.Forecast(years);

    /// <summary>Random futures under the estimated parameters, with correlated shocks to the indices. <see cref="Bootstrap"/> adds parameter error.</summary>
    /// <inheritdoc path="/remarks"/>
    public IEnumerable<MortalityRates> Simulate(int years, int paths, int seed) => future.Simulate(years, paths, seed);

    /// <inheritdoc/>
    public BootstrapFit Bootstrap(int replicates, int seed, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        FactorProjection Refit(MortalityData resampled) => Model.Fit(resampled, Arima.RandomWalk, null, cancellationToken).future.Projection;
        return BootstrapFit.Run(this, future, Refit, Model.Limits.CheckReplicates(replicates), seed, progress, cancellationToken);
    }

    /// <summary>Each cause's deviance and first index, the information criteria, and the notes.</summary>
    public override string ToString() => causes.Aggregate(
        new TextTable($"{Name} ({Model.Estimator}): {future.Data.Layout}", "cause", "deviance", "index", "drift", "volatility"),
        (table, cause) => table.Add(
            cause.Cause, Invariant($"{cause.Deviance:F1}"), cause.Factors[0].Series?.Model.ToString() ?? "held level", cause.Factors[0].Drift, cause.Factors[0].Volatility))
        .ToString([Invariant($"log-likelihood {LogLikelihood:F1}; {ParameterCount} parameters; AIC {Aic:F1}; BIC {Bic:F1}"), .. Notes.Select(note => note.ToString())]);

    IFittedModel IRefittable.Refit(MortalityData longer) => Model.Fit(longer);

    private double[] ModelledRates() => [.. trends.SelectMany(trend => trend.Rates)];
}
