namespace Mortality.Numerics;

/// <summary>The solution of y' = f(t, y) from t = 0, by Dormand and Prince's 5(4) pair. It is extended as it is read, and interpolates between steps.</summary>
internal sealed class DormandPrince
{
    private const int MostTries = 100_000;

    private static readonly double[] Nodes = [1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1];

    private static readonly double[][] Stages =
    [
        [1.0 / 5],
        [3.0 / 40, 9.0 / 40],
        [44.0 / 45, -56.0 / 15, 32.0 / 9],
        [19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729],
        [9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656],
        [35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84],
    ];

    private static readonly double[] ErrorWeights = [71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40];

    private static readonly double[] BulgeWeights =
    [
        -12715105075.0 / 11282082432, 0, 87487479700.0 / 32700410799, -10690763975.0 / 1880347072,
        701980252875.0 / 199316789632, -1453857185.0 / 822651844, 69997945.0 / 29380423,
    ];

    private readonly Func<double, double[], double[]> slope;
    private readonly Func<double, double> tolerance;
    private readonly double landing;
    private readonly List<double> times = [0];
    private readonly List<Knot> knots;
    private double step;
    private int tries;

    /// <param name="slope">f. It may return NaN at a point that a step has overshot to; the step is then shortened.</param>
    /// <param name="start">y(0).</param>
    /// <param name="tolerance">The error that one step may make in a component, given that component's slope.</param>
    /// <param name="landing">A time above 0 on which a step ends exactly.</param>
    public DormandPrince(Func<double, double[], double[]> slope, double[] start, Func<double, double> tolerance, double landing)
    {
        (this.slope, this.tolerance, this.landing) = (slope, tolerance, landing);
        knots = [new(start, slope(0, start), [])];
        step = Math.Min(landing, 0.3 / knots[0].Slope.Max(Math.Abs));
    }

    /// <summary>y at a time of 0 or more; null if the solution cannot be carried that far.</summary>
    public double[]? At(double time)
    {
        while (times[^1] < time)
        {
            if (++tries > MostTries || !(times[^1] + step > times[^1]))
            {
                return null;
            }

            TryStep();
        }

        int found = times.BinarySearch(time);
        if (found >= 0)
        {
            return knots[found].Value;
        }

        (Knot left, Knot right) = (knots[~found - 1], knots[~found]);
        double width = times[~found] - times[~found - 1], x = (time - times[~found - 1]) / width;
        return [.. left.Value.Select((y, i) =>
        {
            double rise = right.Value[i] - y, early = width * left.Slope[i] - rise, late = rise - width * right.Slope[i] - early;
            return y + x * (rise + (1 - x) * (early + x * (late + (1 - x) * right.Bulge[i])));
        })];
    }

    private static double[] Combine(double[] start, double width, double[] weights, List<double[]> slopes)
    {
        double[] sum = [.. start];
        for (int k = 0; k < weights.Length; k++)
        {
            for (int i = 0; i < sum.Length; i++)
            {
                sum[i] += width * weights[k] * slopes[k][i];
            }
        }

        return sum;
    }

    private void TryStep()
    {
        double time = times[^1], end = time < landing ? Math.Min(time + step, landing) : time + step, width = end - time;
        double[] start = knots[^1].Value, value = start, zero = new double[start.Length];
        List<double[]> slopes = [knots[^1].Slope];
        for (int k = 0; k < Stages.Length; k++)
        {
            value = Combine(start, width, Stages[k], slopes);
            slopes.Add(slope(time + Nodes[k] * width, value));
            if (!slopes[^1].All(double.IsFinite))
            {
                step = width / 5;
                return;
            }
        }

        double error = Combine(zero, width, ErrorWeights, slopes).Select((e, i) => Math.Abs(e) / tolerance(Math.Min(slopes[0][i], slopes[^1][i]))).Max();
        step = width * Math.Clamp(0.9 * Math.Pow(error, -0.2), 0.2, 5);
        if (error <= 1)
        {
            times.Add(end);
            knots.Add(new(value, slopes[^1], Combine(zero, width, BulgeWeights, slopes)));
        }
    }

    /// <summary>The solution at the end of a step, with the quartic term of the interpolant across that step.</summary>
    private sealed record Knot(double[] Value, double[] Slope, double[] Bulge);
}
