using Mortality.Numerics;

namespace Mortality.Aggregation;

/// <summary>Exact first derivatives of the risk measures at one level. In a mixture, the input moves alike in every component.</summary>
/// <remarks>
/// The VaR on a lattice is a step function, so the derivative given for it is that of <see cref="LossDistribution.InterpolatedValueAtRisk"/>.
/// </remarks>
public sealed class RiskSensitivities
{
    private readonly BookTail[] tails;
    private readonly RiskMeasures[] byVariance;

    internal RiskSensitivities(BookTail[] tails, Work work)
    {
        this.tails = tails;
        var parts = new RiskMeasures[tails.Length][];
        work.For(tails.Length, worthThreads: true, i => parts[i] = tails[i].ByVariances(work));
        byVariance = [.. Enumerable.Range(0, tails[0].SectorCount).Select(k => RiskMeasures.Sum(parts.Select(part => part[k])))];
    }

    /// <summary>The level of both measures, such as 0.995.</summary>
    public double Level => tails[0].Point.Level;

    /// <summary>By the intensity of one policy with this amount and these weights, whether or not it is in the book yet.</summary>
    public RiskMeasures ToIntensity(double amount, ReadOnlySpan<double> weights) => tails.Sum(Derivative, amount, weights);

    /// <summary>By the intensity of one policy with a random amount.</summary>
    public RiskMeasures ToIntensity(Severity amount, ReadOnlySpan<double> weights) => tails.Sum(Derivative, amount, weights);

    /// <summary>By one policy's weight on a sector, with its other weights held. For a move between two sectors, take the difference.</summary>
    public RiskMeasures ToWeight(double intensity, double amount, int sector) => ToIntensity(amount, Only(sector)).Times(Require.NonNegative(intensity));

    /// <summary>By the weight on a sector of one policy with a random amount.</summary>
    public RiskMeasures ToWeight(double intensity, Severity amount, int sector) => ToIntensity(amount, Only(sector)).Times(Require.NonNegative(intensity));

    /// <summary>By a common multiplier of all intensities in a sector: 1% more claims there add about a hundredth of this.</summary>
    public RiskMeasures ToSector(int sector)
    {
        Require.Between(sector, 0, byVariance.Length - 1);
        return RiskMeasures.Sum(tails.Select(tail => tail.BySector(sector)));
    }

    /// <summary>By the variance of a sector's factor, from 1 for the first factor. It is one-sided at variance 0, and 0 for a fixed factor.</summary>
    public RiskMeasures ToFactorVariance(int sector) => byVariance[Require.Between(sector, 1, byVariance.Length - 1)];

    /// <summary>The derivatives by sector, as a table.</summary>
    public override string ToString()
    {
        var table = new TextTable(Invariant($"Sensitivities at level {Level}"),
            "sector", "VaR by scale", "shortfall by scale", "VaR by variance", "shortfall by variance");
        foreach ((int k, RiskMeasures variance) in byVariance.Index())
        {
            RiskMeasures scale = ToSector(k);
            double[] cells = k == 0
                ? [scale.ValueAtRisk, scale.ExpectedShortfall]
                : [scale.ValueAtRisk, scale.ExpectedShortfall, variance.ValueAtRisk, variance.ExpectedShortfall];
            table.Add([k, .. cells.Select(LossDistribution.Money)]);
        }

        return table.ToString();
    }

    private static RiskMeasures Derivative(BookTail tail, double amount, ReadOnlySpan<double> weights) => tail.ByClaims(amount, weights);

    private double[] Only(int sector)
    {
        var weights = new double[byVariance.Length];
        weights[Require.Between(sector, 0, weights.Length - 1)] = 1;
        return weights;
    }
}
