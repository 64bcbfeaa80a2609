using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mortality.Aggregation;

/// <summary>The powers of z = exp(2 pi i j / size). Exponents are reduced as whole numbers, so no digit is lost.</summary>
internal readonly struct Circle(int size)
{
    // A power is split at this factor, so that its products with frequencies stay below 2^53.
    private const int Split = 1 << 15;

    private readonly double inverse = 1.0 / size, step = 2 * Math.PI / size;

    public int Size => size;

    /// <summary>The frequencies from <paramref name="first"/> on, one in each lane.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Doubles From(int first) => Doubles.Indices + new Doubles(first);

    /// <summary>The place from 0 to size - 1 of a whole number of either sign.</summary>
    public int Wrap(double point)
    {
        long rest = Math.Abs(point) < size ? (long)point : (long)(point % size);
        return (int)(rest < 0 ? rest + size : rest);
    }

    /// <summary>1 - z^power at each frequency j, with full relative accuracy.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public ComplexLanes OneLessPower(Doubles frequencies, int power)
    {
        Doubles high = frequencies * (power / Split);
        high -= Vector.Round(high * inverse) * size;
        Doubles steps = high * Split + frequencies * (power % Split);
        Doubles quarters = Vector.Round(steps * (4 * inverse));
        return LaneMath.OneLessTurn(quarters, (steps - quarters * (0.25 * size)) * step);
    }

    /// <summary>z^power at each frequency j.</summary>
    [MethodImpl(AggressiveInlining)]
    public ComplexLanes Power(Doubles frequencies, int power)
    {
        ComplexLanes rest = OneLessPower(frequencies, power);
        return new(Doubles.One - rest.Real, -rest.Imaginary);
    }
}
