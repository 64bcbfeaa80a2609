using Mortality.Numerics;
using Mortality.TimeSeries;

namespace Mortality.Models;

/// <summary>A fitted <see cref="LeeCarterModel"/>.</summary>
public sealed class LeeCarterFit : IFactorFit
{
    private readonly MortalityData data;
    private readonly Layout modelled;
    private readonly LeeCarterParameters[] causes;
    private readonly List<FitNote> notes;
    private readonly FactorProjection projection;

    internal LeeCarterFit(LeeCarterModel model, MortalityData data, LeeCarterParameters[] causes, List<FitNote> notes)
    {
        (Model, this.data, this.causes, this.notes) = (model, data, causes, notes);
        modelled = data.Layout.With(causes: causes.Select(cause => cause.Cause));
        Factors = [.. causes.SelectMany(cause => cause.Factors)];
        var split = new CauseSplit(data, model.ByCause, model.ExcludedYears, causes[0].Surface.KnownYears[^1]);
        FittedRates = MortalityRates.Computed(data.Layout, split.Past(ModelledRates()), "The Lee-Carter fit");
        CauseForecaster[] forecasters = [.. causes.Select(cause => cause.Forecaster)];
        projection = new(Name, data.Layout, [.. Factors], split.Future(CauseForecaster.Together(forecasters)));
    }

    /// <summary>The settings.</summary>
    public LeeCarterModel Model { get; }

    /// <inheritdoc/>
    public string Name => Model.Name;

    /// <inheritdoc/>
    public MortalityRates FittedRates { get; }

    /// <summary>Whatever the fit had to leave out, penalise or replace, and a warning for each cause that runs away within 50 years.</summary>
    public IReadOnlyList<FitNote> Notes => field ??= [.. notes, .. projection.RunawayWarnings()];

    /// <inheritdoc/>
    public IReadOnlyList<AgePeriodFactor> Factors { get; }

    /// <inheritdoc/>
    public CellResiduals Residuals => field ??= new(modelled, causes.Select(cause => cause.Surface), ModelledRates());

    /// <inheritdoc cref="LeeCarterParameters.Deviance"/>
    public double Deviance => causes.Sum(cause => cause.Deviance);

    /// <inheritdoc cref="LeeCarterParameters.LogLikelihood"/>
    public double LogLikelihood => causes.Sum(cause => cause.LogLikelihood);

    /// <summary>The free parameters of all the causes.</summary>
    public int ParameterCount => causes.Sum(cause => cause.ParameterCount);

    /// <summary>Akaike's criterion, -2 log L + 2 parameters. A fit by cause and a fit to the total describe different data, and do not compare.</summary>
    public double Aic => 2 * (ParameterCount - LogLikelihood);

    /// <summary>Schwarz's criterion, -2 log L + parameters times the log of the number of cells fitted.</summary>
    public double Bic => ParameterCount * Math.Log(causes.Sum(cause => cause.Surface.Cells)) - 2 * LogLikelihood;

    /// <summary>The parameters of one cause, or of <see cref="MortalityData.AllCauses"/> if causes were fitted together.</summary>
    public LeeCarterParameters this[string cause] => Model.ByCause || modelled.Causes.Has(cause)
        ? causes[modelled.Causes.IndexOf(cause)]
        : throw new ArgumentException($"The causes were fitted together, so \"{cause}\" has no parameters. Ask for \"{MortalityData.AllCauses}\".", nameof(cause));

    /// <summary>The rates at the mean of the indices, which is the median of each cause's simulated rate.</summary>
    public MortalityRates Forecast(int years) => projection.Forecast(years);

    /// <summary>Random futures under the estimated parameters, with correlated shocks to the indices. <see cref="Bootstrap"/> adds parameter error.</summary>
    /// <inheritdoc path="/remarks"/>
    public IEnumerable<MortalityRates> Simulate(int years, int paths, int seed) => projection.Simulate(years, paths, seed);

    /// <inheritdoc/>
    public BootstrapFit Bootstrap(int replicates, int seed, IProgress<double>? progress = null, CancellationToken cancellationToken = default) => BootstrapFit.Run(
        this, projection, data, resampled => Model.Fit(resampled, Arima.RandomWalk, null, cancellationToken).projection,
        replicates, seed, progress, cancellationToken);

    /// <summary>Each cause's deviance and first index, the information criteria, and the notes.</summary>
    public override string ToString() => causes.Aggregate(
        new TextTable($"{Name} ({Model.Estimator}): {data.Layout}", "cause", "deviance", "index", "drift", "volatility"),
        (table, cause) => table.Add(
            cause.Cause, Invariant($"{cause.Deviance:F1}"), cause.Factors[0].Series?.Model.ToString() ?? "held level", cause.Factors[0].Drift, cause.Factors[0].Volatility))
        .ToString([Invariant($"log-likelihood {LogLikelihood:F1}; {ParameterCount} parameters; AIC {Aic:F1}; BIC {Bic:F1}"), .. Notes.Select(note => note.ToString())]);

    private double[] ModelledRates()
    {
        var rates = new double[modelled.Size];
        for (int c = 0; c < causes.Length; c++)
        {
            causes[c].Rates.CopyTo(rates, c * modelled.PlaneSize);
        }

        return rates;
    }
}
