namespace Mortality.Models;

/// <summary>What the terms of an <see cref="AgePeriodCohortModel"/> add up to, and how deaths vary about it.</summary>
public enum ModelLink
{
    /// <summary>The log of the central rate m. Deaths D are Poisson on the central exposure E.</summary>
    Log,

    /// <summary>The logit of the yearly probability of death q. Deaths are binomial on E + D / 2 lives.</summary>
    /// <remarks>Results are central rates all the same: m = q / (1 - q / 2), and so q = m / (1 + m / 2).</remarks>
    Logit,
}
