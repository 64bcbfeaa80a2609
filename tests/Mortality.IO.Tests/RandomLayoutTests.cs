using System.IO.Compression;
using System.Text;

namespace Mortality.IO.Tests;

/// <summary>One data set, written in random layouts and formats, reads as the same numbers from each.</summary>
public sealed class RandomLayoutTests : FileTest
{
    private static readonly int Cases =
        int.TryParse(Environment.GetEnvironmentVariable("MORTALITY_LAYOUTS"), out int cases) ? cases : 150;

    [Fact]
    public void Read_AnyLayout_GivesTheSameNumbers()
    {
        var faults = new List<string>();
        for (int seed = 0; seed < Cases; seed++)
        {
            var random = new Random(seed);
            int sex = random.Next(2), format = random.Next(6);
            List<string[]> rows = new RandomLayout(seed).Rows(grouped: format == 1);
            MortalityData expected = MortalityData.Create(
                AgeGrid.Open(RandomLayout.Ages),
                new(RandomLayout.Years[0], RandomLayout.Years[^1]),
                RandomLayout.Causes,
                (age, year, cause) => RandomLayout.Deaths(
                    year - RandomLayout.Years[0], Array.IndexOf(RandomLayout.Ages, age), sex,
                    Array.IndexOf(RandomLayout.Causes, cause)),
                (_, _) => null);
            string actual;
            try
            {
                actual =
                    Cells(MortalityFile.Read(Save(rows, format), new() { Sex = sex == 0 ? Sex.Female : Sex.Male }));
            }
            catch (MortalityFileException error)
            {
                actual = error.Message;
            }

            if (actual != Cells(expected))
            {
                faults.Add(Invariant($"Seed {seed}: ")
                    + Invariant(
                        $"{actual}\n{string.Join('\n', rows.Take(9).Select(row => string.Join(',', row.Take(14))))}"));
            }
        }

        Assert.True(
            faults.Count == 0,
            Invariant($"{faults.Count} of {Cases} differ.\n{string.Join("\n\n", faults.Take(12))}"));
    }

    private string Save(List<string[]> rows, int format)
    {
        string Text(string delimiter, string end, string quote = "") =>
            string.Concat(rows.Select(row => string.Join(delimiter, row.Select(cell => quote + cell + quote)) + end));
        if (format == 0)
        {
            return Workbook(("Table", string.Join(" / ", rows.Select(row => string.Join(',', row)))));
        }

        byte[] bytes = format switch
        {
            1 => Encoding.Latin1.GetBytes(Text(";", "\r\n")),
            2 => [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(Text("\t", "\r\n"))],
            3 => Encoding.UTF8.GetBytes(Text(",", "\n", "\"")),
            _ => Encoding.UTF8.GetBytes(Text(",", "\n")),
        };
        using Stream file = File.Create(Folder.PathOf("t.dat"));
        using Stream stream = format == 5 ? new GZipStream(file, CompressionLevel.Fastest) : file;
        stream.Write(bytes);
        return Folder.PathOf("t.dat");
    }
}
