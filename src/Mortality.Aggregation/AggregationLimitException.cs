namespace Mortality.Aggregation;

/// <summary>A computation would exceed <see cref="AggregationOptions.MaxPoints"/> or <see cref="AggregationOptions.MaxBytes"/>, and was not started.</summary>
public sealed class AggregationLimitException : ArgumentException
{
    internal AggregationLimitException(string message, double? suggestedLossUnit)
        : base(message) => SuggestedLossUnit = suggestedLossUnit;

    /// <summary>
    /// A loss unit with which the same aggregation fits. Null if none does, for a
    /// <see cref="LossDistribution.Mixture"/>, and for a later question to a result.
    /// </summary>
    public double? SuggestedLossUnit { get; }
}
