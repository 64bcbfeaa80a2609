namespace Mortality.Numerics;

/// <summary>Arithmetic on logarithms, for numbers that would overflow or underflow. Minus infinity stands for 0.</summary>
internal static class LogScale
{
    /// <summary>log(1 + e^x).</summary>
    public static double OnePlus(double x) => x > 0 ? x + Accurate.Log1p(Math.Exp(-x)) : Accurate.Log1p(Math.Exp(x));

    /// <summary>log(1 - e^-x), for x of 0 or more.</summary>
    public static double OneMinus(double x) => x > 0.7 ? Accurate.Log1p(-Math.Exp(-x)) : Math.Log(-Accurate.ExpM1(-x));

    /// <summary>log(e^x - 1), for x of 0 or more.</summary>
    public static double LessOne(double x) => x > 40 ? x : Math.Log(Accurate.ExpM1(x));

    /// <summary>log(e^x + e^y).</summary>
    public static double Add(double x, double y) =>
        double.IsNegativeInfinity(Math.Min(x, y)) ? Math.Max(x, y) : Math.Max(x, y) + OnePlus(-Math.Abs(x - y));

    /// <summary>log(e^x - e^y); minus infinity unless x is the larger.</summary>
    public static double Subtract(double x, double y) => x > y ? x + OneMinus(x - y) : double.NegativeInfinity;

    /// <summary>The logarithm of the sum of the exponentials.</summary>
    public static double Sum(ReadOnlySpan<double> logs)
    {
        double largest = double.NegativeInfinity, sum = 0;
        foreach (double x in logs)
        {
            largest = Math.Max(largest, x);
        }

        foreach (double x in logs)
        {
            sum += Math.Exp(x - largest);
        }

        return double.IsInfinity(largest) ? largest : largest + Math.Log(sum);
    }

    /// <summary>Turns logarithms of weights into shares that add up to 1, in place. They are all 0 if every weight is.</summary>
    public static double[] ToShares(double[] logs)
    {
        double largest = logs.Max(), sum = 0;
        for (int i = 0; i < logs.Length; i++)
        {
            sum += logs[i] = double.IsNegativeInfinity(logs[i]) ? 0 : Math.Exp(logs[i] - largest);
        }

        for (int i = 0; i < logs.Length && sum > 0; i++)
        {
            logs[i] /= sum;
        }

        return logs;
    }
}
