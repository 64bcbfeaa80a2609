using MathNet.Numerics.Distributions;
using Mortality.Benchmarks.Forecasts;
using Mortality.IO;

namespace Mortality.Benchmarks;

/// <summary>The populations that the backtests run on: real and simulated.</summary>
internal static class BacktestCases
{
    private static readonly Sex[] Sexes = [Sex.Female, Sex.Male];

    /// <summary>France, Australia and the USA, all causes together, 1960-2019.</summary>
    public static IEnumerable<Population> Countries() =>
    [
        .. Read("france", "FRATNP.Mx_1x1", "FRATNP"),
        .. Read("australia", "AUS.Deaths_1x1", "AUS"),
        .. Read("usa", "USA.Deaths_1x1.notitle", "USA"),
    ];

    /// <summary>
    /// Ten simulated populations for 1985-2024. <paramref name="disturb"/> gives a rate from the year, the cause
    /// and the undisturbed rates of every cause.
    /// </summary>
    public static IEnumerable<MortalityData> Simulated(Func<int, string, Func<string, double>, double> disturb) =>
        Enumerable.Range(1, 10).Select(seed =>
    {
        var population = new SimulatedPopulation { Sex = Sexes[seed % 2] };
        (MortalityData data, MortalityRates truth, Random random) =
            (population.Generate(seed), population.TrueRates(seed), new Random(seed));
        return MortalityData.Create(
            data.Ages, data.Years, data.Causes,
            (age, year, cause) => Poisson.Sample(
                random, data.Exposure(age, year) * disturb(year, cause, other => truth.Rate(age, year, other))),
            (age, year) => data.Exposure(age, year));
    });

    private static IEnumerable<Population> Read(string country, string file, string code) =>
        from sex in Sexes
        let options = new ReadOptions { Sex = sex, ExposurePath = Peer.DataFile($"hmd/{code}.Exposures_1x1.txt") }
        let data = MortalityFile.Read(Peer.DataFile($"hmd/{file}.txt"), options)
        let groups = AgeGrid.Closed(AgeGrid.Abridged(95).Select(ages => ages.Start), 100)
        select new Population(country, sex, data.SelectYears(1960, 2019).SelectAges(0, 99).GroupAges(groups));
}
