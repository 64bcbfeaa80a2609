using Mortality.Numerics;
using Mortality.TimeSeries;

namespace Mortality.Models;

/// <summary>A fitted <see cref="AgePeriodCohortModel"/>.</summary>
public sealed class AgePeriodCohortFit : IFactorFit
{
    private readonly TrainingData training;
    private readonly CauseEstimate[] causes;
    private readonly FactorFuture future;

    internal AgePeriodCohortFit(AgePeriodCohortModel model, MortalityData data, TrainingData training, CauseEstimate[] causes, List<FitNote> notes)
    {
        Model = model;
        this.training = training;
        this.causes = causes;
        Factors = [.. causes.SelectMany(cause => cause.Factors)];
        CohortIndex[] cohorts = [.. causes.Select(cause => cause.Cohort).OfType<CohortIndex>()];
        var estimate = new FactorEstimate(ModelledRates, [.. Factors], cohorts, Together(causes), notes.Concat(Findings()));
        future = new(Name, data, training, estimate, model.Series.Interventions);
    }

    /// <summary>The settings.</summary>
    public AgePeriodCohortModel Model { get; }

    /// <inheritdoc/>
    public string Name => Model.Name;

    /// <summary>The central rates of every cell, whatever the link, including the cells that had no weight.</summary>
    public MortalityRates FittedRates => future.FittedRates;

    /// <inheritdoc cref="LeeCarterFit.Notes"/>
    public IReadOnlyList<FitNote> Notes => future.Report.Notes;

    /// <inheritdoc/>
    public IReadOnlyList<AgePeriodFactor> Factors { get; }

    /// <summary>The parameters of each cause, or of the total if causes were fitted together.</summary>
    public IReadOnlyList<AgePeriodCohortParameters> Parameters => field ??= [.. causes.Select(cause => new AgePeriodCohortParameters(cause))];

    /// <inheritdoc/>
    public CellResiduals Residuals => field ??= new(
        training.Layout,
        [.. causes.SelectMany(cause => cause.Surface.Deaths)],
        [.. causes.SelectMany(cause => cause.Cells.Expected)],
        [.. causes.SelectMany(cause => cause.Cells.Lives)]);

    /// <inheritdoc cref="AgePeriodCohortParameters.Deviance"/>
    public double Deviance => causes.Sum(cause => cause.Deviance);

    /// <inheritdoc cref="AgePeriodCohortParameters.LogLikelihood"/>
    public double LogLikelihood => causes.Sum(cause => cause.LogLikelihood);

    /// <summary>The coefficients less the constraints, over all the causes.</summary>
    public int ParameterCount => causes.Sum(cause => cause.ParameterCount);

    /// <summary>The number of cells that had weight.</summary>
    public int Observations => causes.Sum(cause => cause.Counted.Count());

    /// <summary>Akaike's criterion, -2 log L + 2 parameters.</summary>
    /// <remarks>Fits compare only on the same cells and link, so give a model with no cohort term the same <c>ThinCohortCells</c>.</remarks>
    public double Aic => 2 * (ParameterCount - LogLikelihood);

    /// <summary>Schwarz's criterion, -2 log L + parameters times the log of the <see cref="Observations"/>.</summary>
    public double Bic => ParameterCount * Math.Log(Observations) - 2 * LogLikelihood;

    /// <summary>The parameters of one cause, or of <see cref="MortalityData.AllCauses"/> if causes were fitted together.</summary>
    public AgePeriodCohortParameters this[string cause] => Parameters[training.Layout.Causes.IndexOf(cause)];

    /// <summary>The rates at the mean of the period and cohort indices.</summary>
    public MortalityRates Forecast(int years) => future.Forecast(years);

    /// <summary>Random futures, with correlated shocks to the period indices and independent ones to each cohort effect.</summary>
    /// <inheritdoc path="/remarks"/>
    public IEnumerable<MortalityRates> Simulate(int years, int paths, int seed) => future.Simulate(years, paths, seed);

