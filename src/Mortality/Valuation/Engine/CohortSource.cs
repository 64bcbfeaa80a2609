using System.Collections.Concurrent;

namespace Mortality.Valuation;

/// <summary>Names a cohort of a basis.</summary>
/// <param name="Sex">Both if the basis has one set of rates for all.</param>
/// <param name="Age">The whole age on the valuation date.</param>
/// <param name="IssueAge">The row of a select table; <see cref="Ultimate"/> if there is none.</param>
/// <param name="Loading">The life's extra mortality.</param>
internal readonly record struct CohortKey(Sex Sex, int Age, int IssueAge, double Loading)
{
    public const int Ultimate = -1;

    /// <summary>The month of each year of age, on a basis that takes them one by one.</summary>
    public int Month { get; init; }
}

/// <summary>The cohorts of one basis for one valuation, and what was found in using them. Threads share it.</summary>
/// <param name="basis">The basis.</param>
/// <param name="firstYear">Cohorts whose first year takes the place of the basis's.</param>
internal sealed class CohortSource(ValuationBasis basis, CohortSource? firstYear = null)
{
    /// <summary>
    /// A cache is emptied at this size, so that a book in which every loading differs needs no more memory.
    /// </summary>
    public const int MostKept = 8192;

    /// <summary>A contract for life needs rates until this age, or until the open group if that is later.</summary>
    private const int OldestAge = 120;

    private const string UltimateNote = "Lives with no YearsSinceSelection are valued on the ultimate rates. "
        + "Give it on the Life or, for a portfolio file, in a column or by PortfolioReadOptions.SelectedAtIssue.";

    private readonly ConcurrentDictionary<CohortKey, Lazy<LifeTable>> tables = new();
    private readonly ForceShape? shape = basis.ForceWithinYears is null ? null : new(basis.ForceWithinYears);
    private int built;
    private volatile bool notedUltimate;

    public ValuationBasis Basis => basis;

    public Findings Findings { get; } = new();

    /// <summary>The parts of a year of age that each have a cohort of their own.</summary>
    public int PartsOfYear => shape is null ? 1 : ForceShape.Months;

    /// <summary>The years of rates that a contract for life needs from a whole age.</summary>
    public static int YearsForLife(int age, AgeGrid ages) => Math.Max(Math.Max(OldestAge, ages[^1].Start) - age, 0) + 1;

    /// <summary>The years since a life's selection; null if they do not matter on this basis.</summary>
    public double? YearsSinceSelection(Life life)
    {
        if (basis.SetOf(life.Sex).Select?.Table is not SelectTable table)
        {
            return null;
        }

        if (life.YearsSinceSelection is null && !notedUltimate)
        {
            Findings.Note(NoteTopic.Selection, UltimateNote);
            notedUltimate = true;
        }

        return table.Ultimate is not null && life.YearsSinceSelection >= table.SelectPeriod
            ? null
            : life.YearsSinceSelection;
    }

    public CohortKey KeyOf(Life life, int age, int? policyYears)
    {
        double exactIssueAge = TermChecks.Snap(life.RatedAge - (life.YearsSinceSelection ?? 0));
        int? issueAge = basis.SetOf(life.Sex).Select?.IssueAge(age, policyYears, exactIssueAge);
        return new(basis.IsBySex ? life.Sex!.Value : Sex.Both, age, issueAge ?? CohortKey.Ultimate, life.Loading);
    }

    public Cohort NewCohort(CohortKey key)
    {
        CohortKey wholeYears = key with { Month = 0 };
        return new(Table(wholeYears), firstYear?.Table(wholeYears), shape, key.Month);
    }

