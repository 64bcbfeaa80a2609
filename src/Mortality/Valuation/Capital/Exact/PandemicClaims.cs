namespace Mortality.Valuation;

/// <summary>A pandemic's expected loss as compound Poisson claims, so that it can join an exact distribution.</summary>
/// <remarks>
/// A severity that is exponential with probability f, and otherwise 0, is a Poisson sum of jumps with the density
/// (exp(-z) - exp(-z / (1 - f))) / z. The loss is all but linear in the severity, so each jump becomes a claim.
/// </remarks>
internal static class PandemicClaims
{
    /// <summary>The spacing of the jumps, and the largest, beyond which lies a ten-millionth of pandemics.</summary>
    private const double Spacing = 0.005, Largest = 16;

    public static (double Intensity, double Amount)[] Of(Pandemic pandemic, BookRisk risk)
    {
        double Density(double z) => (Math.Exp(-z) - Math.Exp(-z / (1 - pandemic.Frequency))) / z;

        IEnumerable<double> jumps = Enumerable.Range(0, (int)(Largest / Spacing)).Select(i => (i + 0.5) * Spacing);
        return [.. jumps.Select(z => (Spacing * Density(z), risk.PandemicLoss(z)))];
    }
}
