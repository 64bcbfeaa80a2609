using System.IO.Compression;
using System.Security;

namespace Mortality.IO.Tests;

/// <summary>Writes small invented files and reads them back. In their text, " / " is a line end.</summary>
public abstract class FileTest : IDisposable
{
    private protected ScratchFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Every cell in short: ages, years, then each cause's deaths and the exposure, ages running fastest, with ? for missing.</summary>
    protected static string Cells(MortalityData data)
    {
        string Plane(Func<int, int, double?> value) =>
            string.Join(' ', from year in data.Years from age in data.Ages select value(age.Start, year) is double known ? Invariant($"{known:G12}") : "?");
        return $"{string.Join(' ', data.Ages)}; {data.Years}; "
            + string.Concat(data.Causes.Select(cause => $"{cause}: {Plane((age, year) => data.HasDeaths(age, year, cause) ? data.Deaths(age, year, cause) : null)}; "))
            + Plane((age, year) => data.HasExposure(age, year) ? data.Exposure(age, year) : null);
    }

    /// <summary>All deaths and exposures, with NaN for missing.</summary>
    protected static double[] Numbers(MortalityData data) =>
    [
        .. from year in data.Years from age in data.Ages from cause in data.Causes
           select data.HasDeaths(age.Start, year, cause) ? data.Deaths(age.Start, year, cause) : double.NaN,
        .. from year in data.Years from age in data.Ages select data.HasExposure(age.Start, year) ? data.Exposure(age.Start, year) : double.NaN,
    ];

    protected static double[] Numbers(MortalityRates rates) =>
    [
        .. from year in rates.Years from age in rates.Ages from cause in rates.Causes
           select rates.HasRate(age.Start, year, cause) ? rates.Rate(age.Start, year, cause) : double.NaN,
    ];

    /// <summary>An invented file in a provider's layout.</summary>
    protected static string Field(string name) => Path.Combine(AppContext.BaseDirectory, "Field", name);

    protected static void ShouldNote(MortalityData data, string words, long count) =>
        data.Info.Notes.Should().ContainSingle(note => note.Text.Contains(words, StringComparison.Ordinal)).Which.Count.Should().Be(count);

    protected static void ShouldRefuse(Func<object> read, string message) => read.Should().Throw<MortalityFileException>().WithMessage(message);

    protected string Write(string text, string name = "t.csv") => Folder.Write(name, text.Replace(" / ", "\n", StringComparison.Ordinal) + "\n");

    protected MortalityData Read(string text, ReadOptions options = null) => MortalityFile.Read(Write(text), options);

    /// <summary>A workbook of comma-separated sheets. A cell such as @43469 is a date with that serial number, and #REF! is an error.</summary>
    protected string Workbook(params (string Name, string Text)[] sheets)
    {
        const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main", Office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Cell(string text, string place) => text == "" ? ""
            : text[0] == '@' ? $"<c r=\"{place}\" s=\"1\"><v>{text[1..]}</v></c>"
            : text[0] == '#' ? $"<c r=\"{place}\" t=\"e\"><v>{text}</v></c>"
            : text.All(c => char.IsAsciiDigit(c) || c == '.') ? $"<c r=\"{place}\"><v>{text}</v></c>"
            : $"<c r=\"{place}\" t=\"inlineStr\"><is><t>{SecurityElement.Escape(text)}</t></is></c>";
        static string Letters(int column) => (column < 26 ? "" : Letters((column / 26) - 1)) + (char)('A' + (column % 26));
        string path = Folder.PathOf("book.xlsx");
        using var zip = new ZipArchive(File.Create(path), ZipArchiveMode.Create);
        void Add(string name, string xml)
        {
            using var writer = new StreamWriter(zip.CreateEntry(name).Open());
            writer.Write(xml);
        }

        Add("xl/workbook.xml", $"<workbook xmlns=\"{Main}\" xmlns:r=\"{Office}\"><sheets>"
            + string.Concat(sheets.Select((sheet, i) => $"<sheet name=\"{sheet.Name}\" sheetId=\"{i + 1}\" r:id=\"r{i}\"/>")) + "</sheets></workbook>");
        Add("xl/_rels/workbook.xml.rels", "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">"
            + string.Concat(sheets.Select((_, i) => $"<Relationship Id=\"r{i}\" Type=\"{Office}/worksheet\" Target=\"worksheets/sheet{i}.xml\"/>")) + "</Relationships>");
        Add("xl/styles.xml", $"<styleSheet xmlns=\"{Main}\"><cellXfs><xf numFmtId=\"0\"/><xf numFmtId=\"16\" applyNumberFormat=\"1\"/></cellXfs></styleSheet>");
        foreach ((int i, (_, string text)) in sheets.Index())
        {
            Add($"xl/worksheets/sheet{i}.xml", text.StartsWith("<!", StringComparison.Ordinal) ? text : $"<worksheet xmlns=\"{Main}\"><sheetData>" + string.Concat(text.Split(" / ").Select((row, r) =>
                $"<row r=\"{r + 1}\">{string.Concat(row.Split(',').Select((cell, c) => Cell(cell, $"{Letters(c)}{r + 1}")))}</row>")) + "</sheetData></worksheet>");
        }

        return path;
    }
}
