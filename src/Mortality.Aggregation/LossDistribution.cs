using Mortality.Numerics;

namespace Mortality.Aggregation;

/// <summary>The distribution of a total loss S on multiples of a loss unit. Losses are given and returned in money.</summary>
public sealed class LossDistribution
{
    private readonly double[] probabilities;

    internal LossDistribution(double[] probabilities, double lossUnit)
    {
        (this.probabilities, LossUnit) = (probabilities, lossUnit);
        Mean = probabilities.Select((p, s) => p * s * lossUnit).Sum();
        Variance = probabilities.Select((p, s) => p * Math.Pow(s * lossUnit - Mean, 2)).Sum();
    }

    /// <summary>The spacing of the possible losses.</summary>
    public double LossUnit { get; }

    /// <summary>E[S].</summary>
    public double Mean { get; }

    /// <summary>Var(S).</summary>
    public double Variance { get; }

    /// <summary>P(S = <paramref name="loss"/>); 0 between lattice points and beyond the last one computed.</summary>
    public double Probability(double loss)
    {
        double units = Require.Finite(loss) / LossUnit, s = Math.Round(units);
        return Math.Abs(units - s) < 1e-9 && s >= 0 && s < probabilities.Length ? probabilities[(int)s] : 0;
    }

    /// <summary>The smallest loss s with P(S &lt;= s) at least <paramref name="level"/>.</summary>
    public double ValueAtRisk(double level)
    {
        Require.Level(level);
        double below = 0;
        int s = Array.FindIndex(probabilities, p => (below += p) >= level);
        return s >= 0
            ? s * LossUnit
            : throw new ArgumentOutOfRangeException(nameof(level), Invariant($"The level {level} lies in the tail that was cut off. Lower TailProbability."));
    }

    /// <summary>VaR + E[(S - VaR)+] / (1 - <paramref name="level"/>): the mean of the worst outcomes.</summary>
    public double ExpectedShortfall(double level)
    {
        double quantile = ValueAtRisk(level);
        return quantile + probabilities.Select((p, s) => p * Math.Max(s * LossUnit - quantile, 0)).Sum() / (1 - level);
    }
}
