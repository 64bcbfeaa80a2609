using MathNet.Numerics.LinearAlgebra;
using Mortality.Numerics;

namespace Mortality.CompetingRisks;

/// <summary>A Gaussian or Student t copula with any correlation matrix, for two causes or more.</summary>
internal sealed class MatrixDependence : CarriereDependence
{
    private readonly Matrix<double> correlations;
    private readonly EllipticalMargin margin;
    private readonly OrthantRule alive;
    private readonly OrthantRule[] firstToFail, given;

    public MatrixDependence(Matrix<double> correlations, EllipticalMargin margin)
    {
        (this.correlations, this.margin) = (correlations, margin);
        int n = correlations.RowCount;
        double[][] lattice = OrthantRule.Lattice(n);
        double[]? scales = OrthantRule.Scales(lattice, margin.Degrees), scalesGivenOne = OrthantRule.Scales(lattice, margin.Degrees + 1);
        alive = new(correlations, lattice, margin.Degrees, scales);
        firstToFail = [.. Enumerable.Range(0, n).Select(c => new OrthantRule(Failing(c), lattice, margin.Degrees, scales))];
        given = [.. Enumerable.Range(0, n).Select(c => new OrthantRule(Partial(c), lattice, margin.Degrees + 1, scalesGivenOne))];
    }

    public override double Tolerance => 1e-5;

    public override double Hazard(double[] net) => HazardBelow(Array.ConvertAll(net, margin.Limit));

    public override NetPoint At(double[] net)
    {
        double[] limits = Array.ConvertAll(net, margin.Limit);
        double hazard = HazardBelow(limits);
        return new(net, hazard, [.. net.Select((h, c) => double.IsFinite(limits[c]) ? Math.Log(OthersSurvive(limits, c)) - h + hazard : double.NegativeInfinity)]);
    }

    /// <summary>The lattice errs much alike before and after a change, so the known error before it is divided out.</summary>
    public override double Correction(double[] net, double hazard) => hazard > 0 && Hazard(net) is > 0 and var computed ? hazard / computed : 1;

    private static int Other(int position, int cause) => position < cause ? position : position + 1;

    /// <summary>C and 1 - C are found apart, each to a relative accuracy, so that the hazard has one at every age.</summary>
    private double HazardBelow(double[] limits) =>
        Accurate.Log1p(firstToFail.Select((rule, c) => rule.Below([-limits[c], .. limits.AsSpan(0, c)])).Sum() / alive.Below(limits));

    /// <summary>The derivative of C in one argument: the probability of surviving the other causes, given that this one is at its limit.</summary>
    private double OthersSurvive(double[] limits, int cause)
    {
        double at = limits[cause], spread = margin.IsNormal ? 1 : Math.Sqrt((margin.Degrees + at * at) / (margin.Degrees + 1));
        return given[cause].Below([.. Enumerable.Range(0, limits.Length - 1).Select(i => Other(i, cause))
            .Select(j => (limits[j] - correlations[j, cause] * at) / (spread * Rest(j, cause)))]);
    }

    /// <summary>The correlations of minus one cause's variable and of the causes before it.</summary>
    private Matrix<double> Failing(int cause) => Matrix<double>.Build.Dense(cause + 1, cause + 1, (i, j) =>
        correlations[i == 0 ? cause : i - 1, j == 0 ? cause : j - 1] * (i == 0 == (j == 0) ? 1 : -1));

    /// <summary>The correlations of the other causes, given one.</summary>
    private Matrix<double> Partial(int cause) => Matrix<double>.Build.Dense(correlations.RowCount - 1, correlations.RowCount - 1, (row, column) =>
    {
        int i = Other(row, cause), j = Other(column, cause);
        return (correlations[i, j] - correlations[i, cause] * correlations[j, cause]) / (Rest(i, cause) * Rest(j, cause));
    });

    private double Rest(int other, int cause) => Math.Sqrt(1 - correlations[other, cause] * correlations[other, cause]);
}
