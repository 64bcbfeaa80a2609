using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Numerics.Vector;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mortality.Aggregation;

/// <summary>
/// Elementary functions of finite vectors, good to a few units in the last place. They keep their relative accuracy
/// near zero, where the runtime's vector functions have no counterpart.
/// </summary>
internal static class LaneMath
{
    /// <summary>
    /// The largest |z| for which twelve terms of the series of log(1 + z), and of exp(z) - 1, give every digit.
    /// </summary>
    public const double SmallForLog = 0.055, SmallForExp = 0.28;

    // log 2 in two parts. The first has so few bits that its product with an exponent is exact.
    private const double Log2High = 0.693147180369123816490, Log2Low = 1.90821492927058770002e-10;
    private const double Log2 = Log2High + Log2Low;

    // A whole number added to 1.5 x 2^52 appears in the low bits of the sum.
    private const double Shifter = 6755399441055744;
    private const long ShifterBits = 0x4338000000000000, RootOfHalfBits = 0x3FE6A09E667F3BCD;
    private const int MantissaBits = 52, Bias = 1023;

    private const double LeastExponent = -708, MostExponent = 709, TanOfEighthPi = 0.41421356237309503;

    /// <summary>exp(x) and exp(x) - 1. The first is 0 below 1e-307, and both stop growing at 8e307.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Doubles Exp(Doubles x, out Doubles lessOne)
    {
        // x = k log 2 + r, with |r| at most log 2 / 2.
        Doubles bounded = MinNative(MaxNative(x, Create(LeastExponent)), Create(MostExponent));
        Doubles shifted = MultiplyAddEstimate(bounded, Create(1 / Log2), Create(Shifter));
        Doubles k = shifted - Create(Shifter);
        Doubles r = MultiplyAddEstimate(k, Create(-Log2Low), MultiplyAddEstimate(k, Create(-Log2High), bounded));

        // Taylor's series of exp(r) - 1, to r^13.
        Doubles r2 = r * r, r4 = r2 * r2;
        Doubles series = Cubic(r, r2, 1.0 / 3628800, 1.0 / 39916800, 1.0 / 479001600, 1.0 / 6227020800);
        series = MultiplyAddEstimate(series, r4, Cubic(r, r2, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880));
        series = MultiplyAddEstimate(series, r4, Cubic(r, r2, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120));
        series = MultiplyAddEstimate(series, r2, r);

        Doubles power = AsVectorDouble((AsVectorInt64(shifted) + Create((long)Bias)) << MantissaBits);
        power = AndNot(power, LessThan<double>(x, Create(LeastExponent)));
        lessOne = MultiplyAddEstimate(power, series, power - Doubles.One);
        return MultiplyAddEstimate(power, series, power);
    }

    /// <summary>
    /// log(y), given both y above 0 and y - 1, which is the better known of the two when y is near 1.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static Doubles Log(Doubles y, Doubles lessOne)
    {
        // y = 2^k (1 + f), with 1 + f from sqrt(1/2) to sqrt(2). k is kept biased, since AVX2 shifts no signs in.
        Vector<long> bias = Create((long)Bias);
        Vector<long> biased =
            (AsVectorInt64(y) + Create(((long)Bias << MantissaBits) - RootOfHalfBits)) >>> MantissaBits;
        Doubles mantissa = AsVectorDouble(AsVectorInt64(y) - ((biased - bias) << MantissaBits));
        Doubles k = AsVectorDouble(biased + Create(ShifterBits - Bias)) - Create(Shifter);
        Doubles f = ConditionalSelect(Vector.Equals(biased, bias), lessOne, mantissa - Doubles.One);

        // log(1 + f) = 2 atanh(s) = 2 s + s^3 (2/3 + 2/5 s^2 + ...), with s = f / (2 + f) and 2 s = f - s f.
        Doubles s = f / (Create(2.0) + f);
        Doubles x = s * s, x2 = x * x, x4 = x2 * x2;
        Doubles series = MultiplyAddEstimate(x, Create(2.0 / 21), Create(2.0 / 19));
        series = MultiplyAddEstimate(series, x4, Cubic(x, x2, 2.0 / 11, 2.0 / 13, 2.0 / 15, 2.0 / 17));
        series = MultiplyAddEstimate(series, x4, Cubic(x, x2, 2.0 / 3, 2.0 / 5, 2.0 / 7, 2.0 / 9));
        return MultiplyAddEstimate(k, Create(Log2), MultiplyAddEstimate(s, MultiplyAddEstimate(x, series, -f), f));
    }

