using System.Diagnostics;
using System.Globalization;
using Mortality.Models;

namespace Mortality.Benchmarks.Capital;

/// <summary>
/// The study's one-year loss against the same call in the first release, which is built from the repository's history.
/// </summary>
internal sealed class OneYearLossComparison : IComparison
{
    public string Name => "one-year-loss";

    public void Run()
    {
        string path = Peer.DataFile("countries/germany.csv");
        double[] released = Released(path);
        foreach ((string name, JumpOff jumpOff)
            in new[] { ("Default", JumpOff.Observed), ("Pure form", JumpOff.Fitted) })
        {
            double[] today = StudyBook.Measure(path, new AdditiveModel { JumpOff = jumpOff }, runs: 2);
            Timing.PrintRatio($"{name}, loss", today[0], "first release", released[0]);
            Timing.PrintRatio($"{name}, contributions", today[1], "first release", released[1]);
            Console.WriteLine(Invariant($"{name}, capital: {today[2]:N0}; first release: {released[2]:N0}"));
        }
    }

    private static double[] Released(string path)
    {
        string script = Path.Combine(AppContext.BaseDirectory, "peers", "released-loss.sh");
        using Process process =
            Process.Start(new ProcessStartInfo("bash", [script, path]) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? [.. output.Split(' ').Select(number => double.Parse(number, CultureInfo.InvariantCulture))]
            : throw new InvalidOperationException(
                "The first release could not be built. Run this inside a clone with its history.");
    }
}
