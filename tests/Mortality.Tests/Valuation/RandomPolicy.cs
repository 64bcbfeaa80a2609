using Mortality.Valuation;

namespace Mortality.Tests.Valuation;

/// <summary>
/// A random combination of terms on short contracts, kept as plain numbers for <see cref="PathEnumeration"/>.
/// </summary>
internal sealed class RandomPolicy
{
    public const double Amount = 100, Premium = 20;

    private static readonly int[] DatesInAYear = [1, 2, 4, 12, 0];

    private readonly Random random;

    public RandomPolicy(int seed)
    {
        random = new(seed);
        Kind = Pick(
            ContractKind.Term,
            ContractKind.Endowment,
            ContractKind.PureEndowment,
            ContractKind.Annuity,
            ContractKind.Annuity);
        bool isAnnuity = Kind == ContractKind.Annuity;
        Years = Pick(2, 3, 2.5, 1.25, 1 + 2 * random.NextDouble());
        Deferment = Kind is ContractKind.Term or ContractKind.Annuity
            ? Pick(0, 0, 1, 2, 0.75, 1 + random.NextDouble())
            : 0;
        Lives = Pick(LivesCovered.OneLife, LivesCovered.OneLife, LivesCovered.JointLife, LivesCovered.LastSurvivor);
        Lives = isAnnuity && Sometimes(8) ? LivesCovered.Reversionary : Lives;
        InArrears = isAnnuity && Sometimes(2);
        Frequency = isAnnuity ? (PaymentFrequency)random.Next(5) : PaymentFrequency.Yearly;
        Guarantee = isAnnuity && Lives != LivesCovered.Reversionary
            ? Pick(0, 1, Years, Years * random.NextDouble())
            : 0;
        Reversion = isAnnuity && Lives == LivesCovered.OneLife ? Pick(0, 0.5, 0.7, 1) : 0;
        RevertsInDeferment = Reversion > 0 && Sometimes(2);
        DeathTiming = (DeathBenefitTiming)random.Next(3);
        int change = random.Next(Kind == ContractKind.Term ? 6 : 4);
        Escalation = change == 1 ? Pick(0.08, -0.1) : 0;
        Increase = change == 2 ? Pick(30, -15) : 0;
        Schedule = change == 3 ? [0.5, 1.7] : null;
        LoanRate = change > 3 ? Pick(0, 0.07, 0.3) : null;
        Repayments = (PaymentFrequency)random.Next(5);
        Rider = Pick(0, 0, 60);
        PremiumYears = Pick(End, End, 1, End * (0.4 + 0.6 * random.NextDouble()));
        PremiumFrequency = Pick(PaymentFrequency.Yearly, (PaymentFrequency)random.Next(5));
        NextPremium = Pick(0, 0, 0.3);
        PremiumGrowth = Pick(0, 0, 0.05);
        HasExpenses = Sometimes(2);
        Lapses = (!isAnnuity || Deferment > 0) && Sometimes(2) ? [0.2, 0.1] : null;
        Convention = Pick(
            LifeTableConvention.ConstantForce,
            LifeTableConvention.UniformDeaths,
            LifeTableConvention.Chiang(Pick(0.3, 0.6)));
        First = NewLife(Sex.Male);
        Spouse = NewLife(Sex.Female);
    }

    public static Expenses Costs { get; } = new()
    {
        FirstYear = 9,
        FirstYearShareOfPremium = 0.4,
        PerYear = 2,
        ShareOfPremium = 0.05,
        PerDeath = 3,
        Inflation = 0.04,
    };

    public static double[] SurrenderValues { get; } = [5, 25];

    public ContractKind Kind { get; }

    public double Years { get; }

    public double Deferment { get; }

    public double End => Deferment + Years;

    public LivesCovered Lives { get; }

    public bool InArrears { get; }

    public PaymentFrequency Frequency { get; }

    public double Guarantee { get; }

    public double Reversion { get; }

    public bool RevertsInDeferment { get; }

    public DeathBenefitTiming DeathTiming { get; }

    public double Escalation { get; }

    public double Increase { get; }

    public double[]? Schedule { get; }

    public double? LoanRate { get; }

    public PaymentFrequency Repayments { get; }

    public double Rider { get; }

    public double PremiumYears { get; }

    public PaymentFrequency PremiumFrequency { get; }

    public double NextPremium { get; }

    public double PremiumGrowth { get; }

    public bool HasExpenses { get; }

    public double[]? Lapses { get; }

    public LifeTableConvention Convention { get; }

    public Life First { get; }

    public Life Spouse { get; }

    public bool HasSpouse => Lives != LivesCovered.OneLife || Reversion > 0;

    public Policy Policy => new(First, Contract()) { Spouse = Spouse };

    public static int PerYear(PaymentFrequency frequency) => DatesInAYear[(int)frequency];

    public LifeContract Contract()
    {
        AnnuityTiming timing = InArrears ? AnnuityTiming.Immediate : AnnuityTiming.Due;
        LifeContract contract = Kind switch
        {
            ContractKind.Term => LifeContract.Term(Years, Amount, Deferment),
            ContractKind.Endowment => LifeContract.Endowment(Years, Amount),
            ContractKind.PureEndowment => LifeContract.PureEndowment(Years, Amount),
            _ when Lives == LivesCovered.Reversionary => LifeContract.ReversionaryAnnuity(Amount, timing),
            _ => LifeContract.Annuity(Amount, timing: timing),
        };
        contract = contract.Lasting(Years).DeferredBy(Deferment).Paid(Frequency).DeathBenefitPaid(DeathTiming)
            .Guaranteed(Guarantee).WithReversion(Reversion, RevertsInDeferment)
            .Escalating(Escalation).Increasing(Increase)
            .WithPremium(Premium).WithPremiumYears(PremiumYears).PremiumsPaid(PremiumFrequency)
            .NextPremiumIn(NextPremium).PremiumsEscalating(PremiumGrowth);
        contract = Lives == LivesCovered.JointLife ? contract.OnJointLives() : contract;
        contract = Lives == LivesCovered.LastSurvivor ? contract.OnLastSurvivor() : contract;
        contract = Schedule is null ? contract : contract.WithSchedule(Schedule);
        contract = LoanRate is double rate ? contract.Decreasing(rate, Repayments) : contract;
        contract = Rider > 0 ? contract.WithRider("cancer", Rider) : contract;
        contract = HasExpenses ? contract.WithExpenses(Costs) : contract;
        return Lapses is null ? contract : contract.WithLapses(Lapses).WithSurrenderValues(SurrenderValues);
    }

    public override string ToString() => $"{Policy}; {Convention}";

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private bool Sometimes(int oneIn) => random.Next(oneIn) == 0;

    private double NewAge() => 80 + random.Next(8) + Pick(0, 0.25, random.NextDouble(), random.NextDouble());

    private Life NewLife(Sex sex) => new(NewAge(), sex)
    {
        Loading = Pick(0, 0, 0, 0.75),
        AgeRating = Pick(0, 0, 0, 3, -1.5),
    };
}
