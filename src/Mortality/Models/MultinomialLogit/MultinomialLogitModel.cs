using Mortality.Numerics;
using static Mortality.Models.LogitTerm;

namespace Mortality.Models;

/// <summary>A regression for the odds of dying from each cause against surviving an age group: log(q_k / p) = the sum of <see cref="Terms"/>.</summary>
/// <remarks>
/// The probabilities add up to 1, so q_k = odds_k / (1 + the sum of the odds). Where a term's margin is in the model, the first
/// cause and the first age group are the reference, as in R. See Valter (2019), chapters 2 and 3.
/// </remarks>
/// <example><c>new MultinomialLogitModel { Terms = [LogitTerm.Cause * LogitTerm.Age, LogitTerm.Cause * LogitTerm.Time] }.Fit(data)</c></example>
public sealed record MultinomialLogitModel : IMortalityModel
{
    /// <summary>The thesis's model: cause + log(t) + age by least squares, with uniform deaths, zero cells left out and plain extrapolation.</summary>
    public static MultinomialLogitModel Valter { get; } = new()
    {
        Terms = [Cause, LogTime, Age],
        Estimator = LogitEstimator.LeastSquares,
        Convention = LifeTableConvention.UniformDeaths,
        ZeroCells = LogitZeroCells.LeaveOut,
        Extrapolation = LogitExtrapolation.Regression,
    };

    /// <inheritdoc/>
    public string Name => "Multinomial logit";

    /// <summary>The terms; by default <c>Cause * Age</c> and <c>Cause * Age * Time</c>, a level and a trend for each cause at each age.</summary>
    /// <remarks>As in R, a repeated term counts once, and main effects come before interactions.</remarks>
    public IReadOnlyList<LogitTerm> Terms
    {
        get;
        init => field = ValueList.Of((value ?? throw new ArgumentNullException(nameof(Terms))).Distinct().OrderBy(term => term.Degree));
    } = ValueList.Of([Cause * Age, Cause * Age * Time]);

    /// <summary>Maximum likelihood by default.</summary>
    public LogitEstimator Estimator { get; init => field = Require.Defined(value, nameof(Estimator)); }

    /// <summary>The step from central rates to the probabilities of a whole age group, and back; constant force by default.</summary>
    /// <remarks>Under uniform deaths, a group of n years starts with (exposure + n deaths / 2) / n lives.</remarks>
    public LifeTableConvention Convention
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(Convention));
    } = LifeTableConvention.ConstantForce;

    /// <summary>Half a death by default. Only least squares needs it.</summary>
    public LogitZeroCells ZeroCells { get; init => field = Require.Defined(value, nameof(ZeroCells)); }

    /// <summary>Whether maximum likelihood widens its standard errors and tests when the dispersion exceeds 1; true by default.</summary>
    public bool AllowOverdispersion { get; init; } = true;

    /// <inheritdoc cref="LeeCarterModel.ExcludedYears"/>
    public IReadOnlyList<int> ExcludedYears { get; init => field = ValueList.Sorted(value, nameof(ExcludedYears)); } = ValueList.Of<int>([]);

    /// <summary>Steadied by default. It changes forecasts and simulations, never the coefficients.</summary>
    public LogitExtrapolation Extrapolation { get; init => field = Require.Defined(value, nameof(Extrapolation)); }

    /// <summary>The part of a rising trend that a steadied forecast keeps from one year to the next, from 0 to 1; 0.9 by default.</summary>
    /// <remarks>At 0.9, a trend of 5% a year adds 0.45 to the log-odds in all. Falling trends are never damped.</remarks>
    public double RisingTrendDamping { get; init => field = Require.Probability(value, nameof(RisingTrendDamping)); } = 0.9;

    internal string Formula => Terms.Count == 0 ? Intercept.ToString() : string.Join(" + ", Terms);

    /// <inheritdoc cref="IMortalityModel.Fit"/>
    public MultinomialLogitFit Fit(MortalityData data, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        cancellationToken.ThrowIfCancellationRequested();
        var notes = new List<FitNote>();
        var counts = new LogitCounts(new TrainingData(data, ExcludedYears, fewestYears: 1), this, notes);
        var estimate = LogitEstimate.Find(this, counts, notes, progress, cancellationToken);
        var fit = new MultinomialLogitFit(this, estimate, notes);
        progress?.Report(1);
        return fit;
    }

    IFittedModel IMortalityModel.Fit(MortalityData data, IProgress<double>? progress, CancellationToken cancellationToken) =>
        Fit(data, progress, cancellationToken);

    /// <summary>A fit from published coefficients, without data. Its forecasts are those of <see cref="LogitExtrapolation.Regression"/>.</summary>
    /// <param name="ages">The age groups, of which the first is the reference.</param>
    /// <param name="years">The years that the coefficients were fitted to; t is 1 in the first.</param>
    /// <param name="causes">The causes, of which the first is the reference.</param>
    /// <param name="coefficients">Every coefficient of <see cref="Terms"/>, in any order.</param>
    /// <param name="volatility">
    /// The standard deviation of the yearly change in each cause's log-odds, such as 0.02. Coefficients do not tell it, so
    /// <see cref="MultinomialLogitFit.Simulate"/> needs it.
    /// </param>
    /// <exception cref="ArgumentException">A coefficient is missing, repeated or not one of the model's.</exception>
    public MultinomialLogitFit FromCoefficients(
        AgeGrid ages, YearRange years, IEnumerable<string> causes, IEnumerable<LogitCoefficient> coefficients, double? volatility = null)
    {
        ArgumentNullException.ThrowIfNull(coefficients);
        var design = new LogitDesign(Terms, new Layout(ages, years, causes));
        return new(this, design, design.Match(coefficients), volatility is double value ? Require.NonNegative(value, nameof(volatility)) : null);
    }

    /// <summary>The name, the terms and the estimator.</summary>
    public override string ToString() =>
        $"{Name}: {Formula}, by {(Estimator == LogitEstimator.LeastSquares ? "least squares" : "maximum likelihood")}";
}
