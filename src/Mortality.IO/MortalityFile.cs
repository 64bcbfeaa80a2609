using Mortality.Numerics;

namespace Mortality.IO;

/// <summary>
/// Reads deaths, exposure, rates and life tables from CSV and other text tables, Excel workbooks, zip and gzip,
/// in the layouts of the mortality databases and statistical offices. The format and layout are found from the content.
/// </summary>
public static class MortalityFile
{
    /// <summary>Reads deaths and exposure. What was left out or assumed is in <see cref="DataInfo.Notes"/>.</summary>
    /// <remarks>
    /// Totals and nested causes never count twice. An absent, empty or suppressed value is a missing cell, as is all the exposure if
    /// no file gives it. Rates with an exposure give deaths as their product; a life table alone gives its stationary population.
    /// </remarks>
    /// <exception cref="MortalityFileException">The file is invalid, ambiguous or beyond a limit.</exception>
    /// <exception cref="FileNotFoundException">There is no such file.</exception>
    public static MortalityData Read(string path, ReadOptions? options = null) => new DataAssembler(path, options ?? new(), Quantity.Deaths).ToData();

    /// <summary>Reads central death rates from a file of rates, of life tables, or of deaths and exposure.</summary>
    /// <inheritdoc cref="Read" path="/exception"/>
    public static MortalityRates ReadRates(string path, ReadOptions? options = null) => ReadRates(path, options, out _);

    /// <summary>Reads central death rates, and gives in <paramref name="notes"/> what was left out or assumed.</summary>
    /// <inheritdoc cref="Read" path="/exception"/>
    public static MortalityRates ReadRates(string path, ReadOptions? options, out IReadOnlyList<DataNote> notes)
    {
        if (XtbmlResults.Find(path, options) is StandardTable table)
        {
            return XtbmlResults.Rates(table, path, options, out notes);
        }

        var assembler = new DataAssembler(path, options ?? new(), Quantity.Rate);
        MortalityRates rates = assembler.ToRates();
        notes = ValueList.Of(assembler.Notes);
        return RateFormLines.Restore(rates, path, options ?? new(), ref notes);
    }

    /// <summary>Reads a life table for each year, from qx, or else lx, or else mx.</summary>
    /// <remarks>Each table keeps the file's own qx and, where it has them, its ax or Lx. Without those the force is constant within each group.</remarks>
    /// <inheritdoc cref="Read" path="/exception"/>
    public static IReadOnlyDictionary<int, LifeTable> ReadLifeTables(string path, ReadOptions? options = null) =>
        XtbmlResults.LifeTables(path, options) ?? Tables(path, options ?? new(), single: false).AsReadOnly();

    /// <summary>Reads the one life table of a file, which need not have a year, or the table of <see cref="ReadOptions.Year"/>.</summary>
    /// <inheritdoc cref="ReadLifeTables" path="/remarks"/>
    /// <inheritdoc cref="Read" path="/exception"/>
    public static LifeTable ReadLifeTable(string path, ReadOptions? options = null) =>
        XtbmlResults.LifeTable(path, options) ?? Tables(path, options ?? new(), single: true).Values.Single();

    /// <summary>Tells what a file holds: its tables, columns, sexes, years, ages and causes, and the options that read it.</summary>
    /// <remarks>A file that cannot be read is no error here: the description says why.</remarks>
    /// <exception cref="FileNotFoundException">There is no such file.</exception>
    public static FileDescription Describe(string path, ReadOptions? options = null) => Describer.Describe(path, options ?? new());

    /// <summary>Reads the points of a loss distribution, in the file's order, from the columns loss and probability.</summary>
    /// <remarks>Of the options, only those of <see cref="TableReadOptions"/> apply.</remarks>
    /// <inheritdoc cref="Read" path="/exception"/>
    public static IReadOnlyList<(double Loss, double Probability)> ReadLosses(string path, ReadOptions? options = null) =>
        LossReader.Read(path, options ?? new());

    private static SortedDictionary<int, LifeTable> Tables(string path, ReadOptions options, bool single) =>
        RateFormLines.Restore(new DataAssembler(path, options, Quantity.Probability).ToTables(single), path, options);
}
