using System.Runtime.CompilerServices;

namespace Mortality.Aggregation;

/// <summary>Compensated sums, whose error does not grow with the number of terms.</summary>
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Of(ReadOnlySpan<double> terms)
    {
        double sum = 0, lost = 0;
        foreach (double term in terms)
        {
            Add(ref sum, ref lost, term);
        }

        return sum + lost;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        double sum = 0, lost = 0;
        for (int i = 0; i < left.Length; i++)
        {
            Add(ref sum, ref lost, left[i] * right[i]);
        }

        return sum + lost;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(Span<double> values, double factor)
    {
        foreach (ref double value in values)
        {
            value *= factor;
        }
    }
}