    /// <inheritdoc/>
    public BootstrapFit Bootstrap(int replicates, int seed, IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        BootstrapFit.Run(
            this, future, resampled => Refit(resampled, cancellationToken), Model.Limits.CheckReplicates(replicates), seed, progress, cancellationToken);

    /// <summary>Each cause's deviance and first index, the information criteria, and the notes.</summary>
    public override string ToString()
    {
        var table = new TextTable($"{Name} ({Model.Link} link): {future.Data.Layout}", "cause", "deviance", "drift", "volatility", "cohort series");
        foreach (AgePeriodCohortParameters cause in Parameters)
        {
            AgePeriodFactor first = cause.Factors[0];
            table.Add(cause.Cause, Invariant($"{cause.Deviance:F1}"), first.Drift, first.Volatility, cause.CohortSeries?.Model.ToString() ?? "none");
        }

        string criteria = Invariant($"log-likelihood {LogLikelihood:F1}; {ParameterCount} parameters; AIC {Aic:F1}; BIC {Bic:F1}");
        return table.ToString([criteria, .. Notes.Select(note => note.ToString())]);
    }

    private static FutureCells Together(CauseEstimate[] causes)
    {
        (CauseEstimate.PlaneWriter Write, int Factors, bool HasCohort)[] writers =
            [.. causes.Select(cause => (cause.Future(), cause.Factors.Length, cause.Cohort is not null))];
        return Together(writers);
    }

    private static FutureCells Together((CauseEstimate.PlaneWriter Write, int Factors, bool HasCohort)[] causes) => (future, changes) =>
    {
        var cells = new double[causes.Length * future.PlaneSize];
        int period = 0;
        int cohort = causes.Sum(cause => cause.Factors);
        foreach ((int c, (CauseEstimate.PlaneWriter write, int factors, bool hasCohort)) in causes.Index())
        {
            write(cells.AsSpan(c * future.PlaneSize, future.PlaneSize), future.Years, changes.AsSpan(period, factors), hasCohort ? changes[cohort++] : []);
            period += factors;
        }

        return cells;
    };

    private double[] ModelledRates() => [.. causes.SelectMany(cause => cause.Rates)];

    private IEnumerable<FitNote> Findings()
    {
        int thin = causes.Sum(cause => cause.Terms?.Cells.ThinCohortCells ?? 0);
        if (thin > 0)
        {
            yield return new(FitNoteKind.LeftOut, null, Invariant(
                $"{thin:N0} cell(s) belong to cohorts seen in {Model.ThinCells(hasCohort: true)} cells or fewer, and are left out."));
        }

        if (causes.Any(cause => cause.Terms is { HasLevel: false, A: [.., not 0] }))
        {
            yield return new(FitNoteKind.Fallback, null, $"The open group {training.Layout.Ages[^1]} lies on no curve in age, and has a level of its own.");
        }

        double spacing = causes.Max(cause => cause.Cohort is null ? 1 : cause.Terms!.Cells.Grid.Spacing);
        if (spacing > 1)
        {
            yield return new(FitNoteKind.Fallback, null, Invariant(
                $"The ages are grouped, so the cohort effect is a line through one value for every {spacing} years of birth."));
        }

        foreach (FitNote warning in Model.JumpOff == JumpOff.Fitted ? JumpOffCheck.Warnings(training, ModelledRates()) : [])
        {
            yield return warning;
        }
    }

    /// <summary>The fit to resampled deaths, with each cause on the same band of ages.</summary>
    private FactorProjection Refit(MortalityData resampled, CancellationToken cancellationToken)
    {
        // A cell that has lost its deaths keeps half of one. The zeros are then those of the data, and the maximum exists as it did there.
        const double HalfADeath = 0.5;
        double[] deaths = [.. resampled.DeathCells.Zip(future.Data.DeathCells, (drawn, seen) => drawn == 0 ? Math.Min(seen, HalfADeath) : drawn)];
        var data = new MortalityData(resampled.Layout, deaths, resampled.ExposureCells, resampled.Info);
        var retraining = TrainingData.ForTrends(data, Model.ByCause, Model.ExcludedYears, Model.Weights);
        CauseEstimate[] refitted = [.. causes.Zip(retraining.Surfaces, (cause, surface) =>
        {
            TermEstimate? terms = cause.Terms is not TermEstimate original
                ? null
                : TermEstimate.Find(Model, surface, original.Cells.FirstAge..(original.Cells.FirstAge + original.A.Length), cancellationToken)
                    ?? throw Model.Unsettled($"a bootstrap replicate of \"{surface.Cause}\"");
            return new CauseEstimate(Model, surface, terms, cause.Regime, Arima.RandomWalk, []);
        })];
        return new AgePeriodCohortFit(Model, data, retraining, refitted, []).future.Projection;
    }
}
