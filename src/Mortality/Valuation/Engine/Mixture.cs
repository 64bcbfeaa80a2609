namespace Mortality.Valuation;

/// <summary>The mean and covariances of a random amount of each part.</summary>
internal sealed class Moments(int parts)
{
    public double[] Mean { get; } = new double[parts];

    /// <summary>Row by row.</summary>
    public double[] Covariance { get; } = new double[parts * parts];

    public void Scale(double factor)
    {
        for (int i = 0; i < Mean.Length; i++)
        {
            Mean[i] *= factor;
        }

        for (int i = 0; i < Covariance.Length; i++)
        {
            Covariance[i] *= factor * factor;
        }
    }
}

/// <summary>Gathers the moments of a mixture of outcomes, each a known payment and then a random rest.</summary>
/// <remarks>
/// Covariance = E[covariance of the rest] + covariance of (payment + mean of the rest), as in Hattendorff's theorem.
/// Each outcome is measured from the mean so far (Welford's update), so that no large terms cancel.
/// </remarks>
internal sealed class Mixture(int parts)
{
    private readonly double[] gap = new double[parts];
    private readonly Moments sums = new(parts);
    private double total;

    public void Add(double chance, double[] paid, Moments rest)
    {
        if (chance <= 0)
        {
            return;
        }

        double before = total;
        total += chance;
        double share = chance / total;
        for (int i = 0; i < parts; i++)
        {
            gap[i] = paid[i] + rest.Mean[i] - sums.Mean[i];
            sums.Mean[i] += share * gap[i];
        }

        for (int i = 0, cell = 0; i < parts; i++)
        {
            for (int j = 0; j < parts; j++, cell++)
            {
                sums.Covariance[cell] += before * share * gap[i] * gap[j] + chance * rest.Covariance[cell];
            }
        }
    }

    /// <summary>Writes the moments of the outcomes so far, whose chances add up to 1, and starts afresh.</summary>
    public void MoveTo(Moments result)
    {
        sums.Mean.CopyTo(result.Mean, 0);
        sums.Covariance.CopyTo(result.Covariance, 0);
        Array.Clear(sums.Mean);
        Array.Clear(sums.Covariance);
        total = 0;
    }
}
