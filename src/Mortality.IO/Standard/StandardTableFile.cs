using Mortality.Numerics;

namespace Mortality.IO;

/// <summary>Reads standard tables in XTbML, the format of the Society of Actuaries' table repository. No external entity is ever resolved.</summary>
public static class StandardTableFile
{
    /// <summary>The <see cref="UltimateTable"/>, <see cref="SelectTable"/> or <see cref="ImprovementScale"/> that the file holds.</summary>
    /// <exception cref="MortalityFileException">The file is damaged, beyond the limits, or holds another kind of table.</exception>
    public static StandardTable Read(string path, StandardTableReadOptions? options = null)
    {
        options ??= new();
        return new XtbmlTables(XtbmlDocument.Load(path, options.Limits)).Build(options.TableNumber);
    }

    /// <summary>The table of a file that holds death probabilities by age alone.</summary>
    /// <inheritdoc cref="Read" path="/exception"/>
    public static UltimateTable ReadUltimate(string path, StandardTableReadOptions? options = null) => Read<UltimateTable>(path, options);

    /// <summary>The table of a file that holds death probabilities by issue age and duration, with its ultimate table.</summary>
    /// <inheritdoc cref="Read" path="/exception"/>
    public static SelectTable ReadSelect(string path, StandardTableReadOptions? options = null) => Read<SelectTable>(path, options);

    /// <summary>The scale of a file that holds improvements by age, or by age and year.</summary>
    /// <inheritdoc cref="Read" path="/exception"/>
    public static ImprovementScale ReadImprovementScale(string path, StandardTableReadOptions? options = null) => Read<ImprovementScale>(path, options);

    private static T Read<T>(string path, StandardTableReadOptions? options)
        where T : StandardTable
    {
        StandardTable table = Read(path, options);
        return table as T ?? throw new MortalityFileException(Path.GetFileName(path), null, null, null, Words.Quote(table.Name) + table switch
        {
            UltimateTable => $" is an ultimate table. Call {nameof(ReadUltimate)}.",
            SelectTable => $" is a select table. Call {nameof(ReadSelect)}, and take its Ultimate or ForIssueAge for probabilities by age alone.",
            _ => $" is an improvement scale. Call {nameof(ReadImprovementScale)}.",
        });
    }
}

/// <summary>Settings for <see cref="StandardTableFile"/>.</summary>
public sealed record StandardTableReadOptions
{
    /// <summary>Which of the file's tables to read, from 1. Needed only when it has several that are not one select table and its ultimate.</summary>
    public int? TableNumber { get; init => field = value is int number ? Require.AtLeast(number, 1, nameof(TableNumber)) : null; }

    /// <summary>The sizes beyond which a file is refused. The limit on a line applies to the text of one element.</summary>
    public ReadLimits Limits { get; init => field = value ?? throw new ArgumentNullException(nameof(Limits)); } = new();
}
