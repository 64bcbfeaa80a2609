using Mortality.Numerics;

namespace Mortality.Aggregation;

/// <summary>How a loss distribution is computed.</summary>
public sealed record AggregationOptions
{
    /// <summary>The spacing of the lattice of losses, in money.</summary>
    public double LossUnit { get; init => field = Require.Positive(value, nameof(LossUnit)); } = 1;

    /// <summary>The algorithm.</summary>
    public AggregationMethod Method { get; init => field = Require.Defined(value, nameof(Method)); }

    /// <summary>The most probability that may lie beyond the last point computed.</summary>
    public double TailProbability { get; init => field = Require.Level(value, nameof(TailProbability)); } = 1e-16;
}

/// <summary>The algorithms for a loss distribution.</summary>
public enum AggregationMethod
{
    /// <summary>The recursion, whose terms are all positive, so that small probabilities keep their relative accuracy.</summary>
    Panjer,
}
