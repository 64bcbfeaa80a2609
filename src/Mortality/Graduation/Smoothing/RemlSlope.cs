using System.Numerics.Tensors;

namespace Mortality.Graduation;

/// <summary>
/// The exact slope of REML in each log lambda, as (Up - Down) / 2 with both parts positive, and roughly how their ratio
/// moves.
/// </summary>
/// <remarks>
/// Up is the axis's penalty h' P_i h, and Down its effective parameters trace((P^+ - V) P_i). The change in log det(W +
/// P) that comes through W joins whichever has its sign.
/// </remarks>
internal sealed class RemlSlope
{
    /// <summary>Keeps both parts above 0 where the log rates are a polynomial to the last digit.</summary>
    private const double Tiny = 1e-12;

    /// <summary>The number of weights that stand for all the cells in the Jacobian.</summary>
    private const int Strata = 6;

    public RemlSlope(PenalisedFit fit, int[] open)
    {
        Dictionary<int, (double Penalty, double[] Pull, double[] Move)> along = open.ToDictionary(
            axis => axis,
            fit.Along);
        double[] leverages = fit.Basis.ToCoefficients(fit.Leverages);
        double[,] fallInFreedom = FallInFreedom(fit);
        foreach (int i in open)
        {
            double throughWeights = fit.Data.IsClassical ? 0 : -TensorPrimitives.Dot<double>(leverages, along[i].Move);
            Up[i] = Math.Max(along[i].Penalty + Math.Max(throughWeights, 0), Tiny);
            Down[i] = Math.Max(fit.Freedom(i) + Math.Max(-throughWeights, 0), Tiny);
            foreach (int j in open)
            {
                // d(h' P_i h) / d log lambda_j = [i = j] h' P_i h - 2 h' P_i V P_j h. The first term cancels against
                // the like one of Down.
                double fallInPenalty =
                    2 * TensorPrimitives.Dot<double>(along[i].Pull, along[j].Move) / Math.Max(along[i].Penalty, Tiny);
                Jacobian[i, j] = fallInFreedom[i, j] - fallInPenalty;
            }
        }
    }

    public double[] Up { get; } = new double[2];

    public double[] Down { get; } = new double[2];

    /// <summary>
    /// About the derivative of log(Up_i / Down_i) in log lambda_j. An error in it slows the search, and does not move
    /// its end.
    /// </summary>
    public double[,] Jacobian { get; } = new double[2, 2];

    /// <summary>
    /// [trace(P^+ P_i P^+ P_j) - trace(V P_i V P_j)] / Down_i, as if each part of the grid had one weight w throughout.
    /// </summary>
    /// <remarks>
    /// The exact traces need all of V. With one weight, V has the eigenvalues 1 / (p + w), where P has p.
    /// </remarks>
    private static double[,] FallInFreedom(PenalisedFit fit)
    {
        double[] sorted = [.. fit.Weights];
        Array.Sort(sorted);
        double[] weights =
        [
            .. Enumerable.Range(0, Strata).Select(k => sorted[(2 * k + 1) * sorted.Length / (2 * Strata)] + Tiny),
        ];
        double[] byYear = fit.Basis.Eigenvalues(1, fit.Lambdas);
        double ageFreedom = 0, yearFreedom = 0, ageAge = 0, ageYear = 0, yearYear = 0;
        foreach (double age in fit.Basis.Eigenvalues(0, fit.Lambdas))
        {
            foreach (double year in byYear)
            {
                double p = age + year;
                for (int k = 0; k < Strata && p > 0; k++)
                {
                    // 1 / p - 1 / (p + w), and 1 / p² - 1 / (p + w)², without cancellation.
                    double both = 1 / (p * (p + weights[k]));
                    double first = weights[k] * both;
                    double second = first * (2 * p + weights[k]) * both;
                    ageFreedom += age * first;
                    yearFreedom += year * first;
                    ageAge += age * age * second;
                    ageYear += age * year * second;
                    yearYear += year * year * second;
                }
            }
        }

        return new[,]
        {
            { ageAge / ageFreedom, ageYear / ageFreedom },
            { ageYear / yearFreedom, yearYear / yearFreedom },
        };
    }
}
