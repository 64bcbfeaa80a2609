using System.Runtime.CompilerServices;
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Check(ReadOnlySpan<double> shares, string name)
    {
        double sum = 0;
        for (int i = 0; i < shares.Length; i++)
        {
            sum += shares[i] is >= 0 and <= 1 + 1e-9 ? shares[i] : Require.Probability(shares[i], Invariant($"{name}[{i}]"));
        }

        if (Math.Abs(sum - 1) > 1e-9)
        {
            throw new ArgumentException(Invariant($"The sum of {name} is {sum}. It must be 1, within 1e-9."), name);
        }
    }
}
