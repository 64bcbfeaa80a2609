using System.Numerics;
using System.Runtime.CompilerServices;
using Years = System.Numerics.Vector<double>;

namespace Mortality.Valuation;

/// <summary>Arithmetic on several consecutive years at once, one to a lane. Arrays by year have spare cells at the end.</summary>
internal static class Lanes
{
    /// <summary>An array for this many years, from which a whole vector can be read at the last of them.</summary>
    public static double[] Array(int years) => new double[years + Years.Count];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Years Load(this double[] byYear, int year) => new(byYear, year);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(this double[] byYear, int year, Years amounts) => (byYear.Load(year) + amounts).CopyTo(byYear, year);

    /// <summary>a b + c.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Years MultiplyAdd(Years a, Years b, Years c) => Vector.MultiplyAddEstimate(a, b, c);

    /// <summary>exp(-rate time) - 1, with its relative accuracy kept near 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Years Decay(Years rate, double time) => time == 0 ? Years.Zero : ExpM1(rate * -time);

    /// <summary>exp(x) - 1, with its relative accuracy kept near 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Years ExpM1(Years x)
    {
        // Nine terms of Taylor's series are exact to rounding at y = x / 16, for x from -1 to 1.
        Years y = x * (1.0 / 16);
        Years square = y * y;
        Years even = MultiplyAdd(square, new(1.0 / 40320), new(1.0 / 720));
        Years odd = MultiplyAdd(square, new(1.0 / 362880), new(1.0 / 5040));
        even = MultiplyAdd(MultiplyAdd(even, square, new(1.0 / 24)), square, new(0.5));
        odd = MultiplyAdd(MultiplyAdd(odd, square, new(1.0 / 120)), square, new(1.0 / 6));
        Years m = MultiplyAdd(MultiplyAdd(odd, y, even), square, y);

        // Four doublings, each by exp(2y) - 1 = m^2 + 2m.
        m = MultiplyAdd(m, m, m + m);
        m = MultiplyAdd(m, m, m + m);
        m = MultiplyAdd(m, m, m + m);
        m = MultiplyAdd(m, m, m + m);
        return Vector.GreaterThanAny(Vector.Abs(x), Years.One) ? WithLargeLanes(x, m) : m;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Years WithLargeLanes(Years x, Years small) =>
        Vector.ConditionalSelect(Vector.GreaterThan(Vector.Abs(x), Years.One), Vector.Exp(x) - Years.One, small);
}
