using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;
using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>A gamma factor with mean 1 and variance 1 / r, seen through one year's n deaths where rho were expected.</summary>
/// <remarks>The textbook forms subtract numbers of size r log r. These keep their accuracy as the variance goes to 0.</remarks>
internal static class GammaFactor
{
    /// <summary>A factor that adds less than this share to the Poisson variance is taken to have none.</summary>
    private const double Negligible = 1e-6;

    private const double SeriesFrom = 20;

    public static double Draw(double variance, RandomStream random) => variance > 0 ? variance * random.NextGamma(1 / variance) : 1;

    /// <summary>P(L &lt;= x). Beyond a shape of 10,000 Wilson and Hilferty's cube root is good to 1e-6.</summary>
    public static double Distribution(double variance, double x) => variance > 1e-4
        ? Gamma.CDF(1 / variance, 1 / variance, x)
        : Normal.CDF(1 - variance / 9, Math.Sqrt(variance / 9), Math.Cbrt(x));

    /// <summary>E[L | n] = (r + n) / (r + rho).</summary>
    public static double Mean(double variance, double n, double rho) => (1 + variance * n) / (1 + variance * rho);

    /// <summary>log E[L^n exp(-rho L)]: lnGamma(r + n) - lnGamma(r) + r log r - (r + n) log(r + rho).</summary>
    public static double LogLikelihood(double variance, double n, double rho)
    {
        if (variance == 0)
        {
            return -rho;
        }

        double r = 1 / variance;
        return StirlingError(r + n) - StirlingError(r) - Accurate.Log1p(n / r) / 2 + (r + n) * LogRatio(r, n, rho) - n;
    }

    /// <summary>The derivative of <see cref="LogLikelihood"/> in r.</summary>
    public static double Score(double variance, double n, double rho)
    {
        double r = 1 / variance;
        return LogLessDigamma(r) - LogLessDigamma(r + n) + LogLessLine(r, n, rho);
    }

    /// <summary>The derivative in r of the joint log density of the deaths and the factor, at the factor's mode (r + n - 1) / (r + rho).</summary>
    public static double ModeScore(double variance, double n, double rho)
    {
        double r = 1 / variance;
        return LogLessDigamma(r) + LogLessLine(r, n - 1, rho);
    }

    /// <summary>log n! for any n above 0, whole or not.</summary>
    public static double LogFactorial(double n) =>
        n < SeriesFrom ? SpecialFunctions.GammaLn(n + 1) : (n + 0.5) * Math.Log(n) - n + Constants.LogSqrt2Pi + StirlingError(n);

    /// <summary>log((r + n) / (r + rho)).</summary>
    public static double LogRatio(double r, double n, double rho) =>
        (n - rho) / (r + rho) is > -0.5 and var excess ? Accurate.Log1p(excess) : Math.Log((r + n) / (r + rho));

    /// <summary>The variance at the nearest peak uphill of <paramref name="start"/>, which may be 0; NaN if the score ceases to exist on the way.</summary>
    /// <param name="score">The derivative in r of the function to maximise, by the variance.</param>
    /// <param name="start">The variance to start from.</param>
    /// <param name="size">The largest yearly deaths, observed or expected.</param>
    public static double Climb(Func<double, double> score, double start, double size)
    {
        double floor = Negligible / Math.Max(1, size), from = Math.Max(start, floor), slope = score(from), stride = start > 0 ? 0.02 : 2;
        while (!double.IsNaN(slope) && from < 1 / Negligible)
        {
            double to = Math.Max(floor, from * Math.Exp(slope > 0 ? -stride : stride)), next = score(to);
            if (next * slope <= 0)
            {
                // Dividing by the variance makes the score nearly linear near its root.
                return from * Brent.FindRoot(ratio => score(from * ratio) / (from * ratio), Math.Min(1, to / from), Math.Max(1, to / from), 1e-9, 200);
            }

            if (to == floor)
            {
                return 0;
            }

            (from, slope, stride) = (to, next, Math.Min(2 * stride, Math.Max(stride, 0.3)));
        }

        return double.NaN;
    }

    /// <summary>log L - (L - 1) at L = (r + n) / (r + rho); near 1, by the series of the inverse hyperbolic tangent.</summary>
    private static double LogLessLine(double r, double n, double rho)
    {
        double excess = (n - rho) / (r + rho), z = excess / (2 + excess), y = z * z;
        return Math.Abs(excess) < 0.05 ? z * (2 * y * (1.0 / 3 + y * (1.0 / 5 + y * (1.0 / 7 + y / 9))) - excess) : LogRatio(r, n, rho) - excess;
    }

    /// <summary>lnGamma(x) less Stirling's formula.</summary>
    private static double StirlingError(double x)
    {
        double y = 1 / (x * x);
        return x < SeriesFrom
            ? SpecialFunctions.GammaLn(x) - (x - 0.5) * Math.Log(x) + x - Constants.LogSqrt2Pi
            : (1.0 / 12 - y * (1.0 / 360 - y * (1.0 / 1260 - y * (1.0 / 1680 - y / 1188)))) / x;
    }

    private static double LogLessDigamma(double x)
    {
        double y = 1 / (x * x);
        return x < SeriesFrom
            ? Math.Log(x) - SpecialFunctions.DiGamma(x)
            : 0.5 / x + y * (1.0 / 12 - y * (1.0 / 120 - y * (1.0 / 252 - y * (1.0 / 240 - y / 132))));
    }
}
