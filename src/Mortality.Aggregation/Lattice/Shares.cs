using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Mortality.Numerics;

namespace Mortality.Aggregation;

/// <summary>Checks of numbers that must add up to 1.</summary>
internal static class Shares
{
    /// <summary>A copy that adds up to 1 as exactly as doubles can.</summary>
    public static double[] Normalised(IEnumerable<double> shares, string name)
    {
        ArgumentNullException.ThrowIfNull(shares, name);
        double[] copy = [.. shares];
        Check(copy, name);
        Sums.Scale(copy, 1 / Sums.Of(copy));
        return copy;
    }

    public static void CheckWeights(ReadOnlySpan<double> weights, int sectors)
    {
        if (weights.Length != sectors)
        {
            throw new ArgumentException(
                Invariant($"There are {weights.Length} weights. Give {sectors}: the idiosyncratic one, then one for each factor."), nameof(weights));
        }

        Check(weights, nameof(weights));
    }

    /// <summary>
    /// Adds up whole vectors of shares while they are from 0 to 1, and returns how many shares that was.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int InRange(ReadOnlySpan<double> shares, out double sum)
    {
        Doubles sums = default;
        int count = 0;
        foreach (Doubles vector in MemoryMarshal.Cast<double, Doubles>(shares))
        {
            if (!Vector.GreaterThanOrEqualAll(vector * (Doubles.One - vector), Doubles.Zero))
            {
                break;
            }

            sums += vector;
            count += Doubles.Count;
        }

        sum = Vector.Sum(sums);
        return count;
    }

    [MethodImpl(Compiled.Hot)]
    private static void Check(ReadOnlySpan<double> shares, string name)
    {
        int passed = InRange(shares, out double sum);
        for (int i = passed; i < shares.Length; i++)
        {
            sum += shares[i] is >= 0 and <= 1 + 1e-9 ? shares[i] : Require.Probability(shares[i], Invariant($"{name}[{i}]"));
        }

        if (Math.Abs(sum - 1) > 1e-9)
        {
            throw new ArgumentException(Invariant($"The sum of {name} is {sum}. It must be 1, within 1e-9."), name);
        }
    }
}
