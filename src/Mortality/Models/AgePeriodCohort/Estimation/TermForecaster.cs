using System.Numerics.Tensors;

namespace Mortality.Models;

/// <summary>All that a forecast keeps of one cause's terms. It gives their rates in any years, past or future.</summary>
/// <param name="Link">The link.</param>
/// <param name="Grid">The band's ages and the knots.</param>
/// <param name="FirstAge">The position of the band's first age among all ages.</param>
/// <param name="Start">By age: a + sum of b k, with the k of the last fitted year.</param>
/// <param name="B">By period term and age.</param>
/// <param name="CohortLoadings">The cohort term's function of age.</param>
/// <param name="G">The cohort effect up to the last fitted knot; empty without a cohort term.</param>
internal sealed record TermForecaster(
    ModelLink Link, CohortGrid Grid, int FirstAge, double[] Start, double[][] B, double[] CohortLoadings, double[] G)
{
    /// <summary>By age: what the m or q of the terms is multiplied by; null for 1.</summary>
    public double[]? Scale { get; init; }

    /// <summary>The central rate m, or under a logit link the probability q, that a central rate stands for.</summary>
    public double OnLinkScale(double rate) => Link == ModelLink.Log ? rate : rate / (1 + rate / 2);

    /// <summary>Writes the central rates of the band's ages into one cause's plane.</summary>
    /// <param name="plane">The rates of all ages, running fastest, and years.</param>
    /// <param name="years">The years of the plane.</param>
    /// <param name="periodChanges">By period term and year, the change in k since the last fitted year.</param>
    /// <param name="cohortChanges">By knot after the last fitted one, the change in g since that.</param>
    public void Fill(Span<double> plane, YearRange years, ReadOnlySpan<double[]> periodChanges, double[] cohortChanges)
    {
        double[] g = G.Length == 0 ? G : [.. G, .. cohortChanges.Select(change => G[^1] + change)];
        int ages = plane.Length / years.Count;
        for (int t = 0; t < years.Count; t++)
        {
            Span<double> eta = plane.Slice(t * ages + FirstAge, Start.Length);
            Start.CopyTo(eta);
            for (int j = 0; j < B.Length; j++)
            {
                TensorPrimitives.MultiplyAdd(B[j], periodChanges[j][t], eta, eta);
            }

            for (int x = 0; g.Length > 0 && x < eta.Length; x++)
            {
                eta[x] += CohortLoadings[x] * Grid.Effect(g, years.First + t - Grid.Ages[x]);
            }

            ToRates(eta);
        }
    }

    private void ToRates(Span<double> values)
    {
        TensorPrimitives.Exp(values, values);
        for (int x = 0; x < values.Length; x++)
        {
            double scale = Scale?[x] ?? 1;
            if (Link == ModelLink.Log)
            {
                values[x] *= scale;
                continue;
            }

            // A probability that the jump-off has scaled stops at 1.
            double q = Math.Min(1, scale / (1 + 1 / values[x]));
            values[x] = q / (1 - q / 2);
        }
    }
}
