namespace Mortality;

/// <summary>A result needs a cell that the data does not have. A missing cell is never read as zero.</summary>
/// <param name="message">The cell and a remedy.</param>
public sealed class MissingDataException(string message) : InvalidOperationException(message);
