using System.Globalization;
using ExcelDataReader;

namespace Mortality.IO;

/// <summary>The rows of a workbook's sheets. Formulas give their stored results, and an error such as #N/A is an empty cell.</summary>
internal sealed class SheetRows : RowSource
{
    private const int ExcelColumns = 16_384, ExcelRows = 1_048_576;

    private readonly Stream stream;
    private readonly IExcelDataReader reader;

    public SheetRows(InputFile file, int sheet)
        : base(file)
    {
        stream = file.OpenBytes();
        try
        {
            reader = Guarded(() => ExcelReaderFactory.CreateReader(stream));
            for (int i = 0; i < sheet; i++)
            {
                NextSheet();
            }
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public string SheetName => reader.Name ?? "";

    /// <summary>The cells of the sheet, empty ones included.</summary>
    public long Size => (long)reader.RowCount * reader.FieldCount;

    public bool IsHidden => reader.VisibleState is not (null or "visible");

    public bool NextSheet()
    {
        Line = 0;
        return Guarded(reader.NextResult);
    }

    public override void Dispose()
    {
        reader.Dispose();
        stream.Dispose();
    }

    protected override bool ReadRow()
    {
        if (reader.FieldCount > ExcelColumns || Line > ExcelRows)
        {
            throw File.Error("the sheet has cells beyond the last row or column that Excel allows. Save the workbook again.");
        }

        if (!Guarded(reader.Read))
        {
            return false;
        }

        Line++;
        for (int i = 0; i < reader.FieldCount; i++)
        {
            object? value = reader.GetValue(i);
            Append(value switch
            {
                null => "",
                DateTime date => date.AddDays(date.Year < 9990 ? File.Workbook.DaysLate : 0)
                    .ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
                _ => Convert.ToString(value, CultureInfo.InvariantCulture),
            });
            EndCell(value switch { double or int => CellKind.Number, DateTime => CellKind.Date, _ => CellKind.Text });
        }

        return true;
    }

    /// <summary>The workbook library meets damage with exceptions of many types, none of which names the file.</summary>
    private T Guarded<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception error)
        {
            throw File.Error($"this is not a readable Excel workbook ({error.Message}). Save it again as xlsx or CSV, with no password.", cause: error);
        }
    }
}
