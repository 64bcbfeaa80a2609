using System.Collections.Concurrent;
using Mortality.IO;

namespace Mortality.Tests;

/// <summary>The real panels, each read once.</summary>
public static class Panels
{
    private static readonly ConcurrentDictionary<(string, Sex), MortalityData> Cache = new();

    public static MatrixTheoryData<string, Sex> All => new(["usa-21-causes", "usa-6-causes", "usa-single-ages", "australia"], [Sex.Female, Sex.Male]);

    public static MortalityData Read(string name, Sex sex) =>
        Cache.GetOrAdd((RealData.File($"panels/{name}.csv"), sex), key => MortalityFile.Read(key.Item1, new ReadOptions { Sex = sex }));
}
