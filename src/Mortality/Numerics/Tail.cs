using MathNet.Numerics;

namespace Mortality.Numerics;

/// <summary>Upper tail probabilities, computed directly so that small p-values keep their digits.</summary>
internal static class Tail
{
    /// <summary>P(F &gt; x). With one numerator degree of freedom, it is the two-sided tail of Student's t at the root of x.</summary>
    public static double F(double x, double numerator, double denominator) =>
        SpecialFunctions.BetaRegularized(denominator / 2, numerator / 2, denominator / (denominator + numerator * x));

    /// <summary>P(chi-squared &gt; x). With one degree of freedom, it is the two-sided normal tail at the root of x.</summary>
    public static double ChiSquared(double x, double degrees) =>
        double.IsPositiveInfinity(x) ? 0 : SpecialFunctions.GammaUpperRegularized(degrees / 2, x / 2);

    /// <summary>A p-value for a table, with R's floor.</summary>
    public static string Format(double? p) => p < 2e-16 ? "<2e-16" : Invariant($"{p:g3}");
}
