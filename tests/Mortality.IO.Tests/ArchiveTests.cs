using System.IO.Compression;
using System.Text;

namespace Mortality.IO.Tests;

public sealed class ArchiveTests : FileTest
{
    private static readonly byte[] Deaths = Encoding.UTF8.GetBytes("year,age,deaths\n2000,85,7\n");
    private static readonly byte[] Population = Encoding.UTF8.GetBytes("year,age,population\n2000,85,70\n");

    [Fact]
    public void Read_ZipOfSeveralFiles_TakesTheEntry()
    {
        string zip = Zip(
            ("data/deaths.csv", Deaths),
            ("data/population.csv.gz", Gzip(Population)),
            ("README.txt", Deaths));
        ShouldRefuse(() => MortalityFile.Read(zip), "*several files*Entry*deaths.csv*");
        var options = new ReadOptions
        {
            Entry = "deaths.csv",
            ExposurePath = zip,
            ExposureOptions =
            new() { Entry = "population.csv.gz" }
        };
        Cells(MortalityFile.Read(zip, options)).Should().Be("85+; 2000; all: 7; 70");
        MortalityFile.Describe(zip).Tables.Select(table => table.Content).Should()
            .Equal(FileContent.Deaths, FileContent.Exposure);
    }

    [Fact]
    public void Read_WorkbookInAZip_IsOpened() =>
        MortalityFile.Read(Zip(("book.xlsx", File.ReadAllBytes(Workbook(("A", "year,age,deaths / 2000,85,7"))))))
            .Deaths(85, 2000).Should().Be(7);

    [Fact]
    public void Read_JoinedGzips_AreOneFile() =>
        MortalityFile.Read(Save([.. Gzip(Deaths), .. Gzip(Encoding.UTF8.GetBytes("2001,85,8\n"))])).Deaths(85, 2001)
            .Should().Be(8);

    [Theory]
    [InlineData(4)]
    [InlineData(9)]
    [InlineData(14)]
    public void Read_GzipCutShort_IsRefused(int lost) =>
        ShouldRefuse(() => MortalityFile.Read(Save(Gzip(Deaths)[..^lost])), "*incomplete*");

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Read_Limits_ApplyToTheUnpackedSize(bool zip)
    {
        byte[] padded = [.. Deaths, .. Enumerable.Repeat((byte)'\n', 100_000)];
        string path = zip ? Zip(("d.csv", padded)) : Save(Gzip(padded));
        ShouldRefuse(
            () => MortalityFile.Read(path, new() { Limits = new() { MaxUnpackedBytes = 50_000 } }),
            "*MaxUnpackedBytes*");
        ShouldRefuse(
            () => MortalityFile.Read(path, new() { Limits = new() { MaxFileBytes = 50_000 } }),
            "*MaxFileBytes*");
        MortalityFile.Read(path, new() { Limits = new() { MaxUnpackedBytes = padded.Length } }).Deaths(85, 2000)
            .Should().Be(7);
    }

    [Fact]
    public void Read_ArchivesNestedDeeply_AreRefused() =>
        ShouldRefuse(() => MortalityFile.Read(Save(Gzip(Gzip(Gzip(Deaths))))), "*inside archives*");

    private static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    private string Save(byte[] bytes)
    {
        File.WriteAllBytes(Folder.PathOf("t.gz"), bytes);
        return Folder.PathOf("t.gz");
    }

    private string Zip(params (string Name, byte[] Bytes)[] entries)
    {
        using var zip = new ZipArchive(File.Create(Folder.PathOf("t.zip")), ZipArchiveMode.Create);
        foreach ((string name, byte[] bytes) in entries)
        {
            using Stream stream = zip.CreateEntry(name).Open();
            stream.Write(bytes);
        }

        return Folder.PathOf("t.zip");
    }
}
