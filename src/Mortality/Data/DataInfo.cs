using Mortality.Numerics;

namespace Mortality;

/// <summary>What is known about a <see cref="MortalityData"/> beside its numbers. It follows the data through every selection.</summary>
public sealed record DataInfo
{
    /// <summary>A name for reports, such as the file's.</summary>
    public string Name { get; init; } = "Mortality data";

    /// <summary>The sex of the population; null when it is not known.</summary>
    public Sex? Sex { get; init; }

    /// <summary>Whether the numbers come from a simulator and not from observation.</summary>
    public bool IsSimulated { get; init; }

    /// <summary>What was left out or assumed on the way in, such as rows of unknown age.</summary>
    public IReadOnlyList<DataNote> Notes { get; init => field = ValueList.Of(value ?? throw new ArgumentNullException(nameof(Notes))); } = ValueList.Of<DataNote>([]);
}

/// <summary>Something that was left out of the data, or assumed about it.</summary>
/// <param name="Text">What happened, as a sentence.</param>
/// <param name="Count">The number of rows, cells or records concerned.</param>
public sealed record DataNote(string Text, long Count)
{
    /// <summary>The warning that goes with the note into rates, tables and values; null if it casts no doubt on them.</summary>
    /// <seealso cref="MortalityWarning.ToNote"/>
    public MortalityWarning? Warning { get; init; }

    /// <summary>The sentence, followed by its count.</summary>
    public override string ToString() => Invariant($"{Text} (count: {Count:N0})");
}
