using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>Next year for one life of a group, on one set of parameters. Amounts are present values for 1 of each part.</summary>
/// <param name="Group">The policies.</param>
/// <param name="IfAlive">
/// The loss if nobody dies: the year's payments and the closing provision, less the opening one. It is 0 for a spouse.
/// </param>
/// <param name="AtRisk">For each cause, what a death adds to that loss: the benefit, less the provision and any payment that it releases.</param>
/// <param name="Deaths">For each cause, the probability of death, with any fixed factors.</param>
/// <param name="Expected">The same with every factor at 1.</param>
internal sealed record GroupYear(PolicyGroup Group, double[] IfAlive, double[][] AtRisk, double[] Deaths, double[] Expected)
{
    /// <summary>The group's first life or its spouse.</summary>
    public required Life Life { get; init; }

    /// <summary>The sum at risk on a death from a cause that no rider covers.</summary>
    public required double[] AtRiskWithoutRiders { get; init; }

    /// <summary>The year with each cause's force, taken as constant over it, multiplied by its factor.</summary>
    public GroupYear WithFactors(double[] factors)
    {
        double[] weighted = [.. Expected.Zip(factors, (q, factor) => q * factor)];
        double dying = Expected.Sum(), total = weighted.Sum();
        double hazard = -Accurate.Log1p(-Math.Min(dying, 1));
        double all = total == 0 ? 0 : -Accurate.ExpM1(-hazard * total / dying);
        return this with { Deaths = Array.ConvertAll(weighted, weight => total == 0 ? 0 : all * weight / total) };
    }
}
