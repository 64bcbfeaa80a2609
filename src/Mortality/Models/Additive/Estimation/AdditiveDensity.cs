using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>The posterior in coordinates in which it is close to standard normal. It is working space for one chain.</summary>
/// <remarks>
/// The factors are integrated out, and theta is whitened by the information at the mode. That matrix has extra rows for the factors, so
/// there are more coordinates than parameters; the density is flat along the surplus, which is harmless because a move's
/// momentum is constant there. A factor is sampled by its signed standard deviation, in which the density is smooth through 0.
/// </remarks>
internal sealed class AdditiveDensity
{
    /// <summary>The centring prior is flat until a factor's mean or trend is about this many standard errors from its expectation.</summary>
    private const double Wall = 3;

    private readonly AdditivePanel panel;
    private readonly AdditivePrior prior;
    private readonly SkylineMatrix information;
    private readonly AdditivePoint mode;
    private readonly AdditiveSurface surface;
    private readonly int[] factors;
    private readonly double[] scales, theta, thetaGradient, deviations, variances, work;
    private readonly double[][] multipliers;
    private readonly (int Cause, double[] Weights)[] walls;

    public AdditiveDensity(AdditivePanel panel, AdditiveSearch search, SkylineMatrix information)
    {
        (this.panel, prior, this.information, mode, surface) = (panel, search.Prior, information, search.Point, new(panel));
        factors = [.. Enumerable.Range(0, panel.CauseCount).Where(k => panel.HasFactor[k])];
        double[][] rho = search.Surface.CauseExpected;
        scales = [.. factors.Select(k => Scale(mode.Variances[k], [.. panel.ObservedYears[k].Select(t => rho[k][t])]))];
        walls = [.. factors.SelectMany(k => search.Tracks[k].Basis.Take(search.Tracks[k].Constraints)
            .Select(basis => (k, Standardise(basis, mode.Variances[k], rho[k]))))];
        (theta, thetaGradient, work) = (new double[panel.Size], new double[panel.Size], new double[information.Size]);
        (deviations, variances, multipliers) = (new double[panel.CauseCount], new double[panel.CauseCount], panel.ByCauseAndYear());
    }

    public int Dimension => information.Size + factors.Length;

    /// <summary>The parameters at a position, and their log-likelihood without its constant.</summary>
    public (AdditivePoint Point, double Kernel) Read(double[] position)
    {
        double kernel = MoveTo(position);
        return (new([.. theta], [.. variances]), kernel);
    }

    /// <summary>A <see cref="Numerics.LogDensity"/>.</summary>
    public double Evaluate(double[] position, double[] gradient)
    {
        double value = MoveTo(position);
        for (int k = 0; k < panel.CauseCount; k++)
        {
            for (int t = 0; t < panel.YearCount; t++)
            {
                multipliers[k][t] = GammaFactor.Mean(variances[k], panel.CauseDeaths[k][t], surface.CauseExpected[k][t]);
            }
        }

        value += Centring();
        surface.Gradient(multipliers, thetaGradient);
        value += prior.LogDensity(theta, thetaGradient);
        Array.Clear(gradient);
        thetaGradient.CopyTo(gradient, 0);
        information.SolveLower(gradient);
        for (int f = 0; f < factors.Length; f++)
        {
            // The standard deviation has a half-t prior with 4 degrees of freedom and scale 1.
            int k = factors[f];
            value -= 2.5 * Math.Log(1 + variances[k] / 4);
            gradient[information.Size + f] = scales[f] * deviations[k] * (2 * VarianceSlope(k) - 5 / (4 + variances[k]));
        }

        return value;
    }

    /// <summary>The rough posterior spread of a factor's standard deviation, which stays finite at 0 and where the data says nothing.</summary>
    private static double Scale(double variance, double[] rho)
    {
        double information = rho.Sum(expected => Math.Pow(expected / (1 + variance * expected), 2));
        return 1 / Math.Sqrt(2 * variance * information + Math.Sqrt(information) + 1 / (1 + variance));
    }

    /// <summary>Weights that give the sum of the weighted n - rho a variance of 1.</summary>
    private static double[] Standardise(double[] basis, double variance, double[] rho)
    {
        double deviation = Math.Sqrt(basis.Select((b, t) => b * b * rho[t] / (1 + variance * rho[t])).Sum());
        return [.. basis.Select((b, t) => b / (1 + variance * rho[t]) / deviation)];
    }

    private double MoveTo(double[] position)
    {
        position.AsSpan(0, work.Length).CopyTo(work);
        information.SolveUpper(work);
        for (int i = 0; i < theta.Length; i++)
        {
            theta[i] = mode.Theta[i] + work[i];
        }

        for (int f = 0; f < factors.Length; f++)
        {
            int k = factors[f];
            deviations[k] = Math.Sqrt(mode.Variances[k]) + scales[f] * position[work.Length + f];
            variances[k] = deviations[k] * deviations[k];
        }

        surface.MoveTo(theta);
        return AdditiveLikelihood.Kernel(panel, surface, variances);
    }

    /// <summary>The log of the centring prior, -(z / 3)^6 for each constraint. It is a function of rho, so its gradient joins the multipliers.</summary>
    private double Centring()
    {
        double value = 0;
        foreach ((int k, double[] weights) in walls)
        {
            double z = 0;
            for (int t = 0; t < weights.Length; t++)
            {
                z += weights[t] * (panel.CauseDeaths[k][t] - surface.CauseExpected[k][t]) / Wall;
            }

            double fifth = z * z * z * z * z;
            value -= fifth * z;
            for (int t = 0; t < weights.Length; t++)
            {
                multipliers[k][t] -= 6 * fifth * weights[t] / Wall;
            }
        }

        return value;
    }

    private double VarianceSlope(int k)
    {
        double sum = 0;
        foreach (int t in panel.ObservedYears[k])
        {
            sum += GammaFactor.Score(variances[k], panel.CauseDeaths[k][t], surface.CauseExpected[k][t]);
        }

        return variances[k] > 0 ? -sum / (variances[k] * variances[k]) : 0;
    }
}
