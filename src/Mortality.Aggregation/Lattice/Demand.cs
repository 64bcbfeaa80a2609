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

    /// <summary>The limits that would hold it, in words; null if none can be set so high.</summary>
    public string? Limits() => Points <= AggregationOptions.MostPoints
        ? Invariant($"MaxPoints of {Math.Max(Math.Ceiling(Points), 16):F0} or more ")
            + Invariant($"and MaxBytes of {Math.Max(Math.Ceiling(Bytes), 1e6):F0} or more")
        : null;

    /// <summary>Throws a refusal unless it fits.</summary>
    /// <param name="options">The limits.</param>
    /// <param name="purpose">What the computation was for.</param>
    /// <param name="atWorst">
    /// The demand that the remedy must cover, if a later step may take more than this one.
    /// </param>
    public void Check(AggregationOptions options, string purpose, Demand? atWorst = null)
    {
        if (!(Load(options) <= 1))
        {
            string higher = (atWorst?.Limits() ?? Limits()) is string limits ? $"{limits}, or with " : "";
            throw new AggregationLimitException(
                $"{purpose} {Describe(options)}. Aggregate with {higher}a larger LossUnit.", null);
        }
    }
}
