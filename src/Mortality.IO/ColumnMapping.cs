namespace Mortality.IO;

/// <summary>The header names of columns that are not recognised, or of which a file has several. Case, spaces and punctuation do not matter.</summary>
public sealed record ColumnMapping
{
    /// <summary>The column of calendar years.</summary>
    public string? Year { get; init; }

    /// <summary>The column of ages or age groups.</summary>
    public string? Age { get; init; }

    /// <summary>The column that gives each row's sex.</summary>
    public string? Sex { get; init; }

    /// <summary>The column that gives each row's cause.</summary>
    public string? Cause { get; init; }

    /// <summary>The one column of deaths.</summary>
    public string? Deaths { get; init; }

    /// <summary>The one column of central exposure.</summary>
    public string? Exposure { get; init; }

    /// <summary>The one column of central death rates.</summary>
    public string? Rate { get; init; }

    /// <summary>With causes across the top, the columns that each hold the deaths of one cause.</summary>
    public IReadOnlyList<string> CauseColumns { get; init => field = [.. value ?? throw new ArgumentNullException(nameof(CauseColumns))]; } = [];
}
