namespace Mortality.Aggregation;

/// <summary>The total of a random number of independent claims with one distribution.</summary>
public static class Compound
{
    /// <summary>The distribution of the total, for claims that are already on the lattice.</summary>
    /// <param name="count">The number of claims.</param>
    /// <param name="severity">severity[j] is the probability that a claim is j loss units. They add up to 1.</param>
    /// <param name="options">The method, tail and limits. The loss unit is 1 unless it is given.</param>
    /// <param name="progress">Receives the share of the work that is done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="AggregationLimitException">It would need too many points or too much memory.</exception>
    public static LossDistribution Aggregate(
        ClaimCount count, IReadOnlyList<double> severity, AggregationOptions? options = null,
        IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        double unit = options?.LossUnit ?? 1;
        return Run(count, Severity.OnLattice(severity, unit, nameof(severity)), (options ?? new()) with { LossUnit = unit },
            Invariant($"Pass Severity.FromProbabilities(severity, unit: {unit}) and set"), new(progress, cancellationToken));
    }

    /// <summary>The distribution of the total. Amounts between two multiples of the loss unit are rounded stochastically.</summary>
    /// <param name="count">The number of claims.</param>
    /// <param name="severity">The amount of a claim, in money.</param>
    /// <param name="options">The loss unit, method, tail and limits.</param>
    /// <param name="progress">Receives the share of the work that is done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="AggregationLimitException">It would need too many points or too much memory.</exception>
    public static LossDistribution Aggregate(
        ClaimCount count, Severity severity, AggregationOptions? options = null,
        IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        Run(count, severity, options ?? new(), "Set", new(progress, cancellationToken));

    private static LossDistribution Run(ClaimCount count, Severity severity, AggregationOptions options, string remedy, Work work)
    {
        ArgumentNullException.ThrowIfNull(count);
        ArgumentNullException.ThrowIfNull(severity);
        if (options.Rounding == AmountRounding.Banding)
        {
            throw new ArgumentException(
                "Banding changes the number of claims, so it is for a RiskPortfolio only. Use AmountRounding.Stochastic.", nameof(options));
        }

        work.Report(0);
        double free = severity.Values[0] == 0 ? severity.Masses[0] : 0;
        SectorModel model = count.Model(severity.Values, severity.Masses, free);
        (RoundedModel rounded, Plan? plan) = LossUnits.Settle(model, options, remedy);
        LatticeLaw law = LatticeLaw.Compute(rounded.Model, plan, count.ProbabilityOfNoLoss(rounded, free), count.Scale, options, work);
        work.Report(1);
        return new(law, new(rounded.Rounder.Unit, rounded.Step), rounded.Moments.ZeroModified(count.Scale), model.Moments.ZeroModified(count.Scale), null);
    }
}