    /// <summary>
    /// Refuses a use of a cohort that reaches beyond the rates, and notes the assumptions that it rests on.
    /// </summary>
    /// <param name="key">The cohort.</param>
    /// <param name="term">The years that flows with an end need.</param>
    /// <param name="forLife">Whether a flow has no end.</param>
    public void Admit(CohortKey key, int term, bool forLife)
    {
        MortalityRates rates = RatesOf(key);
        LifeTable table = Table(key);
        int age = key.Age;
        int years = forLife ? Math.Max(term, YearsForLife(age, rates.Ages)) : term;

        // Nothing is needed after a year that nobody survives.
        int? lastAge = table is { IsComplete: true, Ages.End: int after } ? after - 1 : rates.FinalAge;
        years = lastAge is int last ? Math.Min(years, Math.Max(last - age, 0) + 1) : years;
        if (lastAge is null && rates.Ages.End is int end && (forLife || age + years > end))
        {
            string reach = forLife ? "for life" : Invariant($"to age {age + years}");
            throw new ArgumentException(
                Invariant($"The rates end at age {end}, and from age {age} the contract runs {reach}. ")
                + (key.IssueAge == CohortKey.Ultimate && basis.SetOf(key.Sex).Select is null
                    ? "Use Close on a standard table before ToRates, or CloseWithKannisto on the rates; "
                        + "or shorten the contract."
                    : "Use Close on the select rates, or shorten the contract."));
        }

        AdmitYears(rates, age, years);
        if (forLife && !table.IsComplete)
        {
            throw new ArgumentException(
                $"Nobody dies in the open group {rates.Ages[^1]}, so a contract for life would never end. "
                + "Give it a term, or use CloseWithKannisto.");
        }

        if (basis.Convention != LifeTableConvention.ConstantForce && HasLateDeaths(table))
        {
            Findings.Note(
                NoteTopic.WithinYears, "Chiang's a above 0.998 is taken as 0.998 for payments within a year.");
        }

        NoteAges(rates, age, years, ends: lastAge is not null);
        Findings.Use(key, table, forLife ? null : years);
    }

    /// <summary>Notes how far survival within a year is approximate under this basis's scenarios.</summary>
    public void NotePartYears(bool hasFractionalAge)
    {
        if (shape is not null)
        {
            Findings.Note(
                NoteTopic.WithinYears,
                "Survival follows ForceWithinYears exactly at each whole month of age, "
                + "and is interpolated between them.");
        }
        else if (basis.HasCopula || (basis.HasScenario && basis.Convention != LifeTableConvention.ConstantForce))
        {
            Findings.Note(
                NoteTopic.WithinYears,
                "Under the scenario, each year's survival and deaths by cause are exact. Within a year, deaths follow "
                + "a curve with the same mean time of death, and each cause keeps one share.");
        }

        if (basis.HasCopula && hasFractionalAge)
        {
            Findings.Note(
                NoteTopic.WithinYears,
                "The copula runs from whole ages. A life of a fractional age follows the two nearest cohorts in turn.");
        }
    }

    private static bool HasLateDeaths(LifeTable table) =>
        table.Steps.ToArray().Any(step => step.Shape < Cohort.LatestShape);

    private void AdmitYears(MortalityRates rates, int age, int years)
    {
        int lastYear = basis.Year + years - 1;
        if (lastYear <= rates.Years.Last)
        {
            return;
        }

        if (!basis.HoldLastYear)
        {
            throw new ArgumentException(
                Invariant($"The rates end in {rates.Years.Last}, and from age {age} in {basis.Year} ")
                + Invariant($"the contract needs them until {lastYear}. ")
                + Invariant($"Forecast {lastYear - rates.Years.Last} more years, or set HoldLastYear."));
        }

        Findings.Note(NoteTopic.LateYears, Invariant($"The rates of {rates.Years.Last} are held for all later years."));
    }

    private void NoteAges(MortalityRates rates, int age, int years, bool ends)
    {
        AgeGrid ages = rates.Ages;
        if (ages.IsOpen && !(ends && rates.FinalAge is not null) && age + years - 1 > ages[^1].Start)
        {
            Findings.Note(NoteTopic.OpenGroup, $"All ages in the open group {ages[^1]} share one death rate.");
        }

        for (int i = ages.IndexOf(age); years > 0 && i < ages.Count && ages[i].Start < age + years; i++)
        {
            if (ages[i] is { IsOpen: false, Width: > 1 })
            {
                Findings.Note(
                    NoteTopic.GroupedAges,
                    "The rates are for groups of ages, and every age takes its group's rate. That overstates "
                    + "deaths at the start of a group and understates them at its end, which misprices short "
                    + "contracts. Use SplitAges on the rates.");
                return;
            }
        }
    }

    private MortalityRates RatesOf(CohortKey key) => key.IssueAge == CohortKey.Ultimate
        ? basis.RatesOf(key.Sex)
        : basis.SetOf(key.Sex).Select!.ForIssueAge(key.IssueAge);

    private LifeTable Table(CohortKey key) =>
        tables.GetOrAdd(key, static (key, source) => source.NewTable(key), this).Value;

    private Lazy<LifeTable> NewTable(CohortKey key)
    {
        if (Interlocked.Increment(ref built) % MostKept == 0)
        {
            tables.Clear();
        }

        return new(() => basis.Table(RatesOf(key), key.Age, key.Loading));
    }
}
