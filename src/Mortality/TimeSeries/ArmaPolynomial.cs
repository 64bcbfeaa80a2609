namespace Mortality.TimeSeries;

/// <summary>The polynomial 1 - c1 z - ... - cp z^p, which has all its roots outside the unit circle when its partial autocorrelations lie in (-1, 1).</summary>
internal static class ArmaPolynomial
{
    /// <summary>The coefficients, by the Durbin-Levinson recursion.</summary>
    public static double[] FromPartials(IEnumerable<double> partials)
    {
        double[] coefficients = [];
        foreach (double partial in partials)
        {
            double[] shorter = coefficients;
            coefficients = [.. shorter.Select((value, j) => value - partial * shorter[^(j + 1)]), partial];
        }

        return coefficients;
    }

    /// <summary>Whether every root is further than <paramref name="radius"/> from 0, by the same recursion backwards.</summary>
    public static bool RootsExceed(double[] coefficients, double radius)
    {
        double[] rest = [.. coefficients.Select((value, j) => value * Math.Pow(radius, j + 1))];
        while (rest is [.. var head, double partial])
        {
            if (!(Math.Abs(partial) < 1))
            {
                return false;
            }

            rest = [.. head.Select((value, j) => (value + partial * head[^(j + 1)]) / (1 - partial * partial))];
        }

        return true;
    }
}
