using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>Next year for one life of a group, on one set of parameters. Amounts are present values for 1 of each part.</summary>
/// <param name="Group">The policies.</param>
/// <param name="IfAlive">The loss if the life survives: the year's payments and the closing provision, less the opening one.</param>
/// <param name="AtRisk">For each cause, what a death adds to that loss: the benefit, less the provision and any payment that it releases.</param>
/// <param name="Deaths">For each cause, the probability of death, with any fixed factors.</param>
/// <param name="Expected">The same with every factor at 1.</param>
internal sealed record GroupYear(PolicyGroup Group, double[] IfAlive, double[][] AtRisk, double[] Deaths, double[] Expected)
{
    /// <summary>Each cause's probability of death when its force, constant over the year, is multiplied by its factor.</summary>
    public static double[] WithFactors(double[] deaths, double hazard, double[] factors)
    {
        double[] weighted = [.. deaths.Zip(factors, (q, factor) => q * factor)];
        double total = weighted.Sum(), all = total == 0 ? 0 : -Accurate.ExpM1(-hazard * total / deaths.Sum());
        return Array.ConvertAll(weighted, weight => total == 0 ? 0 : all * weight / total);
    }
}
