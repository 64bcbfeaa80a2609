using Mortality.CompetingRisks;

namespace Mortality;

public sealed partial class Scenario
{
    /// <summary>A changed trend is followed up to this age, as a cohort's rates are.</summary>
    private const int OldestTrendAge = 120;

    /// <summary>The rates under this scenario. It begins in their first year, unless it names another.</summary>
    /// <param name="rates">Observed rates, or any model's.</param>
    /// <param name="copula">
    /// Independence by default. Any other runs along periods: each calendar year is one life table, with a constant force in each group,
    /// from the first age of the rates. The new rates give that table's survival at the group boundaries and its life expectancy in the
    /// open group. To run along a cohort, use <see cref="CohortTable"/>.
    /// </param>
    /// <param name="convention">Turns rates into probabilities and back, for shocks to odds and probabilities. Constant force by default.</param>
    /// <exception cref="ArgumentException">
    /// The scenario names a cause, ages or years that the rates do not have, cuts an age group, or removes every cause.
    /// </exception>
    /// <exception cref="MissingDataException">A year has a missing rate, and the copula or a shock on probabilities needs its whole table.</exception>
    public MortalityRates Apply(MortalityRates rates, Copula? copula = null, LifeTableConvention? convention = null)
    {
        ArgumentNullException.ThrowIfNull(rates);
        copula ??= Copula.Independence;
        _ = copula.Over(rates.Layout.Causes);
        Check(rates.Layout.Causes, rates.Ages, rates.Years.First, rates.Years.First, rates.Years.Last);
        return Stages(rates.Layout.Causes, copula).Aggregate(rates, (current, stage) => stage.Apply(current, convention));
    }

    /// <summary>A life table under this scenario, with the copula applied from the table's first age. See <see cref="CauseChanges"/>.</summary>
    /// <exception cref="ArgumentException">
    /// The scenario changes over time, which a table does not have; or it names a cause or ages that the table lacks, cuts a group, or removes every cause.
    /// </exception>
    public LifeTable Apply(LifeTable table, Copula? copula = null)
    {
        ArgumentNullException.ThrowIfNull(table);
        if (shocks.Any(shock => shock.IsTimed))
        {
            throw new ArgumentException(
                $"The scenario \"{Name}\" changes over time, but a life table has no years. Apply it to rates, or use CohortTable.", nameof(table));
        }

        Check(table.CauseList, table.Ages, 0, 0, 0);
        return Stages(table.CauseList, copula ?? Copula.Independence).Aggregate(table, (current, stage) => stage.Apply(current, _ => 0, 0));
    }

    /// <summary>The single-year table, under this scenario, of a life of exact <paramref name="age"/> at the start of <paramref name="year"/>.</summary>
    /// <param name="rates">The rates before the scenario.</param>
    /// <param name="age">The table's first age, from which the copula runs along the cohort.</param>
    /// <param name="year">The year in which that age is lived. The scenario begins then, unless it names another year.</param>
    /// <param name="copula">Independence by default.</param>
    /// <param name="convention">Constant force by default.</param>
    /// <param name="holdLastYear">Use the last year's rates for all later years. The scenario still moves on through them.</param>
    /// <remarks>Shocks on the odds act on each single year. If the cohort misses the scenario's ages or years, the table's notes say so.</remarks>
    /// <exception cref="ArgumentException">The scenario names a cause, ages or years that the rates do not have, or removes every cause.</exception>
    public LifeTable CohortTable(
        MortalityRates rates, int age, int year, Copula? copula = null, LifeTableConvention? convention = null, bool holdLastYear = false)
    {
        LifeTable table = rates.CohortTable(age, year, convention, holdLastYear);
        Check(rates.Layout.Causes, rates.Ages, year, rates.Years.First, holdLastYear ? year + AgeGrid.OldestAge : rates.Years.Last, wholeGroups: false);
        return ApplyToCohort(table, year, copula);
    }

