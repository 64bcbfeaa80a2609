using MathNet.Numerics.Interpolation;

namespace Mortality.Numerics;

/// <summary>Spreads the totals of adjoining groups over their single years along a monotone cubic through the running total.</summary>
internal static class MonotoneSplit
{
    /// <summary>One value for each single year. None is negative, and each group keeps its total. A NaN total gives NaN.</summary>
    public static double[] Spread(ReadOnlySpan<int> widths, ReadOnlySpan<double> totals)
    {
        var values = new List<double>();
        for (int first = 0, last; first < totals.Length; first = last)
        {
            // A missing group breaks the curve; each unbroken run has its own.
            for (last = first + 1; last < totals.Length && !double.IsNaN(totals[first] + totals[last]); last++)
            {
            }

            SpreadRun(widths[first..last], totals[first..last], values);
        }

        return [.. values];
    }

    private static void SpreadRun(ReadOnlySpan<int> widths, ReadOnlySpan<double> totals, List<double> values)
    {
        double[] knots = new double[totals.Length + 1], running = new double[totals.Length + 1];
        for (int i = 0; i < totals.Length; i++)
        {
            (knots[i + 1], running[i + 1]) = (knots[i] + widths[i], running[i] + totals[i]);
        }

        CubicSpline? curve = totals.Length > 1 ? CubicSpline.InterpolatePchipSorted(knots, running) : null;
        for (int i = 0; i < totals.Length; i++)
        {
            // Each piece is rebuilt on its own scale, so a tiny group after large ones keeps its digits.
            // Relative slopes within [0, 3] are what keeps a cubic monotone.
            double mean = totals[i] / widths[i];
            double Slope(double knot) => curve is null || mean == 0 ? 1 : Math.Clamp(curve.Differentiate(knot) / mean, 0, 3);
            double left = Slope(knots[i]), right = Slope(knots[i + 1]);
            double Share(double u) => u * u * (3 - 2 * u) + u * (1 - u) * (left * (1 - u) - right * u);
            for (double j = 0; j < widths[i]; j++)
            {
                values.Add(totals[i] * (Share((j + 1) / widths[i]) - Share(j / widths[i])));
            }
        }
    }
}
