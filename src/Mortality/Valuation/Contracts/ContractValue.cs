using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>
/// The value of one contract. Variances come from deaths and lapses alone: the rates are taken as known.
/// </summary>
public sealed class ContractValue
{
    private readonly LifeContract contract;
    private readonly Life life;
    private readonly Life? spouse;
    private readonly FlowPlan plan;
    private readonly CohortSource source;

    /// <summary>The expected present value of 1 of each part.</summary>
    private readonly double[] units;
    private readonly Lazy<PartCovariance> covariance;

    internal ContractValue(LifeContract contract, Life life, Life? spouse, ValuationBasis basis)
    {
        (this.contract, this.life, this.spouse) = (contract, life, spouse);
        plan = new(contract);
        source = new(basis);
        if (!basis.IsBySex && (life.Sex, spouse?.Sex) is (Sex.Female, Sex.Male) or (Sex.Male, Sex.Female))
        {
            source.Findings.Note(NoteTopic.Sexes, "Women and men are valued on the same rates.");
        }

        Projector projector = Project(default);
        units = new double[plan.PartCount];
        projector.AddValues(units);

        // An infinite variance is refused now. A finite one is found when it is first read.
        _ = PartCovariance.YearsFor(projector);
        covariance = new(() => PartCovariance.Of(Project(default)));
        Table = projector.First.Stretches[0].Cohort.Table!;
    }

    /// <summary>
    /// The present value of all benefits, surrender values included. Its mean is the net single premium.
    /// </summary>
    public PresentValue Benefits => Moments(Amounts(IsBenefit));

    /// <summary>The present value of the benefits without the riders.</summary>
    public PresentValue MainBenefit => Moments(Amounts(IsMainBenefit));

    /// <summary>The present value of the riders together; 0 if there are none.</summary>
    public PresentValue Riders => Moments(Amounts(IsRider));

    /// <summary>The covariance of <see cref="MainBenefit"/> and <see cref="Riders"/>. The variance of <see cref="Benefits"/> is theirs plus twice this.</summary>
    public double RiderCovariance => covariance.Value.Covariance(Amounts(IsMainBenefit), Amounts(IsRider));

    /// <summary>The present value of the expenses, at the contract's own premium; 0 if there are none.</summary>
    public PresentValue Expenses => Moments(Amounts(IsExpense));

    /// <summary>The present value of the benefits and expenses, less the contract's own premiums.</summary>
    public PresentValue Loss => Moments(Amounts(_ => true));

    /// <summary>The yearly premium whose expected present value is that of the benefits.</summary>
    /// <remarks>It is paid as the contract says: for its premium years, at its frequency, until any lapse.</remarks>
    public double NetPremium => PremiumFor(Amounts(IsBenefit), units[LifeContract.PremiumPart]);

    /// <summary>The yearly premium whose expected present value is that of the benefits and the expenses.</summary>
    /// <exception cref="InvalidOperationException">Expenses take all of any premium.</exception>
    public double GrossPremium => PremiumFor(AmountsAt(premium: 0), -Sum(PremiumAlone(), units));

    /// <summary>
    /// The life table of the first life's cohort, from its age last birthday, under any scenario of the basis.
    /// </summary>
    public LifeTable Table { get; }

    /// <summary>
    /// The assumptions and approximations that the value rests on, and then the text of each warning.
    /// </summary>
    public IReadOnlyList<string> Notes => field ??= Findings.Join(source.Findings.Notes, Warnings);

    /// <summary>The warnings of the rates that bear on the ages and years used.</summary>
    public IReadOnlyList<MortalityWarning> Warnings => field ??= source.Findings.Warnings;

    private IEnumerable<int> Parts => Enumerable.Range(0, plan.PartCount);

    private string Title => $"{contract}; {life}; " + (spouse is null ? "" : $"spouse {spouse}; ") + source.Basis;

    /// <summary>
    /// The value of future benefits and expenses less the contract's own premiums, with all alive after
    /// <paramref name="years"/>.
    /// </summary>
    /// <remarks>
    /// It is taken just before the premium, annuity due or maturity sum of that date, and just after a payment in
    /// arrears and that date's lapses. So an endowment's last reserve is its sum assured. It may be negative. Interest
    /// is the forward rates.
    /// </remarks>
    public double Reserve(int years) => Reserve(years, Survivors.All);

    /// <summary>The <see cref="Reserve(int)"/> when only some of the lives are left.</summary>
    /// <remarks>Once an annuity's deferment is over, the deaths are taken to have come after it.</remarks>
    public double Reserve(int years, Survivors survivors) => Reserve(years, survivors, Amounts(_ => true));

    /// <summary>
    /// The <see cref="Reserve(int)"/> with <see cref="NetPremium"/> as the premium and no expenses. It starts at 0.
    /// </summary>
    public double NetPremiumReserve(int years) => NetPremiumReserve(years, Survivors.All);

    /// <summary>The <see cref="NetPremiumReserve(int)"/> when only some of the lives are left.</summary>
    public double NetPremiumReserve(int years, Survivors survivors)
    {
        double[] amounts = Amounts(IsBenefit);
        amounts[LifeContract.PremiumPart] = -NetPremium;
        return (years, survivors) is (0, Survivors.All) ? 0 : Reserve(years, survivors, amounts);
    }