    /// <summary>log(1 + z), finite even at z = -1, and |1 + z|^2.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes Log1p(ComplexLanes z, out Doubles squaredModulus)
    {
        Doubles real = Doubles.One + z.Real, across = z.Imaginary * z.Imaginary;
        squaredModulus = MaxNative(MultiplyAddEstimate(real, real, across), Create(1e-300));
        Doubles lessOne = MultiplyAddEstimate(z.Real, Create(2.0) + z.Real, across);
        return new(Log(squaredModulus, lessOne) * 0.5, Angle(real, z.Imaginary));
    }

    /// <summary>log(1 + z) for |z| up to <see cref="SmallForLog"/>, by Taylor's series to z^12.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes Log1pOfSmall(ComplexLanes z, Doubles squaredModulus)
    {
        // z^2 = p z + q, so Horner's scheme needs only real arithmetic: the sum so far is a z + b.
        Doubles p = z.Real + z.Real, q = -squaredModulus, a = Create(-1.0 / 12), b = Create(1.0 / 11);
        TwoTerms(ref a, ref b, p, q, -1.0 / 10, 1.0 / 9);
        TwoTerms(ref a, ref b, p, q, -1.0 / 8, 1.0 / 7);
        TwoTerms(ref a, ref b, p, q, -1.0 / 6, 1.0 / 5);
        TwoTerms(ref a, ref b, p, q, -1.0 / 4, 1.0 / 3);
        TwoTerms(ref a, ref b, p, q, -1.0 / 2, 1);
        return TimesZ(a, b, p, q, z);
    }

    /// <summary>exp(z) - 1 for |z| up to <see cref="SmallForExp"/>, in the same way.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes ExpM1OfSmall(ComplexLanes z, Doubles squaredModulus)
    {
        Doubles p = z.Real + z.Real, q = -squaredModulus, a = Create(1.0 / 479001600), b = Create(1.0 / 39916800);
        TwoTerms(ref a, ref b, p, q, 1.0 / 3628800, 1.0 / 362880);
        TwoTerms(ref a, ref b, p, q, 1.0 / 40320, 1.0 / 5040);
        TwoTerms(ref a, ref b, p, q, 1.0 / 720, 1.0 / 120);
        TwoTerms(ref a, ref b, p, q, 1.0 / 24, 1.0 / 6);
        TwoTerms(ref a, ref b, p, q, 1.0 / 2, 1);
        return TimesZ(a, b, p, q, z);
    }

    /// <summary>1 - exp(i angle).</summary>
    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes OneLessTurn(Doubles angle)
    {
        // pi / 2 is taken off in two parts, like log 2.
        Doubles quarters = Round(angle * (2 / Math.PI));
        Doubles rest = MultiplyAddEstimate(quarters, Create(-1.57079632673412561417), angle);
        return OneLessTurn(quarters, MultiplyAddEstimate(quarters, Create(-6.07710050650619224932e-11), rest));
    }

