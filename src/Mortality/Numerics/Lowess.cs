using MathNet.Numerics.Statistics;

namespace Mortality.Numerics;

/// <summary>Cleveland's robust locally weighted regression, with the defaults and the cut-offs of R's <c>lowess</c>.</summary>
internal static class Lowess
{
    private const double Span = 2.0 / 3;
    private const int RobustPasses = 3;

    /// <summary>Lines are fitted about this part of the range apart, and the points between are interpolated.</summary>
    private const double Spacing = 0.01;

    /// <summary>The smooth at each point; <paramref name="x"/> is in rising order.</summary>
    public static double[] Smooth(double[] x, double[] y)
    {
        if (x.Length < 2)
        {
            return [.. y];
        }

        double[] trust = [.. x.Select(_ => 1.0)], smooth = Pass(x, y, trust);
        for (int pass = 0; pass < RobustPasses; pass++)
        {
            double[] errors = [.. y.Zip(smooth, (value, fitted) => Math.Abs(value - fitted))];
            double limit = 6 * errors.Median();
            if (limit <= 1e-7 * errors.Average())
            {
                break;
            }

            trust = Array.ConvertAll(errors, error => Kernel(error, limit, power: 2));
            smooth = Pass(x, y, trust);
        }

        return smooth;
    }

    /// <summary>The bisquare or tricube weight of a distance.</summary>
    private static double Kernel(double distance, double limit, int power)
    {
        if (distance <= 0.001 * limit || distance > 0.999 * limit)
        {
            return distance <= 0.001 * limit ? 1 : 0;
        }

        double u = distance / limit, rest = 1 - u * u * (power == 3 ? u : 1);
        return rest * rest * (power == 3 ? rest : 1);
    }

    private static double[] Pass(double[] x, double[] y, double[] trust)
    {
        int n = x.Length, neighbours = Math.Clamp((int)(Span * n + 1e-7), 2, n), left = 0;
        double[] smooth = new double[n], weights = new double[n];
        for (int done = -1, i = 0; done < n - 1;)
        {
            while (left + neighbours < n && x[i] - x[left] > x[left + neighbours] - x[i])
            {
                left++;
            }

            smooth[i] = LocalLine(x, y, trust, weights, left, x[i], Math.Max(x[i] - x[left], x[left + neighbours - 1] - x[i])) ?? y[i];
            for (int j = done + 1; j < i; j++)
            {
                smooth[j] = double.Lerp(smooth[done], smooth[i], (x[j] - x[done]) / (x[i] - x[done]));
            }

            for (done = i; done + 1 < n && x[done + 1] == x[i]; done++)
            {
                smooth[done + 1] = smooth[i];
            }

            double reach = x[done] + Spacing * (x[^1] - x[0]);
            i = done + 1;
            while (i + 1 < n && x[i + 1] <= reach)
            {
                i++;
            }
        }

        return smooth;
    }

    /// <summary>The weighted least-squares line at a point; the mean where the neighbours are too close for a slope; null where none has weight.</summary>
    private static double? LocalLine(double[] x, double[] y, double[] trust, double[] weights, int left, double at, double radius)
    {
        double total = 0, meanX = 0, meanY = 0, variance = 0, covariance = 0;
        int end = left;
        for (; end < x.Length && x[end] - at <= radius; end++)
        {
            total += weights[end] = trust[end] * Kernel(Math.Abs(x[end] - at), radius, power: 3);
            meanX += weights[end] * x[end];
            meanY += weights[end] * y[end];
        }

        if (total <= 0)
        {
            return null;
        }

        (meanX, meanY) = (meanX / total, meanY / total);
        for (int j = left; j < end; j++)
        {
            variance += weights[j] * (x[j] - meanX) * (x[j] - meanX);
            covariance += weights[j] * (x[j] - meanX) * (y[j] - meanY);
        }

        return Math.Sqrt(variance / total) > 0.001 * (x[^1] - x[0]) && radius > 0 ? meanY + covariance / variance * (at - meanX) : meanY;
    }
}
