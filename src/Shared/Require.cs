using System.Runtime.CompilerServices;

namespace Mortality.Numerics;

/// <summary>Argument checks that name the argument, its value and what would be accepted. Each returns the value.</summary>
internal static class Require
{
    public static double Finite(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        double.IsFinite(value) ? value : throw Refusal(name, value, "a finite number");

    public static double NonNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= 0 && double.IsFinite(value) ? value : throw Refusal(name, value, "a finite number, 0 or more");

    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value > 0 && double.IsFinite(value) ? value : throw Refusal(name, value, "a finite number above 0");

    public static double Probability(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value is >= 0 and <= 1 ? value : throw Refusal(name, value, "from 0 to 1");

    public static double Level(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value is > 0 and < 1 ? value : throw Refusal(name, value, "above 0 and below 1, such as 0.995 for 99.5%");

    public static int Between(int value, int least, int most, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= least && value <= most ? value : throw Refusal(name, value, Invariant($"from {least} to {most}"));

    public static int AtLeast(int value, int least, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= least ? value : throw Refusal(name, value, Invariant($"{least} or more"));

    public static T Defined<T>(T value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : struct, Enum =>
        Enum.IsDefined(value) ? value : throw Refusal(name, value, "one of " + string.Join(", ", Enum.GetNames<T>()));

    private static ArgumentOutOfRangeException Refusal(string name, object value, string accepted) =>
        new(name, Invariant($"{name} is {value}. It must be {accepted}."));
}
