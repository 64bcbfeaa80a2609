using Mortality.Numerics;
using static Mortality.Models.ForecastConstants;

namespace Mortality.Models;

/// <summary>One random course of log errors with the variances of an <see cref="ErrorScales"/>.</summary>
/// <remarks>The errors are independent between causes, and correlated across ages and years.</remarks>
internal sealed class ErrorPath
{
    private readonly RandomStream random;
    private readonly RandomStream? shared;

    /// <summary>For each age, the weights of the age below and of a new draw in a Markov chain of variance 1.</summary>
    private readonly double[] links, fresh;

    private readonly double[] passingSizes, walkSizes, slopeSizes, levels, slopes;

    /// <param name="scales">The variances.</param>
    /// <param name="gap">The years that have passed unseen before the path starts.</param>
    /// <param name="random">The path's own stream.</param>
    /// <param name="shared">A stream that the other sex's path reads too; null for none.</param>
    public ErrorPath(ErrorScales scales, int gap, RandomStream random, RandomStream? shared)
    {
        this.random = random;
        this.shared = shared;
        double[] places = scales.Ages.Places;
        links = [0, .. places.Zip(places.Skip(1), (from, to) => Math.Exp((from - to) / ErrorReach))];
        fresh = Array.ConvertAll(links, link => Math.Sqrt(1 - link * link));

        int cells = scales.Walk.Length;
        double[] doubts = [.. Enumerable.Range(0, cells / places.Length)
            .Select(_ => Math.Exp(ScaleDoubt * (2 * (shared ?? random).NextDouble() - 1)))];
        double[] Sizes(double[] variances) =>
            [.. variances.Select((variance, i) => doubts[i / places.Length] * Math.Sqrt(variance))];
        passingSizes = Sizes(scales.Passing);
        walkSizes = Sizes(scales.Walk);
        slopeSizes = Sizes(scales.Slope);
        levels = Array.ConvertAll(scales.Start, variance => Math.Sqrt(variance) * random.NextNormal());
        slopes = new double[cells];
        Errors = new double[cells];
        AddField(slopes, slopeSizes, 1, shared);

        // The sexes' gaps may differ, and their readings of the shared stream must stay in step.
        for (int year = 0; year < gap; year++)
        {
            Advance(null);
        }
    }

    /// <summary>The current year's errors, at cause * ages + age.</summary>
    public double[] Errors { get; }

    /// <summary>Moves on one year.</summary>
    public void Advance() => Advance(shared);

    private void Advance(RandomStream? common)
    {
        AddField(levels, walkSizes, 1, common);
        for (int i = 0; i < levels.Length; i++)
        {
            levels[i] += slopes[i];
            slopes[i] *= SlopePersistence;
            Errors[i] = levels[i];
        }

        AddField(slopes, slopeSizes, Math.Sqrt(1 - SlopePersistence * SlopePersistence), common);
        AddField(Errors, passingSizes, Math.Sqrt(1 - OwnErrorShare), common);
        for (int i = 0; i < Errors.Length; i++)
        {
            Errors[i] += Math.Sqrt(OwnErrorShare) * passingSizes[i] * Draw(common);
        }
    }

    /// <summary>Adds normal draws that form a Markov chain over each cause's ages.</summary>
    private void AddField(double[] values, double[] sizes, double factor, RandomStream? common)
    {
        for (int start = 0; start < values.Length; start += links.Length)
        {
            double chain = 0;
            for (int a = 0; a < links.Length; a++)
            {
                chain = links[a] * chain + fresh[a] * Draw(common);
                values[start + a] += factor * sizes[start + a] * chain;
            }
        }
    }

    /// <summary>A standard normal number, correlated with the other sex's if they have a stream in common.</summary>
    private double Draw(RandomStream? common) => common is null
        ? random.NextNormal()
        : Math.Sqrt(1 - SexCorrelation) * random.NextNormal() + Math.Sqrt(SexCorrelation) * common.NextNormal();
}
