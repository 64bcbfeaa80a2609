using System.Text;

namespace Mortality.IO;

/// <summary>What every reader of a text table or workbook can be told. Each setting is found from the file when left out.</summary>
public abstract record TableReadOptions
{
    private protected TableReadOptions()
    {
    }

    /// <summary>The encoding of a text file with no byte-order mark. By default UTF-8 or UTF-16 if the bytes fit, else Windows-1252.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>The character between fields. A space stands for any run of spaces and tabs.</summary>
    public char? Delimiter
    {
        get;
        init => field = value is '"' or '\r' or '\n'
            ? throw new ArgumentOutOfRangeException(nameof(Delimiter), "Delimiter is a quote or a line end. It must be a character such as ',' or ';'.")
            : value;
    }

    /// <summary>The decimal mark, '.' or ','. Needed only when no number in the file settles what 1,234 means.</summary>
    public char? DecimalSeparator
    {
        get;
        init => field = value is null or '.' or ','
            ? value
            : throw new ArgumentOutOfRangeException(nameof(DecimalSeparator), $"DecimalSeparator is '{value}'. It must be '.' or ','.");
    }

    /// <summary>The name of a workbook's sheet. Needed only when several sheets hold such a table.</summary>
    public string? Sheet { get; init; }

    /// <summary>
    /// The name of a file in a zip archive. Needed only when it holds several, apart from documentation.
    /// </summary>
    public string? Entry { get; init; }

    /// <summary>The sizes beyond which a file is refused.</summary>
    public ReadLimits Limits { get; init => field = value ?? throw new ArgumentNullException(nameof(Limits)); } = new();
}
