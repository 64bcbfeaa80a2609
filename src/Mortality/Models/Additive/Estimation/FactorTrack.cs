using System.Numerics.Tensors;
using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>One cause's factor during a search: its variance, and the realisations that suit the current expected deaths best.</summary>
/// <remarks>
/// The integral over a gamma factor equals, but for a term free of theta, the maximum over log L of the joint density. So one search serves
/// both likelihood and MAP, which maximises over L and so has n - 1 for n. Centring is a constraint on that inner maximum, which
/// makes L = (r + n) / (r + rho + pull), where the pull is the constraints' Lagrange multipliers times their polynomials.
/// </remarks>
internal sealed class FactorTrack
{
    /// <summary>The curvature couples theta only to smooth movements of a factor, for which a cubic is enough.</summary>
    private const int SmoothTerms = 4;

    private readonly double[] deaths, pull;
    private readonly bool hasFactor;

    public FactorTrack(AdditivePanel panel, AdditiveSeries series, int k, double variance)
    {
        (Years, deaths, hasFactor, Variance) = (panel.ObservedYears[k], panel.CauseDeaths[k], panel.HasFactor[k], variance);
        (Values, pull) = ([.. deaths.Select(_ => 1.0)], new double[deaths.Length]);

        // Neither cohort terms nor an epidemic's factor move smoothly.
        int terms = !hasFactor ? 0 : panel.Model.CohortTerm || series.Episodic[k] ? Years.Length : Math.Min(SmoothTerms, Years.Length);
        Basis = [.. OrthonormalPolynomials.On([.. Years.Select(t => panel.WeightTimes[t])], terms).Select(Spread)];

        // A factor without a trend would turn an epidemic in the last year into explosive growth of its weight.
        Constraints = hasFactor && panel.Model.CentreFactors ? series.Erratic[k] ? 1 : 2 : 0;
    }

    public int[] Years { get; }

    /// <summary>Polynomials in time, orthonormal over the observed years and 0 in the others.</summary>
    public double[][] Basis { get; }

    /// <summary>L - 1 is held orthogonal to this many of the <see cref="Basis"/>.</summary>
    public int Constraints { get; }

    public double Variance { get; set; }

    /// <summary>Whether the realisations are modes, as for MAP, and not means.</summary>
    public bool AtMode { get; set; }

    public double[] Values { get; }

    private double Offset => AtMode ? -1 : 0;

    /// <summary>The relative variance that Poisson noise alone gives a year's deaths.</summary>
    public double PoissonVariance(double[] rho) => Years.Length / rho.Sum();

    /// <summary>Minus the second derivative of the joint density in log L.</summary>
    public double Curvature(int t) => 1 / Variance + deaths[t] + Offset;

    /// <summary>Each constraint's Lagrange multiplier: the log-likelihood to be gained by a unit of drift. It is near 0 when the model holds.</summary>
    public double[] Multipliers() => [.. Basis.Take(Constraints).Select(basis => TensorPrimitives.Dot<double>(basis, pull))];

    /// <summary>The realisations without any constraint, in every year.</summary>
    public double[] Realisations(double[] rho) =>
        [.. rho.Select((expected, t) => Years.Contains(t) ? GammaFactor.Mean(Variance, deaths[t] + Offset, expected) : 1)];

    /// <summary>Moves the variance to the best for <paramref name="rho"/>. Where the joint density has no mode, the likelihood takes over.</summary>
    public void UpdateVariance(double[] rho)
    {
        if (!hasFactor || (AtMode && Variance == 0))
        {
            return;
        }

        double Score(double variance)
        {
            double sum = 0;
            foreach (int t in Years)
            {
                sum += AtMode ? GammaFactor.ModeScore(variance, deaths[t], rho[t]) : GammaFactor.Score(variance, deaths[t], rho[t]);
            }

            return sum;
        }

        double size = Math.Max(rho.Max(), deaths.Max()), found = GammaFactor.Climb(Score, Variance, size);
        if (double.IsNaN(found) && AtMode)
        {
            AtMode = false;
            found = GammaFactor.Climb(Score, Variance, size);
        }

        Variance = double.IsNaN(found)
            ? throw new ConvergenceException("A factor's variance grows without limit. Group the rarest causes with others, or make them idiosyncratic.")
            : found;
    }

    /// <summary>Sets <see cref="Values"/> for <paramref name="rho"/>, and returns this cause's part of the objective.</summary>
    public double Profile(double[] rho)
    {
        Array.Clear(pull);
        if (Variance == 0)
        {
            Array.Fill(Values, 1);
            return -rho.Sum();
        }

        bool moving = Constraints > 0;
        for (int i = 0; i < 200 && moving; i++)
        {
            moving = ImprovePull(rho);
        }

        double r = 1 / Variance, sum = 0;
        foreach (int t in Years)
        {
            double n = deaths[t] + Offset;
            Values[t] = (r + n) / (r + rho[t] + pull[t]);
            sum += (r + n) * GammaFactor.LogRatio(r, n, rho[t] + pull[t]) - n + pull[t];
        }

        return sum;
    }

    /// <summary>One Newton step for the multipliers, shortened to keep every realisation positive; false once they have settled.</summary>
    private bool ImprovePull(double[] rho)
    {
        double[] level = Basis[0], trend = Basis[1];
        double r = 1 / Variance, g0 = 0, g1 = 0, h00 = 0, h01 = 0, h11 = 0;
        foreach (int t in Years)
        {
            double rate = r + rho[t] + pull[t], excess = (deaths[t] + Offset - rho[t] - pull[t]) / rate, slope = Curvature(t) / (rate * rate);
            (g0, g1) = (g0 + level[t] * excess, g1 + trend[t] * excess);
            (h00, h01, h11) = (h00 + level[t] * level[t] * slope, h01 + level[t] * trend[t] * slope, h11 + trend[t] * trend[t] * slope);
        }

        double step1 = Constraints > 1 ? (h00 * g1 - h01 * g0) / (h00 * h11 - h01 * h01) : 0, step0 = (g0 - h01 * step1) / h00, largest = 0;
        foreach (int t in Years)
        {
            largest = Math.Max(largest, Math.Abs(step0 * level[t] + step1 * trend[t]) / (r + rho[t] + pull[t]));
        }

        double length = Math.Min(1, 0.5 / largest);
        foreach (int t in Years)
        {
            pull[t] += length * (step0 * level[t] + step1 * trend[t]);
        }

        return largest > 1e-8;
    }

    private double[] Spread(double[] observed)
    {
        var all = new double[deaths.Length];
        for (int i = 0; i < Years.Length; i++)
        {
            all[Years[i]] = observed[i];
        }

        return all;
    }
}
