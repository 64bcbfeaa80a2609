namespace Mortality.Models;

/// <summary>A departure from the plain model that a fit had to make, or a finding that its user should see.</summary>
/// <param name="Kind">The sort of departure.</param>
/// <param name="Cause">The cause concerned; null for the whole fit.</param>
/// <param name="Text">What was done and why, as a sentence.</param>
public sealed record FitNote(FitNoteKind Kind, string? Cause, string Text)
{
    /// <summary>The ages that a warning bears on; null for all.</summary>
    internal AgeGroup? Ages { get; init; }

    /// <summary>The first year that a warning bears on; null for all.</summary>
    internal int? FirstYear { get; init; }

    /// <summary>Whether a warning bears on simulated paths and not on the central forecast.</summary>
    internal bool IsOnPathsOnly { get; init; }

    /// <summary>Whether a warning is that the central forecast runs away.</summary>
    internal bool IsOfRunaway { get; init; }

    /// <summary>The cause, if any, and the sentence.</summary>
    public override string ToString() => Cause is null ? Text : $"{Cause}: {Text}";

    internal MortalityWarning ToWarning() => new(Text) { Cause = Cause, FirstAge = Ages?.Start, LastAge = Ages?.End - 1, FirstYear = FirstYear };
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

    /// <summary>The fit stands, but a check on it failed. The fit's rates carry it as a <see cref="MortalityWarning"/>.</summary>
    Warning,
}
