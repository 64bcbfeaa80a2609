namespace Mortality.CompetingRisks;

/// <summary>Ways to read a life table or a year of data cause by cause.</summary>
public static class CauseAnalysis
{
    /// <summary>Chiang's probabilities for one calendar <paramref name="year"/>, with standard errors.</summary>
    /// <param name="data">Deaths and exposure.</param>
    /// <param name="year">The calendar year.</param>
    /// <param name="convention">Constant force by default. <see cref="LifeTableConvention.Chiang(double)"/> gives Valter's (1.6) and (1.8).</param>
    /// <exception cref="MissingDataException">A rate of that year is missing.</exception>
    public static ChiangTable ChiangTable(this MortalityData data, int year, LifeTableConvention? convention = null)
    {
        ArgumentNullException.ThrowIfNull(data);
        return new(data, year, convention);
    }

    /// <summary>The net survival of each cause behind a period or cohort table. The copula, independence by default, applies from its first age.</summary>
    public static NetTable ToNet(this LifeTable table, Copula? copula = null)
    {
        ArgumentNullException.ThrowIfNull(table);
        return new(table, copula ?? Copula.Independence);
    }

    /// <summary>Splits the change in life expectancy from one table to another by age and cause, by Arriaga's method.</summary>
    /// <param name="from">The first table. Its survivors weight the groups, so swapping the tables changes more than the sign.</param>
    /// <param name="to">The second table, with the same ages and causes.</param>
    /// <param name="age">The start of the group at which life expectancy is compared; the first age by default.</param>
    /// <exception cref="InvalidOperationException">A table is not complete.</exception>
    public static LifeExpectancyDecomposition DecomposeChangeTo(this LifeTable from, LifeTable to, int? age = null)
    {
        ArgumentNullException.ThrowIfNull(from);
        ArgumentNullException.ThrowIfNull(to);
        if (!from.Ages.Equals(to.Ages) || !from.CauseList.SameNamesAs(to.CauseList))
        {
            throw new ArgumentException(
                $"One table has ages {from.Ages} and causes {from.CauseList}; the other has {to.Ages} and {to.CauseList}. Group them alike.", nameof(to));
        }

        AgeGroup first = from.Ages[from.Ages.IndexOf(age ?? from.Ages.Start)];
        return (age ?? first.Start) == first.Start
            ? new(from, to, first.Start)
            : throw new ArgumentException(
                Invariant($"Age {age} is inside the group {first}. Give the start of a group, or use ")
                + (first.IsOpen ? "CloseWithKannisto on the rates." : "SplitAges on both tables."),
                nameof(age));
    }
}
