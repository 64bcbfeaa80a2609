namespace Mortality.Aggregation;

/// <summary>What a computation would take, to be held against the limits before anything is allocated.</summary>
/// <param name="Points">The length of the working array.</param>
/// <param name="Bytes">The memory in use at the peak, roughly.</param>
internal readonly record struct Demand(double Points, double Bytes)
{
    /// <summary>The larger of the shares of the two limits that it would use.</summary>
    public double Load(AggregationOptions options) => Math.Max(Points / options.MaxPoints, Bytes / options.MaxBytes);

    public string Describe(AggregationOptions options) =>
        Invariant($"needs {Points:N0} points and {Bytes:N0} bytes; ")
        + Invariant($"MaxPoints is {options.MaxPoints:N0} and MaxBytes is {options.MaxBytes:N0}");

    /// <summary>Higher limits as a remedy, to go before another; nothing if no limit could be set high enough.</summary>
    public string HigherLimits() => Points <= AggregationOptions.MostPoints
        ? Invariant($"MaxPoints of {Math.Max(Math.Ceiling(Points), 16):F0} or more ")
            + Invariant($"and MaxBytes of {Math.Max(Math.Ceiling(Bytes), 1e6):F0} or more, or with ")
        : "";

    /// <summary>Throws a refusal that says what the computation was for, unless it fits.</summary>
    public void Check(AggregationOptions options, string purpose)
    {
        if (!(Load(options) <= 1))
        {
            throw new AggregationLimitException(
                $"{purpose} {Describe(options)}. Aggregate with {HigherLimits()}a larger LossUnit.", null);
        }
    }
}
