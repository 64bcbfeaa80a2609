namespace Mortality.IO;

/// <summary>Whether a label names a part of its axis, the whole of it, or something else.</summary>
internal enum LabelKind
{
    Part,
    Total,
    Unknown,

    /// <summary>A year as it stood before a change of territory.</summary>
    Superseded,

    /// <summary>A figure among the ages that is none, such as a median or a standardised rate.</summary>
    Summary,

    /// <summary>The open group, whose start is the end of the last closed one.</summary>
    OpenClass,

    /// <summary>Some days or months of the first year of life.</summary>
    Infancy,
}

/// <summary>A year, or the first and last of several that are pooled.</summary>
internal sealed record YearLabel(LabelKind Kind, int First, int Last, string Text)
{
    /// <summary>The label of rows that have no year.</summary>
    public static YearLabel None { get; } = new(LabelKind.Part, 0, 0, "");

    public bool IsPartial { get; init; }

    /// <summary>Whether it was picked out of a sentence, so that the caller's year overrides it.</summary>
    public bool IsFromTitle { get; init; }

    public bool IsPooled => Last > First;
}

/// <summary>An age group, or what else stands among them.</summary>
internal sealed record AgeItem(LabelKind Kind, AgeLabel Label, string Text)
{
    /// <summary>Whether the caller mapped it, so that it is added to another label of the same group.</summary>
    public bool IsMapped { get; init; }
}

/// <summary>A cause, and its codes if another column or its provider gives them.</summary>
internal sealed record CauseLabel(string Name, string? Codes = null)
{
    /// <summary>Codes that hold this cause and more, where its own are not known.</summary>
    public string? Within { get; init; }

    public bool IsTotal { get; init; }

    /// <summary>Whether a name that looks like an ICD code is from another list.</summary>
    public bool IsUncoded { get; init; }

    /// <summary>Whether the caller mapped other causes to this one, so that their deaths are added.</summary>
    public bool IsMerged { get; init; }
}
