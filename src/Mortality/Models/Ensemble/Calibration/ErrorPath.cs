using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>
/// One random course of log errors with the variances of an <see cref="ErrorScales"/>: independent between
/// causes, correlated across ages and years.
/// </summary>
internal sealed class ErrorPath
{
    /// <summary>The distance in years of age over which the correlation of errors falls to 1 / e.</summary>
    private const double AgeReach = 70;

    /// <summary>
    /// A path's errors in one cause are all scaled by exp(u), u uniform within this bound: the scales are only
    /// estimates, so tails are heavier than normal.
    /// </summary>
    private const double ScaleDoubt = 0.6;

    private readonly RandomStream random;
    private readonly double[] links, fresh, walkSizes, slopeSizes, levels, slopes;

    public ErrorPath(ErrorScales scales, AgeScale ages, RandomStream random)
    {
        this.random = random;
        links = [0, .. ages.Places.Zip(ages.Places.Skip(1), (from, to) => Math.Exp((from - to) / AgeReach))];
        fresh = Array.ConvertAll(links, link => Math.Sqrt(1 - link * link));
        int size = scales.Walk.Length;
        (walkSizes, slopeSizes, levels, slopes, Errors) = (new double[size], new double[size], new double[size], new double[size], new double[size]);
        double doubt = 1;
        for (int i = 0; i < size; i++)
        {
            doubt = i % ages.Count == 0 ? Math.Exp(ScaleDoubt * (2 * random.NextDouble() - 1)) : doubt;
            (walkSizes[i], slopeSizes[i]) = (doubt * Math.Sqrt(scales.Walk[i]), doubt * Math.Sqrt(scales.Slope[i]));
            levels[i] = Math.Sqrt(scales.Start[i]) * random.NextNormal();
        }

        AddField(slopes, slopeSizes, 1);
    }

    /// <summary>The current year's errors, at cause * ages + age.</summary>
    public double[] Errors { get; }

    /// <summary>Moves on one year.</summary>
    public void Advance()
    {
        const double P = ErrorScales.SlopePersistence;
        AddField(levels, walkSizes, 1);
        for (int i = 0; i < levels.Length; i++)
        {
            Errors[i] = levels[i] += slopes[i];
            slopes[i] *= P;
        }

        AddField(slopes, slopeSizes, Math.Sqrt(1 - P * P));
        AddField(Errors, walkSizes, Math.Sqrt(0.5));
    }

    /// <summary>Adds normal draws that form a Markov chain over each cause's ages.</summary>
    private void AddField(double[] values, double[] sizes, double factor)
    {
        for (int start = 0; start < values.Length; start += links.Length)
        {
            double draw = 0;
            for (int a = 0; a < links.Length; a++)
            {
                draw = links[a] * draw + fresh[a] * random.NextNormal();
                values[start + a] += factor * sizes[start + a] * draw;
            }
        }
    }
}
