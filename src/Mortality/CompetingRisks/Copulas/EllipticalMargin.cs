using MathNet.Numerics;
using Mortality.Numerics;

namespace Mortality.CompetingRisks;

/// <summary>The margin of a Gaussian or Student t copula, accurate in both tails. A life survives a cause if its variable is below a limit.</summary>
/// <param name="degrees">The degrees of freedom; infinity for the normal distribution.</param>
internal sealed class EllipticalMargin(double degrees)
{
    private readonly double logPeak = double.IsFinite(degrees)
        ? SpecialFunctions.GammaLn((degrees + 1) / 2) - SpecialFunctions.GammaLn(degrees / 2) - Math.Log(degrees * Math.PI) / 2
        : -Constants.LogSqrt2Pi;

    public double Degrees => degrees;

    public bool IsNormal => double.IsInfinity(degrees);

    public static double NormalBelow(double x) => SpecialFunctions.Erfc(-x * Constants.Sqrt1Over2) / 2;

    public static double NormalQuantile(double probability) => -Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * probability);

    public double LogDensity(double x) => logPeak - (IsNormal ? x * x / 2 : (degrees + 1) / 2 * Accurate.Log1p(x * x / degrees));

    /// <summary>The limit below which the variable lies with probability exp(-hazard); infinite where its square could overflow.</summary>
    public double Limit(double hazard) => hazard switch
    {
        < 1e-100 => double.PositiveInfinity,
        < Constants.Ln2 => Beyond(-Accurate.ExpM1(-hazard)),
        < 300 => -Beyond(Math.Exp(-hazard)),
        _ => double.NegativeInfinity,
    };

    /// <summary>The x of 0 or more above which lies <paramref name="tail"/>. Newton's method in asinh x, where the log of the tail is near a line.</summary>
    private double Beyond(double tail)
    {
        double x = -NormalQuantile(tail), step = 1;
        for (int i = 0; i < 100 && !IsNormal && double.IsFinite(x) && Math.Abs(step) > 1e-9; i++)
        {
            double square = x * x, above = square < 1
                ? (1 - SpecialFunctions.BetaRegularized(0.5, degrees / 2, square / (degrees + square))) / 2
                : SpecialFunctions.BetaRegularized(degrees / 2, 0.5, degrees / (degrees + square)) / 2;
            step = Math.Log(above / tail) * Math.Exp(Math.Log(above) - LogDensity(x)) / Math.Sqrt(1 + square);
            x = Math.Abs(Math.Sinh(Math.Asinh(x) + step));
        }

        return x;
    }
}
