using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Mortality.Aggregation;

/// <summary>The inner loops. Each works on a block of four vectors of consecutive outputs, against broadcast coefficients.</summary>
internal abstract class Kernel
{
    /// <summary>About 2^-950. Smaller results become 0, which keeps slow subnormal numbers out; callers scale their values to suit.</summary>
    public const double Least = 1e-286;

    /// <summary>How far <see cref="Solve"/> reads ahead.</summary>
    public const int Spare = 4;

    public static Kernel Widest { get; } =
        Vector512.IsHardwareAccelerated ? new Kernel<WideLanes, Vector512<double>>()
        : Vector.IsHardwareAccelerated ? new Kernel<PortableLanes, Vector<double>>()
        : new Kernel<ScalarLanes, double>();

    public abstract int Lanes { get; }

    public int Block => 4 * Lanes;

    /// <summary>
    /// Adds the sum over lags of filter(lag) source[at + j - lag] to target[j], for each j in a block.
    /// </summary>
    public abstract void Apply(Filter filter, double[] source, int at, Span<double> target);

    /// <summary>
    /// The same, and adds the terms times their lags to <paramref name="weighted"/>. That needs no multiplication: a
    /// running sum of the first sum, taken from the oldest lag to the newest, counts each term once for every step that
    /// it is older. Many processors run those additions on units of their own, beside the multiply-adds.
    /// </summary>
    public abstract void ApplyRamp(Filter filter, double[] source, int at, Span<double> target, Span<double> weighted);

    /// <summary>Adds the sum over lags up to j of near[Block + lag] source[j - lag] to target[j].</summary>
    public abstract void ApplyWithin(double[] near, Span<double> source, Span<double> target);

    /// <summary>
    /// The same for the source <paramref name="own"/> + <paramref name="factor"/> x <paramref name="feed"/>.
    /// The feed is left cleared.
    /// </summary>
    public abstract void Respond(
        double[] near, Span<double> own, double factor, Span<double> feed, Span<double> target);

    /// <summary>
    /// Solves (start + j) target[j] = sums[j] + sum over lags up to j of near[Block + lag] target[j - lag], and returns the largest value.
    /// Both arrays have <see cref="Spare"/> more cells at the end, and <paramref name="sums"/> is left cleared.
    /// </summary>
    public abstract double Solve(double[] near, double[] sums, double start, Span<double> target);
}

