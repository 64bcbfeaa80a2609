using MathNet.Numerics.LinearAlgebra;
using Mortality.Models;
using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>
/// The change in the closing provisions when the additive model is fitted again with the year's observed rates.
/// </summary>
/// <remarks>
/// An error e in those log rates moves the level by K e and the trend in proportion, so it costs w' e. With g the
/// year's expected claims by age, C the covariance of the rates and N the population's Poisson noise, it adds w' (C +
/// N) w + 2 g' C w to the variance. It joins the book as many small claims of either sign on one gamma factor, whose
/// sum has the heavy tails of real errors.
/// </remarks>
internal sealed class BasisRevision
{
    /// <summary>
    /// The variance of that factor. The sum has an excess kurtosis of three times this, like Student's t on 11 degrees.
    /// </summary>
    public const double FactorVariance = 0.3;

    /// <summary>The error by which slopes are found: small enough to be linear, and far above rounding.</summary>
    private const double Step = 1e-4;

    /// <summary>A claim is at most this part of the standard deviation, or one loss unit.</summary>
    private const double ClaimSize = 1.0 / 200;

    private readonly Strata strata;
    private readonly MortalityRates[] forecasts;
    private readonly Func<MortalityRates[], PortfolioValue> value;
    private readonly PortfolioValue opening;

    /// <summary>(C + N) w + 2 C g: the error along which each policy's cost is its share of the variance.</summary>
    private readonly Vector<double> direction;

    /// <param name="strata">The age groups.</param>
    /// <param name="strain">g.</param>
    /// <param name="forecasts">The central forecast of each fit.</param>
    /// <param name="value">Values the book on such forecasts.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public BasisRevision(
        Strata strata,
        Vector<double> strain,
        MortalityRates[] forecasts,
        Func<MortalityRates[], PortfolioValue> value,
        CancellationToken cancellationToken)
    {
        this.strata = strata;
        this.forecasts = forecasts;
        this.value = value;
        opening = value(forecasts);

        Vector<double> costs = Vector<double>.Build.Dense(strata.Count);
        ParallelLoop.For(costs.Count, s => costs[s] = CostOf(s), cancellationToken);

        // Under one death a year, a prior holds the trend, so more noise does not move it further.
        Vector<double> noise = strata.Levels.Filter.Noise.PointwiseMinimum(1);
        direction = strata.CovarianceAlong(strain + costs) * (costs + 2 * strain) + noise.PointwiseMultiply(costs);

        // Where the revision offsets the year's own loss, it is given no credit for that.
        Variance = Math.Max(0, costs * direction);
    }

    /// <summary>What the revision adds to the variance of the loss.</summary>
    public double Variance { get; }

    /// <summary>The claims, whose sum has mean 0 and that <see cref="Variance"/>.</summary>
    public (double Intensity, double Amount)[] Claims(double lossUnit)
    {
        double amount = lossUnit * Math.Max(1, Math.Floor(ClaimSize * Math.Sqrt(Variance) / lossUnit));
        double intensity = Variance / (2 * amount * amount);
        return [(intensity, amount), (intensity, -amount)];
    }

    /// <summary>Each policy's part of the revision. They add up to 1, or are all 0 if there is none.</summary>
    public double[] Shares()
    {
        if (Variance == 0)
        {
            return new double[opening.ByPolicy.Count];
        }

        double[] changes = [.. ValueAfter(Step / direction.AbsoluteMaximum() * direction).ByPolicy
            .Zip(opening.ByPolicy, (after, before) => after - before)];
        double total = changes.Sum();
        return Array.ConvertAll(changes, change => change / total);
    }

    /// <summary>w for one stratum.</summary>
    private double CostOf(int stratum)
    {
        Vector<double> errors = Vector<double>.Build.Dense(strata.Count);
        errors[stratum] = Step;
        return (ValueAfter(errors).Provisions - opening.Provisions) / Step;
    }

    private PortfolioValue ValueAfter(Vector<double> errors)
    {
        Vector<double> levels = strata.Gain * errors;
        Vector<double> trends = strata.Levels.TrendGain * errors;
        return value([.. forecasts.Zip(strata.Fits, (forecast, fit) => Revised(forecast, fit, levels, trends))]);
    }

    private MortalityRates Revised(
        MortalityRates forecast, AdditiveFit fit, Vector<double> levels, Vector<double> trends)
    {
        Layout layout = forecast.Layout;
        double[] factors = layout.FillPlane((a, t) => layout.Years[t] - strata.Year is > 0 and int ahead
            ? Math.Exp(levels[fit.FirstStratum + a] + ahead * trends[fit.FirstStratum + a])
            : 1);
        return forecast.Derive(
            layout, layout.Fill((a, t, c) => forecast.RateCells[layout.At(a, t, c)] * factors[layout.At(a, t)]));
    }
}
