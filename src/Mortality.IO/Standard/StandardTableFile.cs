namespace Mortality.IO;

/// <summary>
/// Reads and writes standard tables in XTbML, the format of the Society of Actuaries' table repository. No external
/// entity is ever resolved.
/// </summary>
public static class StandardTableFile
{
    /// <summary>The <see cref="UltimateTable"/>, <see cref="SelectTable"/>, <see cref="GenerationalTable"/> or
    /// <see cref="ImprovementScale"/> that the file holds.</summary>
    /// <remarks>
    /// A life table in a text file or workbook gives an <see cref="UltimateTable"/> that is named after the file.
    /// </remarks>
    /// <exception cref="MortalityFileException">The file is damaged, beyond the limits, or holds another kind of table.</exception>
    public static StandardTable Read(string path, StandardTableReadOptions? options = null)
    {
        options ??= new();
        var file = new InputFile(path, options.Limits);
        return XtbmlDocument.IsXml(file)
            ? new XtbmlTables(XtbmlDocument.Load(file), options).Build()
            : TextTableReader.Read(path, (options.FileOptions ?? new()) with { Limits = options.Limits });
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

    /// <summary>The table of a file that holds death probabilities by age and calendar year.</summary>
    /// <inheritdoc cref="Read" path="/exception"/>
    public static GenerationalTable ReadGenerational(string path, StandardTableReadOptions? options = null) =>
        Read<GenerationalTable>(path, options);

    /// <summary>
    /// Writes XTbML from which <see cref="ReadUltimate"/> gives the same name, description, notes, warnings and
    /// probabilities.
    /// </summary>
    /// <remarks>
    /// A file is replaced only once the new one is whole. For CSV see
    /// <see cref="CsvFile.Write(string, UltimateTable)"/>.
    /// </remarks>
    public static void Write(string path, UltimateTable table)
    {
        ArgumentNullException.ThrowIfNull(table);
        AtomicFile.Write(path, writer => XtbmlWriter.Write(writer, table));
    }

    private static T Read<T>(string path, StandardTableReadOptions? options)
        where T : StandardTable
    {
        StandardTable table = Read(path, options);
        return table as T ?? throw new MortalityFileException(Path.GetFileName(path), null, null, null, Words.Quote(table.Name) + table switch
        {
            UltimateTable => $" is an ultimate table. Call {nameof(ReadUltimate)}.",
            SelectTable => $" is a select table. Call {nameof(ReadSelect)}, and take its Ultimate or ForIssueAge for probabilities by age alone.",
            GenerationalTable =>
                $" is by age and calendar year. Call {nameof(ReadGenerational)}, and take its ForYear or ToRates.",
            _ => $" is an improvement scale. Call {nameof(ReadImprovementScale)}.",
        });
    }
}
