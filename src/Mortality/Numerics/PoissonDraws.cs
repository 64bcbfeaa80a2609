using MathNet.Numerics.Distributions;

namespace Mortality.Numerics;

internal static class PoissonDraws
{
    /// <summary>A Poisson count for any mean from 0 up.</summary>
    public static double NextPoisson(this RandomStream random, double mean) => mean switch
    {
        0 => 0,
        > 1e9 => Math.Round(mean + Math.Sqrt(mean) * random.NextNormal()),   // beyond the sampler's integer range
        _ => Poisson.Sample(random, mean),
    };
}
