using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>A fitted <see cref="AdditiveModel"/> for one population.</summary>
public sealed class AdditiveFit : IFittedModel
{
    private const int IntervalDraws = 2000;

    private readonly AdditiveEstimate estimate;
    private readonly AdditivePopulation population;
    private readonly Lazy<RareCauseShares> rare;
    private readonly FitReport report;

    internal AdditiveFit(AdditiveEstimate estimate, int population)
    {
        (this.estimate, this.population) = (estimate, estimate.Panel.Populations[population]);
        var unheld = new AdditiveParameters(estimate, this.population, estimate.Point, rare: null);
        rare = new(
            () => new(this.population, unheld.Rates(Past.SelectYears(Past.Years.Last, Past.Years.Last), (_, _) => 1)));
        Parameters = View(estimate.Point);

        TrainingData training = this.population.Training;
        report = new(
            training.Source,
            () => [.. training.Notes, .. estimate.Notes, .. BreakWarnings.On(training, [])],
            years => rare.Value.Notes(unheld.Forecast(years))
                .Concat(RunawayCheck.Warnings(() => Parameters.Forecast(years), training.Source)));
    }

    /// <inheritdoc/>
    public string Name => Panel.Model.Name;

    /// <summary>The estimate: for MCMC, the posterior mean.</summary>
    public AdditiveParameters Parameters { get; }

    /// <summary>The model's rates for the years of the data, each times its realised <see cref="Factor"/>.</summary>
    public MortalityRates FittedRates =>
        field ??= report.OnFitted(Parameters.Rates(Past, (t, k) => estimate.Factors[k][t]));

    /// <inheritdoc/>
    public IReadOnlyList<FitNote> Notes => report.Notes;

    /// <summary>The causes whose realised factors stay away from 1, so that their expected rates cannot be trusted. Each has a note too.</summary>
    public IReadOnlyList<string> DriftedCauses => estimate.DriftedCauses;

    /// <summary>The log-likelihood at the estimate, with the factors integrated out and without any prior.</summary>
    public double LogLikelihood => estimate.LogLikelihood;

    /// <summary>The number of free parameters, the factor variances included. Priors do not reduce it.</summary>
    public int ParameterCount => Panel.FreeParameters;

    /// <summary>Akaike's criterion, 2 parameters - 2 log-likelihood. Smaller is better.</summary>
    public double Aic => 2 * ParameterCount - 2 * LogLikelihood;

    /// <summary>Schwarz's criterion, with the cells that had weight as the sample size. Smaller is better.</summary>
    public double Bic => ParameterCount * Math.Log(Panel.ObservedCells) - 2 * LogLikelihood;

    /// <summary>The convergence of the chains, and DIC; null unless the estimator is <see cref="AdditiveEstimator.Mcmc"/>.</summary>
    public McmcDiagnostics? Mcmc => estimate.Posterior?.Diagnostics;

    /// <summary>The axes of the data.</summary>
    internal Layout Past => population.Data.Layout;

    internal AdditiveEstimate Estimate => estimate;

    /// <summary>The place of this population's youngest age among the estimate's strata.</summary>
    internal int FirstStratum => population.FirstStratum;

    private AdditivePanel Panel => estimate.Panel;

    /// <summary>The realisation of a cause's factor in a year of the data: its mean given the deaths, or its mode for the MAP estimator.</summary>
    /// <remarks>It is 1 for an idiosyncratic cause, and in a year that had no weight.</remarks>
    public double Factor(string cause, int year) => estimate.Factors[Panel.IndexOf(cause)][Past.Years.IndexOf(year)];

    /// <summary>Observed less fitted deaths, over the root of the fitted: (n - rho L) / sqrt(rho L). Roughly standard normal if the model holds.</summary>
    /// <exception cref="MissingDataException">The cell has no observed rate.</exception>
    public double Residual(int age, int year, string cause)
    {
        double observed = population.Data.Rates.Rate(age, year, cause), fitted = FittedRates.Rate(age, year, cause);
        return (observed - fitted) * Math.Sqrt(population.Data.Exposure(age, year) / fitted);
    }

    /// <summary>The expected rates in the <paramref name="years"/> that follow the data, with every factor at 1.</summary>
    public MortalityRates Forecast(int years) => report.OnForecast(Parameters.Forecast(years));

    /// <summary>Random futures with parameter error: path i takes draw i of <see cref="DrawParameters"/>, and new factors in every year.</summary>
    /// <remarks>
    /// From the observed level, each age's level also follows a random walk. Paths are made as they are read, and leave
    /// out the Poisson noise of the deaths.
    /// </remarks>
    public IEnumerable<MortalityRates> Simulate(int years, int paths, int seed) =>
        report.OnPaths(Projection.Paths(Past, years, paths, seed, DrawPath), years);

