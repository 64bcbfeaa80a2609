using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mortality.Aggregation;

/// <summary>
/// Working memory that starts on a cache line and is not cleared. It is borrowed from the shared pool, since fresh
/// pages cost about as much as a transform.
/// </summary>
internal sealed class Scratch : IDisposable
{
    // Longer arrays are not left behind in the pool, nor rounded up to its powers of two.
    private const int MostPooled = 1 << 22, Line = 8;

    private readonly int offset, length;
    private double[] array;

    /// <summary>Room for <paramref name="length"/> doubles.</summary>
    public Scratch(int length)
    {
        int padded = length + Line;
        array = padded <= MostPooled
            ? ArrayPool<double>.Shared.Rent(padded)
            : GC.AllocateUninitializedArray<double>(padded);

        // Should the collector move the array, it is only slower.
        nint address = Unsafe.ByteOffset(ref Unsafe.NullRef<double>(), ref array[0]);
        offset = (int)(-address / sizeof(double) & Line - 1);
        this.length = length;
    }

    public Span<double> Values => array.AsSpan(offset, length);

    public Span<Doubles> Vectors => MemoryMarshal.Cast<double, Doubles>(Values);

    public Span<ComplexLanes> Cells => MemoryMarshal.Cast<double, ComplexLanes>(Values);

    /// <summary>One lane of <see cref="Cells"/>, counted through each cell in turn.</summary>
    public Complex this[int position]
    {
        get => ComplexLanes.Read(Cells, position);
        set => ComplexLanes.Write(Cells, position, value);
    }

    public static Scratch OfCells(int count) => new(count * 2 * ComplexLanes.Count);

    public void Dispose()
    {
        if (array.Length is > 0 and <= MostPooled)
        {
            ArrayPool<double>.Shared.Return(array);
        }

        array = [];
    }
}
