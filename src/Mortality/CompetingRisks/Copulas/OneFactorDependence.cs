using MathNet.Numerics;
using Mortality.Numerics;

namespace Mortality.CompetingRisks;

/// <summary>A Gaussian or Student t copula with one correlation, 0 or more, between all causes.</summary>
/// <remarks>
/// Given a common normal factor, and for Student's t a common scale, the causes are independent. The integrals over those two are
/// smooth and run over the whole line, where the trapezium rule converges geometrically.
/// </remarks>
internal sealed class OneFactorDependence(double correlation, EllipticalMargin margin) : CarriereDependence
{
    /// <summary>Standard deviations beyond which a normal density is below rounding.</summary>
    private const double Reach = 7.5;

    private readonly double common = Math.Sqrt(correlation), own = Math.Sqrt(1 - correlation);

    public override double Tolerance => margin.IsNormal ? 1e-9 : 1e-7;

    public override NetPoint At(double[] net)
    {
        double[] limits = Array.ConvertAll(net, margin.Limit);
        if (limits.Contains(double.NegativeInfinity))
        {
            return new(net, double.PositiveInfinity, Array.ConvertAll(net, _ => double.NaN));
        }

        var sums = new Sums(net.Length);
        if (margin.IsNormal)
        {
            AddFactor(sums, limits, 1, 1);
        }
        else
        {
            AddScales(sums, limits);
        }

        double[] logs = [.. limits.Select((limit, c) =>
            double.IsFinite(limit) ? Math.Log(sums.Slopes[c] / sums.Alive) - net[c] - margin.LogDensity(limit) : double.NegativeInfinity)];
        return new(net, Accurate.Log1p(sums.Dead / sums.Alive), logs);
    }

    /// <summary>The integral over the log of the scale. Below the scale that the most extreme limit needs, the nodes thin out exponentially.</summary>
    private void AddScales(Sums sums, double[] limits)
    {
        double degrees = margin.Degrees, largest = limits.Where(double.IsFinite).Select(Math.Abs).Append(0).Max();
        double step = 0.68 / Math.Sqrt(degrees + 8), spread = Math.Sqrt(24 / degrees), needed = -Accurate.Log1p(largest * largest / degrees) / 2;
        double lowest = needed - Math.Min(24 / degrees + 0.5, spread * (1 + spread));
        for (double v = Math.Log(1 + spread) + 0.1, log = v; log > lowest; v -= step)
        {
            double thinning = Math.Exp(needed - 2.5 - v), scale = Math.Exp(log = v - thinning);
            AddFactor(sums, limits, scale, (1 + thinning) * Math.Exp(degrees * (log - (scale * scale - 1) / 2)));
        }
    }

    /// <summary>The integral over the factor, at one scale. Constant multiples are left out, as only ratios are used.</summary>
    private void AddFactor(Sums sums, double[] limits, double scale, double weight)
    {
        double[] scaled = Array.ConvertAll(limits, limit => limit * scale), ratios = new double[limits.Length];
        double cap = Reach + Math.Sqrt(margin.Degrees + 1), pull = limits.Length * correlation / (1 - correlation), step = 0.9 / Math.Sqrt(1 + pull);
        double lowest = Math.Clamp(scaled.Min(), -cap, 0) * limits.Length * common / (own * own * (1 + pull)) - Reach;
        double highest = common * Math.Min(scaled.Where(double.IsFinite).Append(0).Max(), cap) + Reach;
        for (double k = Math.Floor(lowest / step); k * step < highest; k++)
        {
            double factor = k * step, alive = weight * Math.Exp(-factor * factor / 2);
            for (int c = 0; c < scaled.Length && alive > 0; c++)
            {
                double x = (scaled[c] - common * factor) / own, tail = EllipticalMargin.NormalBelow(-Math.Abs(x)), below = x < 0 ? tail : 1 - tail;
                sums.Dead += alive * (x < 0 ? 1 - tail : tail);
                alive *= below;
                ratios[c] = Math.Exp(-x * x / 2) / below;
            }

            sums.Alive += alive;
            for (int c = 0; c < scaled.Length && alive > 0; c++)
            {
                sums.Slopes[c] += alive * ratios[c] * (scale * Constants.InvSqrt2Pi / own);
            }
        }
    }

    /// <summary>In proportion to C, to 1 - C, and to the derivative of C in each limit.</summary>
    private sealed class Sums(int causes)
    {
        public double Alive { get; set; }

        public double Dead { get; set; }

        public double[] Slopes { get; } = new double[causes];
    }
}
