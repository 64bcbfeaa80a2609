using System.Numerics;
using System.Runtime.CompilerServices;

namespace Mortality.Numerics;

/// <summary>A block of a matrix product whose sums all stay in registers. It checks no bounds.</summary>
internal static class Tile
{
    public const int Columns = 4;

    /// <summary>Two vectors, which is always a multiple of <see cref="Columns"/>.</summary>
    public static int Rows => 2 * Vector<double>.Count;

    /// <summary>
    /// One tile of C -= A B. A and C are stored by columns with one stride, and B has a step down and a step across.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SubtractProduct(
        ref double c,
        ref double a,
        nint stride,
        ref double b,
        nint downB,
        nint acrossB,
        int depth)
    {
        Vector<double> top0 = default, top1 = default, top2 = default, top3 = default;
        Vector<double> bottom0 = default, bottom1 = default, bottom2 = default, bottom3 = default;
        for (nint k = 0, inA = 0, inB = 0; k < depth; k++, inA += stride, inB += downB)
        {
            Vector<double> top = Vector.LoadUnsafe(ref a, (nuint)inA);
            Vector<double> bottom = Vector.LoadUnsafe(ref a, (nuint)(inA + Vector<double>.Count));
            Accumulate(ref top0, ref bottom0, top, bottom, Unsafe.Add(ref b, inB));
            Accumulate(ref top1, ref bottom1, top, bottom, Unsafe.Add(ref b, inB + acrossB));
            Accumulate(ref top2, ref bottom2, top, bottom, Unsafe.Add(ref b, inB + 2 * acrossB));
            Accumulate(ref top3, ref bottom3, top, bottom, Unsafe.Add(ref b, inB + 3 * acrossB));
        }

        Subtract(ref c, top0, bottom0);
        Subtract(ref Unsafe.Add(ref c, stride), top1, bottom1);
        Subtract(ref Unsafe.Add(ref c, 2 * stride), top2, bottom2);
        Subtract(ref Unsafe.Add(ref c, 3 * stride), top3, bottom3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(
        ref Vector<double> topSum,
        ref Vector<double> bottomSum,
        Vector<double> top,
        Vector<double> bottom,
        double scale)
    {
        var scales = new Vector<double>(scale);
        topSum = Vector.MultiplyAddEstimate(top, scales, topSum);
        bottomSum = Vector.MultiplyAddEstimate(bottom, scales, bottomSum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Subtract(ref double column, Vector<double> top, Vector<double> bottom)
    {
        nuint half = (nuint)Vector<double>.Count;
        (Vector.LoadUnsafe(ref column) - top).StoreUnsafe(ref column);
        (Vector.LoadUnsafe(ref column, half) - bottom).StoreUnsafe(ref column, half);
    }
}
