using System.Diagnostics;
using System.Globalization;
using Mortality.IO;

namespace Mortality.Benchmarks;

/// <summary>
/// Reads a long CSV of simulated deaths beside pandas, and measures the memory at one and ten times its size.
/// </summary>
public class FileComparison : IComparison
{
    /// <summary>Set in a child process, which reads that file and reports its own peak.</summary>
    private const string ChildPath = "MORTALITY_BENCHMARK_FILE", ChildSex = "MORTALITY_BENCHMARK_SEX";

    private const int Ages = 101, Years = 50, UsualCauses = 70;

    /// <summary>A child's heap is limited to so many grids, and so many bytes more.</summary>
    private const long GridsAllowed = 5, ConstantAllowed = 16 << 20;

    public string Name => "files";

    public void Run()
    {
        if (Environment.GetEnvironmentVariable(ChildPath) is string given)
        {
            Read(given, Enum.Parse<Sex>(Environment.GetEnvironmentVariable(ChildSex)!));
            Console.WriteLine(Invariant($"peak={Process.GetCurrentProcess().PeakWorkingSet64}"));
            return;
        }

        string path = Path.GetTempFileName();
        try
        {
            Write(path, causes: 1);
            double floor = PeakOfChild(path, Sex.Female, ConstantAllowed);
            Console.WriteLine(Invariant($"A process that reads one cause peaks at {floor / 1e6:F0} MB"));
            foreach (int causes in (int[])[UsualCauses, 10 * UsualCauses])
            {
                Write(path, causes);
                if (causes == UsualCauses)
                {
                    CompareSpeed(path);
                }

                MeasureMemory(path, causes, Sex.Female, floor);
                MeasureMemory(path, causes, Sex.Both, floor);
            }
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static MortalityData Read(string path, Sex sex) => MortalityFile.Read(path, new() { Sex = sex });

    private static void Write(string path, int causes)
    {
        var random = new Random(1);
        using var writer = new StreamWriter(path);
        writer.Write("year,sex,age,cause,deaths,exposure\n");
        foreach ((int year, string sex, int age) in
            from year in Enumerable.Range(1970, Years)
            from sex in (string[])["female", "male"]
            from age in Enumerable.Range(0, Ages)
            select (year, sex, age))
        {
            int exposure = random.Next(3_000_000, 9_000_000);
            for (int cause = 0; cause < causes; cause++)
            {
                int deaths = random.Next(1, 400_000);
                writer.Write(string.Create(
                    CultureInfo.InvariantCulture,
                    $"{year},{sex},{age},cause {cause},{deaths / 100}.{deaths % 100:D2},{exposure}.25\n"));
            }
        }
    }

    private static void CompareSpeed(string path)
    {
        (double firstSeconds, MortalityData data) = Clock.Best(1, () => Read(path, Sex.Female));
        double seconds = Timing.Median(() => Read(path, Sex.Female));
        Dictionary<string, double> pandas = Peer.Run("files.py", path);
        double exposure = data.Years.Sum(year => data.Ages.Sum(group => data.Exposure(group.Start, year)));
        Peer.Agree("The sum of deaths", data.Years.Sum(data.TotalDeaths), pandas["deaths"], 1e-12);
        Peer.Agree("The sum of exposure", exposure, pandas["exposure"], 1e-12);
        string label = Invariant($"{new FileInfo(path).Length / 1e6:F0} MB");
        Timing.PrintRatio(label, seconds, "pandas", pandas["seconds"]);
        Console.WriteLine(
            Invariant($"The first reading in the process, which compiles the reader: {firstSeconds * 1e3:F0} ms"));
    }

    private static void MeasureMemory(string path, int causes, Sex sex, double floor)
    {
        long grid = (long)sizeof(double) * Ages * Years * (causes + 1);
        long limit = (GridsAllowed * grid) + ConstantAllowed;
        double peak = PeakOfChild(path, sex, limit);
        Console.WriteLine(
            Invariant($"{new FileInfo(path).Length / 1e6:F0} MB, {sex}: a grid of {grid / 1e6:F1} MB is read within ")
                + Invariant($"a heap of {limit / 1e6:F0} MB; ")
            + Invariant($"the process peaks at {peak / 1e6:F0} MB, {(peak - floor) / grid:F1} grids more than for ")
            + "one cause");
    }

    private static double PeakOfChild(string path, Sex sex, long heapLimit)
    {
        string host = Environment.ProcessPath!;
        string[] assembly = Path.GetFileNameWithoutExtension(host) == "dotnet"
            ? [typeof(FileComparison).Assembly.Location]
            : [];
        var start = new ProcessStartInfo(host, [.. assembly, "files"]) { RedirectStandardOutput = true };
        start.Environment[ChildPath] = path;
        start.Environment[ChildSex] = sex.ToString();
        start.Environment["DOTNET_GCHeapHardLimit"] = heapLimit.ToString("X", CultureInfo.InvariantCulture);
        using Process child = Process.Start(start)!;
        string output = child.StandardOutput.ReadToEnd();
        child.WaitForExit();
        return child.ExitCode == 0
            ? double.Parse(output.Split("peak=")[1], CultureInfo.InvariantCulture)
            : throw new InvalidOperationException(
                Invariant($"The file could not be read within a heap of {heapLimit:N0} bytes."));
    }
}
