using Mortality.Numerics;

namespace Mortality;

/// <summary>One-year death probabilities q that depend on age alone.</summary>
public sealed class UltimateTable : StandardTable
{
    /// <summary>About the death probability at 95 to 100, by when few lives are left.</summary>
    private const double LowestOldAgeProbability = 0.25;

    private readonly double[] probabilities;

    /// <summary>A table with one of <paramref name="probabilities"/> for each age from <paramref name="firstAge"/> upwards.</summary>
    public UltimateTable(string name, int firstAge, IEnumerable<double> probabilities)
        : base(name)
    {
        ArgumentNullException.ThrowIfNull(probabilities);
        this.probabilities = [.. probabilities.Select((q, i) => Require.Probability(q, Invariant($"The death probability at age {firstAge + i}")))];
        Ages = this.probabilities.Length > 0
            ? AgeGrid.SingleYears(firstAge, firstAge + this.probabilities.Length - 1, open: false)
            : throw new ArgumentException($"\"{name}\" has no probabilities. Give one for each age.", nameof(probabilities));
    }

    /// <summary>The single ages of the table.</summary>
    public AgeGrid Ages { get; }

    /// <summary>The probability that a life of exact <paramref name="age"/> dies within a year.</summary>
    public double DeathProbability(int age) => probabilities[Ages.IndexOf(age)];

    /// <summary>This table, taken as that of <paramref name="baseYear"/>, moved to <paramref name="year"/> by <see cref="ImprovementScale.Factor"/>.</summary>
    /// <remarks>A probability of 1 closes the table and stays 1. Ages beyond the scale's take its nearest age, and the notes say so.</remarks>
    /// <exception cref="ArgumentException">A probability would exceed 1.</exception>
    public UltimateTable Improve(ImprovementScale scale, int baseYear, int year)
    {
        ArgumentNullException.ThrowIfNull(scale);
        double Improved(double q, int age) => q == 1 ? 1 : q * scale.Factor(Math.Clamp(age, scale.Ages.Start, scale.Ages[^1].Start), baseYear, year);
        string[] notes = Ages.Start < scale.Ages.Start || Ages.End > scale.Ages.End
            ? [Invariant($"Ages outside {scale.Ages.Start} to {scale.Ages[^1].Start} take the improvement of the nearest age in \"{scale.Name}\".")]
            : [];
        return new(Invariant($"{Name}, improved from {baseYear} to {year}"), Ages.Start, probabilities.Select((q, i) => Improved(q, Ages.Start + i)))
        {
            Description = Description,
            Notes = [.. Notes, .. notes],
            Warnings = [.. Warnings, .. scale.Warnings],
        };
    }

    /// <summary>The table with one more age, at which q is 1, so that it can value contracts for life. Every given q is kept.</summary>
    /// <remarks>
    /// A table that ends at 120 with q = 0.4 gets q = 1 at 121, and its notes say so. One that already reaches 1 is returned as it is.
    /// If the last q is below 0.25 the table ends early in life, and the new age carries a warning.
    /// </remarks>
    public UltimateTable Close()
    {
        if (probabilities.Contains(1))
        {
            return this;
        }

        int age = Ages[^1].Start + 1;
        string note = Invariant($"\"{Name}\" ends at age {age - 1} with q = {probabilities[^1]:G4}, and is closed with q = 1 at age {age}.");
        string doubt = " That cuts many lives short. To extrapolate instead, use CloseWithKannisto on the rates of the table as it was.";
        return new(Name, Ages.Start, [.. probabilities, 1])
        {
            Description = Description,
            Notes = [.. Notes, note],
            Warnings = probabilities[^1] < LowestOldAgeProbability ? [.. Warnings, new(note + doubt) { FirstAge = age }] : Warnings,
        };
    }

    /// <summary>The probability at every age.</summary>
    public override string ToString()
    {
        var table = new TextTable(Name, "age", "q");
        foreach (AgeGroup group in Ages)
        {
            table.Add(group, DeathProbability(group.Start));
        }

        return table.ToString([.. Notes, .. Warnings.Lines()]);
    }

    /// <summary>The constant force that gives q. None gives q = 1, which takes the central rate of evenly spread deaths.</summary>
    internal double CentralRate(int age) => DeathProbability(age) switch { 0 => 0, 1 => MortalityRates.CertainDeathRate, var q => -Accurate.Log1p(-q) };
}
