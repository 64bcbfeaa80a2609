using Mortality.CompetingRisks;
using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>The death rates and interest that contracts are valued on. Each life follows its cohort: age x + k takes the rates of year t + k.</summary>
public sealed record ValuationBasis
{
    /// <summary>One set of <paramref name="rates"/>, such as any model's forecast, for every life whatever its sex.</summary>
    public ValuationBasis(MortalityRates rates, YieldCurve interest)
        : this(new RateSet(rates ?? throw new ArgumentNullException(nameof(rates))), null, interest)
    {
    }

    /// <summary>Rates for each sex, over the same years. Every life must then have a sex.</summary>
    public ValuationBasis(MortalityRates female, MortalityRates male, YieldCurve interest)
        : this(
            new RateSet(female ?? throw new ArgumentNullException(nameof(female))),
            new RateSet(male ?? throw new ArgumentNullException(nameof(male))),
            interest)
    {
    }

    /// <summary>A select table for every life, which enters it by its <see cref="Life.YearsSinceSelection"/>.</summary>
    public ValuationBasis(SelectRates rates, YieldCurve interest)
        : this(new RateSet(rates ?? throw new ArgumentNullException(nameof(rates))), null, interest)
    {
    }

    /// <summary>A select table for each sex, over the same years. Every life must then have a sex.</summary>
    public ValuationBasis(SelectRates female, SelectRates male, YieldCurve interest)
        : this(
            new RateSet(female ?? throw new ArgumentNullException(nameof(female))),
            new RateSet(male ?? throw new ArgumentNullException(nameof(male))),
            interest)
    {
    }

    private ValuationBasis(RateSet female, RateSet? male, YieldCurve interest)
    {
        YearRange years = female.Rates.Years;
        if (male is not null && male.Rates.Years != years)
        {
            throw new ArgumentException(
                $"The women's rates are for {years} and the men's for {male.Rates.Years}. Select the same years.",
                nameof(male));
        }

        Female = female;
        Male = male;
        Interest = interest;
        Year = years.First;
    }

    /// <summary>The interest from the valuation date.</summary>
    public YieldCurve Interest { get; init => field = value ?? throw new ArgumentNullException(nameof(Interest)); }

    /// <summary>The valuation date is the start of this year. By default it is the first year of the rates.</summary>
    public int Year
    {
        get;
        init => field = Require.Between(value, Female.Rates.Years.First, Female.Rates.Years.Last, nameof(Year));
    }

    /// <summary>Whether the last year's rates serve for all later years. Otherwise a contract that outlasts the rates is refused.</summary>
    /// <remarks>With a single year of rates, this values on that year's period table.</remarks>
    public bool HoldLastYear { get; init; }

    /// <summary>
    /// Turns central rates into probabilities, and places deaths within each year of age. By default a constant force.
    /// </summary>
    public LifeTableConvention Convention
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(Convention));
    } = LifeTableConvention.ConstantForce;

    /// <summary>
    /// A force of mortality by exact age, such as a law's, that places the deaths within each year of age.
    /// </summary>
    /// <remarks>
    /// Each year keeps the probability that the rates and the <see cref="Convention"/> give it, and within it the force
    /// is in proportion to this one. On rates made from the same law, monthly and continuous values are then the law's
    /// own.
    /// </remarks>
    public Func<double, double>? ForceWithinYears { get; init; }

    internal bool IsBySex => Male is not null;

    /// <summary>Whether a scenario is applied under dependence between the causes.</summary>
    internal bool HasCopula => Stresses?.HasCopula == true;

    internal bool HasScenario => Stresses is not null;

    /// <summary>The women's rates, or everybody's.</summary>
    private RateSet Female { get; init; }

    private RateSet? Male { get; init; }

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
    public ContractValue Value(LifeContract contract, int age, Sex? sex = null) => Value(contract, new Life(age, sex));

    /// <summary>The moments, premiums, reserves and cash flows of a contract on one life or two.</summary>
    /// <param name="contract">The payments.</param>
    /// <param name="life">The first life, at its exact age on the valuation date.</param>
    /// <param name="spouse">
    /// The second life, for a contract that <see cref="LifeContract.NeedsSpouse"/>. Others do not use it.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The basis does not reach far enough, a rider names an unknown cause, or the spouse is missing.
    /// </exception>
    public ContractValue Value(LifeContract contract, Life life, Life? spouse = null)
    {
        ArgumentNullException.ThrowIfNull(contract);
        ArgumentNullException.ThrowIfNull(life);
        return contract.NeedsSpouse && spouse is null
            ? throw new ArgumentException(
                $"The {contract} depends on a second life. Give the spouse, or take a contract on one life.",
                nameof(spouse))
            : new(contract, life, contract.NeedsSpouse ? spouse : null, this);
    }

    /// <summary>The valuation year, the interest and any scenarios.</summary>
    public override string ToString() => Invariant($"start of {Year}; {Interest}{Stresses}");

    /// <summary>The rates of a sex before any scenario; on a select basis, the ultimate ones.</summary>
    internal MortalityRates RatesOf(Sex? sex) => SetOf(sex).Rates;

    internal RateSet SetOf(Sex? sex) => (Male, sex) switch
    {
        (null, _) or (_, Sex.Female) => Female,
        (_, Sex.Male) => Male,
        _ => throw new ArgumentException(
            $"The basis has rates for each sex, and the life's sex is {sex?.ToString() ?? "not given"}. "
            + "Give Female or Male."),
    };

    /// <summary>
    /// The same basis on changed rates, select ones included. The sex is null if the basis has one set for all.
    /// </summary>
    internal ValuationBasis MapRates(Func<MortalityRates, Sex?, MortalityRates> change) => this with
    {
        Female = Female.Map(rates => change(rates, IsBySex ? Sex.Female : null)),
        Male = Male?.Map(rates => change(rates, Sex.Male)),
    };

    /// <summary>
    /// The table of the cohort that is now of a whole age: loaded first, and then under each scenario.
    /// </summary>
    internal LifeTable Table(MortalityRates rates, int age, double loading) => Table(rates, age, loading, Stresses);

    /// <summary>
    /// The table with each year's hazard multiplied. Deaths fall within the year as the convention has them.
    /// </summary>
    private static LifeTable Loaded(LifeTable table, double factor)
    {
        TableRow[] rows = TableRow.Of(table);
        double[] hazards = Array.ConvertAll(rows, row => factor * row.Step.Hazard);
        AgeStep[] steps = table.Convention.StepsFromHazards(table.Ages, hazards, factor * rows[^1].Step.Rate, []);
        return TableRow.ToTable([.. rows.Zip(steps, (row, step) => row with { Step = step })], table);
    }

    private LifeTable Table(MortalityRates rates, int age, double loading, Stress? stress)
    {
        if (stress is null)
        {
            LifeTable table = rates.CohortTable(age, Year, Convention, HoldLastYear);
            return loading == 0 ? table : Loaded(table, 1 + loading);
        }

        // The scenario's own table also checks it against the rates.
        LifeTable alone = stress.Scenario.CohortTable(rates, age, Year, stress.Copula, Convention, HoldLastYear);
        return stress.Earlier is null && loading == 0
            ? alone
            : stress.Scenario.ApplyToCohort(Table(rates, age, loading, stress.Earlier), Year, stress.Copula);
    }

    private sealed record Stress(Stress? Earlier, Scenario Scenario, Copula Copula)
    {
        public bool HasCopula => !Copula.IsIndependence || Earlier?.HasCopula == true;

        public override string ToString() => $"{Earlier}; {Scenario}" + (Copula.IsIndependence ? "" : $" ({Copula})");
    }
}
