using Mortality.Numerics;

namespace Mortality.IO;

/// <summary>Settings for <see cref="StandardTableFile"/>.</summary>
public sealed record StandardTableReadOptions
{
    /// <summary>
    /// Which of the file's tables to read, from 1. Needed only when it has several that are not one select table and
    /// its ultimate.
    /// </summary>
    public int? TableNumber
    {
        get;
        init => field = value is int number ? Require.AtLeast(number, 1, nameof(TableNumber)) : null;
    }

    /// <summary>What the values of an XTbML file are. Needed only when its words and its values leave doubt.</summary>
    public StandardTableContent? Content
    {
        get;
        init => field = value is StandardTableContent content ? Require.Defined(content, nameof(Content)) : null;
    }

    /// <summary>
    /// How to read a life table in a text file or workbook, such as its sex and year. It does not apply to XTbML.
    /// </summary>
    public ReadOptions? FileOptions { get; init; }

    /// <summary>
    /// The sizes beyond which a file is refused. The limit on a line applies to the text of one element.
    /// </summary>
    public ReadLimits Limits { get; init => field = value ?? throw new ArgumentNullException(nameof(Limits)); } = new();
}

/// <summary>What the values of a standard table are.</summary>
public enum StandardTableContent
{
    /// <summary>
    /// Probabilities of death within one year. Between ages that are several years apart they are interpolated.
    /// </summary>
    DeathProbabilities,

    /// <summary>Probabilities of death before the table's next age, as in an abridged life table.</summary>
    AbridgedProbabilities,

    /// <summary>Yearly improvements, in which 0.02 is a fall of 2%.</summary>
    Improvements,

    /// <summary>Yearly changes, in which -0.02 is a fall of 2%.</summary>
    Changes,
}
