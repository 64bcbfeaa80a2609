namespace Mortality.IO;

/// <summary>A file cannot be read as it stands.</summary>
/// <param name="message">The file, the line, the value and a remedy.</param>
public sealed class MortalityFileException(string message) : IOException(message);
