namespace Mortality.Numerics;

/// <summary>The numbers that are 1, 2 or 5 times a power of ten.</summary>
internal static class RoundNumber
{
    public static double AtLeast(double value) => Array.Find(Near(value), number => number >= value);

    public static double AtMost(double value) => Array.FindLast(Near(value), number => number <= value);

    private static double[] Near(double value)
    {
        int exponent = (int)Math.Floor(Math.Log10(value));
        return Array.ConvertAll([0.5, 1, 2, 5, 10, 20], digit => exponent < 0 ? digit / Math.Pow(10, -exponent) : digit * Math.Pow(10, exponent));
    }
}
