using System.Runtime.CompilerServices;
using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>Checks on the numbers in a contract or a life. Each returns the value.</summary>
internal static class TermChecks
{
    /// <summary>Times closer than this, a thirtieth of a second, are one. So 0.1 + 0.2 years is 0.3.</summary>
    public const double SameTime = 1e-9;

    public static double Between(
        double value, double least, double most, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= least && value <= most
            ? value
            : throw new ArgumentOutOfRangeException(
                name, Invariant($"{name} is {value}. It must be from {least} to {most}."));

    /// <summary>A time from the valuation date, or a length of time that may be 0.</summary>
    public static double Time(double years, [CallerArgumentExpression(nameof(years))] string name = "") =>
        Snap(Between(years, 0, AgeGrid.OldestAge, name));

    /// <summary>A length of time above 0.</summary>
    public static double Length(double years, [CallerArgumentExpression(nameof(years))] string name = "") =>
        years is > SameTime and <= AgeGrid.OldestAge
            ? Snap(years)
            : throw new ArgumentOutOfRangeException(
                name, Invariant($"{name} is {years}. It must be above 0 and at most {AgeGrid.OldestAge}."));

    /// <summary>A yearly rate of growth or interest.</summary>
    public static double Rate(double rate, [CallerArgumentExpression(nameof(rate))] string name = "") =>
        rate is > -1 and < 1
            ? rate
            : throw new ArgumentOutOfRangeException(
                name, Invariant($"{name} is {rate}. It must be above -1 and below 1, such as 0.025 for 2.5%."));

    public static double Share(double share, [CallerArgumentExpression(nameof(share))] string name = "") =>
        share is >= 0 and <= 1
            ? share
            : throw new ArgumentOutOfRangeException(
                name, Invariant($"{name} is {share}. It must be from 0 to 1, such as 0.05 for 5%."));

    /// <summary>One checked value for each year, and at least one.</summary>
    public static IReadOnlyList<double> ByYear(
        IEnumerable<double> values, string name, Func<double, string, double> check)
    {
        ArgumentNullException.ThrowIfNull(values, name);
        double[] all = [.. values.Take(AgeGrid.OldestAge + 1)];
        if (all.Length is 0 or > AgeGrid.OldestAge)
        {
            string count = all.Length == 0 ? "no" : "too many";
            throw new ArgumentException(
                Invariant($"There are {count} {name}. Give from 1 to {AgeGrid.OldestAge}, one for each year."), name);
        }

        return ValueList.Of(all.Select((value, k) => check(value, Invariant($"Year {k + 1} of the {name}"))));
    }

    /// <summary>The nearest whole number if only rounding keeps the value from it.</summary>
    public static double Snap(double value)
    {
        double whole = Math.Round(value);
        return Math.Abs(value - whole) < SameTime ? whole : value;
    }
}
