using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Years = System.Numerics.Vector<double>;

namespace Mortality.Valuation;

/// <summary>
/// An array by year, read a vector of years at a time. Its length is checked once, and not at each block.
/// </summary>
/// <remarks>In the innermost loops, checks on every access were half of all the instructions.</remarks>
internal readonly ref struct Blocks
{
    private readonly ref Years first;

    /// <summary>The first <paramref name="count"/> blocks. The caller must stay within them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Blocks(double[] byYear, int count) =>
        first = ref Unsafe.As<double, Years>(ref MemoryMarshal.GetReference(byYear.AsSpan(0, count * Years.Count)));

    /// <inheritdoc cref="Blocks(double[], int)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Blocks(Years[] blocks, int count) => first = ref MemoryMarshal.GetReference(blocks.AsSpan(0, count));

    public ref Years this[nint block]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Unsafe.Add(ref first, block);
    }

    /// <summary>The blocks that hold this many years.</summary>
    public static int For(int years) => (int)((uint)(years + Years.Count - 1) / (uint)Years.Count);
}
