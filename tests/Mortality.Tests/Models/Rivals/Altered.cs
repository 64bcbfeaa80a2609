namespace Mortality.Tests.Models;

/// <summary>Simulated data with something done to it.</summary>
internal static class Altered
{
    public static readonly SimulatedPopulation Adults = new() { Years = new(2000, 2024), Ages = AgeGrid.Open([50, 55, 60, 65, 70, 75, 80, 85, 90]) };

    /// <summary>The data with new deaths, from the age, year, cause and old deaths.</summary>
    public static MortalityData With(this MortalityData data, Func<int, int, string, double, double?> deaths) => MortalityData.Create(
        data.Ages, data.Years, data.Causes, (age, year, cause) => deaths(age, year, cause, data.Deaths(age, year, cause)), (age, year) =>
            data.Exposure(age, year));

    /// <summary>Noise-free data for ages 40 to 89 from a log rate by middle age and year.</summary>
    public static MortalityData Exact(Func<double, int, double> logRate) => MortalityData.Create(
        AgeGrid.Closed([40, 45, 50, 55, 60, 65, 70, 75, 80, 85], 90), new(1990, 2024), ["all"], (age, year, _) =>
            1e8 * Math.Exp(logRate(age + 2.5, year)), (_, _) => 1e8);
}