    /// <summary>1 - exp(i (quarters pi / 2 + x)), for whole quarters and |x| up to pi / 4.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes OneLessTurn(Doubles quarters, Doubles x)
    {
        // Taylor's series of sin x and 1 - cos x, to x^17.
        Doubles y = x * x, y2 = y * y, y4 = y2 * y2;
        Doubles sine = Cubic(y, y2, -1.0 / 39916800, 1.0 / 6227020800, -1.0 / 1307674368000, 1.0 / 355687428096000);
        sine = MultiplyAddEstimate(sine, y4, Cubic(y, y2, -1.0 / 6, 1.0 / 120, -1.0 / 5040, 1.0 / 362880));
        sine = MultiplyAddEstimate(sine, x * y, x);
        Doubles versine = Cubic(y, y2, 1.0 / 3628800, -1.0 / 479001600, 1.0 / 87178291200, -1.0 / 20922789888000);
        versine = y * MultiplyAddEstimate(versine, y4, Cubic(y, y2, 1.0 / 2, -1.0 / 24, 1.0 / 720, -1.0 / 40320));

        // For k from -2 to 2 quarters, the cosine is 1 - |k| and the sine is k (2 - |k|).
        Doubles k = MultiplyAddEstimate(Round(quarters * 0.25), Create(-4.0), quarters), size = Abs(k);
        Doubles cos = Doubles.One - size, lessSin = k * (size - Create(2.0));
        return new(
            MultiplyAddEstimate(cos, versine, size) - lessSin * sine,
            lessSin * (Doubles.One - versine) - cos * sine);
    }

    /// <summary>The argument of x + i y, from -pi to pi.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Doubles Angle(Doubles x, Doubles y)
    {
        // The point is turned back by 0, pi / 4 or pi / 2, to within pi / 8 of the axis.
        Doubles along = MaxNative(Abs(x), Create(1e-300)), across = Abs(y);
        Doubles steep = GreaterThan<double>(across, along * TanOfEighthPi);
        Doubles shallow = GreaterThan<double>(along, across * TanOfEighthPi);
        Doubles t = ((across & shallow) - (along & steep)) / ((along & shallow) + (across & steep));
        Doubles turned = (Create(Math.PI / 4) & steep) + AndNot(Create(Math.PI / 4), shallow);

        // (atan(t) - t) / t^3 as a polynomial in t^2 through twelve Chebyshev points. It errs by 4e-18 in atan(t) / t.
        Doubles u = t * t, u2 = u * u, u4 = u2 * u2;
        Doubles series =
            Cubic(u, u2, -0.052304374642516874, 0.045515165635903104, -0.034568590668606895, 0.016283572356482586);
        series = MultiplyAddEstimate(series, u4,
            Cubic(u, u2, -0.09090908753118594, 0.07692296363979952, -0.066664246872465, 0.05878926715756726));
        series = MultiplyAddEstimate(series, u4,
            Cubic(u, u2, -0.3333333333333333, 0.19999999999999804, -0.14285714285659748, 0.11111111105147764));
        Doubles angle = turned + MultiplyAddEstimate(series, t * u, t);

        angle = ConditionalSelect(LessThan(x, Doubles.Zero), Create(Math.PI) - angle, angle);
        return angle ^ (y & Create(-0.0));
    }

    [MethodImpl(AggressiveInlining)]
    private static void TwoTerms(ref Doubles a, ref Doubles b, Doubles p, Doubles q, double higher, double lower)
    {
        Doubles between = MultiplyAddEstimate(a, p, b);
        a = MultiplyAddEstimate(between, p, MultiplyAddEstimate(a, q, Create(higher)));
        b = MultiplyAddEstimate(between, q, Create(lower));
    }

    /// <summary>(a z + b) z.</summary>
    [MethodImpl(AggressiveInlining)]
    private static ComplexLanes TimesZ(Doubles a, Doubles b, Doubles p, Doubles q, ComplexLanes z)
    {
        Doubles slope = MultiplyAddEstimate(a, p, b);
        return new(MultiplyAddEstimate(slope, z.Real, a * q), slope * z.Imaginary);
    }

    /// <summary>a + b x + c x^2 + d x^3, in two halves that do not wait for each other.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Doubles Cubic(Doubles x, Doubles square, double a, double b, double c, double d) =>
        MultiplyAddEstimate(
            MultiplyAddEstimate(x, Create(d), Create(c)), square, MultiplyAddEstimate(x, Create(b), Create(a)));
}
