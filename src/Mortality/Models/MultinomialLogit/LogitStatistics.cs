using MathNet.Numerics;
using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>How well a multinomial logit fits. The figures are R's: those of <c>lm</c> for least squares, and of <c>glm</c> for maximum likelihood.</summary>
/// <remarks>The two estimators have different responses, so compare deviance and AIC only between fits by the same one.</remarks>
public sealed class LogitStatistics
{
    internal LogitStatistics(LogitEstimate estimate)
    {
        (Observations, ParameterCount, ResidualDegreesOfFreedom) = (estimate.Observations, estimate.ParameterCount, estimate.DegreesOfFreedom);
        (Deviance, Dispersion, Iterations) = (estimate.Deviance, estimate.Dispersion, estimate.Iterations);
        (NullDeviance, LogLikelihood) = estimate.IsLeastSquares ? Normal(estimate) : Multinomial(estimate);
        Aic = 2 * (ParameterCount + (estimate.IsLeastSquares ? 1 : 0) - LogLikelihood);
    }

    /// <summary>The cells, by age, year and cause, that were fitted.</summary>
    public int Observations { get; }

    /// <summary>The coefficients that are not aliased.</summary>
    public int ParameterCount { get; }

    /// <summary>Observations less parameters, not counting separated ones of either, which say nothing about the dispersion.</summary>
    public int ResidualDegreesOfFreedom { get; }

    /// <summary>The residual sum of squares, or twice the log-likelihood that the saturated model has over this one.</summary>
    public double Deviance { get; }

    /// <summary>The deviance of an intercept alone.</summary>
    public double NullDeviance { get; }

    /// <summary>The residual variance for least squares. For maximum likelihood, Pearson's statistic over its degrees of freedom.</summary>
    /// <remarks>Where that statistic is over 10 times the deviance, the deviance takes its place and the fit's notes say so.</remarks>
    public double Dispersion { get; }

    /// <summary>The part of the null deviance that the terms explain; 0 if there is none to explain.</summary>
    public double RSquared => NullDeviance > 0 ? 1 - Deviance / NullDeviance : 0;

    /// <summary>1 - (1 - R squared) (observations - 1) / (observations - parameters).</summary>
    public double AdjustedRSquared => 1 - (1 - RSquared) * (Observations - 1) / (Observations - ParameterCount);

    /// <summary>The normal log-likelihood of the log-odds, or the multinomial one of the counts, with its constant.</summary>
    public double LogLikelihood { get; }

    /// <summary>Akaike's criterion; lower is better. Least squares counts its variance as a parameter. It ignores over-dispersion.</summary>
    public double Aic { get; }

    /// <summary>The Newton steps that maximum likelihood took; 0 for least squares.</summary>
    public int Iterations { get; }

    /// <summary>The figures, one to a line.</summary>
    public override string ToString() => new TextTable("Goodness of fit")
        .Add("observations", Observations).Add("parameters", ParameterCount).Add("residual degrees of freedom", ResidualDegreesOfFreedom)
        .Add("deviance", Invariant($"{Deviance:F3}")).Add("null deviance", Invariant($"{NullDeviance:F3}")).Add("dispersion", Dispersion)
        .Add("R squared", RSquared).Add("adjusted R squared", AdjustedRSquared)
        .Add("log-likelihood", Invariant($"{LogLikelihood:F3}")).Add("AIC", Invariant($"{Aic:F3}"))
        .ToString();

    private static (double NullDeviance, double LogLikelihood) Normal(LogitEstimate estimate)
    {
        double[] response = [.. Enumerable.Range(0, estimate.Design.Cells).Where(cell => estimate.Used[cell]).Select(estimate.ObservedLogOdds)];
        double mean = response.Average(), n = response.Length;
        return (response.Sum(y => (y - mean) * (y - mean)), -n / 2 * (Math.Log(2 * Math.PI * estimate.Deviance / n) + 1));
    }

    private static (double NullDeviance, double LogLikelihood) Multinomial(LogitEstimate estimate)
    {
        LogitCounts counts = estimate.Counts;
        var intercept = new LogitDesign([], counts.Design.Layout);
        var nullModel = new LogitLikelihood(intercept, counts.Deaths, counts.Survivors, counts.Observed, new(intercept, counts.Observed));
        nullModel.Maximise(null, CancellationToken.None);

        double saturated = nullModel.Lives.Sum(Stirling) - counts.Survivors.Sum(Stirling) - counts.Deaths.Sum(Stirling);
        return (nullModel.Deviance, saturated - estimate.Deviance / 2);
    }

    /// <summary>log n! - (n log n - n), by its series where the difference would cancel.</summary>
    private static double Stirling(double n) => n switch
    {
        0 => 0,
        < 1000 => SpecialFunctions.GammaLn(n + 1) - n * Math.Log(n) + n,
        _ => Math.Log(2 * Math.PI * n) / 2 + (1 - 1 / (30 * n * n)) / (12 * n),
    };
}
