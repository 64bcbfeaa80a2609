namespace Mortality.IO;

/// <summary>A file cannot be read as it stands. The message gives the place, the value and a remedy.</summary>
public sealed class MortalityFileException : IOException
{
    /// <summary>A refusal that is not tied to a place in a file.</summary>
    public MortalityFileException(string message)
        : base(message)
    {
    }

    internal MortalityFileException(string file, long? line, int? column, string? value, string problem, Exception? cause = null)
        : base(file + (line is null ? "" : Invariant($", line {line}")) + (column is null ? "" : Invariant($", column {column}")) + ": " + problem, cause) =>
        (FileName, Line, Column, Value) = (file, line, column, value);

    /// <summary>The file's name, without its folder.</summary>
    public string? FileName { get; }

    /// <summary>The line of a text file or the row of a sheet, from 1; null if the fault is not on one line.</summary>
    public long? Line { get; }

    /// <summary>The column, from 1; null if the fault is not in one cell.</summary>
    public int? Column { get; }

    /// <summary>The text of that cell.</summary>
    public string? Value { get; }

    /// <summary>The choice that would let the reading go on; null if the fault is not a choice left open.</summary>
    public ReadChoice? Choice { get; private set; }

    internal MortalityFileException Needing(string option, IEnumerable<string> values, string? column = null)
    {
        Choice = new(option, Numerics.ValueList.Of(values)) { Column = column };
        return this;
    }
}
