using Mortality.Numerics;

namespace Mortality.Aggregation;

/// <summary>The total losses of simulated paths, with the same measures as <see cref="LossDistribution"/> for comparison.</summary>
public sealed class SimulatedLosses
{
    private readonly double[] losses, sorted;

    internal SimulatedLosses(double[] losses, int cappedPaths)
    {
        (this.losses, sorted, CappedPaths) = (losses, [.. losses], cappedPaths);
        Array.Sort(sorted);
        Mean = Sums.Of(losses) / losses.Length;
        Variance = losses.Sum(loss => (loss - Mean) * (loss - Mean)) / (losses.Length - 1);
    }

    /// <summary>The loss on each path, in the order drawn.</summary>
    public IReadOnlyList<double> Losses => losses.AsReadOnly();

    /// <summary>The average over the paths.</summary>
    public double Mean { get; }

    /// <summary>The unbiased sample variance.</summary>
    public double Variance { get; }

    /// <summary>The square root of <see cref="Variance"/>.</summary>
    public double StandardDeviation => Math.Sqrt(Variance);

    /// <summary>The Monte Carlo standard error of <see cref="Mean"/>.</summary>
    public double StandardError => Math.Sqrt(Variance / losses.Length);

    /// <summary>The paths on which the factors took some life's death probability above 1, where it was capped. They lower the mean.</summary>
    public int CappedPaths { get; }

    /// <summary>The share of paths that lose no more than <paramref name="loss"/>.</summary>
    public double DistributionFunction(double loss) => (double)CountUpTo(loss) / sorted.Length;

    /// <summary>The share of paths that lose more than <paramref name="loss"/>.</summary>
    public double Survival(double loss) => (double)(sorted.Length - CountUpTo(loss)) / sorted.Length;

    /// <summary>The smallest simulated loss with at least <paramref name="level"/> of the paths at or below it.</summary>
    /// <remarks>A level that leaves less than one path in either tail is refused: 0.995 needs 200 paths.</remarks>
    public double ValueAtRisk(double level)
    {
        double rank = Rounder.Snap(Require.Level(level) * sorted.Length, sorted.Length);
        if (rank >= 1 && rank <= sorted.Length - 1)
        {
            return sorted[(int)Math.Ceiling(rank) - 1];
        }

        double needed = Math.Ceiling(1 / Math.Min(level, 1 - level) - 1e-6);
        string remedy = needed <= RiskPortfolio.DefaultMaxPaths
            ? Invariant($"Simulate at least {needed}")
            : "Aggregate the book instead, which reaches any level";
        throw new ArgumentOutOfRangeException(
            nameof(level), Invariant($"level is {level}, beyond what {sorted.Length} paths can show. {remedy}."));
    }

    /// <summary>The mean of the worst 1 - <paramref name="level"/> of the paths.</summary>
    public double ExpectedShortfall(double level)
    {
        double quantile = ValueAtRisk(level);
        return quantile + sorted.Skip(CountUpTo(quantile)).Sum(loss => loss - quantile) / (sorted.Length * (1 - level));
    }

    /// <summary>The same paths with the loss <paramref name="constant"/> - S, as for an annuity book.</summary>
    public SimulatedLosses SubtractFrom(double constant)
    {
        Require.Finite(constant);
        return new(Array.ConvertAll(losses, loss => constant - loss), CappedPaths);
    }

    /// <summary>The moments and, given 200 paths, the usual risk measures, as a table.</summary>
    public override string ToString()
    {
        TextTable table = new TextTable("Simulated losses").Add("paths", losses.Length).Add("mean", LossDistribution.Money(Mean))
            .Add("standard error of the mean", LossDistribution.Money(StandardError)).Add("standard deviation", LossDistribution.Money(StandardDeviation));
        if (losses.Length >= 200)
        {
            table.Add("VaR 99.5%", LossDistribution.Money(ValueAtRisk(0.995))).Add("expected shortfall 99%", LossDistribution.Money(ExpectedShortfall(0.99)));
        }

        return table.Add("paths with a capped probability", CappedPaths).ToString();
    }

    /// <summary>A sum that differs from the loss only by rounding, as 0.1 + 0.2 does from 0.3, counts as equal to it.</summary>
    private int CountUpTo(double loss)
    {
        double limit = Require.Finite(loss) + 1e-13 * Math.Abs(loss);
        return ~Array.BinarySearch(sorted, limit, Comparer<double>.Create((item, bound) => item <= bound ? -1 : 1));
    }
}

/// <summary>What a policy's intensity means for a life that can die only once. Given the factors it is x = intensity x (weights . factors).</summary>
public enum IntensityKind
{
    /// <summary>The intensity is q, and the life dies with probability min(x, 1). The expected loss is that of the Poisson book.</summary>
    Probability,

    /// <summary>The intensity is -log(1 - q), and the life dies with probability 1 - exp(-x). The chance of no death is that of the Poisson book.</summary>
    Force,
}
