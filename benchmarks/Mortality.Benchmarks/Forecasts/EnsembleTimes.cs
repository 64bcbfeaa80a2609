using Mortality.Models;

namespace Mortality.Benchmarks.Forecasts;

/// <summary>The time of a default fit. It is compiled against the first release too.</summary>
internal static class EnsembleTimes
{
    /// <summary>Enough for the runtime to finish compiling.</summary>
    private const int Runs = 40;

    /// <summary>The seconds for a fit to thirty years of Swedish women, with a forecast and one path.</summary>
    public static IEnumerable<(string Name, double Seconds)> Measure() =>
        from population in Population.Of("sweden")
        where population.Sex == Sex.Female
        let data = population.UpTo(population.Data.Years.Last)
        select (population.IsByCause ? "By cause" : "All causes", Clock.Best(Runs, () => FitAndForecast(data)).Seconds);

    private static MortalityRates FitAndForecast(MortalityData data) =>
        new EnsembleModel().Fit(data).Simulate(years: 10, paths: 1, seed: 1).Single();
}
