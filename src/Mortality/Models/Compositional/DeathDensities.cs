using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>For each year's life table under constant force, the probability that a life at the first age dies in each group from each cause.</summary>
/// <remarks>A year's densities add up to 1, together with <see cref="Survivors"/> if the last group is closed.</remarks>
public sealed class DeathDensities
{
    private readonly Layout layout;
    private readonly double[][] byYear;

    private DeathDensities(Layout layout, double[][] byYear) => (this.layout, this.byYear) = (layout, byYear);

    /// <summary>The age groups.</summary>
    public AgeGrid Ages => layout.Ages;

    /// <summary>The calendar years.</summary>
    public YearRange Years => layout.Years;

    /// <summary>The causes.</summary>
    public IReadOnlyList<string> Causes => layout.Causes;

    /// <summary>The densities of any rates: observed, forecast or simulated.</summary>
    /// <exception cref="MissingDataException">A rate is missing.</exception>
    /// <exception cref="ArgumentException">An open group has a rate of 0, so its lives never die.</exception>
    public static DeathDensities Of(MortalityRates rates)
    {
        ArgumentNullException.ThrowIfNull(rates);
        return new(rates.Layout, [.. rates.Years.Select(year => rates.Ages.IsOpen && rates.Rate(rates.Ages[^1].Start, year) == 0
            ? throw new ArgumentException(Invariant($"The rate at age {rates.Ages[^1]} in {year} is 0, so there is no density. Widen the open group."), nameof(rates))
            : DensityMap.ToDensity(rates.Ages, [.. rates.Causes.SelectMany(cause => rates.Ages.Select(group => rates.Rate(group.Start, year, cause)))]))]);
    }

    /// <summary>The probability of dying from <paramref name="cause"/> in the whole group that holds <paramref name="age"/>.</summary>
    public double Density(int age, int year, string cause) => byYear[Years.IndexOf(year)][layout.Causes.IndexOf(cause) * Ages.Count + Ages.IndexOf(age)];

    /// <summary>The probability of dying from any cause in the whole group that holds <paramref name="age"/>.</summary>
    public double Density(int age, int year) => Causes.Sum(cause => Density(age, year, cause));

    /// <summary>The probability of dying from <paramref name="cause"/> at any of the ages.</summary>
    public double LifetimeProbability(int year, string cause) => Ages.Sum(group => Density(group.Start, year, cause));

    /// <summary>The probability of outliving the last group; 0 if it is open.</summary>
    public double Survivors(int year) => byYear[Years.IndexOf(year)][^1] is var last && !Ages.IsOpen ? last : 0;

    /// <summary>Each cause's lifetime probability in the first and the last year.</summary>
    public override string ToString() => Causes.Aggregate(
        new TextTable($"Probability of death by cause: {layout}", "cause", Invariant($"{Years.First}"), Invariant($"{Years.Last}")),
        (table, cause) => table.Add(cause, LifetimeProbability(Years.First, cause), LifetimeProbability(Years.Last, cause))).ToString();
}
