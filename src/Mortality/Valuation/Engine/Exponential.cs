using System.Runtime.CompilerServices;
using Years = System.Numerics.Vector<double>;

namespace Mortality.Valuation;

/// <summary>exp(-rate time) - 1 for one time and many rates, with its relative accuracy kept near 0.</summary>
/// <remarks>
/// The time is halved until Taylor's series is exact to rounding, and the result is doubled back by
/// exp(2y) - 1 = m^2 + 2m. It makes no call, so the loops around it keep their vectors in registers.
/// </remarks>
internal readonly struct Exponential
{
    /// <summary>Ten terms of the series suffice up to this size of argument.</summary>
    private const double SeriesLimit = 0.125;

    private readonly double scale;
    private readonly int doublings;

    /// <param name="time">The time.</param>
    /// <param name="steepest">No rate is larger than this, whatever its sign.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Exponential(double time, double steepest)
    {
        scale = -time;
        for (double size = Math.Abs(time) * steepest; size > SeriesLimit; size *= 0.5)
        {
            scale *= 0.5;
            doublings++;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Years Less1(Years rate)
    {
        if (scale == 0)
        {
            return Years.Zero;
        }

        Years m = Series(rate * scale);
        for (int i = 0; i < doublings; i++)
        {
            m = Lanes.MultiplyAdd(m, m, m + m);
        }

        return m;
    }

    /// <summary>Two at once, which takes hardly longer than one, since each step waits for the one before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Years First, Years Second) Less1(Years firstRate, Years secondRate)
    {
        Years m = Series(firstRate * scale), n = Series(secondRate * scale);
        for (int i = 0; i < doublings; i++)
        {
            m = Lanes.MultiplyAdd(m, m, m + m);
            n = Lanes.MultiplyAdd(n, n, n + n);
        }

        return (m, n);
    }

    /// <summary>y + y^2 / 2! + ... + y^10 / 10!, with the even and the odd terms apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Years Series(Years y)
    {
        Years square = y * y;
        Years even = Lanes.MultiplyAdd(square, new(1.0 / 3628800), new(1.0 / 40320));
        Years odd = Lanes.MultiplyAdd(square, new(1.0 / 362880), new(1.0 / 5040));
        even = Lanes.MultiplyAdd(even, square, new(1.0 / 720));
        odd = Lanes.MultiplyAdd(odd, square, new(1.0 / 120));
        even = Lanes.MultiplyAdd(even, square, new(1.0 / 24));
        odd = Lanes.MultiplyAdd(odd, square, new(1.0 / 6));
        even = Lanes.MultiplyAdd(even, square, new(0.5));
        return Lanes.MultiplyAdd(Lanes.MultiplyAdd(odd, y, even), square, y);
    }
}
