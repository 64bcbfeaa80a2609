using System.Numerics.Tensors;
using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>
/// The Gaussian prior that steadies a sparse cause, on the scale where a typical b is 1 and k is a log rate. Over age, b is an
/// Ornstein-Uhlenbeck process around 1, so an age with few deaths follows its neighbours. Over time, k is the random walk with drift
/// that the forecast assumes anyway. Both precisions are tridiagonal, the second but for one rank.
/// </summary>
internal sealed class BilinearPrior
{
    /// <summary>b has standard deviation 1, and its correlation falls by a factor e over this many years of age.</summary>
    private const double AgeRange = 20;

    private const double DriftDeviation = 0.05, TypicalVolatility = 0.03;

    private readonly double[] ageDiagonal, ageBeside;

    public BilinearPrior(CauseSurface surface)
    {
        AgeGrid ages = surface.Layout.Ages;
        (ageDiagonal, ageBeside) = ([.. ages.Select(_ => 1.0)], new double[ages.Count]);
        for (int x = 0; x + 1 < ages.Count; x++)
        {
            double correlation = Math.Exp(-ages[x].Width / AgeRange), precision = 1 / (1 - correlation * correlation);
            ageDiagonal[x] += precision - 1;
            ageDiagonal[x + 1] += precision - 1;
            ageBeside[x] = -correlation * precision;
        }

        // The yearly totals choose the volatility, from a grid that runs from 0.5% to 68% a year, under a lognormal prior.
        double[] pooled = surface.PooledDeathsByYear();
        (Volatility, Start, _) = Enumerable.Range(-5, 15)
            .Select(i => SmoothTotals(surface.DeathsByYear, pooled, TypicalVolatility * Math.Pow(2, i / 2.0)))
            .MaxBy(candidate => candidate.Evidence);
    }

    /// <summary>The standard deviation of k's yearly shock.</summary>
    public double Volatility { get; }

    /// <summary>The best k if b is 1 at every age.</summary>
    public double[] Start { get; }

    /// <summary>The Newton step in b, from the likelihood's score and curvature at each age.</summary>
    public double[] AgeStep(double[] b, double[] score, double[] curvature)
    {
        double[] pull = AgePrecisionTimes([.. b.Select(value => value - 1)]);
        TensorPrimitives.Subtract<double>(score, pull, score);
        TensorPrimitives.Add<double>(curvature, ageDiagonal, curvature);
        return new Tridiagonal(curvature, ageBeside).Solve(score);
    }

    /// <summary>The Newton step in k, from the likelihood's score and information in each year.</summary>
    public double[] YearStep(double[] k, double[] score, double[] information) => YearStep(k, score, information, Volatility).Step;

    /// <summary>The c for which c b and k / c have the least penalty.</summary>
    public double BestScale(double[] b, double[] k)
    {
        double[] weighted = AgePrecisionTimes(b);
        double square = TensorPrimitives.Dot<double>(weighted, b), cross = weighted.Sum(), roughness = Roughness(k, Volatility), c = Math.Abs(cross) / square;

        // The root of c^3 (square c - cross) = roughness, on the side of cross. Newton's method descends to it from this bound.
        c += Math.Pow(roughness / square, 0.25);
        for (double step = c; step > 1e-14 * c; c -= step)
        {
            step = (c * c * c * (square * c - Math.Abs(cross)) - roughness) / (c * c * (4 * square * c - 3 * Math.Abs(cross)));
        }

        return Math.CopySign(c, cross);
    }

    /// <summary>The drift's posterior mean is the whole change in k over this many years.</summary>
    private static double DriftYears(int years, double volatility) => years - 1 + Math.Pow(volatility / DriftDeviation, 2);

    /// <summary>Twice the penalty on k, with the drift integrated out.</summary>
    private static double Roughness(double[] k, double volatility)
    {
        double drift = (k[^1] - k[0]) / DriftYears(k.Length, volatility), sum = Math.Pow(drift / DriftDeviation, 2);
        for (int t = 1; t < k.Length; t++)
        {
            double shock = (k[t] - k[t - 1] - drift) / volatility;
            sum += shock * shock;
        }

        return sum;
    }

    private static (double[] Step, Tridiagonal Matrix, double Correction) YearStep(double[] k, double[] score, double[] information, double volatility)
    {
        double precision = 1 / (volatility * volatility), years = DriftYears(k.Length, volatility), drift = (k[^1] - k[0]) / years;
        double[] diagonal = [.. information], beside = new double[k.Length], ends = new double[k.Length];
        for (int t = 1; t < k.Length; t++)
        {
            double pull = precision * (k[t] - k[t - 1] - drift);
            (score[t - 1], score[t]) = (score[t - 1] + pull, score[t] - pull);
            (diagonal[t - 1], diagonal[t], beside[t - 1]) = (diagonal[t - 1] + precision, diagonal[t] + precision, -precision);
        }

        // Integrating the drift out takes one rank from the matrix, which Sherman and Morrison's formula allows for.
        (ends[0], ends[^1]) = (-1, 1);
        var matrix = new Tridiagonal(diagonal, beside);
        double[] step = matrix.Solve(score), response = matrix.Solve(ends);
        double correction = 1 - precision / years * (response[^1] - response[0]);
        TensorPrimitives.MultiplyAdd<double>(response, precision / years * (step[^1] - step[0]) / correction, step, step);
        return (step, matrix, correction);
    }

    /// <summary>The posterior mode of k for the yearly totals, and the log posterior of the volatility by Laplace's approximation.</summary>
    private static (double Volatility, double[] K, double Evidence) SmoothTotals(double[] deaths, double[] pooled, double volatility)
    {
        var k = new double[deaths.Length];
        for (int iteration = 0; ; iteration++)
        {
            double[] mean = [.. pooled.Select((level, t) => level * Math.Exp(k[t]))];
            (double[] step, Tridiagonal matrix, double correction) = YearStep(k, [.. deaths.Select((count, t) => count - mean[t])], mean, volatility);
            double move = Math.Abs(TensorPrimitives.MaxMagnitude<double>(step));
            if (move < 1e-6 || iteration == 100)
            {
                double fit = TensorPrimitives.Dot<double>(deaths, k) - mean.Sum() - Roughness(k, volatility) / 2;
                double volume = matrix.LogDeterminant + Math.Log(correction * DriftYears(k.Length, volatility)) + 2 * (k.Length - 2) * Math.Log(volatility);
                return (volatility, k, fit - volume / 2 - Math.Pow(Math.Log(volatility / TypicalVolatility), 2) / 2);
            }

            TensorPrimitives.MultiplyAdd<double>(step, 1 / Math.Max(1, move), k, k);
        }
    }

    private double[] AgePrecisionTimes(double[] values)
    {
        var product = new double[values.Length];
        for (int x = 0; x < values.Length; x++)
        {
            product[x] = ageDiagonal[x] * values[x] + (x > 0 ? ageBeside[x - 1] * values[x - 1] : 0) + (x + 1 < values.Length ? ageBeside[x] * values[x + 1] : 0);
        }

        return product;
    }
}
