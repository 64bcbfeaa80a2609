using MathNet.Numerics.LinearAlgebra;
using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>
/// Where each stratum's observed rate stands beside an additive estimate's trend, and how it varies beyond the factors.
/// </summary>
/// <remarks>An epidemic cause takes no part: its deaths pass, and its own factor carries their risk.</remarks>
internal sealed class ObservedLevels
{
    private readonly AdditiveEstimate estimate;
    private readonly Lazy<(Matrix<double> First, Matrix<double> Later)> roots;

    public ObservedLevels(AdditiveEstimate estimate)
    {
        this.estimate = estimate;
        Stratum[] strata = [.. Panel.Populations.SelectMany((population, i) => StrataOf(population.Data.Ages, i))];
        Filter = new(strata, Enumerable.Range(0, Panel.YearCount).Select(Totals));
        StartFactors = [.. Filter.Level.Select(Math.Exp)];
        roots = new(Roots);
    }

    public LevelFilter Filter { get; }

    /// <summary>By stratum, the forecast rate over the trend's.</summary>
    public double[] StartFactors { get; }

    /// <summary>The change in a stratum's yearly trend that a unit error in next year's log rate brings.</summary>
    /// <remarks>
    /// A point added to a least-squares line through n years moves its slope by 6 / ((n + 1)(n + 2)) times its error.
    /// </remarks>
    public double TrendGain => 6.0 / ((Panel.YearCount + 1) * (Panel.YearCount + 2));

    private AdditivePanel Panel => estimate.Panel;

    /// <summary>
    /// For each future year and stratum, a random factor for the variation that the causes' factors leave out.
    /// </summary>
    public double[][] DrawPath(int years, RandomStream random)
    {
        var path = new double[years][];
        Vector<double> level = Vector<double>.Build.Dense(Panel.StratumCount);
        for (int t = 0; t < years; t++)
        {
            Matrix<double> root = t == 0 ? roots.Value.First : roots.Value.Later;
            level += root * Vector<double>.Build.Dense(level.Count, _ => random.NextNormal());
            path[t] = [.. level.Select(Math.Exp)];
        }

        return path;
    }

    /// <summary>An open group has its middle where it would if it were as wide as the one before it.</summary>
    private static IEnumerable<Stratum> StrataOf(AgeGrid ages, int population) =>
        ages.Select(group => group.End is int end
        ? new Stratum((group.Start + end) / 2.0, end - group.Start, population)
        : new Stratum(group.Start + (ages.Count > 1 ? ages[^2].Width : 1) / 2.0, double.PositiveInfinity, population));

    /// <summary>
    /// The Cholesky factor of a covariance with the correlations of <paramref name="shape"/> and these variances.
    /// </summary>
    private static Matrix<double> Root(Matrix<double> shape, Func<int, double> variance)
    {
        Matrix<double> root = shape.Cholesky().Factor;
        return root.MapIndexed((s, _, value) => value * Math.Sqrt(variance(s) / shape[s, s]));
    }

    private (double[] Deaths, double[] Expected) Totals(int t)
    {
        var deaths = new double[Panel.StratumCount];
        var expected = new double[Panel.StratumCount];
        for (int s = 0; s < deaths.Length; s++)
        {
            foreach (int k in estimate.SteadyCauses)
            {
                deaths[s] += Panel.Deaths[Panel.Cell(s, t) + k];
                expected[s] += estimate.Expected[Panel.Cell(s, t) + k];
            }
        }

        return (deaths, expected);
    }

    /// <summary>
    /// Next year has what the factors leave of its variance. Later steps are as much above or below the constants as
    /// next year is.
    /// </summary>
    private (Matrix<double> First, Matrix<double> Later) Roots()
    {
        Matrix<double> usual = Filter.UsualNextYear;
        double Total(int s) => Math.Max(Filter.NextYear[s, s], Filter.PriorShare * usual[s, s]);
        return (
            Root(usual, s => Math.Max(0, Total(s) - FactorVariance(s))),
            Root(Filter.Walk, s => Filter.Walk[s, s] * Total(s) / usual[s, s]));
    }

    /// <summary>The variance that the factors give a stratum's log rate: the sum of w^2 s^2.</summary>
    private double FactorVariance(int s)
    {
        var weights = new double[Panel.CauseCount];
        AdditiveLinks.Weights(Panel.Block(estimate.Point.Theta, s), Panel.WeightTimes[^1], weights);
        return estimate.SteadyCauses.Sum(k => weights[k] * weights[k] * estimate.Point.Variances[k]);
    }
}
