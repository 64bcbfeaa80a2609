using Mortality.Numerics;

namespace Mortality.CompetingRisks;

/// <summary>Cause-deleted and cause-reduced life tables, period or cohort.</summary>
/// <remarks>
/// The change is made to the cause's net intensity, and the copula applies from the table's first age. With no copula the causes are
/// independent and the result is Chiang's. The new table has the same ages and causes. Its survival, life expectancy and deaths by cause
/// are those of the changed curve at every whole age, inside wide groups and the open group too.
/// </remarks>
public static class CauseChanges
{
    /// <summary>The table if nobody could die of <paramref name="cause"/>.</summary>
    /// <remarks>Under independence a group's survival p becomes p^(1 - c), where c is the cause's share of its deaths.</remarks>
    /// <exception cref="ArgumentException">The cause is unknown, or is the only one.</exception>
    public static LifeTable WithoutCause(this LifeTable table, string cause, Copula? copula = null) => Scale(table, [cause], 0, copula);

    /// <summary>The table if nobody could die of any of <paramref name="causes"/>.</summary>
    /// <exception cref="ArgumentException">A cause is unknown, or none would be left.</exception>
    public static LifeTable WithoutCauses(this LifeTable table, IEnumerable<string> causes, Copula? copula = null) => Scale(table, causes, 0, copula);

    /// <summary>The table with the net intensity of <paramref name="cause"/> multiplied by <paramref name="factor"/> at every age.</summary>
    public static LifeTable WithCauseMultiplied(this LifeTable table, string cause, double factor, Copula? copula = null) =>
        Scale(table, [cause], Require.NonNegative(factor), copula);

    /// <summary>The years that removing <paramref name="cause"/> adds to the life expectancy at exact <paramref name="age"/>.</summary>
    public static double LifeExpectancyGain(this LifeTable table, double age, string cause, Copula? copula = null) =>
        table.WithoutCause(cause, copula).LifeExpectancy(age) - table.LifeExpectancy(age);

    private static LifeTable Scale(LifeTable table, IEnumerable<string> causes, double factor, Copula? copula)
    {
        ArgumentNullException.ThrowIfNull(table);
        ArgumentNullException.ThrowIfNull(causes);
        var change = NetChange.None(table.Causes.Count);
        foreach (string cause in causes)
        {
            change.Factors[table.CauseList.IndexOf(cause)] = factor;
        }

        change.RequireSomeCause(table.Causes);
        return NetShock.Apply(table, [.. table.Ages.Select(_ => change)], copula ?? Copula.Independence);
    }
}
