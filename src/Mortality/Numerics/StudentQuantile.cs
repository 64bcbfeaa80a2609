namespace Mortality.Numerics;

/// <summary>Quantiles of Student's t at any level. Math.NET's search gives up beyond 800, which one degree of freedom soon passes.</summary>
internal static class StudentQuantile
{
    /// <summary>Each halves the bracket of log t, which is 100 wide at first, so the last leaves only rounding.</summary>
    private const int Bisections = 64;

    /// <summary>The t for which P(|T| &lt; t) is <paramref name="level"/>.</summary>
    public static double TwoSided(double level, double degreesOfFreedom)
    {
        double low = -50, high = 50;
        for (int i = 0; i < Bisections; i++)
        {
            double middle = (low + high) / 2;
            bool isBelow = Tail.F(Math.Exp(2 * middle), 1, degreesOfFreedom) > 1 - level;
            (low, high) = isBelow ? (middle, high) : (low, middle);
        }

        return Math.Exp((low + high) / 2);
    }
}
