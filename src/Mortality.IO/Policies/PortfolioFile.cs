using Mortality.Valuation;

namespace Mortality.IO;

/// <summary>Reads a text file or workbook with one row for each policy or model point.</summary>
public static class PortfolioFile
{
    /// <summary>The policies that are in force, with what remains of each contract. The portfolio's notes count whatever was assumed or left out.</summary>
    /// <exception cref="MortalityFileException">The file is beyond the limits, lacks a column that is needed, has a faulty row, or has no
    /// policy in force.</exception>
    public static Portfolio Read(string path, PortfolioReadOptions? options = null)
    {
        options ??= new();
        var header = new PortfolioHeader(options.Columns);
        using var table = new TableFile(path, options, header.Search);
        return new PortfolioReader(new(table, header, options)).Read();
    }
}
