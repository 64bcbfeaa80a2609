using System.Numerics.Tensors;

namespace Mortality.Graduation;

/// <summary>A Whittaker-Henderson fit by age alone, read at any exact age.</summary>
internal sealed class SmoothedCurve(PenalisedFit fit)
{
    private SmoothingAxis Axis => fit.Basis.Axes[0];

    private (SmoothedCurve Curve, double Weight)[] Alternatives =>
        field ??= LambdaPosterior.Over(fit, open: [0], other => new SmoothedCurve(other), keepsFit: true);

    public double LogRate(double age) => TensorPrimitives.Dot<double>(Axis.WeightsAt(age), fit.LogRates);

    public double StandardError(double age) =>
        Math.Sqrt(fit.Variance(Axis.WeightsAt(age)) + Axis.UnseenVariance(age) / fit.Lambdas[0]);

    /// <summary>
    /// The root mean squared error of <see cref="LogRate"/>, averaged over every smoothing that the deaths allow.
    /// </summary>
    public double ErrorOverLambdas(double age)
    {
        double logRate = LogRate(age);
        double SquaredError(SmoothedCurve other) =>
            Math.Pow(other.StandardError(age), 2) + Math.Pow(other.LogRate(age) - logRate, 2);
        return Math.Sqrt(Alternatives.Sum(other => other.Weight * SquaredError(other.Curve)));
    }
}
