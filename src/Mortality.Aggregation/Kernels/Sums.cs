using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mortality.Aggregation;

/// <summary>
/// Compensated sums, whose error does not grow with the number of terms, and plain loops over arrays.
/// </summary>
internal static class Sums
{
    /// <summary>Adds to <paramref name="sum"/> and collects the rounding in <paramref name="lost"/>, by Knuth's two-sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(ref double sum, ref double lost, double term)
    {
        double total = sum + term, taken = total - sum;
        lost += sum - (total - taken) + (term - taken);
        sum = total;
    }

    /// <summary>The same in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(ref ComplexLanes sum, ref ComplexLanes lost, ComplexLanes term)
    {
        ComplexLanes total = sum + term, taken = total - sum;
        lost += sum - (total - taken) + (term - taken);
        sum = total;
    }

    [MethodImpl(Compiled.Hot)]
    public static double Of(ReadOnlySpan<double> terms)
    {
        // A complex cell serves as two independent vectors.
        ReadOnlySpan<ComplexLanes> cells = MemoryMarshal.Cast<double, ComplexLanes>(terms);
        ComplexLanes sums = default, losses = default;
        foreach (ComplexLanes cell in cells)
        {
            Add(ref sums, ref losses, cell);
        }

        (double sum, double lost) = cells.IsEmpty ? default : Across(sums, losses);
        foreach (double term in terms[(cells.Length * 2 * Doubles.Count)..])
        {
            Add(ref sum, ref lost, term);
        }

        return sum + lost;
    }

    [MethodImpl(Compiled.Hot)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ReadOnlySpan<ComplexLanes> lefts = MemoryMarshal.Cast<double, ComplexLanes>(left);
        ReadOnlySpan<ComplexLanes> rights = MemoryMarshal.Cast<double, ComplexLanes>(right)[..lefts.Length];
        ComplexLanes sums = default, losses = default;
        for (int i = 0; i < lefts.Length; i++)
        {
            Add(ref sums, ref losses, new(lefts[i].Real * rights[i].Real, lefts[i].Imaginary * rights[i].Imaginary));
        }

        (double sum, double lost) = lefts.IsEmpty ? default : Across(sums, losses);
        for (int i = lefts.Length * 2 * Doubles.Count; i < left.Length; i++)
        {
            Add(ref sum, ref lost, left[i] * right[i]);
        }

        return sum + lost;
    }

    /// <summary>The weighted sums of the squares and of the cubes of the values' distances from a centre.</summary>
    [MethodImpl(Compiled.Hot)]
    public static (double Squares, double Cubes) SquaresAndCubes(
        ReadOnlySpan<double> weights, ReadOnlySpan<double> values, double centre)
    {
        ReadOnlySpan<Doubles> vectors = MemoryMarshal.Cast<double, Doubles>(values);
        ReadOnlySpan<Doubles> factors = MemoryMarshal.Cast<double, Doubles>(weights)[..vectors.Length];
        ComplexLanes sums = default, losses = default;
        for (int i = 0; i < vectors.Length; i++)
        {
            Doubles gap = vectors[i] - new Doubles(centre), square = gap * gap;
            Add(ref sums, ref losses, new(factors[i] * square, factors[i] * (square * gap)));
        }

        sums += losses;
        double squares = Vector.Sum(sums.Real), cubes = Vector.Sum(sums.Imaginary);
        for (int i = vectors.Length * Doubles.Count; i < values.Length; i++)
        {
            double gap = values[i] - centre;
            squares += weights[i] * (gap * gap);
            cubes += weights[i] * (gap * gap * gap);
        }

        return (squares, cubes);
    }

    [MethodImpl(Compiled.Hot)]
    public static void Scale(Span<double> values, double factor)
    {
        Span<Doubles> vectors = MemoryMarshal.Cast<double, Doubles>(values);
        foreach (ref Doubles vector in vectors)
        {
            vector *= factor;
        }

        foreach (ref double value in values[(vectors.Length * Doubles.Count)..])
        {
            value *= factor;
        }
    }

    /// <summary>Adds <paramref name="factor"/> times each term to the start of <paramref name="target"/>.</summary>
    [MethodImpl(Compiled.Hot)]
    public static void AddMultiple(Span<double> target, double factor, ReadOnlySpan<double> terms)
    {
        ReadOnlySpan<Doubles> sources = MemoryMarshal.Cast<double, Doubles>(terms);
        Span<Doubles> targets = MemoryMarshal.Cast<double, Doubles>(target)[..sources.Length];
        for (int i = 0; i < sources.Length; i++)
        {
            targets[i] += sources[i] * factor;
        }

        for (int i = sources.Length * Doubles.Count; i < terms.Length; i++)
        {
            target[i] += terms[i] * factor;
        }
    }

    [MethodImpl(Compiled.Hot)]
    private static (double Sum, double Lost) Across(ComplexLanes sums, ComplexLanes losses)
    {
        double sum = 0, lost = Vector.Sum(losses.Real + losses.Imaginary);
        foreach (double term in MemoryMarshal.Cast<ComplexLanes, double>(new ReadOnlySpan<ComplexLanes>(in sums)))
        {
            Add(ref sum, ref lost, term);
        }

        return (sum, lost);
    }
}
