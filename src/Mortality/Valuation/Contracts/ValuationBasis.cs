using Mortality.CompetingRisks;
using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>The death rates and interest that contracts are valued on. Each life follows its cohort: age x + k takes the rates of year t + k.</summary>
public sealed record ValuationBasis
{
    /// <summary>A contract for life needs rates until this age, or until the open group if that is later.</summary>
    private const int OldestAge = 120;

    private readonly MortalityRates female;
    private readonly MortalityRates? male;

    /// <summary>One set of <paramref name="rates"/>, such as any model's forecast, for every life whatever its sex.</summary>
    public ValuationBasis(MortalityRates rates, YieldCurve interest)
    {
        ArgumentNullException.ThrowIfNull(rates);
        (female, Interest, Year) = (rates, interest, rates.Years.First);
    }

    /// <summary>Rates for each sex, over the same years. Every life must then have a sex.</summary>
    public ValuationBasis(MortalityRates female, MortalityRates male, YieldCurve interest)
        : this(female ?? throw new ArgumentNullException(nameof(female)), interest)
    {
        ArgumentNullException.ThrowIfNull(male);
        this.male = male.Years == female.Years
            ? male
            : throw new ArgumentException($"The women's rates are for {female.Years} and the men's for {male.Years}. Select the same years.", nameof(male));
    }

    /// <summary>The interest from the valuation date.</summary>
    public YieldCurve Interest { get; init => field = value ?? throw new ArgumentNullException(nameof(Interest)); }

    /// <summary>The valuation date is the start of this year. By default it is the first year of the rates.</summary>
    public int Year { get; init => field = Require.Between(value, female.Years.First, female.Years.Last, nameof(Year)); }

    /// <summary>Whether the last year's rates serve for all later years. Otherwise a contract that outlasts the rates is refused.</summary>
    /// <remarks>With a single year of rates, this values on that year's period table.</remarks>
    public bool HoldLastYear { get; init; }

    /// <summary>Turns central rates into one-year probabilities. By default a constant force: q = 1 - exp(-m).</summary>
    public LifeTableConvention Convention
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(Convention));
    } = LifeTableConvention.ConstantForce;

    internal bool IsBySex => male is not null;

    private Stress? Stresses { get; init; }

    /// <summary>This basis under a scenario, which begins on the valuation date unless it names a year. It follows any that the basis already has.</summary>
    /// <param name="scenario">The change to the rates.</param>
    /// <param name="copula">Independence by default. It runs along each cohort from its age on the valuation date.</param>
    public ValuationBasis Under(Scenario scenario, Copula? copula = null)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        return this with { Stresses = new(Stresses, scenario, copula ?? Copula.Independence) };
    }

    /// <summary>The moments, net premium and reserves of a contract on a life of exact <paramref name="age"/> on the valuation date.</summary>
    /// <param name="contract">The payments.</param>
    /// <param name="age">The life's age.</param>
    /// <param name="sex">Needed only if the basis has rates for each sex.</param>
    /// <exception cref="ArgumentException">The contract outlasts the years, the ages or the yield curve, or a rider names an unknown cause.</exception>
    public ContractValue Value(LifeContract contract, int age, Sex? sex = null)
    {
        ArgumentNullException.ThrowIfNull(contract);
        Cohort cohort = CohortOf(age, sex);
        var notes = new List<string>();
        Admit(cohort, contract.Flows(), sex, notes);
        return new(contract, cohort, Invariant($"{contract}; age {age}; {this}"), notes);
    }

    /// <summary>The valuation year, the interest and any scenarios.</summary>
    public override string ToString() => Invariant($"start of {Year}; {Interest}{Stresses}");

    /// <summary>The years of rates that these flows need for a life of this age.</summary>
    internal static int YearsNeeded(Flow[] flows, int age, AgeGrid ages) =>
        flows.Max(flow => flow.Horizon ?? Math.Max(Math.Max(OldestAge, ages[^1].Start) - age, 0) + 1);

    internal Cohort CohortOf(int age, Sex? sex) => new(Table(RatesOf(sex), age, Stresses), Interest);

    /// <summary>Refuses flows that reach beyond the rates, and notes the assumptions that they rest on.</summary>
    internal void Admit(Cohort cohort, Flow[] flows, Sex? sex, List<string> notes)
    {
        MortalityRates rates = RatesOf(sex);
        int age = cohort.Table.Ages.Start, years = YearsNeeded(flows, age, rates.Ages);
        bool forLife = Array.Exists(flows, flow => flow.To is null);
        if (rates.Ages.End is int end && (forLife || age + years > end))
        {
            throw new ArgumentException(
                Invariant($"The rates end at age {end}, and from age {age} the contract runs {(forLife ? "for life" : Invariant($"to age {age + years}"))}. ")
                + "Extend them with CloseWithKannisto, keep the open age group, or shorten the contract.");
        }

        if (Year + years - 1 > rates.Years.Last)
        {
            Note(HoldLastYear ? Invariant($"The rates of {rates.Years.Last} are held for all later years.") : throw new ArgumentException(
                Invariant($"The rates end in {rates.Years.Last}, and from age {age} in {Year} the contract needs them until {Year + years - 1}. ")
                + Invariant($"Forecast {Year + years - 1 - rates.Years.Last} more years, or set HoldLastYear.")));
        }

        if (forLife && !cohort.Table.IsComplete)
        {
            throw new ArgumentException($"Nobody dies in the open group {rates.Ages[^1]}, so a contract for life would never end. Use CloseWithKannisto.");
        }

        if (rates.Ages.IsOpen && age + years - 1 > rates.Ages[^1].Start)
        {
            Note($"All ages in the open group {rates.Ages[^1]} share one death rate.");
        }

        void Note(string note) => notes.AddRange(notes.Contains(note) ? [] : [note]);
    }

    private MortalityRates RatesOf(Sex? sex) => (male, sex) switch
    {
        (null, _) or (_, Sex.Female) => female,
        (_, Sex.Male) => male,
        _ => throw new ArgumentException($"The basis has rates for each sex, and the life's sex is {sex?.ToString() ?? "not given"}. Give Female or Male."),
    };

    private LifeTable Table(MortalityRates rates, int age, Stress? stress)
    {
        if (stress is null)
        {
            return rates.CohortTable(age, Year, Convention, HoldLastYear);
        }

        // The scenario's own table also checks it against the rates.
        LifeTable alone = stress.Scenario.CohortTable(rates, age, Year, stress.Copula, Convention, HoldLastYear);
        return stress.Earlier is null ? alone : stress.Scenario.ApplyToCohort(Table(rates, age, stress.Earlier), Year, stress.Copula);
    }

    private sealed record Stress(Stress? Earlier, Scenario Scenario, Copula Copula)
    {
        public override string ToString() => $"{Earlier}; {Scenario}" + (Copula.IsIndependence ? "" : $" ({Copula})");
    }
}
