namespace Mortality.Models;

/// <summary>A departure from the plain model that a fit had to make, or a finding that its user should see.</summary>
/// <param name="Kind">The sort of departure.</param>
/// <param name="Cause">The cause concerned; null for the whole fit.</param>
/// <param name="Text">What was done and why, as a sentence.</param>
public sealed record FitNote(FitNoteKind Kind, string? Cause, string Text)
{
    /// <summary>The cause, if any, and the sentence.</summary>
    public override string ToString() => Cause is null ? Text : $"{Cause}: {Text}";

    /// <summary>The note for those of a model's <paramref name="excludedYears"/> that the data has; none if it has none of them.</summary>
    internal static FitNote[] OnExcluded(IReadOnlyList<int> excludedYears, YearRange years) => excludedYears.Any(years.Contains)
        ? [new(FitNoteKind.LeftOut, null, $"Years left out on request: {string.Join(", ", excludedYears.Where(years.Contains))}.")]
        : [];
}

/// <summary>The sorts of <see cref="FitNote"/>.</summary>
public enum FitNoteKind
{
    /// <summary>Cells or years had no weight in the fit.</summary>
    LeftOut,

    /// <summary>A penalty or prior steadied parameters that the data does not settle.</summary>
    Penalty,

    /// <summary>A simpler model or a replacement value was used.</summary>
    Fallback,

    /// <summary>The fit stands, but a check on it failed.</summary>
    Warning,
}
