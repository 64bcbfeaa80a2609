using Mortality.Numerics;

namespace Mortality.Aggregation;

/// <summary>Claims that are Poisson given one gamma factor with mean 1.</summary>
/// <param name="Variance">The factor's variance; 0 for plain Poisson claims.</param>
/// <param name="Intensities">The expected number of claims of each size in loss units. Size 0 is always 0.</param>
internal sealed record Sector(double Variance, double[] Intensities)
{
    public double Total { get; } = Intensities.Sum();

    /// <summary>log E[exp(t S)] of the sector's loss; infinity where it does not exist.</summary>
    public double Cumulant(double t)
    {
        double excess = Intensities.Select((a, y) => a > 0 ? a * Accurate.ExpM1(t * y) : 0).Sum();
        return Variance == 0 ? excess : Variance * excess < 1 ? -Accurate.Log1p(-Variance * excess) / Variance : double.PositiveInfinity;
    }
}
