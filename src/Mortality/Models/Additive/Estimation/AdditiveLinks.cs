using System.Numerics.Tensors;

namespace Mortality.Models;

/// <summary>The two links of the additive model: Laplace's distribution function F for the rate, and the softmax for the weights.</summary>
internal static class AdditiveLinks
{
    /// <summary>Where a crude rate is above this, a regression or a prior takes this instead: F has no inverse from 1 on.</summary>
    public const double HighestRate = 0.99;

    public static double Laplace(double x) => x <= 0 ? Math.Exp(x) / 2 : 1 - Math.Exp(-x) / 2;

    public static double InverseLaplace(double rate) => rate <= 0.5 ? Math.Log(2 * rate) : -Math.Log(2 * (1 - Math.Min(rate, HighestRate)));

    /// <summary>The derivative h of log F, from the value of F.</summary>
    public static double LogSlope(double rate) => rate <= 0.5 ? 1 : (1 - rate) / rate;

    /// <summary>The second derivative of log F, from the first.</summary>
    public static double LogCurvature(double slope) => slope < 1 ? -slope * (1 + slope) : 0;

    /// <summary>u + v T for each cause of one age's parameters, less the largest, so that no exponential overflows.</summary>
    public static void Scores(ReadOnlySpan<double> block, double time, Span<double> scores)
    {
        double largest = scores[0] = 0;
        for (int k = 1; k < scores.Length; k++)
        {
            scores[k] = block[2 * k] + block[2 * k + 1] * time;
            largest = double.MaxNative(largest, scores[k]);
        }

        for (int k = 0; k < scores.Length; k++)
        {
            scores[k] -= largest;
        }
    }

    public static void Weights(ReadOnlySpan<double> block, double time, Span<double> weights)
    {
        Scores(block, time, weights);
        TensorPrimitives.Exp(weights, weights);
        TensorPrimitives.Divide(weights, TensorPrimitives.Sum<double>(weights), weights);
    }
}
