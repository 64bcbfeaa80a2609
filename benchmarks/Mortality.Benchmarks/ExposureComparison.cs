using System.Diagnostics;
using BenchmarkDotNet.Attributes;
using Mortality.Exposure;

namespace Mortality.Benchmarks;

/// <summary>Simulated lives, from their dates to deaths and exposure by single age and year, beside Epi's Lexis and splitLexis.</summary>
public class ExposureComparison : IComparison
{
    private static readonly ExposureStudy Study = new(new(2015, 1, 1), new(2020, 1, 1));

    private readonly (DateOnly Birth, DateOnly Entry, DateOnly? Exit, bool Died)[] lives = [.. Simulate(100_000)];

    public string Name => "exposure";

    [Benchmark]
    public MortalityData Tabulate() => Study.Tabulate(lives.Select(ToRecord));

    public void Run()
    {
        Dictionary<string, double> epi = RunEpi();
        MortalityData data = Tabulate();
        double exposure = data.Years.Sum(year => data.Ages.Sum(group => data.Exposure(group.Start, year)));
        Peer.Agree("The number of deaths", data.Years.Sum(data.TotalDeaths), epi["deaths"], 0);

        // Epi's years have 365.25 days, which moves each birthday and new year by up to a day.
        Peer.Agree("The total exposure", exposure, epi["exposure"], 2e-4);
        Peer.Agree("The exposure at age 70 in 2017", data.Exposure(70, 2017), epi["cell"], 1 / 365.0);
        Console.WriteLine(Invariant($"Deaths {epi["deaths"]} on both sides; exposure {exposure:F1} here and {epi["exposure"]:F1} in Epi"));
        Timing.PrintRatio("100,000 lives over five years", Timing.Measure<ExposureComparison>()[nameof(Tabulate)], "Epi", epi["seconds"]);
        foreach (int count in (int[])[100_000, 1_000_000, 10_000_000])
        {
            MeasureMemory(count);
        }
    }

    private static LifeRecord ToRecord((DateOnly Birth, DateOnly Entry, DateOnly? Exit, bool Died) life) =>
        new(life.Birth, life.Entry, life.Exit, life.Died ? MortalityData.AllCauses : null);

    /// <summary>Epi drops a life with no time at risk, so none exits on its first day in the study.</summary>
    private static IEnumerable<(DateOnly Birth, DateOnly Entry, DateOnly? Exit, bool Died)> Simulate(int count)
    {
        var random = new Random(1);
        for (int i = 0; i < count; i++)
        {
            DateOnly birth = new DateOnly(1925, 1, 1).AddDays(random.Next(50 * 365)), entry = new DateOnly(2005, 1, 1).AddDays(random.Next(14 * 365));
            DateOnly exit = (entry > Study.Start ? entry : Study.Start).AddDays(1 + random.Next(20 * 365));
            yield return (birth, entry, exit < Study.End ? exit : null, exit < Study.End && random.Next(3) == 0);
        }
    }

    /// <summary>The live heap is sampled ten times while the records stream through.</summary>
    private static void MeasureMemory(int count)
    {
        long before = GC.GetTotalMemory(forceFullCollection: true), most = before;
        var watch = Stopwatch.StartNew();
        Study.Tabulate(Simulate(count).Select((life, i) =>
        {
            most = (i + 1) % (count / 10) == 0 ? Math.Max(most, GC.GetTotalMemory(forceFullCollection: true)) : most;
            return ToRecord(life);
        }));
        Console.WriteLine(Invariant($"{count:N0} lives: live heap at most {(most - before) / 1024.0:F0} KiB above the start; {watch.Elapsed.TotalSeconds:F2} s with simulation"));
    }

    private Dictionary<string, double> RunEpi()
    {
        string path = Path.GetTempFileName();
        try
        {
            File.WriteAllLines(path, lives.Select(life => Invariant($"{life.Birth:O},{life.Entry:O},{life.Exit:O},{(life.Died ? 1 : 0)}")).Prepend("birth,entry,exit,death"));
            return Peer.Run("exposure.R", path, Invariant($"{Study.Start:O}"), Invariant($"{Study.End:O}"));
        }
        finally
        {
            File.Delete(path);
        }
    }
}
