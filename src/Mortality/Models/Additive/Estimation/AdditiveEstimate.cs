using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>The result of one estimation, which the fits of both sexes share.</summary>
internal sealed class AdditiveEstimate
{
    private readonly Lazy<AdditiveCurvature> precision;
    private readonly Lazy<ObservedLevels> levels;
    private readonly double[] poissonVariances, drawnAbout;

    private AdditiveEstimate(AdditivePanel panel, AdditiveSeries series, AdditiveSearch search, AdditivePosterior? posterior)
    {
        (Panel, Posterior, Point, precision) = (panel, posterior, posterior?.Mean ?? search.Point, new(() => search.Approximate().Precision));
        AdditiveSurface surface = search.Surface;
        surface.MoveTo(Point.Theta);
        for (int k = 0; k < panel.CauseCount; k++)
        {
            search.Tracks[k].Variance = Point.Variances[k];
        }

        (Expected, CauseExpected) = (surface.Expected, surface.CauseExpected);
        Factors = [.. search.Tracks.Select((track, k) => track.Realisations(CauseExpected[k]))];
        LogLikelihood = AdditiveLikelihood.Constant(panel) + AdditiveLikelihood.Kernel(panel, surface, Point.Variances);
        poissonVariances = [.. search.Tracks.Select((track, k) => track.PoissonVariance(CauseExpected[k]))];
        SteadyCauses = [.. Enumerable.Range(0, panel.CauseCount).Where(k => !series.Episodic[k])];
        levels = new(() => new(this));
        var findings = new AdditiveFindings(this, series, search.Tracks);
        DriftedCauses = ValueList.Of(panel.Populations[0].Data.Causes.Where(cause => findings.HasDrifted(panel.IndexOf(cause))));
        Notes = [.. panel.Notes, .. findings.Notes()];

        // The joint mode shrinks a variance, often to 0, so draws are centred on the likelihood's variance instead.
        foreach ((int k, FactorTrack track) in search.Tracks.Index().Where(item => item.Item.AtMode))
        {
            track.AtMode = false;
            track.UpdateVariance(CauseExpected[k]);
        }

        drawnAbout = search.Point.Variances;
    }

    public AdditivePanel Panel { get; }

    public AdditivePoint Point { get; }

    public AdditivePosterior? Posterior { get; }

    /// <summary>Rho, by cell.</summary>
    public double[] Expected { get; }

    /// <summary>Rho, by cause and year.</summary>
    public double[][] CauseExpected { get; }

    /// <summary>The realisations, by cause and year.</summary>
    public double[][] Factors { get; }

    /// <summary>The causes that are not epidemics.</summary>
    public int[] SteadyCauses { get; }

    /// <summary>The observed levels that forecasts start from; null if they start from the trend.</summary>
    public ObservedLevels? Levels => Panel.Model.JumpOff == JumpOff.Observed ? levels.Value : null;

    public double LogLikelihood { get; }

    public IReadOnlyList<string> DriftedCauses { get; }

    public IReadOnlyList<FitNote> Notes { get; }

    public static AdditiveEstimate Of(AdditivePanel panel, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        AdditiveModel model = panel.Model;
        if (model.Estimator == AdditiveEstimator.Moments && (model.CohortTerm || model.Smoothing != new AgeSmoothing { Order = model.Smoothing.Order }))
        {
            throw new ArgumentException("The Moments estimator has neither a cohort term nor smoothing. Turn those off, or choose another estimator.");
        }

        if (model.Estimator == AdditiveEstimator.Mcmc)
        {
            long draws = model.Limits.CheckDraws((long)model.Mcmc.Chains * model.Mcmc.Draws, nameof(model.Mcmc.Draws));
            model.Limits.CheckDraws((long)model.Mcmc.Chains * model.Mcmc.Warmup, nameof(model.Mcmc.Warmup));
            model.Limits.CheckValues(
                draws * panel.Size,
                Invariant($"{draws:N0} draws of {panel.Size:N0} parameters"),
                nameof(model.Mcmc.Draws));
        }

        Action<double> Stage(double from, double to) => done => progress?.Report(from + (to - from) * done);

        var series = new AdditiveSeries(panel);
        var search = new AdditiveSearch(panel, series);
        double climbed = model.Estimator switch { AdditiveEstimator.Mcmc => 0.02, AdditiveEstimator.MaximumAPosteriori => 0.6, _ => 1 };
        if (model.Estimator != AdditiveEstimator.Moments)
        {
            search.Climb(Stage(0, climbed), cancellationToken);
        }

        if (model.Estimator == AdditiveEstimator.MaximumAPosteriori)
        {
            // The joint density is unbounded at a variance of 0, so the mode wanted is the local one beside the likelihood's.
            Array.ForEach(search.Tracks, track => track.AtMode = true);
            search.Climb(Stage(climbed, 1), cancellationToken);
        }

        AdditivePosterior? posterior = model.Estimator == AdditiveEstimator.Mcmc ? new(panel, search, Stage(climbed, 0.99), cancellationToken) : null;
        var estimate = new AdditiveEstimate(panel, series, search, posterior);
        progress?.Report(1);
        return estimate;
    }

    /// <summary>A cause's realisations in the years that had weight.</summary>
    public double[] ObservedFactors(int k) => [.. Panel.ObservedYears[k].Select(t => Factors[k][t])];

    /// <summary>One draw of the parameters. Without a posterior sample, theta is normal about the estimate.</summary>
    public AdditivePoint Draw(RandomStream random)
    {
        if (Posterior is not null)
        {
            return Posterior.Draws[random.Next(Posterior.Draws.Length)];
        }

        var noise = new double[precision.Value.Size];
        for (int i = 0; i < noise.Length; i++)
        {
            noise[i] = random.NextNormal();
        }

        precision.Value.SolveUpper(noise);
        return new([.. Point.Theta.Select((value, i) => value + noise[i])], [.. Point.Variances.Select((_, k) => DrawVariance(k, random))]);
    }

    /// <summary>The whole relative variance of a year's deaths is drawn as that of a regression with two coefficients; Poisson's part is known.</summary>
    private double DrawVariance(int k, RandomStream random)
    {
        if (!Panel.HasFactor[k])
        {
            return 0;
        }

        double years = Panel.ObservedYears[k].Length, chiSquared = 2 * random.NextGamma((years - 2) / 2);
        return Math.Max(0, (drawnAbout[k] + poissonVariances[k]) * years / chiSquared - poissonVariances[k]);
    }
}
