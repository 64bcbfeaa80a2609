using System.Numerics.Tensors;
using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>
/// The process error: each series' log-odds wander from their trend as a random walk. A yearly step has a part that a cause
/// shares across all ages, correlated between causes as it was in the data, and a part that only nearby ages share.
/// </summary>
/// <remarks>Sizes come from the changes in the residuals over a few years, less the variance that chance in the counts explains.</remarks>
internal sealed class LogitVolatility
{
    /// <summary>The yearly standard deviation assumed where deaths are too few to tell, and the limits of what the data may say.</summary>
    private const double Usual = 0.03, Least = 0.005, Most = 0.15;

    /// <summary>The weight of a cause's variance in that of each of its ages, in precisely observed changes.</summary>
    private const double Pooling = 5;

    /// <summary>The gap in age over which the correlation of the local steps falls to 1 / e.</summary>
    private const double AgeRange = 10;

    private const double FewestDeaths = 5;
    private const int LongestLag = 3;

    private readonly int causes;
    private readonly double[] deviations, commonShares, ageCorrelations;

    /// <summary>For each cause, its past changes scaled to length 1. One normal weight for each year combines them into correlated steps.</summary>
    private readonly double[]?[] histories;

    /// <summary>Independent causes, each moving all its ages by the same step.</summary>
    public LogitVolatility(LogitDesign design, double deviation)
    {
        causes = design.Causes;
        deviations = [.. Enumerable.Repeat(deviation, design.Series)];
        commonShares = [.. Enumerable.Repeat(1.0, causes)];
        histories = new double[causes][];
        AgeGrid ages = design.Layout.Ages;
        ageCorrelations = [.. ages.Select((group, a) => a == 0 ? 0 : Math.Exp((ages[a - 1].Start - group.Start) / AgeRange))];
        Steps = Math.Max(design.Years - 1, 1);
    }

    public LogitVolatility(LogitEstimate estimate, List<FitNote> notes)
        : this(estimate.Design, Usual)
    {
        Steps = Math.Max(estimate.Counts.LastYear - estimate.Counts.FirstYear, 1);
        var capped = new List<string>();
        for (int c = 0; c < causes; c++)
        {
            if (Measure(estimate, c))
            {
                capped.Add(estimate.Design.Layout.Causes[c]);
            }
        }

        if (capped.Count > 0)
        {
            notes.Add(new(FitNoteKind.Penalty, null, Invariant(
                $"Simulated log-odds move by at most {Most} a year, in standard deviation. The data moved more at some ages of: {string.Join(", ", capped)}.")));
        }
    }

    /// <summary>The yearly steps that the data spans. A trend through them is off by one step over the root of this.</summary>
    public int Steps { get; }

    /// <summary>Adds <paramref name="scale"/> times one random yearly step to every series.</summary>
    public void AddStep(RandomStream random, double scale, double[] values)
    {
        var mix = new double[histories.Max(history => history?.Length ?? 0)];
        foreach (ref double weight in mix.AsSpan())
        {
            weight = random.NextNormal();
        }

        for (int c = 0; c < causes; c++)
        {
            double common = Math.Sqrt(commonShares[c]) * (histories[c] is double[] history ? TensorPrimitives.Dot<double>(history, mix) : random.NextNormal());
            double local = 0, localPart = Math.Sqrt(1 - commonShares[c]);
            for (int a = 0; a < ageCorrelations.Length; a++)
            {
                double kept = ageCorrelations[a];
                local = kept * local + Math.Sqrt(1 - kept * kept) * random.NextNormal();
                values[a * causes + c] += scale * deviations[a * causes + c] * (common + localPart * local);
            }
        }
    }

    /// <summary>Estimates one cause's steps, and tells whether any was above the limit.</summary>
    private bool Measure(LogitEstimate estimate, int c)
    {
        LogitDesign design = estimate.Design;
        double[] excess = new double[design.Ages], weights = new double[design.Ages], history = new double[design.Years], totals = new double[design.Years];
        double ownProducts = 0;
        for (int a = 0; a < design.Ages; a++)
        {
            foreach ((int t, double change, double noise) in Changes(estimate, a * causes + c))
            {
                double precision = Usual * Usual / (Usual * Usual + noise), weight = precision * precision;
                excess[a] += weight * (change * change - noise);
                weights[a] += weight;
                history[t] += precision * change;
                totals[t] += precision;
                ownProducts += weight * change * change;
            }
        }

        // Products of changes at different ages hold only what those ages share, and none of the noise.
        double squares = TensorPrimitives.SumOfSquares<double>(history), pairs = TensorPrimitives.SumOfSquares<double>(totals) - weights.Sum();
        double pooled = Math.Max((excess.Sum() + Usual * Usual) / (weights.Sum() + 1), Least * Least);
        commonShares[c] = Math.Clamp((squares - ownProducts + pooled / 2) / (pairs + 1) / pooled, 0, 1);
        histories[c] = squares > 0 ? Array.ConvertAll(history, change => change / Math.Sqrt(squares)) : null;

        bool capped = false;
        for (int a = 0; a < design.Ages; a++)
        {
            double variance = (excess[a] + Pooling * pooled) / (weights[a] + Pooling);
            deviations[a * causes + c] = Math.Sqrt(Math.Clamp(variance, Least * Least, Most * Most));
            capped |= variance > Most * Most;
        }

        return capped;
    }

    /// <summary>A series' changes in residual log-odds, scaled to one year, each with the variance that chance gives it.</summary>
    private IEnumerable<(int Year, double Change, double Noise)> Changes(LogitEstimate estimate, int series)
    {
        LogitCounts counts = estimate.Counts;
        int years = counts.Design.Years, lag = Math.Clamp(Steps / 3, 1, LongestLag);

        // Fitting a trend takes the part lag / steps out of a random walk's variance over the lag.
        double span = lag * Math.Max(1 - (double)lag / Steps, 0.5);
        double[] residuals = new double[years], noise = new double[years];
        for (int t = 0, cell = series * years; t < years; t++, cell++)
        {
            double deaths = counts.Deaths[cell], survivors = counts.Survivors[series / causes * years + t];
            if (deaths >= FewestDeaths && survivors >= 1)
            {
                (residuals[t], noise[t]) = (Math.Log(deaths / survivors) - estimate.LogOdds[cell], 1 / deaths + 1 / survivors);
                if (t >= lag && noise[t - lag] > 0)
                {
                    yield return (t, (residuals[t] - residuals[t - lag]) / Math.Sqrt(span), (noise[t] + noise[t - lag]) / span);
                }
            }
        }
    }
}
