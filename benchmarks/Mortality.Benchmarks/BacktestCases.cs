using MathNet.Numerics.Distributions;
using Mortality.IO;

namespace Mortality.Benchmarks;

/// <summary>The populations that the backtests run on: real, thinned and simulated.</summary>
internal static class BacktestCases
{
    private static readonly Sex[] Sexes = [Sex.Female, Sex.Male];

    public static (string Name, MortalityData Data)[] Panels() =>
    [
        .. from panel in new[] { ("US 21", "usa-21-causes"), ("US 6", "usa-6-causes"), ("AUS", "australia"), ("US 1y", "usa-single-ages") }
           from sex in Sexes
           select ($"{panel.Item1} {sex.ToString()[0]}", MortalityFile.Read(Peer.DataFile($"panels/{panel.Item2}.csv"), new ReadOptions { Sex = sex })),
    ];

    /// <summary>France, Australia and the USA, all causes together, 1950-2019.</summary>
    public static IEnumerable<MortalityData> Countries() =>
        from files in new[] { ("FRATNP.Mx_1x1", "FRATNP"), ("AUS.Deaths_1x1", "AUS"), ("USA.Deaths_1x1.notitle", "USA") }
        from sex in Sexes
        let options = new ReadOptions { Sex = sex, ExposurePath = Peer.DataFile($"hmd/{files.Item2}.Exposures_1x1.txt") }
        select MortalityFile.Read(Peer.DataFile($"hmd/{files.Item1}.txt"), options).SelectYears(1950, 2019).SelectAges(0, 99)
            .GroupAges(AgeGrid.Closed(AgeGrid.Abridged(95).Select(ages => ages.Start), 100));

    /// <summary>A small population with the same rates: Poisson deaths on a <paramref name="part"/> of the exposure.</summary>
    public static MortalityData Thinned(MortalityData data, double part)
    {
        var random = new Random(1);
        return MortalityData.Create(
            data.Ages, data.Years, data.Causes,
            (age, year, cause) => Poisson.Sample(random, Math.Max(1e-12, part * data.Deaths(age, year, cause))), (age, year) =>
                part * data.Exposure(age, year));
    }

    /// <summary>
    /// Ten simulated populations for 1985-2024. <paramref name="disturb"/> gives a rate from the year, the cause
    /// and the undisturbed rates of every cause.
    /// </summary>
    public static IEnumerable<MortalityData> Simulated(Func<int, string, Func<string, double>, double> disturb) =>
        Enumerable.Range(1, 10).Select(seed =>
    {
        var population = new SimulatedPopulation { Sex = Sexes[seed % 2] };
        (MortalityData data, MortalityRates truth, Random random) = (population.Generate(seed), population.TrueRates(seed), new Random(seed));
        return MortalityData.Create(
            data.Ages, data.Years, data.Causes,
            (age, year, cause) => Poisson.Sample(random, data.Exposure(age, year) * disturb(year, cause, other => truth.Rate(age, year, other))),
            (age, year) => data.Exposure(age, year));
    });
}
