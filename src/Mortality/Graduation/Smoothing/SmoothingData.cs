using System.Numerics.Tensors;

namespace Mortality.Graduation;

/// <summary>
/// Deaths and exposure on a grid, as a likelihood of the log rates h. A cell with no exposure has no deaths and no
/// weight.
/// </summary>
/// <remarks>
/// The Poisson form has weights E exp(h). The classical form is least squares on log(d / E) with the fixed weights d.
/// </remarks>
internal sealed class SmoothingData
{
    /// <summary>
    /// The deaths, at the overall rate, that each cell is lent so that an empty one has a logarithm to start from.
    /// </summary>
    private const double LentDeaths = 0.5;

    private readonly double[] deaths;
    private readonly double[] exposure;
    private readonly double[] logCrude;

    public SmoothingData(double[] deaths, double[] exposure, bool classical)
    {
        this.deaths = deaths;
        this.exposure = exposure;
        IsClassical = classical;
        logCrude = [.. deaths.Select((d, i) => d > 0 ? Math.Log(d / exposure[i]) : 0)];
        MeanDeaths = deaths.Average();
    }

    public bool IsClassical { get; }

    public double MeanDeaths { get; }

    /// <summary>Weights, and weighted log rates, whose penalised regression is a safe start.</summary>
    public (double[] Weights, double[] WeightedLogRates) Start()
    {
        double lentExposure = LentDeaths * exposure.Sum() / deaths.Sum();
        double[] weights = [.. deaths.Select((d, i) => exposure[i] > 0 ? d + LentDeaths : 0)];
        return (weights, [.. weights.Select((w, i) => w > 0 ? w * Math.Log(w / (exposure[i] + lentExposure)) : 0)]);
    }

    /// <summary>
    /// The deviance at h, and the first and minus the second derivative of the log-likelihood in each cell.
    /// </summary>
    public (double Deviance, double[] Scores, double[] Weights) At(double[] h)
    {
        var scores = new double[h.Length];
        double deviance = 0;
        if (IsClassical)
        {
            for (int i = 0; i < h.Length; i++)
            {
                scores[i] = deaths[i] * (logCrude[i] - h[i]);
                deviance += scores[i] * (logCrude[i] - h[i]);
            }

            return (deviance, scores, deaths);
        }

        var fitted = new double[h.Length];
        TensorPrimitives.Exp<double>(h, fitted);
        for (int i = 0; i < h.Length; i++)
        {
            fitted[i] = exposure[i] > 0 ? fitted[i] * exposure[i] : 0;
            scores[i] = deaths[i] - fitted[i];
            deviance += 2 * (deaths[i] * (logCrude[i] - h[i]) - scores[i]);
        }

        return (deviance, scores, fitted);
    }
}
