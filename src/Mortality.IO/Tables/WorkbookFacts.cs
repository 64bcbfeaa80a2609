using System.IO.Compression;

namespace Mortality.IO;

/// <summary>What the workbook library does not tell, or tells wrongly, about an xlsx file.</summary>
/// <param name="ErrorCells">The cells that hold an error such as #REF!, which the library gives as empty.</param>
/// <param name="DaysLate">The days to add to each date that the library gives.</param>
internal sealed record WorkbookFacts(long ErrorCells = 0, int DaysLate = 0)
{
    /// <summary>The days between the origins of Excel's two date systems, of 1900 and of 1904.</summary>
    private const int DaysTo1904 = 1462;

    public static bool IsWorkbook(ZipArchive zip) =>
        zip.Entries.Any(entry =>
            entry.FullName.Replace('\\', '/').StartsWith("xl/", StringComparison.OrdinalIgnoreCase));

    /// <summary>The declared sizes can be trusted, because the unpacker stops at them.</summary>
    public static WorkbookFacts Of(InputFile file, ZipArchive zip)
    {
        Package.CheckUnpacked(file, zip.Entries.Sum(entry => (double)(ulong)entry.Length));
        long errors = Parts(zip, "worksheets/").Sum(sheet => Count(sheet, " t=\"e\""u8));

        // The library knows date1904="1", but not the equally valid "true".
        bool late = Parts(zip, "workbook.xml")
            .Any(book => Count(book, "date1904=\"true\""u8) + Count(book, "date1904='true'"u8) > 0);
        return new(errors, late ? DaysTo1904 : 0);
    }

    private static IEnumerable<ZipArchiveEntry> Parts(ZipArchive zip, string name) =>
        zip.Entries.Where(entry => entry.FullName.Contains(name, StringComparison.OrdinalIgnoreCase));

    private static long Count(ZipArchiveEntry part, ReadOnlySpan<byte> mark)
    {
        using Stream stream = part.Open();
        var bytes = new byte[InputFile.Block];
        long found = 0;

        // The end of each block is kept before the next, too short to hold a whole mark.
        for (int kept = mark.Length - 1, count; (count = stream.Read(bytes.AsSpan(kept))) > 0;)
        {
            found += bytes.AsSpan(0, kept + count).Count(mark);
            bytes.AsSpan(count, kept).CopyTo(bytes);
        }

        return found;
    }
}
