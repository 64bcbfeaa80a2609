namespace Mortality.Models;

/// <summary>The method of moments, which is also where the other estimators start.</summary>
/// <remarks>A cell with no deaths counts as half a death. A sparse series keeps its pooled level and has no trend.</remarks>
internal sealed class AdditiveMoments(AdditivePanel panel, AdditiveSeries series)
{
    public double[] Theta()
    {
        var theta = new double[panel.Size];
        for (int s = 0; s < panel.StratumCount; s++)
        {
            Span<double> block = panel.Block(theta, s);
            (block[0], block[1]) = RateLine(s);
            (double level, double trend) = WeightLine(s, 0);
            for (int k = 1; k < panel.CauseCount; k++)
            {
                (double u, double v) = WeightLine(s, k);
                (block[2 * k], block[2 * k + 1]) = (u - level, v - trend);
            }
        }

        return theta;
    }

    /// <summary>The variance of each cause's yearly deaths about their expectation, beyond the Poisson variance, relative to its square.</summary>
    public double[] Variances(double[][] expected) => [.. Enumerable.Range(0, panel.CauseCount).Select(k => !panel.HasFactor[k]
        ? 0
        : Math.Max(0, panel.ObservedYears[k].Average(t => Math.Pow(panel.CauseDeaths[k][t] / expected[k][t] - 1, 2) - 1 / expected[k][t])))];

    private static double NotZero(double deaths) => deaths > 0 ? deaths : 0.5;

    private (double Level, double Trend) RateLine(int s)
    {
        var line = default(LineFit);
        for (int t = 0; t < panel.YearCount && !series.SparseStratum[s]; t++)
        {
            if (series.Total(s, t) is (double deaths, > 0 and var exposure))
            {
                line.Add(panel.RateTimes[t], AdditiveLinks.InverseLaplace(NotZero(deaths) / exposure));
            }
        }

        return line.Count > 0 ? (line.Intercept, line.Slope) : (AdditiveLinks.InverseLaplace(series.PooledRate(s)), 0);
    }

    private (double Level, double Trend) WeightLine(int s, int k)
    {
        int lead = series.Lead[s];
        var line = default(LineFit);
        for (int t = 0; t < panel.YearCount && !series.IsSparse(s, k); t++)
        {
            int cell = panel.Cell(s, t);
            if (panel.Exposure[cell + k] > 0 && panel.Exposure[cell + lead] > 0)
            {
                line.Add(panel.WeightTimes[t], Math.Log(NotZero(panel.Deaths[cell + k]) / NotZero(panel.Deaths[cell + lead])));
            }
        }

        return line.Count > 0 ? (line.Intercept, line.Slope) : (Math.Log(series.PooledRate(s, k) / series.PooledRate(s, lead)), 0);
    }
}
