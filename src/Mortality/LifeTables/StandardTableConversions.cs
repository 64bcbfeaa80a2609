namespace Mortality;

/// <summary>Life tables and rates from standard tables. For a select table, take <see cref="SelectTable.ForIssueAge"/> first.</summary>
public static class StandardTableConversions
{
    /// <summary>The life table with the same death probabilities, up to the first that is 1.</summary>
    /// <param name="table">The table.</param>
    /// <param name="convention">Constant force by default.</param>
    public static LifeTable ToLifeTable(this UltimateTable table, LifeTableConvention? convention = null)
    {
        AgeGrid ages = AgeGrid.SingleYears(Checked(table).Ages.Start, LastAge(table), open: false);
        return LifeTable.FromProbabilities(ages, [.. ages.Select(group => table.DeathProbability(group.Start))], convention);
    }

    /// <summary>Central rates -log(1 - q), the same in each of <paramref name="years"/>.</summary>
    /// <remarks>The first age with q = 1 becomes an open group with rate 2, so that it keeps its life expectancy of half a year.</remarks>
    public static MortalityRates ToRates(this UltimateTable table, YearRange years) => Rates(Checked(table), years, _ => table);

    /// <summary>Central rates of the table, taken as that of <paramref name="baseYear"/>, improved to each of <paramref name="years"/>.</summary>
    /// <remarks>A cohort table of these rates is the generational table. Ages beyond the scale's take its nearest age.</remarks>
    public static MortalityRates ToRates(this UltimateTable table, YearRange years, ImprovementScale scale, int baseYear) =>
        Rates(Checked(table), years, year => table.Improve(scale, baseYear, year));

    private static UltimateTable Checked(UltimateTable table) => table ?? throw new ArgumentNullException(nameof(table));

    private static int LastAge(UltimateTable table) => table.Ages.FirstOrDefault(group => table.DeathProbability(group.Start) == 1, table.Ages[^1]).Start;

    private static MortalityRates Rates(UltimateTable table, YearRange years, Func<int, UltimateTable> tableOf)
    {
        int last = LastAge(table);
        UltimateTable[] tables = [.. years.Select(tableOf)];
        AgeGrid ages = AgeGrid.SingleYears(table.Ages.Start, last, open: table.DeathProbability(last) == 1);
        return MortalityRates.Create(ages, years, CauseList.Undivided, (age, year, _) => tables[years.IndexOf(year)].CentralRate(age));
    }
}
