using System.Runtime.CompilerServices;

namespace Mortality.Aggregation;

/// <summary>
/// Coefficients by lag, laid out for <see cref="Kernel"/>. Lags one vector apart read all but one of their vectors in
/// common, so they are put in chains and taken two at a time. Lags whose coefficients are 0 break a chain and are left
/// out.
/// </summary>
internal sealed class Filter
{
    /// <summary>The coefficients start at the lag <paramref name="offset"/>.</summary>
    [MethodImpl(Compiled.Hot)]
    public Filter(int lanes, ReadOnlySpan<double> coefficients, int offset = 0)
    {
        List<Chain> chains = [];
        List<Pair> pairs = [];
        for (int residue = 0; residue < lanes; residue++)
        {
            // A chain is found from its newest lag, so that padding it to whole pairs never reads a newer value than it was given.
            for (int lag = residue; lag < coefficients.Length; lag += lanes)
            {
                int start = pairs.Count;
                for (; At(coefficients, lag) > 0; lag += 2 * lanes)
                {
                    pairs.Add(new(At(coefficients, lag + lanes), At(coefficients, lag)));
                }

                if (pairs.Count > start)
                {
                    pairs.Reverse(start, pairs.Count - start);
                    chains.Add(new(offset + lag - lanes, pairs.Count - start));
                    Reach = Math.Max(Reach, offset + lag - lanes);
                }
            }
        }

        (Chains, Pairs) = (chains.ToArray(), pairs.ToArray());
    }

    public Chain[] Chains { get; }

    /// <summary>The coefficients of each chain in turn, from its oldest lag to its newest.</summary>
    public Pair[] Pairs { get; }

    /// <summary>The longest lag that is read.</summary>
    public int Reach { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double At(ReadOnlySpan<double> values, int lag) => lag < values.Length && !double.IsSubnormal(values[lag]) ? values[lag] : 0;

    internal readonly record struct Chain(int OldestLag, int Pairs);

    /// <summary>The coefficients at two lags one vector apart.</summary>
    internal readonly record struct Pair(double Older, double Newer);
}
