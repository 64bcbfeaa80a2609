using System.Diagnostics;
using Mortality.Graduation;
using Mortality.IO;

namespace Mortality.Benchmarks;

/// <summary>
/// Whittaker-Henderson by REML on Australian men, 50 ages by 51 years, beside SciPy's banded Cholesky and two of its
/// optimisers.
/// </summary>
public class GraduationComparison : IComparison
{
    /// <summary>Long enough for the runtime to finish compiling.</summary>
    private static readonly TimeSpan Duration = TimeSpan.FromSeconds(4);

    public string Name => "graduation";

    public void Run()
    {
        var options = new ReadOptions
        {
            Sex = Sex.Male,
            ExposurePath = Peer.DataFile("hmd/AUS.Exposures_1x1.txt"),
            AllowDeathsWithoutExposure = true,
        };
        MortalityData data = MortalityFile
            .Read(Peer.DataFile("hmd/AUS.Deaths_1x1.txt"), options)
            .SelectAges(50, 99)
            .SelectYears(1961, 2011);
        Dictionary<string, double> scipy = RunSciPy(data);

        // Both sides report their best time.
        Smoothing smoothing = new WhittakerHenderson().FitSurface(data).Smoothing;
        double seconds = double.PositiveInfinity;
        for (var all = Stopwatch.StartNew(); all.Elapsed < Duration;)
        {
            long start = Stopwatch.GetTimestamp();
            new WhittakerHenderson().FitSurface(data);
            seconds = Math.Min(seconds, Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        Console.WriteLine(smoothing);
        foreach ((string key, string optimiser) in new[] { ("simplex", "Nelder-Mead"), ("gradient", "L-BFGS-B") })
        {
            Peer.Agree("The criterion", smoothing.Reml, scipy[key + "Reml"], 1e-3 / smoothing.Reml);
            Peer.Agree("Lambda by age", smoothing.Lambda, scipy[key + "Lambda"], 0.01);
            Peer.Agree("Lambda by year", smoothing.YearLambda!.Value, scipy[key + "YearLambda"], 0.01);
            string peer = Invariant($"SciPy's {optimiser} ({scipy[key + "Factors"]} factorisations)");
            Timing.PrintRatio("REML with standard errors", seconds, peer, scipy[key + "Seconds"]);
        }
    }

    private static Dictionary<string, double> RunSciPy(MortalityData data)
    {
        string path = Path.GetTempFileName();
        try
        {
            IEnumerable<string> cells =
                from year in data.Years
                from ages in data.Ages
                select Invariant($"{data.Deaths(ages.Start, year):R},{data.Exposure(ages.Start, year):R}");
            File.WriteAllLines(path, cells);
            return Peer.Run("whittaker_henderson.py", path, Invariant($"{data.Ages.Count}"));
        }
        finally
        {
            File.Delete(path);
        }
    }
}
