using Mortality.Numerics;

namespace Mortality.Aggregation;

/// <summary>The total of a random number of independent claims.</summary>
public static class Compound
{
    /// <summary>The distribution of the total.</summary>
    /// <param name="count">The number of claims.</param>
    /// <param name="severity">severity[j] is the probability that a claim is j loss units. They add up to 1.</param>
    /// <param name="options">The loss unit, method and tail.</param>
    public static LossDistribution Aggregate(ClaimCount count, IReadOnlyList<double> severity, AggregationOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(count);
        ArgumentNullException.ThrowIfNull(severity);
        double sum = severity.Select((p, j) => Require.Probability(p, Invariant($"severity[{j}]"))).Sum();
        return Math.Abs(sum - 1) <= 1e-9
            ? Recursion.Aggregate([new(count.FactorVariance, [0, .. severity.Skip(1).Select(p => p * count.Mean)])], options ?? new())
            : throw new ArgumentException(Invariant($"The severity adds up to {sum}. Its probabilities must add up to 1."), nameof(severity));
    }
}
