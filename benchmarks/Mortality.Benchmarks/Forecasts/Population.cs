using Mortality.IO;

namespace Mortality.Benchmarks.Forecasts;

/// <summary>One sex of one country, by cause or for all causes, up to the last year before the pandemic.</summary>
/// <param name="Country">The country.</param>
/// <param name="Sex">The sex.</param>
/// <param name="Whole">Every year in the file.</param>
internal sealed record Population(string Country, Sex Sex, MortalityData Whole)
{
    /// <summary>The most years that a fit is given.</summary>
    public const int Window = 30;

    public const int LastCalmYear = 2019;

    public static readonly string[] Countries =
    [
        "austria", "chile", "denmark", "germany", "hungary", "ireland",
        "lithuania", "netherlands", "poland", "slovenia", "spain", "sweden",
    ];

    public MortalityData Data { get; } = Whole.SelectYears(Whole.Years.First, Math.Min(Whole.Years.Last, LastCalmYear));

    public bool IsByCause => Whole.Causes.Count > 1;

    /// <summary>Both sexes of a country, by cause in age groups and for all causes in single ages.</summary>
    public static IEnumerable<Population> Of(string country) =>
        from file in new[] { $"countries/{country}.csv", $"countries/{country}-all.csv" }
        from population in Read(country, file)
        select population;

    public static IEnumerable<Population> Read(string country, string file) =>
        from sex in new[] { Sex.Female, Sex.Male }
        select new Population(country, sex, MortalityFile.Read(Peer.DataFile(file), new ReadOptions { Sex = sex }));

    /// <summary>The years that a fit at <paramref name="origin"/> may see.</summary>
    public MortalityData UpTo(int origin) =>
        Whole.SelectYears(Math.Max(Whole.Years.First, origin - Window + 1), origin);

    /// <summary>Origins five years apart, back from the last that ten scored years follow.</summary>
    public IEnumerable<int> Origins(int fewestYearsFitted)
    {
        for (int origin = Data.Years.Last - 10; origin - Data.Years.First + 1 >= fewestYearsFitted; origin -= 5)
        {
            yield return origin;
        }
    }
}