/// <summary>The kernel for one width of vector.</summary>
internal sealed class Kernel<TLanes, T> : Kernel
    where TLanes : struct, ILanes<T>
    where T : struct
{
    public override int Lanes => TLanes.Count;

    [MethodImpl(Compiled.Hot)]
    public override void Apply(Filter filter, double[] source, int at, Span<double> target)
    {
        ref double now = ref Checked(filter, source, at), a = ref Checked(target);
        T a0 = TLanes.Load(ref a, 0), a1 = TLanes.Load(ref a, 1), a2 = TLanes.Load(ref a, 2), a3 = TLanes.Load(ref a, 3);
        T b0 = default, b1 = default, b2 = default, b3 = default;
        ref Filter.Pair pair = ref MemoryMarshal.GetArrayDataReference(filter.Pairs);
        foreach (Filter.Chain chain in filter.Chains)
        {
            ref double x = ref Unsafe.Subtract(ref now, chain.OldestLag);
            T x0 = TLanes.Load(ref x, 0), x1 = TLanes.Load(ref x, 1), x2 = TLanes.Load(ref x, 2);
            for (int left = chain.Pairs; left > 0; left--)
            {
                T x3 = TLanes.Load(ref x, 3), x4 = TLanes.Load(ref x, 4);
                Add(pair.Older, x0, x1, x2, x3, ref b0, ref b1, ref b2, ref b3);
                Add(pair.Newer, x1, x2, x3, x4, ref a0, ref a1, ref a2, ref a3);
                (x0, x1, x2) = (x2, x3, x4);
                x = ref Unsafe.Add(ref x, 2 * TLanes.Count);
                pair = ref Unsafe.Add(ref pair, 1);
            }
        }

        Add(1, b0, b1, b2, b3, ref a0, ref a1, ref a2, ref a3);
        Store(a0, a1, a2, a3, ref a);
    }

    [MethodImpl(Compiled.Hot)]
    public override void ApplyRamp(Filter filter, double[] source, int at, Span<double> target, Span<double> weighted)
    {
        // Beside the twelve sums, 16 registers keep one source vector for the next pair. AVX-512 keeps all three.
        bool keeps = TLanes.Count == 8;
        ref double now = ref Checked(filter, source, at), f = ref Checked(target), d = ref Checked(weighted);
        T r0 = default, r1 = default, r2 = default, r3 = default;
        ref Filter.Pair pair = ref MemoryMarshal.GetArrayDataReference(filter.Pairs);
        foreach (Filter.Chain chain in filter.Chains)
        {
            ref double x = ref Unsafe.Subtract(ref now, chain.OldestLag);
            T x0 = TLanes.Load(ref x, 0), x1 = TLanes.Load(ref x, 1), x2 = TLanes.Load(ref x, 2);
            T a0 = default, a1 = default, a2 = default, a3 = default, b0 = default, b1 = default, b2 = default, b3 = default;
            for (int left = chain.Pairs; left > 0; left--)
            {
                r0 = Sum(r0, a0, b0);
                r1 = Sum(r1, a1, b1);
                r2 = Sum(r2, a2, b2);
                r3 = Sum(r3, a3, b3);
                T older = TLanes.Broadcast(pair.Older), newer = TLanes.Broadcast(pair.Newer);
                b0 = TLanes.MultiplyAdd(older, keeps ? x0 : TLanes.Load(ref x, 0), b0);
                AddBoth(older, newer, keeps ? x1 : TLanes.Load(ref x, 1), ref b1, ref a0);
                x0 = x2;
                AddBoth(older, newer, x0, ref b2, ref a1);
                x1 = TLanes.Load(ref x, 3);
                AddBoth(older, newer, x1, ref b3, ref a2);
                x2 = TLanes.Load(ref x, 4);
                a3 = TLanes.MultiplyAdd(newer, x2, a3);
                x = ref Unsafe.Add(ref x, 2 * TLanes.Count);
                pair = ref Unsafe.Add(ref pair, 1);
            }

            // The running sums count lags in steps of two vectors, from the chain's newest pair.
            double steps = chain.OldestLag * (0.5 / TLanes.Count) - (chain.Pairs - 1);
            Add(steps, b0, b1, b2, b3, ref r0, ref r1, ref r2, ref r3);
            Add(steps - 0.5, a0, a1, a2, a3, ref r0, ref r1, ref r2, ref r3);
            TLanes.Store(Sum(TLanes.Load(ref f, 0), a0, b0), ref f, 0);
            TLanes.Store(Sum(TLanes.Load(ref f, 1), a1, b1), ref f, 1);
            TLanes.Store(Sum(TLanes.Load(ref f, 2), a2, b2), ref f, 2);
            TLanes.Store(Sum(TLanes.Load(ref f, 3), a3, b3), ref f, 3);
        }

        T d0 = TLanes.Load(ref d, 0), d1 = TLanes.Load(ref d, 1);
        T d2 = TLanes.Load(ref d, 2), d3 = TLanes.Load(ref d, 3);
        Add(2 * TLanes.Count, r0, r1, r2, r3, ref d0, ref d1, ref d2, ref d3);
        StoreExact(d0, d1, d2, d3, ref d);
    }

    [MethodImpl(Compiled.Hot)]
    public override void ApplyWithin(double[] near, Span<double> source, Span<double> target) =>
        Within(ref Checked(near.AsSpan(4 * TLanes.Count)), ref Checked(source), ref Checked(target));

    [MethodImpl(Compiled.Hot)]
    public override void Respond(double[] near, Span<double> own, double factor, Span<double> feed, Span<double> target)
    {
        ref double p = ref Checked(own), f = ref Checked(feed);
        T x0 = TLanes.Load(ref p, 0), x1 = TLanes.Load(ref p, 1);
        T x2 = TLanes.Load(ref p, 2), x3 = TLanes.Load(ref p, 3);
        T f0 = TLanes.Load(ref f, 0), f1 = TLanes.Load(ref f, 1);
        Add(factor, f0, f1, TLanes.Load(ref f, 2), TLanes.Load(ref f, 3), ref x0, ref x1, ref x2, ref x3);
        StoreExact(x0, x1, x2, x3, ref f);
        Within(ref Checked(near.AsSpan(4 * TLanes.Count)), ref f, ref Checked(target));
        StoreExact(default, default, default, default, ref f);
    }

    [MethodImpl(Compiled.Hot)]
    public override double Solve(double[] near, double[] sums, double start, Span<double> target)
    {
        int block = 4 * TLanes.Count;
        ref double a = ref Checked(sums);
        T a0 = TLanes.Load(ref a, 0), a1 = TLanes.Load(ref a, 1), a2 = TLanes.Load(ref a, 2), a3 = TLanes.Load(ref a, 3);

        // The four shortest lags stay in scalar registers, so that the next value never waits for a vector to pass through memory.
        double lag1 = near[block + 1], lag2 = near[block + 2], lag3 = near[block + 3], lag4 = near[block + 4];
        double sum0 = sums[0], sum1 = sums[1], sum2 = sums[2], sum3 = sums[3], largest = 0;
        for (int j = 0; j < block; j++, start++)
        {
            double value = sum0 * (1 / start);
            sum0 = double.MultiplyAddEstimate(lag1, value, sum1);
            sum1 = double.MultiplyAddEstimate(lag2, value, sum2);
            sum2 = double.MultiplyAddEstimate(lag3, value, sum3);
            sum3 = double.MultiplyAddEstimate(lag4, value, sums[j + 4]);
            target[j] = value < Least ? 0 : value;
            largest = double.MaxNative(largest, value);

            ref double c = ref Checked(near.AsSpan(block - j));
            Add(value, TLanes.Load(ref c, 0), TLanes.Load(ref c, 1), TLanes.Load(ref c, 2), TLanes.Load(ref c, 3), ref a0, ref a1, ref a2, ref a3);

            // Only the vector that holds the next cell to be read goes back to memory.
            int needed = Math.Min((j + Spare + 1) / TLanes.Count, 3);
            TLanes.Store(needed == 0 ? a0 : needed == 1 ? a1 : needed == 2 ? a2 : a3, ref a, needed);
        }

        StoreExact(default, default, default, default, ref a);
        return largest;
    }

    /// <summary>A triangular product. Source points one vector apart use the same vectors of coefficients.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Within(ref double near, ref double source, ref double target)
    {
        T a0 = TLanes.Load(ref target, 0), a1 = TLanes.Load(ref target, 1);
        T a2 = TLanes.Load(ref target, 2), a3 = TLanes.Load(ref target, 3);
        T b2 = default, b3 = default;
        for (nint lane = 0; lane < TLanes.Count; lane++)
        {
            ref double c = ref Unsafe.Subtract(ref near, lane), x = ref Unsafe.Add(ref source, lane);
            T c0 = TLanes.Load(ref c, 0), c1 = TLanes.Load(ref c, 1), c2 = TLanes.Load(ref c, 2);
            Add(x, c0, c1, c2, TLanes.Load(ref c, 3), ref a0, ref a1, ref a2, ref a3);
            T second = TLanes.Broadcast(Unsafe.Add(ref x, TLanes.Count));
            AddBoth(c0, c1, second, ref a1, ref b2);
            b3 = TLanes.MultiplyAdd(c2, second, b3);
            AddBoth(c0, c1, TLanes.Broadcast(Unsafe.Add(ref x, 2 * TLanes.Count)), ref a2, ref a3);
            b3 = TLanes.MultiplyAdd(c0, TLanes.Broadcast(Unsafe.Add(ref x, 3 * TLanes.Count)), b3);
        }

        Store(a0, a1, TLanes.Add(a2, b2), TLanes.Add(a3, b3), ref target);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddBoth(T first, T second, T x, ref T firstSum, ref T secondSum)
    {
        firstSum = TLanes.MultiplyAdd(first, x, firstSum);
        secondSum = TLanes.MultiplyAdd(second, x, secondSum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double Checked(Span<double> block) => ref MemoryMarshal.GetReference(block[..(4 * TLanes.Count)]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double Checked(Filter filter, double[] source, int at) => ref Checked(source.AsSpan(at - filter.Reach)[filter.Reach..]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(double coefficient, T x0, T x1, T x2, T x3, ref T sum0, ref T sum1, ref T sum2, ref T sum3)
    {
        T factor = TLanes.Broadcast(coefficient);
        sum0 = TLanes.MultiplyAdd(factor, x0, sum0);
        sum1 = TLanes.MultiplyAdd(factor, x1, sum1);
        sum2 = TLanes.MultiplyAdd(factor, x2, sum2);
        sum3 = TLanes.MultiplyAdd(factor, x3, sum3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Sum(T sum, T a, T b) => TLanes.Add(sum, TLanes.Add(a, b));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(T x0, T x1, T x2, T x3, ref double target)
    {
        T least = TLanes.Broadcast(Least);
        StoreExact(TLanes.Flush(x0, least), TLanes.Flush(x1, least), TLanes.Flush(x2, least), TLanes.Flush(x3, least), ref target);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreExact(T x0, T x1, T x2, T x3, ref double target)
    {
        TLanes.Store(x0, ref target, 0);
        TLanes.Store(x1, ref target, 1);
        TLanes.Store(x2, ref target, 2);
        TLanes.Store(x3, ref target, 3);
    }
}
