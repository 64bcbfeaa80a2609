namespace Mortality.IO;

/// <summary>Choices that a file leaves open.</summary>
public sealed record ReadOptions : TableReadOptions
{
    /// <summary>The sex to read. Required when the file has both.</summary>
    public Sex? Sex { get; init; }

    /// <summary>A second file that holds the exposure.</summary>
    public string? ExposurePath { get; init; }
}
