namespace Mortality.IO;

/// <summary>A choice that a file leaves to its reader.</summary>
/// <param name="Option">The property of the options that settles it, such as "Sex", "Sheet" or "Where".</param>
/// <param name="Values">What it can be set to; empty if the file does not limit that, as for a year.</param>
public sealed record ReadChoice(string Option, IReadOnlyList<string> Values)
{
    /// <summary>The column that <see cref="ReadOptions.Where"/> must name; null for the other options.</summary>
    public string? Column { get; init; }

    /// <summary>The option and its first values, as in: Where["geo"]: "FR", "DE".</summary>
    public override string ToString() =>
        Option + (Column is null ? "" : $"[{Words.Quote(Column)}]")
            + (Values.Count == 0 ? "" : $": {Words.List(Values)}");
}
