using System.Diagnostics;

namespace Mortality.Benchmarks;

/// <summary>The whole study on Germany's women, as a process from start to exit, beside that of the first release.</summary>
/// <remarks>STUDY_BUILDS may name a folder that peers/build-studies.sh has already filled.</remarks>
internal sealed class StudyComparison : IComparison
{
    private const int Repeats = 2;

    public string Name => "study";

    public void Run()
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("mortality-study-");
        try
        {
            string builds = Environment.GetEnvironmentVariable("STUDY_BUILDS") ?? scratch.FullName;
            if (builds == scratch.FullName)
            {
                Seconds("bash", Path.Combine(AppContext.BaseDirectory, "peers", "build-studies.sh"), builds);
            }

            double Best(string build) => Enumerable.Range(0, Repeats).Min(_ => Seconds(
                "dotnet", Path.Combine(builds, build, "Study.dll"), Peer.DataFile("countries/germany.csv"),
                "--sex", "female", "--out", Path.Combine(scratch.FullName, "out")));
            Timing.PrintRatio("The study on germany.csv", Best("today"), "release 1.0", Best("released"));
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static double Seconds(string program, params string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        using Process process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 && !output.Contains("Not available", StringComparison.Ordinal)
            ? clock.Elapsed.TotalSeconds
            : throw new InvalidOperationException($"{program} {arguments[0]} failed, or left a step out.\n{output}");
    }
}
