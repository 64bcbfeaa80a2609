using System.Numerics.Tensors;

namespace Mortality.Models;

/// <summary>The posterior in coordinates in which it is close to standard normal. It is working space for one chain.</summary>
/// <remarks>
/// The factors are integrated out, and theta is whitened by the information at the mode. That matrix has extra rows for the factors, so
/// there are more coordinates than parameters; the density is flat along the surplus, which is harmless because a move's
/// momentum is constant there. A factor's standard deviation is |p sinh y|, with p that of the Poisson noise. In y the density is smooth
/// through a variance of 0, and its long tail is drawn in as by a logarithm.
/// </remarks>
internal sealed class AdditiveDensity
{
    /// <summary>Besides its normal part, the centring prior has a wall, -(z / 3)^6, against a distant mode at which a factor has drifted.</summary>
    private const double Wall = 3;

    private readonly AdditivePanel panel;
    private readonly AdditivePrior prior;
    private readonly AdditiveCurvature precision;
    private readonly AdditivePoint centre;
    private readonly AdditiveSurface surface;
    private readonly int[] factors;
    private readonly double[] theta, thetaGradient, deviations, variances, work;
    private readonly Axis[] axes;
    private readonly double[][] multipliers;
    private readonly Drift[] drifts;

    public AdditiveDensity(
        AdditivePanel panel,
        AdditiveSearch search,
        AdditivePoint centre,
        AdditiveCurvature precision,
        double[][] centring)
    {
        (this.panel, prior, this.precision, this.centre, surface) = (panel, search.Prior, precision, centre, new(panel));
        factors = [.. Enumerable.Range(0, panel.CauseCount).Where(k => panel.HasFactor[k])];
        double[][] rho = search.Surface.CauseExpected;
        axes = [.. factors.Select(k => Axis.Of(centre.Variances[k], search.Tracks[k].PoissonVariance(rho[k]), panel.ObservedYears[k].Length))];
        drifts = [.. factors.SelectMany(k => centring[k].Select((held, j) => Drift.Of(k, search.Tracks[k], j, held, rho[k])))];
        (theta, thetaGradient, work) = (new double[panel.Size], new double[panel.Size], new double[precision.Size]);
        (deviations, variances, multipliers) = (new double[panel.CauseCount], new double[panel.CauseCount], panel.ByCauseAndYear());
    }

    public int Dimension => precision.Size + factors.Length;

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
        precision.SolveLower(gradient);
        for (int f = 0; f < factors.Length; f++)
        {
            // The standard deviation has a half-t prior with 4 degrees of freedom and scale 1.
            int k = factors[f];
            double jacobian = Math.Sqrt(axes[f].Unit * axes[f].Unit + variances[k]);
            value += Math.Log(jacobian) - 2.5 * Math.Log(1 + variances[k] / 4);
            gradient[precision.Size + f] = axes[f].Scale * deviations[k] * (jacobian * (2 * VarianceSlope(k) - 5 / (4 + variances[k])) + 1 / jacobian);
        }

        return value;
    }

    private double MoveTo(double[] position)
    {
        position.AsSpan(0, work.Length).CopyTo(work);
        precision.SolveUpper(work);
        for (int i = 0; i < theta.Length; i++)
        {
            theta[i] = centre.Theta[i] + work[i];
        }

        for (int f = 0; f < factors.Length; f++)
        {
            int k = factors[f];
            deviations[k] = axes[f].Unit * Math.Sinh(axes[f].Centre + axes[f].Scale * position[work.Length + f]);
            variances[k] = deviations[k] * deviations[k];
        }

        surface.MoveTo(theta);
        return AdditiveLikelihood.Kernel(panel, surface, variances);
    }

    /// <summary>The log of the centring prior. It is a function of rho, so its gradient joins the multipliers.</summary>
    private double Centring()
    {
        double value = 0;
        foreach ((int k, double[] weights, double stiffness) in drifts)
        {
            double z = 0;
            for (int t = 0; t < weights.Length; t++)
            {
                z += weights[t] * (panel.CauseDeaths[k][t] - surface.CauseExpected[k][t]);
            }

            double wall = Math.Pow(z / Wall, 5), slope = stiffness * z + 6 * wall / Wall;
            value -= stiffness * z * z / 2 + wall * z / Wall;
            TensorPrimitives.MultiplyAdd<double>(weights, -slope, multipliers[k], multipliers[k]);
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

    /// <summary>A factor's mean or trend in standard errors, z, is the weighted sum of n - rho. Its prior has precision <paramref name="Stiffness"/>.</summary>
    private sealed record Drift(int Cause, double[] Weights, double Stiffness)
    {
        public static Drift Of(int k, FactorTrack track, int constraint, double held, double[] rho)
        {
            double[] basis = track.Basis[constraint];
            double variance = track.Variance, poisson = track.PoissonVariance(rho);
            double deviation = Math.Sqrt(basis.Select((b, t) => b * b * rho[t] / (1 + variance * rho[t])).Sum());

            // Holding the factor removes variance from its own part of the drift, and none from the Poisson part.
            double stiffness = (variance + poisson) / (1 / (1 / variance + held) + poisson) - 1;
            return new(k, [.. basis.Select((b, t) => b / (1 + variance * rho[t]) / deviation)], stiffness);
        }
    }

    /// <summary>A factor's standard deviation is <paramref name="Unit"/> sinh(<paramref name="Centre"/> + <paramref name="Scale"/> position).</summary>
    private sealed record Axis(double Unit, double Centre, double Scale)
    {
        /// <summary>The scale is roughly the posterior's, and stays finite at a variance of 0 and where the data says nothing.</summary>
        public static Axis Of(double variance, double poissonVariance, int years)
        {
            double unit = Math.Sqrt(Math.Min(1, poissonVariance)), freedom = Math.Max(1, years - 4);

            // An epidemic's factor shows itself in about one year of every s^2.
            double share = variance / (variance + poissonVariance) / Math.Max(1, variance), noise = unit * unit / poissonVariance;
            return new(unit, Math.Asinh(Math.Sqrt(variance) / unit), 1 / Math.Sqrt(1 + 1.5 * freedom * share + noise * (1 - share) * Math.Sqrt(freedom)));
        }
    }
}
