namespace Mortality.Models;

/// <summary>The log-likelihood with the factors integrated out.</summary>
internal static class AdditiveLikelihood
{
    /// <summary>The part that no parameter changes: the sum of n log E - log n!.</summary>
    public static double Constant(AdditivePanel panel)
    {
        double sum = 0;
        for (int i = 0; i < panel.Deaths.Length; i++)
        {
            sum += panel.Deaths[i] is > 0 and var n ? n * Math.Log(panel.Exposure[i]) - GammaFactor.LogFactorial(n) : 0;
        }

        return sum;
    }

    /// <summary>The rest, at the theta of <paramref name="surface"/>.</summary>
    public static double Kernel(AdditivePanel panel, AdditiveSurface surface, double[] variances)
    {
        double sum = surface.DeathsTerm;
        for (int k = 0; k < variances.Length; k++)
        {
            foreach (int t in panel.ObservedYears[k])
            {
                sum += GammaFactor.LogLikelihood(variances[k], panel.CauseDeaths[k][t], surface.CauseExpected[k][t]);
            }
        }

        return sum;
    }
}
