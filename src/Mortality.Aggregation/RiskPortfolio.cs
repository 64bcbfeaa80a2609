using Mortality.Numerics;

namespace Mortality.Aggregation;

/// <summary>A book of policies whose claims are Poisson given independent gamma factors with mean 1: extended CreditRisk+.</summary>
public sealed class RiskPortfolio
{
    private readonly double[] variances;
    private readonly Dictionary<double, double[]> intensities = [];

    /// <summary>An empty book with an idiosyncratic sector and one further sector for each of <paramref name="factorVariances"/>.</summary>
    public RiskPortfolio(IEnumerable<double> factorVariances)
    {
        ArgumentNullException.ThrowIfNull(factorVariances);
        variances = [0, .. factorVariances.Select(variance => Require.NonNegative(variance))];
    }

    /// <summary>Adds <paramref name="count"/> equal policies.</summary>
    /// <param name="intensity">The expected number of claims of each.</param>
    /// <param name="amount">The amount of one claim.</param>
    /// <param name="weights">Each sector's share of the intensity, the idiosyncratic one first. They add up to 1.</param>
    /// <param name="count">The number of such policies.</param>
    public void Add(double intensity, double amount, ReadOnlySpan<double> weights, long count = 1)
    {
        double expected = Require.NonNegative(intensity) * Require.NonNegative(count), sum = 0;
        foreach (double weight in weights)
        {
            sum += Require.NonNegative(weight);
        }

        if (weights.Length != variances.Length || Math.Abs(sum - 1) > 1e-9)
        {
            throw new ArgumentException(Invariant($"There are {weights.Length} weights that add up to {sum}. Give {variances.Length} that add up to 1."), nameof(weights));
        }

        if (!intensities.TryGetValue(Require.NonNegative(amount), out double[]? row))
        {
            intensities[amount] = row = new double[variances.Length];
        }

        for (int k = 0; k < row.Length; k++)
        {
            row[k] += expected * weights[k];
        }
    }

    /// <summary>The distribution of the total loss. An amount between two lattice points is shared by them so as to keep its mean.</summary>
    public LossDistribution Aggregate(AggregationOptions? options = null)
    {
        options ??= new();
        double largest = intensities.Keys.DefaultIfEmpty().Max() / options.LossUnit;
        if (largest > 1e6)
        {
            throw new ArgumentException(Invariant($"The largest amount is {largest:N0} loss units, above the limit of a million. Raise LossUnit."), nameof(options));
        }

        return Recursion.Aggregate([.. variances.Select((variance, k) => new Sector(variance, Lattice(k, (int)largest + 2, options.LossUnit)))], options);
    }

    private double[] Lattice(int sector, int length, double unit)
    {
        var sizes = new double[length];
        foreach ((double amount, double[] row) in intensities)
        {
            int below = (int)(amount / unit);
            double up = amount / unit - below;
            sizes[below] += row[sector] * (1 - up);
            sizes[below + 1] += row[sector] * up;
        }

        sizes[0] = 0;
        return sizes;
    }
}
