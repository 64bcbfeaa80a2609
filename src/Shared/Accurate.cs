namespace Mortality.Numerics;

/// <summary>Functions that keep their relative accuracy near zero, which <c>double.LogP1</c> and <c>double.ExpM1</c> do not.</summary>
internal static class Accurate
{
    /// <summary>log(1 + x). The rounding of 1 + x cancels between the logarithm and the divisor.</summary>
    public static double Log1p(double x)
    {
        double u = 1 + x;
        if (u == 1 || double.IsPositiveInfinity(u))
        {
            return x;
        }

        return Math.Log(u) * (x / (u - 1));
    }

    /// <summary>exp(x) - 1. The rounding of exp(x) cancels between the difference and the logarithm.</summary>
    public static double ExpM1(double x)
    {
        double u = Math.Exp(x);
        if (u == 1)
        {
            return x;
        }

        return Math.Abs(x) > 1 ? u - 1 : (u - 1) * (x / Math.Log(u));
    }
}
