using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mortality.Benchmarks;

/// <summary>The multiply-adds a second of one core, from twelve independent chains that never leave the widest registers.</summary>
internal static class MultiplyAddPeak
{
    private const int Rounds = 10_000_000, Chains = 12;

    public static double Measure() => Enumerable.Range(1, 7).Max(seed =>
    {
        long start = Stopwatch.GetTimestamp();
        double result = Vector512.IsHardwareAccelerated ? Wide(Vector512.Create(0.1 * seed)) : Portable(new(0.1 * seed));
        double lanes = Vector512.IsHardwareAccelerated ? Vector512<double>.Count : Vector<double>.Count;
        return result > 0 ? lanes * Rounds * Chains / Stopwatch.GetElapsedTime(start).TotalSeconds : 0;
    });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Wide(Vector512<double> x)
    {
        Vector512<double> a = x, b = a + x, c = b + x, d = c + x, e = d + x, f = e + x, g = f + x, h = g + x, i = h + x, j = i + x, k = j + x, l = k + x;
        for (int round = 0; round < Rounds; round++)
        {
            (a, b, c, d, e, f) = (Add(x, a), Add(x, b), Add(x, c), Add(x, d), Add(x, e), Add(x, f));
            (g, h, i, j, k, l) = (Add(x, g), Add(x, h), Add(x, i), Add(x, j), Add(x, k), Add(x, l));
        }

        return (a + b + c + d + e + f + g + h + i + j + k + l)[0];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Portable(Vector<double> x)
    {
        Vector<double> a = x, b = a + x, c = b + x, d = c + x, e = d + x, f = e + x, g = f + x, h = g + x, i = h + x, j = i + x, k = j + x, l = k + x;
        for (int round = 0; round < Rounds; round++)
        {
            (a, b, c, d, e, f) = (Add(x, a), Add(x, b), Add(x, c), Add(x, d), Add(x, e), Add(x, f));
            (g, h, i, j, k, l) = (Add(x, g), Add(x, h), Add(x, i), Add(x, j), Add(x, k), Add(x, l));
        }

        return (a + b + c + d + e + f + g + h + i + j + k + l)[0];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Add(Vector512<double> x, Vector512<double> sum) => Vector512.MultiplyAddEstimate(x, x, sum);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Add(Vector<double> x, Vector<double> sum) => Vector.MultiplyAddEstimate(x, x, sum);
}
