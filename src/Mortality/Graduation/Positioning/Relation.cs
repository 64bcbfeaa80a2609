using Mortality.Exposure;
using Mortality.Numerics;

namespace Mortality.Graduation;

/// <summary>A fitted map from a standard's rate to the book's: link(m) = alpha + beta link(standard).</summary>
/// <remarks>
/// The link is log m, or for Brass logit q = log(e^m - 1). A ratio has beta = 1. A standard rate of 0 stays 0.
/// </remarks>
internal sealed class Relation
{
    /// <summary>Beyond this the likelihood is taken to have no maximum.</summary>
    private const double SteepestSlope = 20;

    private readonly double alpha;
    private readonly Func<double, double> linkError;

    private Relation(
        PositioningMethod method,
        double alpha,
        double slope,
        Func<double, double> linkError,
        FittedParameter[] parameters)
    {
        Method = method;
        this.alpha = alpha;
        Slope = slope;
        this.linkError = linkError;
        Parameters = parameters;
    }

    public PositioningMethod Method { get; }

    public double Slope { get; }

    public FittedParameter[] Parameters { get; }

    public static Relation Ratio(PositionCells cells)
    {
        double ratio = cells.Deaths / cells.Expected;
        FittedParameter parameter = new("ratio", ratio, Math.Sqrt(cells.Deaths) / cells.Expected);
        return new(PositioningMethod.Ratio, Math.Log(ratio), 1, _ => 1 / Math.Sqrt(cells.Deaths), [parameter]);
    }

    /// <summary>The maximum-likelihood line; null if there is none.</summary>
    public static Relation? WithSlope(PositionCells all, PositioningMethod method)
    {
        ActualToExpected.Cell[] cells = [.. all.Cells.Where(cell => cell.Rate > 0)];
        if (cells.Where(cell => cell.Deaths > 0).DistinctBy(cell => cell.Age).DistinctBy(cell => cell.Rate).Count() < 3)
        {
            return null;
        }

        double[] links = [.. cells.Select(cell => Link(method, cell.Rate))];
        double Predictor(double[] theta, int i, double[] gradient)
        {
            gradient[0] = 1;
            gradient[1] = links[i];
            return theta[0] + theta[1] * links[i];
        }

        Likelihood Part(int i, double eta) => method == PositioningMethod.Brass
            ? Likelihood.Binomial(cells[i].Deaths / all.Unit, (cells[i].Exposure + cells[i].Deaths / 2) / all.Unit, eta)
            : Likelihood.Poisson(cells[i].Deaths / all.Unit, cells[i].Exposure / all.Unit, eta);

        var scoring = new FisherScoring(
            cells.Length,
            Predictor,
            Part,
            [(double.MinValue, double.MaxValue), (-SteepestSlope, SteepestSlope)]);
        if (scoring.From([Math.Log(all.Deaths / all.Expected), 1])
            is not { AtBound: [false, false], Parameters: [var alpha, var beta] } optimum)
        {
            return null;
        }

        FittedParameter[] parameters =
        [
            new("alpha", alpha, optimum.StandardError([1, 0])),
            new("beta", beta, optimum.StandardError([0, 1])),
        ];
        return new(method, alpha, beta, link => optimum.StandardError([1, link]), parameters);
    }

    /// <summary>The book's central rate where the standard's is <paramref name="standard"/>.</summary>
    public double Rate(double standard)
    {
        if (standard == 0)
        {
            return 0;
        }

        double eta = alpha + Slope * Link(Method, standard);
        return Method == PositioningMethod.Brass ? LogScale.OnePlus(eta) : Math.Exp(eta);
    }

    /// <summary>The standard error of the logarithm of <see cref="Rate"/>.</summary>
    public double LogStandardError(double standard)
    {
        if (standard == 0)
        {
            return 0;
        }

        // Under Brass, d log m / d eta = q / m.
        double rate = Rate(standard);
        return linkError(Link(Method, standard))
            * (Method == PositioningMethod.Brass ? -Accurate.ExpM1(-rate) / rate : 1);
    }

    private static double Link(PositioningMethod method, double rate) =>
        method == PositioningMethod.Brass ? LogScale.LessOne(rate) : Math.Log(rate);
}
