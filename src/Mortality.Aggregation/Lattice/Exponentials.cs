using System.Runtime.CompilerServices;

namespace Mortality.Aggregation;

/// <summary>z^y and z^y - 1 at z = exp(t) for each claim size y, each with full relative accuracy.</summary>
internal sealed class Exponentials : IDisposable
{
    private readonly Scratch scratch;
    private readonly int count, padded;

    [MethodImpl(Compiled.Hot)]
    public Exponentials(double[] sizes, double t)
    {
        count = sizes.Length;
        padded = (count + Doubles.Count - 1) & -Doubles.Count;
        scratch = new(2 * padded);
        sizes.CopyTo(scratch.Values);
        scratch.Values[count..padded].Clear();
        Span<Doubles> powers = scratch.Vectors[..(padded / Doubles.Count)], excesses = scratch.Vectors[powers.Length..];
        for (int i = 0; i < powers.Length; i++)
        {
            powers[i] = LaneMath.Exp(powers[i] * t, out excesses[i]);
        }
    }

    public ReadOnlySpan<double> Powers => scratch.Values[..count];

    public ReadOnlySpan<double> Excesses => scratch.Values.Slice(padded, count);

    public void Dispose() => scratch.Dispose();
}
