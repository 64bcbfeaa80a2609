using Mortality;
using Mortality.Exposure;
using Mortality.Graduation;
using Mortality.Models;
using Mortality.Valuation;

namespace Study;

/// <summary>
/// The insured lives' rates for one population: its forecast or a standard table, at the level of the history if there
/// is one.
/// </summary>
internal sealed class Basis
{
    /// <summary>A contract for life needs rates until this age.</summary>
    private const int OldestAge = 121;

    private readonly IFittedModel fit;
    private readonly int lastYear;

    public Basis(StudyInputs inputs, Population population, IFittedModel fit)
    {
        this.fit = fit;
        IsOnTable = inputs.TableOf(population) is not null;
        int year = inputs.ValuationYear;
        int youngest = (int)inputs.Lives.Select(life => life.Age).DefaultIfEmpty(OldestAge).Min();
        lastYear = Math.Max(year, population.Data.Years.Last + 1) + OldestAge - youngest;
        int firstYear = Math.Min(year, inputs.History?.Study.Start.Year ?? year);
        Func<SelectRates>? makeSelect = null;
        if (inputs.TableOf(population) is GenerationalTable generational)
        {
            StandardName = $"\"{generational.Name}\"";
            Standard = inputs.Options.TableBaseYear is null
                ? SingleAges(generational.ToRates(), Notes)
                : throw new ArgumentException($"{StandardName} has its own improvements. Leave --table-base-year out.");
        }
        else if (inputs.TableOf(population) is StandardTable table)
        {
            Func<UltimateTable, MortalityRates> toRates = TableRates(
                table.Name, inputs.Options.TableBaseYear, firstYear);
            UltimateTable ultimate = (table as UltimateTable ?? (table as SelectTable)?.Ultimate)?.Close()
                ?? throw new ArgumentException(
                    $"\"{table.Name}\" has no death probabilities by attained age. Give a table that has them.");
            Notes.AddRange([.. table.Notes, .. ultimate.Notes]);
            Standard = toRates(ultimate);
            if (table is SelectTable select)
            {
                Standard = Standard.WithWarnings(new MortalityWarning(
                    $"Only the ultimate rates of \"{table.Name}\" are used. "
                    + "They are too high for lives that were selected recently."));

                // A level measured against the ultimate rates already holds the book's selection.
                makeSelect = inputs.History is null
                    ? () => new(select, path => SelectPath(toRates(path.Close()), year))
                    : null;
            }
        }
        else
        {
            BasisChecks.RequireAges(inputs, population);
            StandardName = $"the population's rates with the {fit.Name} forecast";
            Standard = Future(population.Complete.Rates, firstYear);
        }

        if (!Standard.Years.Contains(year))
        {
            throw new ArgumentException(
                Invariant($"The valuation is at the start of {year}, but the rates are for {Standard.Years}. ")
                + "Give a --valuation-date within them.");
        }

        Rates = Standard.SelectYears(year, Math.Min(lastYear, Standard.Years.Last));
        if (inputs.History is History history)
        {
            Experience = history.Of(population.Sex);
            Positioned = Experience.ToBasis(Standard, Rates, inputs.Options.Positioning);
            HistoryWarnings = [.. BasisChecks.OfUnusedDeaths(Experience.Data, Positioned)];
            Rates = Positioned.Rates;
        }

        // A table that stays as it is takes no level from the population's years.
        bool followsPopulation = !IsOnTable || inputs.Options.TableBaseYear is not null;
        Warnings =
        [
            .. HistoryWarnings,
            .. BasisChecks.OfSexes(inputs, population),
            .. followsPopulation ? BasisChecks.OfHindsight(year, population.Complete.Years) : [],
        ];
        Rates = Rates.WithWarnings([.. Warnings]);
        Select = makeSelect?.Invoke();
    }

    /// <summary>The rates before any experience, from the first year that is needed.</summary>
    public MortalityRates Standard { get; }

    public string StandardName { get; private set; } = "";

    public bool IsOnTable { get; }

    public Experience? Experience { get; }

    public ExperienceBasis? Positioned { get; }

    /// <summary>The rates from the valuation year on.</summary>
    public MortalityRates Rates { get; }

    /// <summary>The same by age at selection, where a select table can be used as it is.</summary>
    public SelectRates? Select { get; }

    /// <summary>What the level of the history leaves out.</summary>
    public IReadOnlyList<MortalityWarning> HistoryWarnings { get; } = [];

    public List<string> Notes { get; } = [];

    private IReadOnlyList<MortalityWarning> Warnings { get; } = [];

    /// <summary>Single ages to 110, so that no short contract or old life is valued on a group's average.</summary>
    public static MortalityRates SingleAges(MortalityRates rates, List<string> notes) =>
        Closed(rates, notes).SplitAges();

    /// <summary>The open group as single ages. Life expectancy at its start stays as it is.</summary>
    /// <remarks>At one rate for all its ages, halving that rate would double the years that are left.</remarks>
    public static MortalityRates Closed(MortalityRates rates, List<string> notes)
    {
        try
        {
            rates = rates.CloseWithKannisto();
        }
        catch (InvalidOperationException refusal)
        {
            notes.Add(
                $"The open group {rates.Ages[^1]} keeps one rate for all its ages. {refusal.Message.Split(". ")[0]}.");
        }

        return rates;
    }

    /// <summary>Warnings of files that do not suit each other come first, so that none is folded away.</summary>
    public static IEnumerable<MortalityWarning> WarningsFirst(Basis[] bases, IEnumerable<MortalityWarning> others) =>
        bases.SelectMany(basis => basis.Warnings).Concat(others);

    private MortalityRates SelectPath(MortalityRates rates, int year) =>
        rates.SelectYears(year, lastYear).WithWarnings([.. Warnings]);

    /// <summary>The past from <paramref name="firstYear"/>, as far as there is any, and then the forecast.</summary>
    private MortalityRates Future(MortalityRates past, int firstYear)
    {
        MortalityRates all = past.FollowedBy(fit.Forecast(lastYear - past.Years.Last));
        return SingleAges(all.SelectYears(Math.Max(firstYear, all.Years.First), lastYear), Notes);
    }

    /// <summary>
    /// The way from a table to rates with the population's causes and, from a base year, its improvements.
    /// </summary>
    private Func<UltimateTable, MortalityRates> TableRates(string name, int? baseYear, int firstYear)
    {
        if (baseYear is int year)
        {
            StandardName = Invariant($"\"{name}\", improved from {year} as in the {fit.Name} forecast");
            MortalityRates national = Future(fit.FittedRates, Math.Min(firstYear, year));
            return national.Years.Contains(year)
                ? table => table.SplitByCause(national, year)
                : throw new ArgumentException(
                    Invariant($"--table-base-year is {year}, but the model's rates are for {national.Years}."));
        }

        // The population gives only its shares by cause, so neither its improvements nor its warnings bear on the
        // total.
        StandardName = $"\"{name}\", with no improvement";
        MortalityRates next = fit.Forecast(1);
        MortalityRates still = MortalityRates.Create(
            AgeGrid.Open([0, .. next.Ages.Skip(1).Select(group => group.Start)]), new(firstYear, lastYear), next.Causes,
            (age, _, cause) => next.Rate(Math.Max(age, next.Ages.Start), next.Years.First, cause));
        return table => table.SplitByCause(still, firstYear);
    }
}
