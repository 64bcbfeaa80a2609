using System.Numerics;
using Mortality.Numerics;

namespace Mortality.Aggregation;

/// <summary>Complex functions that keep their relative accuracy near zero.</summary>
internal static class ComplexMath
{
    public static double SquaredModulus(Complex z) => z.Real * z.Real + z.Imaginary * z.Imaginary;

    /// <summary>log(1 + z), finite even at z = -1.</summary>
    public static Complex Log1p(Complex z)
    {
        double square = SquaredModulus(z);
        double logSquare = square < 0.25 ? Accurate.Log1p(2 * z.Real + square) : Math.Log(Math.Max(SquaredModulus(1 + z), 1e-300));
        return new(logSquare / 2, Math.Atan2(z.Imaginary, 1 + z.Real));
    }
}
