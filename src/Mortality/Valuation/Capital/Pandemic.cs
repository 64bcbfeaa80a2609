using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>
/// A year of extra deaths that comes with probability <see cref="Frequency"/>. At age x, with usual death rate m, it
/// adds the rate Z (<see cref="AddedRate"/> + <see cref="RelativeRise"/> m) <see cref="AgeProfile"/>(x), where the
/// severity Z is exponential with mean 1.
/// </summary>
/// <remarks>
/// With the defaults, one year in 200 has Z above log 8 = 2.08. That adds 0.00146 to a rate of 0.002, close to the
/// 0.0015 of Solvency II, and 23% to a rate of 0.05. Later years and the closing basis do not change.
/// </remarks>
public sealed record Pandemic
{
    /// <summary>The probability of a pandemic in a year; 0.04 by default, or four in a century.</summary>
    public double Frequency { get; init => field = Require.Probability(value, nameof(Frequency)); } = 0.04;

    /// <summary>The death rate that an average pandemic adds at every age; 0.0005 by default.</summary>
    public double AddedRate { get; init => field = Require.Probability(value, nameof(AddedRate)); } = 0.0005;

    /// <summary>The part of the usual death rate that an average pandemic adds as well; 0.1 by default.</summary>
    public double RelativeRise { get; init => field = Require.NonNegative(value, nameof(RelativeRise)); } = 0.1;

    /// <summary>Multiplies the extra rate at each whole age; null, the default, for 1 at every age.</summary>
    /// <remarks>It is called from several threads.</remarks>
    public Func<int, double>? AgeProfile { get; init; }

    /// <summary>The cause that the deaths count under; null, the default, for one that no rider covers.</summary>
    public string? Cause { get; init; }

    /// <summary>The cause as tables name it.</summary>
    internal string CauseName => Cause ?? "pandemic";

    /// <summary>The death rate that an average pandemic adds to <paramref name="usualRate"/> at an age.</summary>
    public double ExtraRate(int age, double usualRate)
    {
        double profile = AgeProfile?.Invoke(age) ?? 1;
        if (!(profile >= 0 && double.IsFinite(profile)))
        {
            throw new ArgumentException(
                Invariant($"AgeProfile gives {profile} at age {age}. It must give a finite number, 0 or more."));
        }

        return profile * (AddedRate + RelativeRise * Require.NonNegative(usualRate));
    }

    /// <summary>The frequency, the average size and the cause, in words.</summary>
    public override string ToString() =>
        Invariant($"a pandemic in {100 * Frequency:G3}% of years, on average adding {AddedRate:0.#######} ")
        + Invariant($"and {100 * RelativeRise:G3}% to the death rate")
        + (AgeProfile is null ? "" : ", times a profile by age")
        + (Cause is null ? "" : $", as \"{Cause}\"");

    /// <summary>
    /// Refuses a <see cref="Cause"/> that is neither among <paramref name="causes"/> nor among the
    /// <paramref name="others"/>.
    /// </summary>
    internal void RequireCauseAmong(CauseList causes, CauseList? others = null)
    {
        if (Cause is not null && others?.Has(Cause) != true)
        {
            _ = causes.IndexOf(Cause);
        }
    }

    /// <summary>The severity Z of one year, which is 0 without a pandemic.</summary>
    internal double DrawSeverity(RandomStream random) =>
        random.NextDouble() < Frequency ? -Math.Log(random.NextDouble()) : 0;
}
