using System.Globalization;
using System.IO.Compression;
using Mortality;
using Mortality.IO;

namespace Study.Tests;

/// <summary>Runs the command in a folder of its own, and reads what it wrote.</summary>
public abstract class StudyTest : IDisposable
{
    private protected static readonly MortalityData Adults = Simulated(Sex.Female);

    private protected ScratchFolder Folder { get; } = new();

    private protected string Output { get; private set; }

    private protected string Errors { get; private set; }

    private protected string Page => File.ReadAllText(Folder.PathOf("out/report.html"));

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static MortalityData Simulated(Sex sex) =>
        new SimulatedPopulation { Sex = sex, Years = new(2013, 2024), Ages = AgeGrid.Open([50, 60, 70, 80, 90]) }
            .Generate(1);

    private protected static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private protected string[][] Rows(string table) =>
        [.. File.ReadLines(Folder.PathOf($"out/{table}.csv")).Select(line => line.Split(','))];

    /// <summary>The XML of a sheet of the workbook, counted from 1.</summary>
    private protected string Sheet(int number)
    {
        using ZipArchive book = ZipFile.OpenRead(Folder.PathOf("out/results.xlsx"));
        using var reader = new StreamReader(book.GetEntry(Invariant($"xl/worksheets/sheet{number}.xml")).Open());
        return reader.ReadToEnd();
    }

    private protected string Save(MortalityData data)
    {
        CsvFile.Write(Folder.PathOf("data.csv"), data);
        return Folder.PathOf("data.csv");
    }

    private protected int Run(params string[] args) => Run(null, args);

    private protected int Run(Interruption interruption, string[] args)
    {
        using StringWriter output = new(), errors = new();
        int code = StudyCommand.Run([.. args, "--out", Folder.PathOf("out")], output, errors, interruption);
        (Output, Errors) = (output.ToString(), errors.ToString());
        return code;
    }
}
