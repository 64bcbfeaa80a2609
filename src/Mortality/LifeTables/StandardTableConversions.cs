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
        return LifeTable.FromProbabilities(ages, [.. ages.Select(group => table.DeathProbability(group.Start))], convention)
            .WithWarnings(table.Warnings);
    }

    /// <summary>Rates -log(1 - q), the same in each of <paramref name="years"/>.</summary>
    /// <remarks>
    /// Tables and values made from them keep the table's own q under every convention, which only places the deaths within each year.
    /// The first age with q = 1 becomes <see cref="MortalityRates.FinalAge"/>: nobody of that age or older survives a year.
    /// </remarks>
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
        var layout = new Layout(ages, years, CauseList.Undivided);
        RateForm[] forms = [.. tables.SelectMany(ofYear => ages.Select(group =>
            ofYear.DeathProbability(group.Start) == 1 ? RateForm.CertainDeath : RateForm.Force))];
        return new(layout, layout.FillPlane((a, t) => tables[t].CentralRate(ages[a].Start)), LazyWarnings.Of(tables[0].Warnings), forms);
    }
}
