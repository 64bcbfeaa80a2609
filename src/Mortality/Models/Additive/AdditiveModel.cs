using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>
/// The additive model, or extended CreditRisk+: deaths are Poisson with mean E m(x, t) w(x, t, k) L(k, t), where
/// m = F(alpha(x) + beta(x) T(t)), the weights w are the softmax of u(x, k) + v(x, k) T(t), and L are independent gamma factors with mean 1.
/// </summary>
/// <remarks>
/// F is the Laplace distribution function, so m stays below 1. Series with too few deaths are steadied by weak priors, and the
/// fit's notes name them. The model is from Hirz, Schmock and Shevchenko (2017), Risks 5(2), 23.
/// </remarks>
public sealed record AdditiveModel : IMortalityModel
{
    /// <inheritdoc/>
    public string Name => "Additive";

    /// <summary>How the parameters are found; maximum likelihood by default.</summary>
    public AdditiveEstimator Estimator { get; init => field = Require.Defined(value, nameof(Estimator)); }

    /// <summary>
    /// Where forecasts start: by default from each age's observed level. <see cref="JumpOff.Fitted"/> is the paper's
    /// pure form.
    /// </summary>
    /// <remarks>
    /// From the observed level, paths and capital also carry the variation by age that the factors do not explain.
    /// The estimate is the same either way.
    /// </remarks>
    public JumpOff JumpOff { get; init => field = Require.Defined(value, nameof(JumpOff)); }

    /// <summary>The causes that have no factor, so that their deaths are plainly Poisson.</summary>
    /// <remarks>None by default: even a remainder such as "other" varies far more than Poisson deaths in a large population, and capital would miss that.</remarks>
    public IReadOnlyList<string> IdiosyncraticCauses { get; init => field = ValueList.Sorted(value, nameof(IdiosyncraticCauses)); } = ValueList.Of<string>([]);

    /// <summary>Whether each factor's realisations are held to a mean of 1 and no trend; true by default.</summary>
    /// <remarks>
    /// Without this, the likelihood of a large population can prefer a factor that stays far from 1 and rates that are nonsense.
    /// MCMC uses a prior in place of the constraint, and the method of moments needs neither.
    /// </remarks>
    public bool CentreFactors { get; init; } = true;

    /// <summary>The trend of the all-cause rate, and of the weights unless they have their own.</summary>
    public TrendReduction Trend { get; init => field = value ?? throw new ArgumentNullException(nameof(Trend)); } = new();

    /// <summary>The trend of the cause weights; null, the default, for <see cref="Trend"/>.</summary>
    public TrendReduction? WeightTrend { get; init; }

    /// <summary>Whether the all-cause rate has a term gamma for each year of birth; false by default.</summary>
    /// <remarks>Gamma has a normal prior with standard deviation 0.1 and no constant, linear or quadratic part. It is 0 for cohorts outside the data.</remarks>
    public bool CohortTerm { get; init; }

    /// <summary>Priors that smooth the parameters across ages; none by default.</summary>
    public AgeSmoothing Smoothing { get; init => field = value ?? throw new ArgumentNullException(nameof(Smoothing)); } = new();

    /// <summary>The d by which a factor's variance grows to s^2 (1 + d h)^2, h years after the data; 0 by default.</summary>
    public double VarianceWidening { get; init => field = Require.NonNegative(value, nameof(VarianceWidening)); }

    /// <inheritdoc cref="LeeCarterModel.ExcludedYears" path="/summary"/>
    public IReadOnlyList<int> ExcludedYears { get; init => field = ValueList.Sorted(value, nameof(ExcludedYears)); } = ValueList.Of<int>([]);

    /// <summary>The chains of <see cref="AdditiveEstimator.Mcmc"/>. The other estimators do not read it.</summary>
    public McmcOptions Mcmc { get; init => field = value ?? throw new ArgumentNullException(nameof(Mcmc)); } = new();

    /// <summary>The most causes, MCMC draws and simulated histories that are taken on.</summary>
    public SizeLimits Limits
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(Limits));
    } = SizeLimits.Default;

    /// <inheritdoc cref="IMortalityModel.Fit"/>
    public AdditiveFit Fit(MortalityData data, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        return new(AdditiveEstimate.Of(new(this, [data]), progress, cancellationToken), population: 0);
    }

    /// <summary>Estimates both sexes at once. Each has its own rates and weights, and the two share every factor.</summary>
    /// <param name="female">The women's deaths and exposure.</param>
    /// <param name="male">The men's, for the same years and causes. The ages may differ.</param>
    /// <param name="progress">Receives the part of the work done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the fit.</param>
    /// <exception cref="ArgumentException">The years or causes differ, a population is marked as the other sex, or the data is too little.</exception>
    /// <exception cref="ConvergenceException">No estimate was found.</exception>
    public AdditiveJointFit FitBothSexes(
        MortalityData female, MortalityData male, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        RequireSex(female, Sex.Female, nameof(female));
        RequireSex(male, Sex.Male, nameof(male));
        if (female.Years != male.Years || !female.Layout.Causes.SameNamesAs(male.Layout.Causes))
        {
            throw new ArgumentException(
                $"The women's data has {female.Years} and {female.Layout.Causes}; the men's has {male.Years} and {male.Layout.Causes}. " +
                "To share factors they need the same years and causes.",
                nameof(male));
        }

        return new(AdditiveEstimate.Of(new(this, [female, male]), progress, cancellationToken));
    }

    /// <summary>The name and value of each property.</summary>
    public override string ToString() => RecordText.Of(this, PrintMembers);

    IFittedModel IMortalityModel.Fit(MortalityData data, IProgress<double>? progress, CancellationToken cancellationToken) =>
        Fit(data, progress, cancellationToken);

    private static void RequireSex(MortalityData data, Sex expected, string name)
    {
        ArgumentNullException.ThrowIfNull(data, name);
        if (data.Info.Sex is Sex sex && sex != expected)
        {
            throw new ArgumentException($"The data given as {name} is marked {sex}. Give the women's data first and the men's second.", name);
        }
    }
}
