using MathNet.Numerics.LinearAlgebra;
using Mortality.Models;

namespace Mortality.Valuation;

/// <summary>
/// Makes a CreditRisk+ book vary next year by as much as its ages' rates do about the observed level.
/// </summary>
/// <remarks>
/// With g the expected claims by age and C the covariance of next year's log rates, the rates give the loss a variance
/// of g' C g. What the causes' factors leave of it goes on two more gamma factors, one for losses and one for gains,
/// which take a part of every intensity. If the factors give more, because they also count a slow drift from the trend,
/// they are scaled down. An epidemic cause keeps its own factor and takes no part.
/// </remarks>
internal sealed class AgeVariation
{
    /// <summary>
    /// The causes keep at least the rest of each intensity, so that their factors' variances stay finite.
    /// </summary>
    private const double MostWeight = 0.9;

    private readonly Strata strata;
    private readonly bool[] isSteady;
    private readonly double[] variances;

    /// <summary>By cause: the expected claims, and the part of them that is due to riders.</summary>
    private readonly double[] byCause, ofRiders;

    /// <summary>The expected claims that are losses, and those that are gains.</summary>
    private readonly double[] bySign = new double[2];

    /// <summary>C g.</summary>
    private readonly Vector<double> covariances;

    /// <summary>The factors' variances are multiplied by this.</summary>
    private readonly double scale;

    public AgeVariation(Strata strata, GroupYear[] years)
    {
        this.strata = strata;
        AdditiveFit fit = strata.Fits[0];
        isSteady = [.. fit.Past.Causes
            .Select(cause => fit.Estimate.SteadyCauses.Contains(fit.Estimate.Panel.IndexOf(cause)))];
        variances = [.. fit.Past.Causes.Select(cause => fit.Parameters.FactorVariance(cause))];
        byCause = new double[variances.Length];
        ofRiders = new double[variances.Length];
        Strain = Vector<double>.Build.Dense(strata.Count);
        foreach (GroupYear year in years)
        {
            for (int member = 0; member < year.Group.Size; member++)
            {
                foreach ((int c, double claims, double riders) in Claims(year, member))
                {
                    Strain[strata.Of(year.Life)] += claims;
                    byCause[c] += claims;
                    ofRiders[c] += riders;
                    bySign[Side(claims)] += claims;
                }
            }
        }

        covariances = strata.CovarianceAlong(Strain) * Strain;
        double wanted = Strain * covariances + FactorVariance(ofRiders);
        double explained = FactorVariance(byCause);
        double rest = Math.Max(0, wanted - explained);
        scale = wanted < explained ? wanted / explained : 1;
        Added = wanted - explained;
        if (rest > 0)
        {
            // In proportion to the standard deviations, which leaves both kinds of factor equally skewed.
            Weight = Math.Min(MostWeight, Math.Sqrt(rest) / (Math.Sqrt(rest) + Math.Sqrt(explained)));
            Variance = rest / (Weight * Weight * bySign.Sum(claims => claims * claims));
        }
    }

    /// <summary>g, by stratum.</summary>
    public Vector<double> Strain { get; }

    /// <summary>The variance of each of the two factors.</summary>
    public double Variance { get; }

    /// <summary>The change in the variance of the loss, from that under the causes' factors alone.</summary>
    public double Added { get; }

    private double Weight { get; }

    /// <summary>Which of the two factors an amount is on.</summary>
    public static int Side(double amount) => amount < 0 ? 1 : 0;

    /// <summary>The part of a cause's intensities that is on the two factors.</summary>
    public double WeightOf(int c) => isSteady[c] ? Weight : 0;

    /// <summary>
    /// What the variance of a cause's factor is multiplied by, on the part of its intensities that it keeps.
    /// </summary>
    public double ScaleOf(int c) => isSteady[c] ? scale / Math.Pow(1 - Weight, 2) : 1;

    /// <summary>
    /// A policy's covariance with the loss under C, less that under the factors. Over the book these add up to 0.
    /// </summary>
    /// <remarks>The factors match the book's variance, but do not know which ages it comes from.</remarks>
    public double MissedCovariance(GroupYear year, int member)
    {
        double missed = 0;
        foreach ((int c, double claims, double riders) in Claims(year, member))
        {
            missed += claims * covariances[strata.Of(year.Life)] + riders * variances[c] * ofRiders[c];
            missed -= claims * (scale * variances[c] * byCause[c] + Weight * Weight * Variance * bySign[Side(claims)]);
        }

        return missed;
    }

    private double FactorVariance(double[] claims) =>
        claims.Zip(variances, (sum, variance) => variance * sum * sum).Sum();

    /// <summary>
    /// A policy's expected claims from each steady cause, and their excess over those at its mean sum at risk.
    /// </summary>
    private (int Cause, double Claims, double Riders)[] Claims(GroupYear year, int member)
    {
        var claims = new (int Cause, double Claims, double Riders)[isSteady.Length];
        double total = 0;
        double deaths = 0;
        for (int c = 0; c < claims.Length; c++)
        {
            double chance = isSteady[c] ? year.Expected[c] : 0;
            claims[c] = (c, year.Group.Lives(member) * chance * year.Group.PerLife(member, year.AtRisk[c]), 0);
            total += claims[c].Claims;
            deaths += chance;
        }

        for (int c = 0; c < claims.Length && deaths > 0; c++)
        {
            claims[c].Riders = isSteady[c] ? claims[c].Claims - total * year.Expected[c] / deaths : 0;
        }

        return claims;
    }
}