    /// <summary>
    /// The <see cref="Reserve(int)"/> with <see cref="GrossPremium"/> as the premium. It starts at 0.
    /// </summary>
    public double GrossPremiumReserve(int years, Survivors survivors = Survivors.All) =>
        (years, survivors) is (0, Survivors.All) ? 0 : Reserve(years, survivors, AmountsAt(GrossPremium));

    /// <summary>
    /// The expected payments by year and kind, at the contract's own premium, with duration and convexity.
    /// </summary>
    public CashFlows CashFlows()
    {
        var sums = new CashFlowSums();
        sums.Add(Project(default), Amounts(_ => true));
        return new(Title, sums, source);
    }

    /// <summary>The moments of each part, the premiums, the notes and the warnings.</summary>
    public override string ToString()
    {
        var table = new TextTable($"Present value: {Title}", "", "mean", "variance", "standard deviation");
        void Row(string name, PresentValue value) =>
            table.Add(name, Money.Show(value.Mean), value.Variance, Money.Show(value.StandardDeviation));
        if (contract.Riders.Count > 0)
        {
            Row("main benefit", MainBenefit);
            Row("riders", Riders);
            table.Add("twice their covariance", "", 2 * RiderCovariance);
        }

        Row("benefits", Benefits);
        if (contract.Expenses is not null)
        {
            Row("expenses", Expenses);
        }

        if (contract.Premium > 0)
        {
            Row("less premiums", Loss);
        }

        string span = ContractText.Span(contract.ExactPremiumYears);
        if (units[LifeContract.PremiumPart] > 0)
        {
            table.Add($"net premium {span}", Money.Show(NetPremium));
        }

        if (contract.Expenses is not null && Sum(PremiumAlone(), units) < 0)
        {
            table.Add($"gross premium {span}", Money.Show(GrossPremium));
        }

        return table.ToString([.. source.Findings.Notes, .. Warnings.Lines()]);
    }

    private static bool IsRider(PartRole role) => role == PartRole.Rider;

    private static bool IsMainBenefit(PartRole role) =>
        role is PartRole.Main or PartRole.Increase or PartRole.Surrender;

    private static bool IsBenefit(PartRole role) => IsMainBenefit(role) || IsRider(role);

    private static bool IsExpense(PartRole role) => role is PartRole.Expense or PartRole.PremiumExpense;

    private static double Sum(double[] amounts, double[] values) =>
        amounts.Zip(values, (amount, value) => amount * value).Sum();

    /// <summary>The contract's amount of each part that has one of these roles, and 0 for the others.</summary>
    private double[] Amounts(Func<PartRole, bool> counts) =>
        [.. Parts.Select(part => counts(contract.RoleOf(part)) ? contract.AmountOf(part) : 0)];

    /// <summary>All the amounts, with another premium.</summary>
    private double[] AmountsAt(double premium)
    {
        double[] others = Amounts(role => role is not (PartRole.Premium or PartRole.PremiumExpense));
        return [.. others.Zip(PremiumAlone(), (amount, perPremium) => amount + premium * perPremium)];
    }

    /// <summary>The amounts that a premium of 1 brings with it.</summary>
    private double[] PremiumAlone() => [.. Parts.Select(part => contract.RoleOf(part) switch
    {
        PartRole.Premium => -1.0,
        PartRole.PremiumExpense => 1,
        _ => 0,
    })];

    private double PremiumFor(double[] costs, double incomePerPremium) => incomePerPremium > 0
        ? Sum(costs, units) / incomePerPremium
        : throw new InvalidOperationException(
            $"No premium can pay for the {contract}: none is received, or expenses take all of it. "
            + "Give more premium years, an earlier first premium, or a smaller share for expenses.");

    private PresentValue Moments(double[] amounts) => new(Sum(amounts, units), covariance.Value.Variance(amounts));

    private Projector Project(Outlook outlook)
    {
        var projector = new Projector(source);
        projector.Begin(plan, life, spouse, outlook);
        return projector;
    }

    private double Reserve(int years, Survivors survivors, double[] amounts)
    {
        Require.Between(years, 0, (int?)contract.ExactEnd ?? AgeGrid.OldestAge);
        if (Require.Defined(survivors) == Survivors.SpouseOnly && spouse is null)
        {
            throw new ArgumentException($"The {contract} has no second life. Ask for All or None.", nameof(survivors));
        }

        Fate first = survivors is Survivors.All or Survivors.FirstOnly ? Fate.Alive : Fate.Dead;
        Fate second = survivors is Survivors.All or Survivors.SpouseOnly ? Fate.Alive : Fate.Dead;
        var later = new double[plan.PartCount];
        Project(new(years, first, second)).AddValues(later);
        return Sum(amounts, later);
    }
}

/// <summary>The first two moments of a random present value.</summary>
/// <param name="Mean">The expected present value.</param>
/// <param name="Variance">Its variance.</param>
public readonly record struct PresentValue(double Mean, double Variance)
{
    /// <summary>The square root of the variance.</summary>
    public double StandardDeviation => Math.Sqrt(Variance);

    /// <summary>Both moments, to six digits.</summary>
    public override string ToString() => Invariant($"mean {Mean:G6}, variance {Variance:G6}");
}
