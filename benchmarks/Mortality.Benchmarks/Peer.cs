using System.Diagnostics;
using System.Globalization;

namespace Mortality.Benchmarks;

/// <summary>Runs a script from benchmarks/peers. It times itself, leaving out start-up, and prints lines of name=number.</summary>
internal static class Peer
{
    /// <summary>A file in the folder of real data.</summary>
    public static string DataFile(string name) => Path.Combine(
        Environment.GetEnvironmentVariable("MORTALITY_DATA") ?? throw new InvalidOperationException($"This comparison reads {name}. Set MORTALITY_DATA to its folder."),
        name);

    public static Dictionary<string, double> Run(string script, params string[] arguments)
    {
        // Debian's SciPy belongs to the system's Python.
        string program = script.EndsWith(".R", StringComparison.Ordinal) ? "Rscript"
            : script.EndsWith(".sh", StringComparison.Ordinal) ? "bash"
            : Environment.GetEnvironmentVariable("PEER_PYTHON") ?? "/usr/bin/python3";
        var start = new ProcessStartInfo(program, [Path.Combine(AppContext.BaseDirectory, "peers", script), .. arguments]) { RedirectStandardOutput = true };
        using Process process = Process.Start(start)!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? output.Split('\n', StringSplitOptions.TrimEntries).Select(line => line.Split('=')).Where(parts => parts.Length == 2)
                .ToDictionary(parts => parts[0].Trim(), parts => double.Parse(parts[1], CultureInfo.InvariantCulture))
            : throw new InvalidOperationException($"{script} failed. See docs/performance.md for what the peers need.");
    }

    /// <summary>Runs a script on a CSV file of all-cause <paramref name="data"/>, with the columns age, year, deaths and exposure.</summary>
    public static Dictionary<string, double> RunOn(MortalityData data, string script)
    {
        string Row(int age, int year) => Invariant($"{age},{year},{data.Deaths(age, year)},{data.Exposure(age, year)}");
        string path = Path.GetTempFileName();
        try
        {
            File.WriteAllLines(path, ["age,year,deaths,exposure", .. data.Years.SelectMany(year => data.Ages.Select(group => Row(group.Start, year)))]);
            return Run(script, path);
        }
        finally
        {
            File.Delete(path);
        }
    }

    /// <summary>Stops the comparison if the two sides did not compute the same thing.</summary>
    public static void Agree(string quantity, double ours, double theirs, double relativeTolerance)
    {
        if (!(Math.Abs(ours - theirs) <= relativeTolerance * Math.Abs(theirs)))
        {
            throw new InvalidOperationException(Invariant($"{quantity} is {ours} here and {theirs} in the peer."));
        }
    }
}
