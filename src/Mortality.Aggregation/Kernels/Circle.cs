using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mortality.Aggregation;

/// <summary>
/// The powers of z = exp(2 pi i j / size). Exponents are reduced as whole numbers, so no digit is lost.
/// </summary>
internal readonly struct Circle(int size)
{
    // Beyond this size a power is split in two, so that its products with frequencies stay below 2^53.
    private const int ExactSize = 1 << 24, Split = 1 << 15;

    private readonly double inverse = 1.0 / size, step = 2 * Math.PI / size;

    public int Size => size;

    /// <summary>The frequencies from <paramref name="first"/> on, one in each lane.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Doubles From(int first) => Doubles.Indices + new Doubles(first);

    /// <summary>The place from 0 to size - 1 of a whole number of either sign.</summary>
    [MethodImpl(AggressiveInlining)]
    public int Wrap(double point)
    {
        int rest = double.ConvertToIntegerNative<int>(Math.Abs(point) < size ? point : point % size);
        return rest < 0 ? rest + size : rest;
    }

    /// <summary>1 - z^power at each frequency j, with full relative accuracy.</summary>
    [MethodImpl(Compiled.Hot)]
    public ComplexLanes OneLessPower(Doubles frequencies, int power)
    {
        Doubles steps = frequencies * power;
        if (size > ExactSize)
        {
            Doubles high = frequencies * (power / Split);
            steps = (high - Vector.Round(high * inverse) * size) * Split + frequencies * (power % Split);
        }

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
