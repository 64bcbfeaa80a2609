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
        Console.WriteLine(adults.Deaths(age: 65, year: 2024, cause: "chronic"));   // the group 60-79
    }

    [Snippet("warnings")]
    public static void Warnings()
    {
        var doubt = new MortalityWarning("The census missed people in care homes.") { FirstAge = 85 };
        MortalityRates rates = new SimulatedPopulation().Generate(seed: 1).WithWarnings(doubt).Rates;
        LifeTable table = Scenario.Multiply("neoplasms", 0.5).Apply(rates).PeriodTable(2024);
        Console.WriteLine(table.WarningsBetween(from: 40, to: 65).Count);   // 0
        Console.WriteLine(table.WarningsBetween(from: 65));                 // The census missed people in care homes.
    }

    [Snippet("life-table")]
    public static void LifeTables()
    {
        MortalityData data = new SimulatedPopulation().Generate(seed: 1);
        LifeTable table = data.Rates.PeriodTable(2024, LifeTableConvention.CoaleDemeny(Sex.Female));
        Console.WriteLine(table);
        Console.WriteLine(table.LifeExpectancy(65));
        Console.WriteLine(table.Survival(from: 40.5, to: 67));
        Console.WriteLine(table.LifetimeProbability("dementia"));

        LifeTable single = data.CloseWithKannisto().SplitAges().PeriodTable(2024);
        Console.WriteLine(single.DeathProbability(from: 87, to: 88, cause: "circulatory"));
    }
}
