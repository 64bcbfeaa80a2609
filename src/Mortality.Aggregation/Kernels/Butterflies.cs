using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mortality.Aggregation;

/// <summary>
/// The transform X(j) = sum over n of x(n) exp(2 pi i j n / length), in place, of an independent sequence in each
/// lane. The length is 1, 3 or 5 times a power of two. It is Cooley and Tukey's decimation in time.
/// </summary>
internal sealed class Butterflies
{
    // A block of this many cells stays in the first-level cache, and is finished before the next is begun.
    private const int CachedCells = 256;

    private static readonly ConcurrentDictionary<int, Butterflies> Known = [];

    // This transform joins `radix` of the shorter one. It is null for a length of 5 or less.
    private readonly Butterflies? shorter;
    private readonly int length, radix;

    // exp(2 pi i j r / length) for each j of the shorter transform and r from 1 to radix - 1, as pairs of doubles.
    private readonly double[] twiddles;

    private Butterflies(int length)
    {
        this.length = length;
        radix = length <= 5 ? length : length % 4 == 0 ? 4 : 2;
        int part = length / radix;
        shorter = part > 1 ? Of(part) : null;
        Places = new int[length];
        for (int n = 0; n < length; n++)
        {
            Places[n] = n % radix * part + (shorter?.Places[n / radix] ?? 0);
        }

        twiddles = new double[2 * part * (radix - 1)];
        for (int i = 0; i < twiddles.Length / 2; i++)
        {
            (twiddles[2 * i], twiddles[2 * i + 1]) = Root(i / (radix - 1) * (i % (radix - 1) + 1), length);
        }
    }

    /// <summary>Where x(n) must be put. The results come out in order.</summary>
    public int[] Places { get; }

    public static Butterflies Of(int length) => Known.GetOrAdd(length, static key => new(key));

    public void Run(Span<ComplexLanes> cells) => RunEach(cells[..length]);

    /// <summary>
    /// exp(2 pi i steps / length), from an angle within an eighth of a turn, whose rounding is least.
    /// </summary>
    private static (double Real, double Imaginary) Root(int steps, int length)
    {
        int quarters = (int)Math.Round(4.0 * steps / length);
        (double sin, double cos) = Math.SinCos(Math.PI / 2 * (4.0 * steps - (double)quarters * length) / length);
        return (quarters % 4) switch
        {
            0 => (cos, sin),
            1 => (-sin, cos),
            2 => (-cos, -sin),
            _ => (sin, -cos),
        };
    }

    [MethodImpl(AggressiveInlining)]
    private static ComplexLanes Turn(ComplexLanes value, ref double twiddle) =>
        value * new ComplexLanes(new(twiddle), new(Unsafe.Add(ref twiddle, 1)));

    [MethodImpl(AggressiveInlining)]
    private static void Four(ref ComplexLanes first, nint step, ComplexLanes b, ComplexLanes c, ComplexLanes d)
    {
        ComplexLanes evenSum = first + c, evenGap = first - c, oddSum = b + d, oddGap = b - d;
        first = evenSum + oddSum;
        Unsafe.Add(ref first, step) = evenGap.PlusI(oddGap);
        Unsafe.Add(ref first, 2 * step) = evenSum - oddSum;
        Unsafe.Add(ref first, 3 * step) = evenGap.MinusI(oddGap);
    }

    [MethodImpl(Compiled.Hot)]
    private static void Threes(Span<ComplexLanes> cells)
    {
        const double Sin120 = 0.86602540378443864676;
        for (; cells.Length >= 3; cells = cells[3..])
        {
            ComplexLanes sum = cells[1] + cells[2], gap = (cells[1] - cells[2]) * new Doubles(Sin120);
            ComplexLanes middle = cells[0].Plus(new(-0.5), sum);
            cells[0] += sum;
            cells[1] = middle.PlusI(gap);
            cells[2] = middle.MinusI(gap);
        }
    }