    /// <summary>Any table, read as the life of a cohort that lives its first age in <paramref name="year"/>. The result has single years.</summary>
    internal LifeTable ApplyToCohort(LifeTable table, int year, Copula? copula = null)
    {
        CheckCauses(table.CauseList);
        int first = table.Ages.Start, settled = Math.Min(shocks.Max(shock => SettledAge(shock, first, year)), AgeGrid.OldestAge);
        int YearAt(int age) => year + age - first;

        LifeTable single = TableRow.ToTable([.. TableRow.Of(table.Detail ?? table).SelectMany(row => row.SingleYears(settled))], table);
        Shock[] missed = [.. shocks.Where(shock => !single.Ages.Any(group => shock.Hits(group) && shock.Reaches(year, YearAt(group.Start), YearAt(group.Start))))];
        if (missed.Length > 0)
        {
            single = TableRow.ToTable(TableRow.Of(single), single, $"The cohort never meets this part of the scenario: {string.Join<Shock>("; ", missed)}.");
        }

        return Stages(table.CauseList, copula ?? Copula.Independence).Aggregate(single, (current, stage) => stage.Apply(current, YearAt, year));
    }

    /// <summary>The shocks in order, in runs that one pass can apply.</summary>
    internal List<ScenarioStage> Stages(CauseList causes, Copula copula)
    {
        _ = copula.Over(causes);
        var stages = new List<ScenarioStage>();
        foreach (Shock shock in shocks)
        {
            Copula under = shock.Causes is null || copula.IsIndependence ? Copula.Independence : copula;
            if (stages.Count == 0 || stages[^1].Copula != under || (under.IsIndependence && !stages[^1].IsOfKind(shock)))
            {
                stages.Add(new(under, causes));
            }

            stages[^1].Shocks.Add(shock);
        }

        return stages;
    }

    /// <summary>Refuses a scenario that would silently do nothing, or something other than it says.</summary>
    internal void Check(CauseList causes, AgeGrid ages, int origin, int firstYear, int lastYear, bool wholeGroups = true)
    {
        CheckCauses(causes);
        foreach (Shock shock in shocks)
        {
            if (!ages.Any(shock.Hits) || !shock.Reaches(origin, firstYear, lastYear))
            {
                throw new ArgumentException(ages.Any(shock.Hits)
                    ? Invariant($"\"{shock}\" would change nothing: the years are {firstYear}-{lastYear}. Move the scenario, or give rates for its years.")
                    : $"\"{shock}\" would change nothing: the ages are {ages}. Move the scenario, or give rates for its ages.");
            }

            foreach (AgeGroup group in ages.Where(group => wholeGroups && !shock.OneGroup && shock.Hits(group)))
            {
                if (group.Start < shock.FirstAge || (group.End - 1 ?? int.MaxValue) > shock.LastAge)
                {
                    throw new ArgumentException(
                        $"\"{shock}\" covers only part of the age group {group}. Name whole groups"
                        + (group.IsOpen ? " and no last age, or split the open group with CloseWithKannisto." : ", or use SplitAges."));
                }
            }
        }

        CheckSomeCauseIsLeft(causes, ages, origin, firstYear, lastYear);
    }

    /// <summary>The age from which a shock no longer changes along a cohort.</summary>
    private static int SettledAge(Shock shock, int age, int year)
    {
        int years = (shock.Start ?? year) - year + (shock.Duration ?? shock.PhaseIn ?? 0);
        int byAge = Math.Max(shock.LastAge + 1 ?? shock.FirstAge ?? 0, shock is { Kind: ShockKind.Trend, Duration: null } ? OldestTrendAge : 0);
        return Math.Max(age + years, byAge);
    }

    private void CheckCauses(CauseList causes)
    {
        foreach (string cause in shocks.SelectMany(shock => shock.Causes ?? []))
        {
            _ = causes.IndexOf(cause);
        }
    }

    private void CheckSomeCauseIsLeft(CauseList causes, AgeGrid ages, int origin, int firstYear, int lastYear)
    {
        if (shocks.Count(shock => shock.Size == 0) < causes.Count)
        {
            return;
        }

        var stage = new ScenarioStage(Copula.Independence, causes);
        stage.Shocks.AddRange(shocks.Select(shock => shock with
        {
            Kind = shock.Kind switch
            {
                ShockKind.MultiplyOdds or ShockKind.MultiplyProbability => ShockKind.Multiply,
                _ when shock.OnProbabilities => ShockKind.Add,
                _ => shock.Kind,
            },
        }));
        for (int year = firstYear; year <= lastYear; year++)
        {
            Array.ForEach(stage.Changes(ages, null, _ => year, origin), change => change.RequireSomeCause(causes));
        }
    }
}
