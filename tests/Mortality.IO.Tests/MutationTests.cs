using System.Text;
using CsCheck;

namespace Mortality.IO.Tests;

/// <summary>A damaged file gives a result or a <see cref="MortalityFileException"/>, and nothing else.</summary>
public sealed class MutationTests : FileTest
{
    private static readonly int Cases = int.TryParse(Environment.GetEnvironmentVariable("MORTALITY_MUTATIONS"), out int cases) ? cases : 30;

    private static readonly string[] Tokens =
    [
        "", "\"", ",", ";", "\t", " ", "\n", "\r", "\0", "-", "+", ".", "0", "1", "200", "20190", "2147483647", "1e308", "NaN", "1,234", "Total", "85+", "0-199", "4-Jan", "male",
        "both", "unknown", "age", "year", "deaths", "exposure", "rate", "qx", "lx", "ax", "cause", "age_width", "C00-C97", "C50", "é", "٣", "\uFEFF", "2000-2004", "per 0", "'",
    ];

    public static TheoryData<string> Samples =>
    [
        "year,sex,age,cause,deaths,exposure / 2000,f,0,a,1,10 / 2000,f,1-4,a,2.5,20 / 2000,f,0,all,3,10 / 2000,f,1-4,all,4,20 / 2000,m,0,a,3,10",
        "Deaths / age;measure;2000;2001 / 80;deaths;1;3 / 85;deaths;2,5;4 / 80;exposure;10;30 / 85;exposure;20;40",
        "Ruritania, Death rates" + DatabaseTests.Hmd + "2000 109 0.500000 . 0.500000 / 2000 110+ 0.7 0.8 0.75",
        DatabaseTests.Tables,
        DatabaseTests.Hcd,
        DatabaseTests.Wonder,
    ];

    [Theory]
    [MemberData(nameof(Samples))]
    public void Read_MutatedText_NeverCrashes(string sample)
    {
        string exposure = Write("age,2000,2001 / 0,5,5 / 1,5,5 / 5,5,5 / 80,5,5 / 85,5,5 / 109,5,5 / 110,5,5", "e.csv");
        Gen.Int.ForAll(
            seed =>
            {
                var random = new Random(seed);
                string text = sample.Replace(" / ", "\n", StringComparison.Ordinal);
                for (int i = random.Next(3); i >= 0; i--)
                {
                    text = Mutate(text, random);
                }

                string path = Folder.Write("t.txt", text);
                var options = new ReadOptions
                {
                    Sex = random.Next(4) switch { 0 => null, 1 => Sex.Both, _ => sample == DatabaseTests.Wonder ? Sex.Male : Sex.Female },
                    ExposurePath = random.Next(4) switch { 0 => exposure, 1 => path, _ => null },
                    Duplicates = (DuplicateCells)random.Next(3),
                    AbsentAsZero = random.Next(2) == 0,
                };
                ShouldNotCrash(text, () => random.Next(4) switch
                {
                    0 => Numbers(MortalityFile.ReadRates(path, options)),
                    1 => MortalityFile.ReadLifeTables(path, options).Values.Select(table => table.Rate(table.Ages.Start)),
                    _ => Numbers(MortalityFile.Read(path, options)),
                });
            },
            Cases);
    }

    [Fact]
    public void Describe_MutatedFieldFiles_NeverCrashes()
    {
        string[] files = [.. Directory.GetFiles(Field(""))
            .Where(file => Path.GetExtension(file) is ".csv" or ".tsv" or ".txt").Order()];
        var crashes = new List<string>();
        for (int seed = 0; seed < 4 * Cases; seed++)
        {
            var random = new Random(seed);
            string file = files[seed % files.Length];
            string text = Mutate(Mutate(File.ReadAllText(file), random), random);
            if (Record.Exception(() =>
                MortalityFile.Describe(Folder.Write(Path.GetFileName(file), text))) is Exception error)
            {
                crashes.Add(Invariant($"Seed {seed}, {Path.GetFileName(file)}: {error}"));
            }
        }

        Assert.True(crashes.Count == 0, string.Join('\n', crashes));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Read_MutatedBytes_NeverCrashes(bool workbook)
    {
        const string Text = "year,age,deaths,exposure / 2000,0,1,10 / 2000,1-4,2,20";
        byte[] whole = workbook ? File.ReadAllBytes(Workbook(("A", Text))) : [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(File.ReadAllText(Write(Text)))];
        Gen.Select(Gen.Int[0, whole.Length - 1], Gen.Byte, Gen.Int[0, 5]).ForAll(
            change =>
            {
                byte[] bytes = change.Item3 == 0 ? whole[..change.Item1] : [.. whole[..change.Item1], change.Item2, .. whole[(change.Item1 + 1)..]];
                File.WriteAllBytes(Folder.PathOf("t.bin"), bytes);
                ShouldNotCrash(change.ToString(), () => Numbers(MortalityFile.Read(Folder.PathOf("t.bin"))));
            },
            Cases);
    }

    private static void ShouldNotCrash(string input, Func<IEnumerable<double>> read)
    {
        Exception error = Record.Exception(() => Assert.DoesNotContain(read(), value => value < 0 || double.IsInfinity(value)));
        Assert.True(error is null or MortalityFileException { FileName: not null }, $"{input}\n{error}");
    }

    private static string Mutate(string text, Random random)
    {
        int at = random.Next(text.Length + 1), end = text.IndexOfAny([',', ';', '\t', ' ', '\n'], at) is >= 0 and int stop ? stop : text.Length;
        int start = text.AsSpan(0, at).LastIndexOfAny(",;\t \n") + 1;
        List<string> lines = [.. text.Split('\n')];
        return random.Next(8) switch
        {
            0 => text[..at],
            1 => text.Insert(at, Tokens[random.Next(Tokens.Length)]),
            2 => string.Join('\n', lines.Append(lines[random.Next(lines.Count)])),
            3 => string.Join('\n', lines.Where(_ => random.Next(4) > 0)),
            _ => text[..start] + Tokens[random.Next(Tokens.Length)] + text[end..],
        };
    }
}