    [MethodImpl(Compiled.Hot)]
    private static void Fours(Span<ComplexLanes> cells)
    {
        for (; cells.Length >= 4; cells = cells[4..])
        {
            Four(ref cells[0], 1, cells[1], cells[2], cells[3]);
        }
    }

    [MethodImpl(Compiled.Hot)]
    private static void Fives(Span<ComplexLanes> cells)
    {
        const double Cos72 = 0.30901699437494742410, Cos144 = -0.80901699437494742410;
        const double Sin72 = 0.95105651629515357212, Sin144 = 0.58778525229247312917;
        for (; cells.Length >= 5; cells = cells[5..])
        {
            ComplexLanes outerSum = cells[1] + cells[4], innerSum = cells[2] + cells[3];
            ComplexLanes near = cells[0].Plus(new(Cos72), outerSum).Plus(new(Cos144), innerSum);
            ComplexLanes far = cells[0].Plus(new(Cos144), outerSum).Plus(new(Cos72), innerSum);
            cells[0] += outerSum + innerSum;

            ComplexLanes outerGap = cells[1] - cells[4], innerGap = cells[2] - cells[3];
            ComplexLanes nearGap = (outerGap * new Doubles(Sin72)).Plus(new(Sin144), innerGap);
            ComplexLanes farGap = (outerGap * new Doubles(Sin144)).Plus(new(-Sin72), innerGap);
            cells[1] = near.PlusI(nearGap);
            cells[4] = near.MinusI(nearGap);
            cells[2] = far.PlusI(farGap);
            cells[3] = far.MinusI(farGap);
        }
    }

    /// <summary>Transforms each of the consecutive sequences that make up <paramref name="cells"/>.</summary>
    [MethodImpl(Compiled.Hot)]
    private void RunEach(Span<ComplexLanes> cells)
    {
        if (cells.Length > Math.Max(length, CachedCells) && length >= CachedCells / 4)
        {
            for (; !cells.IsEmpty; cells = cells[length..])
            {
                RunEach(cells[..length]);
            }

            return;
        }

        shorter?.RunEach(cells);
        switch (radix)
        {
            case 2:
                JoinTwos(cells);
                break;
            case 3:
                Threes(cells);
                break;
            case 4 when shorter is null:
                Fours(cells);
                break;
            case 4:
                JoinFours(cells);
                break;
            case 5:
                Fives(cells);
                break;
        }
    }

    [MethodImpl(Compiled.Hot)]
    private void JoinTwos(Span<ComplexLanes> cells)
    {
        int part = length / 2;
        for (int start = 0; start + length <= cells.Length; start += length)
        {
            for (int j = 0; j < part; j++)
            {
                ref ComplexLanes even = ref cells[start + j], odd = ref Unsafe.Add(ref even, part);
                ComplexLanes turned = Turn(odd, ref twiddles[2 * j]);
                odd = even - turned;
                even += turned;
            }
        }
    }

    [MethodImpl(Compiled.Hot)]
    private void JoinFours(Span<ComplexLanes> cells)
    {
        nint part = length / 4;
        for (int start = 0; start + length <= cells.Length; start += length)
        {
            ref ComplexLanes first = ref cells[start];
            ref double turns = ref MemoryMarshal.GetArrayDataReference(twiddles);
            for (nint left = part; left > 0; left--)
            {
                ComplexLanes b = Turn(Unsafe.Add(ref first, part), ref turns);
                ComplexLanes c = Turn(Unsafe.Add(ref first, 2 * part), ref Unsafe.Add(ref turns, 2));
                ComplexLanes d = Turn(Unsafe.Add(ref first, 3 * part), ref Unsafe.Add(ref turns, 4));
                Four(ref first, part, b, c, d);
                first = ref Unsafe.Add(ref first, 1);
                turns = ref Unsafe.Add(ref turns, 6);
            }
        }
    }
}
