using Mortality.Numerics;

namespace Mortality.Aggregation;

/// <summary>The distribution of the number of claims N.</summary>
public sealed class ClaimCount
{
    // The logarithmic law is the limit of the zero-truncated negative binomial as its size goes to 0. At this size they agree to every digit.
    private const double VanishingSize = 1e-20;

    private readonly string name;
    private readonly SectorModel plain;
    private readonly double? modifiedZero;

    private ClaimCount(string name, Sector sector, double? modifiedZero = null) =>
        (this.name, plain, this.modifiedZero) = (name, new([1], [sector]), modifiedZero);

    /// <summary>The expected number of claims.</summary>
    public double Mean => plain.Moments.ZeroModified(Scale).Mean;

    /// <summary>The variance of the number of claims.</summary>
    public double Variance => plain.Moments.ZeroModified(Scale).Variance;

    /// <summary>The factor by which a modified zero multiplies every other probability.</summary>
    internal double Scale => modifiedZero is double zero ? (1 - zero) / plain.PositiveMass : 1;

    private Sector Sector => plain.Sectors[0];

    /// <summary>A count whose variance equals its mean.</summary>
    public static ClaimCount Poisson(double mean) => new(Invariant($"Poisson(mean {mean})"), new(0, [Require.NonNegative(mean)]));

    /// <summary>A count with variance mean + mean^2 / size. The size need not be whole.</summary>
    public static ClaimCount NegativeBinomial(double size, double mean) =>
        new(Invariant($"NegativeBinomial(size {size}, mean {mean})"), new(Require.Finite(1 / Require.Positive(size), "1 / size"), [Require.NonNegative(mean)]));

    /// <summary>The negative binomial of size 1, on 0, 1, 2, ...: P(N = 0) = 1 / (1 + mean).</summary>
    public static ClaimCount Geometric(double mean) => new(Invariant($"Geometric(mean {mean})"), new(1, [Require.NonNegative(mean)]));

    /// <summary>The number of claims from independent trials, each of which claims at most once.</summary>
    public static ClaimCount Binomial(int trials, double probability) => new(
        Invariant($"Binomial(trials {trials}, probability {probability})"),
        new(Require.AtLeast(trials, 0) == 0 ? 0 : -1.0 / trials, [trials * Require.Probability(probability)], 1 - probability));

    /// <summary>The count on 1, 2, ... with P(N = n) = -p^n / (n log(1 - p)), for a <paramref name="probability"/> p above 0 and below 1.</summary>
    public static ClaimCount Logarithmic(double probability) => probability is >= 1e-200 and < 1
        ? new(Invariant($"Logarithmic(probability {probability})"), new(1 / VanishingSize, [VanishingSize * probability / (1 - probability)]), 0)
        : throw new ArgumentOutOfRangeException(nameof(probability), Invariant($"probability is {probability}. It must be at least 1e-200 and below 1."));

    /// <summary>This count with P(N = 0) set to <paramref name="probabilityOfZero"/> and the other probabilities scaled to match. 0 truncates it.</summary>
    public ClaimCount ZeroModified(double probabilityOfZero) => plain.PositiveMass > 1e-250
        ? new(name, Sector, Require.Probability(probabilityOfZero))
        : throw new InvalidOperationException(
            $"{name} is always 0, or all but always, so it has no other probabilities to scale. "
            + "Give it parameters of 1e-100 or more.");

    /// <summary>The family and its parameters.</summary>
    public override string ToString() => modifiedZero is double zero ? Invariant($"{name} with P(0) = {zero}") : name;

    /// <summary>The total of claims with these amounts, before its zero is modified. <paramref name="free"/> is the probability that a claim is 0.</summary>
    internal SectorModel Model(double[] amounts, double[] probabilities, double free)
    {
        double claims = Sector.Total;
        int first = amounts[0] > 0 ? 0 : 1;
        double[] sizes = amounts[first..], intensities = probabilities[first..];
        Sums.Scale(intensities, claims);
        int kept = Array.IndexOf(intensities, 0.0);
        if (kept >= 0)
        {
            for (int i = kept; i < sizes.Length; i++)
            {
                sizes[kept] = sizes[i];
                intensities[kept] = intensities[i];
                kept += intensities[i] > 0 ? 1 : 0;
            }

            (sizes, intensities) = (sizes[..kept], intensities[..kept]);
        }

        double rest = Sector.Rest - Sector.Variance * claims * free;
        return new(sizes, [new(Sector.Variance, intensities, rest)]);
    }

    /// <summary>P(total = 0), when a claim is 0 with probability <paramref name="free"/> before rounding.</summary>
    internal double ProbabilityOfNoLoss(RoundedModel rounded, double free)
    {
        if (modifiedZero is not double zero)
        {
            return Math.Exp(rounded.Model.LogZero);
        }

        free += rounded.Dropped / Sector.Total;
        double loss = Scale * rounded.Model.PositiveMass;
        return loss < 0.5 ? 1 - loss : free == 0 ? zero : zero + (1 - zero) * Math.Exp(plain.PositiveCumulant(Math.Log(free)));
    }
}
