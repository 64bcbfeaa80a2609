using MathNet.Numerics.Distributions;
using Mortality.Exposure;
using Mortality.Numerics;

namespace Mortality.Graduation;

/// <summary>One cell's part in a fit, at a predictor eta.</summary>
/// <param name="Loss">Minus twice the log-likelihood, up to a constant.</param>
/// <param name="Score">The derivative of the log-likelihood in eta.</param>
/// <param name="Weight">The expected information about eta.</param>
internal readonly record struct Likelihood(double Loss, double Score, double Weight)
{
    /// <summary>Poisson deaths with mean E exp(eta).</summary>
    public static Likelihood Poisson(double deaths, double exposure, double eta)
    {
        double mean = exposure * Math.Exp(eta);
        return new(2 * (mean - deaths * eta), deaths - mean, mean);
    }

    /// <summary>Binomial deaths with logit q = eta.</summary>
    public static Likelihood Binomial(double deaths, double lives, double eta)
    {
        double q = 1 / (1 + Math.Exp(-eta));
        return new(2 * (lives * LogScale.OnePlus(eta) - deaths * eta), deaths - lives * q, lives * q * (1 - q));
    }

    /// <summary>
    /// The Poisson deviance 2 (d log(d / mean) - d + mean), which is twice the mean where there are no deaths.
    /// </summary>
    public static double Deviance(double deaths, double mean) =>
        2 * (mean - deaths + (deaths > 0 ? deaths * Math.Log(deaths / mean) : 0));

    /// <summary>An estimate whose logarithm is normal.</summary>
    public static RateEstimate LogNormal(double value, double logStandardError, double level)
    {
        double reach = Math.Exp(logStandardError * Normal.InvCDF(0, 1, (1 + Require.Level(level)) / 2));
        return new(value, value * logStandardError, value / reach, value * reach, level, isProbability: false);
    }
}
