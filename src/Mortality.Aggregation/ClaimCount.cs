using Mortality.Numerics;

namespace Mortality.Aggregation;

/// <summary>The distribution of the number of claims.</summary>
public sealed class ClaimCount
{
    private ClaimCount(double mean, double factorVariance) => (Mean, FactorVariance) = (mean, factorVariance);

    /// <summary>The expected number of claims.</summary>
    public double Mean { get; }

    internal double FactorVariance { get; }

    /// <summary>A Poisson count.</summary>
    public static ClaimCount Poisson(double mean) => new(Require.NonNegative(mean), 0);

    /// <summary>A negative binomial count, with variance mean + mean^2 / size.</summary>
    public static ClaimCount NegativeBinomial(double size, double mean) => new(Require.NonNegative(mean), 1 / Require.Positive(size));
}
