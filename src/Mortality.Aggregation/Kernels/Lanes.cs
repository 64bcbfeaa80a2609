using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mortality.Aggregation;

/// <summary>The few vector operations that the kernels need, so that each kernel is written once for every width.</summary>
internal interface ILanes<T>
{
    static abstract int Count { get; }

    static abstract T Broadcast(double value);

    static abstract T Load(ref double source, int vector);

    static abstract void Store(T value, ref double target, int vector);

    static abstract T Add(T left, T right);

    static abstract T MultiplyAdd(T left, T right, T addend);

    /// <summary>0 in the lanes whose size is below <paramref name="least"/>.</summary>
    static abstract T Flush(T value, T least);
}

/// <summary>AVX-512, which <see cref="Vector{T}"/> does not use unless the process is configured for it.</summary>
internal readonly struct WideLanes : ILanes<Vector512<double>>
{
    public static int Count => 8;

    public static Vector512<double> Add(Vector512<double> left, Vector512<double> right) => left + right;

    public static Vector512<double> Broadcast(double value) => Vector512.Create(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Load(ref double source, int vector) => Vector512.LoadUnsafe(ref Unsafe.Add(ref source, vector * Count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector512<double> value, ref double target, int vector) => value.StoreUnsafe(ref Unsafe.Add(ref target, vector * Count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> MultiplyAdd(Vector512<double> left, Vector512<double> right, Vector512<double> addend) =>
        Vector512.MultiplyAddEstimate(left, right, addend);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Flush(Vector512<double> value, Vector512<double> least) =>
        Vector512.AndNot(value, Vector512.LessThan(Vector512.Abs(value), least));
}

/// <summary>The runtime's own vector: AVX2, SSE or Arm.</summary>
internal readonly struct PortableLanes : ILanes<Vector<double>>
{
    public static int Count => Vector<double>.Count;

    public static Vector<double> Add(Vector<double> left, Vector<double> right) => left + right;

    public static Vector<double> Broadcast(double value) => new(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Load(ref double source, int vector) => Vector.LoadUnsafe(ref Unsafe.Add(ref source, vector * Count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector<double> value, ref double target, int vector) => value.StoreUnsafe(ref Unsafe.Add(ref target, vector * Count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> MultiplyAdd(Vector<double> left, Vector<double> right, Vector<double> addend) =>
        Vector.MultiplyAddEstimate(left, right, addend);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Flush(Vector<double> value, Vector<double> least) =>
        Vector.AndNot(value, Vector.LessThan<double>(Vector.Abs(value), least));
}

/// <summary>Plain doubles, which are much faster than emulated vectors.</summary>
internal readonly struct ScalarLanes : ILanes<double>
{
    public static int Count => 1;

    public static double Add(double left, double right) => left + right;

    public static double Broadcast(double value) => value;

    public static double Load(ref double source, int vector) => Unsafe.Add(ref source, vector);

    public static void Store(double value, ref double target, int vector) => Unsafe.Add(ref target, vector) = value;

    public static double MultiplyAdd(double left, double right, double addend) => left * right + addend;

    public static double Flush(double value, double least) => Math.Abs(value) < least ? 0 : value;
}
