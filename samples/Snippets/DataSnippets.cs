using Mortality;

namespace Snippets;

internal static class DataSnippets
{
    [Snippet("data")]
    public static void SelectAndGroup()
    {
        MortalityData data = new SimulatedPopulation { Sex = Sex.Male }.Generate(seed: 1);
        MortalityData adults = data
            .SelectYears(2000, 2024)
            .SelectAges(40, 100)
            .GroupAges(AgeGrid.Open([40, 60, 80]))
            .GroupCauses(CauseGrouping.ByName([("chronic", ["circulatory", "neoplasms"])], rest: "other"));
        Console.WriteLine(adults);
        Console.WriteLine($"Chronic deaths at 60-79 in 2024: {adults.Deaths(age: 65, year: 2024, cause: "chronic")}");
    }

    [Snippet("warnings")]
    public static void Warnings()
    {
        var doubt = new MortalityWarning("The census missed people in care homes.") { FirstAge = 85 };
        MortalityRates rates = new SimulatedPopulation().Generate(seed: 1).WithWarnings(doubt).Rates;
        LifeTable table = Scenario.Multiply("neoplasms", 0.5).Apply(rates).PeriodTable(2024);
        Console.WriteLine($"From 40 to 65: {table.WarningsBetween(from: 40, to: 65).Count} warnings");
        Console.WriteLine($"From 65 on: {table.WarningsBetween(from: 65)}");
    }

    [Snippet("life-table")]
    public static void LifeTables()
    {
        MortalityData data = new SimulatedPopulation().Generate(seed: 1);
        LifeTable table = data.Rates.PeriodTable(2024, LifeTableConvention.CoaleDemeny(Sex.Female));
        Console.WriteLine(table);
        Console.WriteLine($"Life expectancy at 65: {table.LifeExpectancy(65):F2}");
        Console.WriteLine($"Survival from 40.5 to 67: {table.Survival(from: 40.5, to: 67):F4}");
        Console.WriteLine($"Chance of dying of dementia: {table.LifetimeProbability("dementia"):F4}");

        LifeTable single = data.CloseWithKannisto().SplitAges().PeriodTable(2024);
        Console.WriteLine($"Circulatory q at 87: {single.DeathProbability(from: 87, to: 88, cause: "circulatory"):F4}");
    }
}
