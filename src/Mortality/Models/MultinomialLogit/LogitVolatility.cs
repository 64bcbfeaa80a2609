using System.Numerics.Tensors;
using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>
/// The process error: each series' log-odds wander from their trend as a random walk. A yearly step mixes the past changes
/// in the residuals with one normal weight for each year, so ages and causes move together as they did in the data.
/// </summary>
/// <remarks>
/// The size of a step leaves out the variance that chance in the counts explains. The fewer its deaths, the more a series
/// takes both size and direction from its cause as a whole.
/// </remarks>
internal sealed class LogitVolatility
{
    /// <summary>The yearly standard deviation assumed where deaths are too few to tell, and the limits of what the data may say.</summary>
    private const double Usual = 0.03, Least = 0.005, Most = 0.15;

    /// <summary>The weight of a cause's variance in that of each of its ages, in precisely observed changes.</summary>
    private const double Pooling = 5;

    private const double FewestDeaths = 5;
    private const int LongestLag = 3;

    private readonly LogitDesign design;

    /// <summary>Each series' loadings on the years' weights, in the order of the cells.</summary>
    private readonly double[] loadings;

    /// <summary>For a cause with no past changes, the standard deviation of a step of its own, shared by all its ages.</summary>
    private readonly double[] ownSteps;

    /// <summary>Independent causes, each moving all its ages by the same step.</summary>
    public LogitVolatility(LogitDesign design, double deviation)
    {
        (this.design, loadings, ownSteps) = (design, new double[design.Cells], [.. Enumerable.Repeat(deviation, design.Causes)]);
        Steps = Math.Max(design.Years - 1, 1);
    }

    public LogitVolatility(LogitEstimate estimate, List<FitNote> notes)
        : this(estimate.Design, Usual)
    {
        Steps = Math.Max(estimate.Counts.LastYear - estimate.Counts.FirstYear, 1);
        double[] highest = [.. Enumerable.Range(0, design.Causes).Select(c => Measure(estimate, c))];
        if (highest.Max() > Most)
        {
            notes.Add(new(FitNoteKind.Penalty, null, Invariant($"Simulated log-odds move by at most {Most} a year, in standard deviation. ")
                + $"The data moved more at some ages of: {string.Join(", ", design.Layout.Causes.Where((_, c) => highest[c] > Most))}."));
        }

        if (ownSteps.Max() > 0)
        {
            notes.Add(new(FitNoteKind.Fallback, null, Invariant($"Simulated log-odds move by an assumed {Usual} a year, in standard deviation, ")
                + $"for causes with too few deaths or years to tell: {string.Join(", ", design.Layout.Causes.Where((_, c) => ownSteps[c] > 0))}."));
        }
    }

    /// <summary>The yearly steps that the data spans.</summary>
    public int Steps { get; }

    /// <summary>The variance of one series' yearly step.</summary>
    public double Variance(int series) => Math.Pow(ownSteps[series % design.Causes], 2) + TensorPrimitives.SumOfSquares<double>(Loadings(series));

    /// <summary>Adds <paramref name="scale"/> times one random yearly step to every series.</summary>
    public void AddStep(RandomStream random, double scale, double[] values)
    {
        double[] mix = [.. Enumerable.Range(0, design.Years).Select(_ => random.NextNormal())];
        double[] own = Array.ConvertAll(ownSteps, size => size * random.NextNormal());
        for (int series = 0; series < values.Length; series++)
        {
            values[series] += scale * (own[series % design.Causes] + TensorPrimitives.Dot<double>(Loadings(series), mix));
        }
    }

    private static void Rescale(Span<double> vector, double length)
    {
        double norm = TensorPrimitives.Norm<double>(vector);
        TensorPrimitives.Multiply(vector, norm > 0 ? length / norm : 0, vector);
    }

    private Span<double> Loadings(int series) => loadings.AsSpan(series * design.Years, design.Years);

    /// <summary>Sets the loadings of one cause's ages, and returns the highest standard deviation that the data showed.</summary>
    private double Measure(LogitEstimate estimate, int c)
    {
        double[] excess = new double[design.Ages], weights = new double[design.Ages], common = new double[design.Years];
        for (int a = 0; a < design.Ages; a++)
        {
            foreach ((int t, double change, double noise) in Changes(estimate, a * design.Causes + c))
            {
                double precision = Usual * Usual / (Usual * Usual + noise);
                excess[a] += precision * precision * (change * change - noise);
                weights[a] += precision * precision;
                common[t] += loadings[design.Cell(a, t, c)] = precision * change;
            }
        }

        if (!Array.Exists(common, change => change != 0))
        {
            return 0;
        }

        ownSteps[c] = 0;
        Rescale(common, 1);
        double pooled = Math.Max((excess.Sum() + Usual * Usual) / (weights.Sum() + 1), 0), highest = 0;
        for (int a = 0; a < design.Ages; a++)
        {
            Span<double> own = Loadings(a * design.Causes + c);
            double deviation = Math.Sqrt(Math.Max((excess[a] + Pooling * pooled) / (weights[a] + Pooling), Least * Least));

            // The part of the series' own changes that is not chance, less where it rests on few deaths.
            double signal = excess[a] > 0 ? excess[a] / (TensorPrimitives.SumOfSquares<double>(own) + Usual * Usual) : 0;
            Rescale(own, signal);
            TensorPrimitives.MultiplyAdd(common, 1 - signal, own, own);
            Rescale(own, Math.Min(deviation, Most));
            highest = Math.Max(highest, deviation);
        }

        return highest;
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
            double deaths = counts.Deaths[cell], survivors = counts.Survivors[series / design.Causes * years + t];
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
