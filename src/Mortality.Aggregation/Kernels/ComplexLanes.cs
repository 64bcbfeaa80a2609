global using Doubles = System.Numerics.Vector<double>;

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mortality.Aggregation;

/// <summary>One complex number in each lane of a vector. The lanes never interact, so no arithmetic shuffles.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct ComplexLanes(Doubles real, Doubles imaginary)
{
    public readonly Doubles Real = real;
    public readonly Doubles Imaginary = imaginary;

    public static int Count => Doubles.Count;

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes operator +(ComplexLanes a, ComplexLanes b) =>
        new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes operator -(ComplexLanes a, ComplexLanes b) =>
        new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes a, Doubles b) => new(a.Real * b, a.Imaginary * b);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes a, ComplexLanes b) => new(
        MultiplySubtract(a.Real, b.Real, a.Imaginary * b.Imaginary),
        Vector.MultiplyAddEstimate(a.Real, b.Imaginary, a.Imaginary * b.Real));

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes Broadcast(double real, double imaginary) => new(new(real), new(imaginary));

    /// <summary>The number at a position, counted through the lanes of each cell in turn.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Complex Read(ReadOnlySpan<ComplexLanes> cells, int position)
    {
        ReadOnlySpan<double> parts = MemoryMarshal.Cast<ComplexLanes, double>(cells);
        int at = position + (position & -Count);
        return new(parts[at], parts[at + Count]);
    }

    /// <summary>Sets the number that <see cref="Read"/> reads.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Write(Span<ComplexLanes> cells, int position, Complex value)
    {
        Span<double> parts = MemoryMarshal.Cast<ComplexLanes, double>(cells);
        int at = position + (position & -Count);
        parts[at] = value.Real;
        parts[at + Count] = value.Imaginary;
    }

    /// <summary>Lane j of cell i of a square of cells becomes lane i of cell j. The two must not overlap.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Transpose(ReadOnlySpan<ComplexLanes> source, Span<ComplexLanes> target)
    {
        ref double from = ref Unsafe.As<ComplexLanes, double>(ref MemoryMarshal.GetReference(source[..Count]));
        ref double to = ref Unsafe.As<ComplexLanes, double>(ref MemoryMarshal.GetReference(target[..Count]));
        Transpose(ref from, ref to);
        Transpose(ref Unsafe.Add(ref from, Count), ref Unsafe.Add(ref to, Count));
    }

    [MethodImpl(AggressiveInlining)]
    public ComplexLanes Conjugate() => new(Real, -Imaginary);

    /// <summary>This plus i times <paramref name="other"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public ComplexLanes PlusI(ComplexLanes other) => new(Real - other.Imaginary, Imaginary + other.Real);

    /// <summary>This less i times <paramref name="other"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public ComplexLanes MinusI(ComplexLanes other) => new(Real + other.Imaginary, Imaginary - other.Real);

    /// <summary>This plus <paramref name="factor"/> times <paramref name="other"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public ComplexLanes Plus(Doubles factor, ComplexLanes other) => new(
        Vector.MultiplyAddEstimate(factor, other.Real, Real),
        Vector.MultiplyAddEstimate(factor, other.Imaginary, Imaginary));

    [MethodImpl(AggressiveInlining)]
    public Doubles SquaredModulus() => Vector.MultiplyAddEstimate(Real, Real, Imaginary * Imaginary);

    /// <summary>|re| + |im|, which is within a factor of 1.5 of the modulus.</summary>
    [MethodImpl(AggressiveInlining)]
    public Doubles Magnitude() => Vector.Abs(Real) + Vector.Abs(Imaginary);

    /// <summary>a b - c. The compiler does not fold the sign into the instruction.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Doubles MultiplySubtract(Doubles a, Doubles b, Doubles c) => Fma.IsSupported && Count == 4
        ? Fma.MultiplySubtract(a.AsVector256(), b.AsVector256(), c.AsVector256()).AsVector()
        : Vector.MultiplyAddEstimate(a, b, -c);

    /// <summary>Transposes the real or the imaginary parts, whose rows are two vectors apart.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Transpose(ref double from, ref double to)
    {
        if (Avx.IsSupported && Count == 4)
        {
            for (nuint half = 0; half < 2; half++)
            {
                Vector256<double> even = Vector256.Create(
                    Vector128.LoadUnsafe(ref from, 2 * half), Vector128.LoadUnsafe(ref from, 2 * half + 16));
                Vector256<double> odd = Vector256.Create(
                    Vector128.LoadUnsafe(ref from, 2 * half + 8), Vector128.LoadUnsafe(ref from, 2 * half + 24));
                Avx.UnpackLow(even, odd).StoreUnsafe(ref to, 16 * half);
                Avx.UnpackHigh(even, odd).StoreUnsafe(ref to, 16 * half + 8);
            }

            return;
        }

        for (int i = 0; i < Count; i++)
        {
            for (int j = 0; j < Count; j++)
            {
                Unsafe.Add(ref to, 2 * Count * j + i) = Unsafe.Add(ref from, 2 * Count * i + j);
            }
        }
    }
}
