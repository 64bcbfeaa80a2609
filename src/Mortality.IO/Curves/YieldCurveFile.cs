using Mortality.Valuation;

namespace Mortality.IO;

/// <summary>Reads a yield curve from a text file or workbook with a row for each maturity.</summary>
public static class YieldCurveFile
{
    /// <summary>The curve through the file's spot rates, discount factors or forward rates.</summary>
    /// <exception cref="MortalityFileException">The file lacks a column that is needed, has a faulty row, or leaves the
    /// unit in doubt.</exception>
    public static YieldCurve Read(string path, YieldCurveReadOptions? options = null) => Read(path, options, out _);

    /// <summary>The curve, with what was assumed or left out in <paramref name="notes"/>.</summary>
    /// <inheritdoc cref="Read(string, YieldCurveReadOptions)" path="/exception"/>
    public static YieldCurve Read(string path, YieldCurveReadOptions? options, out IReadOnlyList<DataNote> notes)
    {
        options ??= new();
        using var table = new TableFile(path, options, CurveColumns.Search(options));
        var reader = new CurveReader(table, options);
        YieldCurve curve = reader.Read();
        notes = Numerics.ValueList.Of(reader.Notes);
        return curve;
    }
}