    /// <summary>Equally likely parameter values: picked from the posterior sample for MCMC, otherwise from its large-sample approximation.</summary>
    /// <remarks>Draws are made as they are read. Draw i depends on <paramref name="seed"/> and i alone.</remarks>
    public IEnumerable<AdditiveParameters> DrawParameters(int draws, int seed) =>
        Enumerable.Range(0, Require.AtLeast(draws, 1)).Select(draw => View(estimate.Draw(new RandomStream(seed, draw))));

    /// <summary>The equal-tailed credible interval of any function of the parameters, such as <c>p => p.Beta(70)</c>.</summary>
    /// <param name="quantity">The function.</param>
    /// <param name="level">The probability between the two ends.</param>
    /// <param name="seed">For 2,000 draws of <see cref="DrawParameters"/>. An MCMC fit uses its whole sample instead.</param>
    public (double Lower, double Upper) Interval(Func<AdditiveParameters, double> quantity, double level = 0.95, int seed = 1)
    {
        ArgumentNullException.ThrowIfNull(quantity);
        Require.Level(level);
        IEnumerable<AdditiveParameters> draws = estimate.Posterior?.Draws.Select(View) ?? DrawParameters(IntervalDraws, seed);
        return new SimulatedValues([.. draws.Select(draw => Require.Finite(quantity(draw), nameof(quantity)))]).Interval(level);
    }

    /// <summary>Tests the model's assumptions against this population's deaths.</summary>
    /// <param name="level">The probability that a statistic is within its band when the model holds.</param>
    /// <param name="paths">The simulated histories behind the bands of the variances and covariances.</param>
    /// <param name="seed">Their seed.</param>
    /// <param name="progress">Receives the part of the work done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public AdditiveChecks Check(
        double level = 0.95,
        int paths = 400,
        int seed = 1,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default)
    {
        SizeLimits limits = Panel.Model.Limits;
        long ages = Past.Ages.Count;
        limits.CheckValues(
            limits.CheckPaths(paths) * ages * Math.Max(ages, Past.Years.Count),
            Invariant($"{paths:N0} histories"),
            nameof(paths));
        return new AdditiveChecker(estimate, population, Require.Level(level))
            .Run(paths, seed, progress, cancellationToken);
    }

    /// <summary>Each factor's standard deviation and realisations, the likelihood, and the notes.</summary>
    public override string ToString()
    {
        string title = $"Additive model by {Panel.Model.Estimator}{(Panel.Populations.Count > 1 ? ", factors shared by both sexes" : "")}: {Past}";
        var table = new TextTable(title, "cause", "factor sd", "lowest", "mean", "highest");
        foreach (string cause in Past.Causes)
        {
            int k = Panel.IndexOf(cause);
            double[] realised = estimate.ObservedFactors(k);
            table.Add(Panel.HasFactor[k]
                ? [cause, Math.Sqrt(Parameters.FactorVariance(cause)), realised.Min(), realised.Average(), realised.Max()]
                : [cause, "none"]);
        }

        string fit = Invariant($"Log-likelihood {LogLikelihood:F2} with {ParameterCount} parameters; AIC {Aic:F1}, BIC {Bic:F1}.");
        return table.ToString(Notes.Select(note => note.ToString()).Prepend(Mcmc is null ? fit : $"{fit}\n{Mcmc.Summary}"));
    }

    private AdditiveParameters View(AdditivePoint point) => new(estimate, population, point, rare);

    private MortalityRates DrawPath(Layout future, RandomStream random)
    {
        AdditiveParameters parameters = View(estimate.Draw(random));
        if (estimate.Levels is not ObservedLevels observed)
        {
            return parameters.Path(future, random);
        }

        // The levels have a stream of their own, so that a path's first years do not depend on its length.
        double[][] levels = observed.DrawPath(future.Years.Count, new RandomStream(random.Next(), random.Next()));

        // They hold the doubt about where the rates now stand, so the draw adds only that about the trend from here.
        int last = Past.Years.Last;
        double[] anchors = [.. Past.Ages
            .Select(group => Parameters.Rate(group.Start, last) / parameters.Rate(group.Start, last))];
        double[] cells = parameters.Path(future, random).RateCells;
        for (int place = 0; place < cells.Length; place++)
        {
            (int a, int t, _) = future.Positions(place);
            cells[place] *= anchors[a] * levels[t][population.FirstStratum + a];
        }

        return MortalityRates.Computed(future, cells, "The additive model");
    }
}
