using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>
/// The payments of a contract, counted from the valuation date. For a policy in force, give what remains.
/// </summary>
/// <remarks>
/// Unless a later call says otherwise, it is level and on one life, with no expenses or lapses. Death benefits are paid
/// at the end of the year of death, and premiums at the start of each year while the life is alive.
/// </remarks>
public sealed partial record LifeContract
{
    internal const int MainPart = 0, PremiumPart = 1, FirstRiderPart = 2;

    private LifeContract(
        ContractKind kind, double amount, int? years, int deferment, AnnuityTiming timing = AnnuityTiming.Due)
    {
        (Kind, Amount, Timing) = (kind, amount, Require.Defined(timing));
        ExactYears = years is int term ? Require.Between(term, 1, AgeGrid.OldestAge, nameof(years)) : null;
        ExactDeferment = Require.Between(deferment, 0, AgeGrid.OldestAge);
    }

    /// <summary>The kind of the main benefit.</summary>
    public ContractKind Kind { get; }

    /// <summary>The sum assured, or an annuity's yearly payment.</summary>
    public double Amount { get; }

    /// <summary>The years of cover or of payments, after any deferment; null for life.</summary>
    public double? ExactYears { get; private init; }

    /// <summary><see cref="ExactYears"/>, with a part of a year counted as a whole one.</summary>
    public int? Years => WholeYears(ExactYears);

    /// <summary>The years before cover or payments begin. A death in them pays nothing.</summary>
    public double ExactDeferment { get; private init; }

    /// <summary><see cref="ExactDeferment"/>, with a part of a year counted as a whole one.</summary>
    public int Deferment => (int)Math.Ceiling(ExactDeferment);

    /// <summary>When in each year an annuity is paid. Other kinds do not use it.</summary>
    public AnnuityTiming Timing { get; }

    /// <summary>The yearly premium that is still to be paid; 0 unless <see cref="WithPremium"/> set one.</summary>
    public double Premium { get; private init; }

    /// <summary>The years until premiums stop; null for life.</summary>
    /// <remarks>By default it is an insurance's whole length, and an annuity's deferment or else 1.</remarks>
    public double? ExactPremiumYears =>
        StatedPremiumYears ?? (Kind != ContractKind.Annuity ? ExactEnd : ExactDeferment > 0 ? ExactDeferment : 1);

    /// <summary><see cref="ExactPremiumYears"/>, with a part of a year counted as a whole one.</summary>
    public int? PremiumYears => WholeYears(ExactPremiumYears);

    /// <summary>The further sums that are paid on death from particular causes.</summary>
    public IReadOnlyList<Rider> Riders => RiderArray.AsReadOnly();

    /// <summary>The years after which nothing is paid; null for life.</summary>
    internal double? ExactEnd => ExactYears is double years ? TermChecks.Snap(ExactDeferment + years) : null;

    internal int? End => WholeYears(ExactEnd);

    internal ContractTerms Terms { get; private init; } = ContractTerms.Plain;

    /// <summary>
    /// The main benefit, the premium and each rider, and then the other roles as far as the last that is used.
    /// </summary>
    internal int PartCount => 1 + PartOf(Terms switch
    {
        { Expenses: not null } => PartRole.PremiumExpense,
        { SurrenderValues: not null } => PartRole.Surrender,
        { HasIncrease: true } => PartRole.Increase,
        _ => PartRole.Rider,
    });

    /// <summary>Whether the main benefit is paid only on survival.</summary>
    internal bool IsLongevityBusiness => Kind is ContractKind.Annuity or ContractKind.PureEndowment;

    private Rider[] RiderArray { get; init; } = [];

    private double? StatedPremiumYears { get; init; }

    /// <summary>Pays <paramref name="sumAssured"/> on death within <paramref name="years"/>, which begin after any <paramref name="deferment"/>.</summary>
    public static LifeContract Term(int years, double sumAssured = 1, int deferment = 0) =>
        new(ContractKind.Term, Require.NonNegative(sumAssured), years, deferment);

    /// <summary>Pays <paramref name="sumAssured"/> on death at any time after the <paramref name="deferment"/>.</summary>
    public static LifeContract WholeLife(double sumAssured = 1, int deferment = 0) =>
        new(ContractKind.WholeLife, Require.NonNegative(sumAssured), null, deferment);

    /// <summary>Pays <paramref name="sumAssured"/> on death within <paramref name="years"/>, or on survival to their end.</summary>
    public static LifeContract Endowment(int years, double sumAssured = 1) => new(ContractKind.Endowment, Require.NonNegative(sumAssured), years, 0);

    /// <summary>Pays <paramref name="sumAssured"/> on survival for <paramref name="years"/>, and nothing on death.</summary>
    public static LifeContract PureEndowment(int years, double sumAssured = 1) => new(ContractKind.PureEndowment, Require.NonNegative(sumAssured), years, 0);

    /// <summary>Pays once a year while the life is alive.</summary>
    /// <param name="payment">The yearly amount.</param>
    /// <param name="years">The most payments; null for life.</param>
    /// <param name="deferment">With 10, the first payment is in 10 years if due, and in 11 if immediate.</param>
    /// <param name="timing">At the start of each year by default.</param>
    public static LifeContract Annuity(double payment = 1, int? years = null, int deferment = 0, AnnuityTiming timing = AnnuityTiming.Due) =>
        new(ContractKind.Annuity, Require.NonNegative(payment), years, deferment, timing);

    /// <summary>The contract with a further sum that is paid, on top of any other, on death from one cause.</summary>
    /// <param name="cause">A cause of the rates that will value it.</param>
    /// <param name="sumAssured">The further sum. For cover of that cause alone, give the main benefit a sum of 0.</param>
    /// <param name="years">The years of cover after any deferment; by default those of the contract.</param>
    public LifeContract WithRider(string cause, double sumAssured, int? years = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(cause);
        int? cover = years is int term ? Require.Between(term, 1, Years ?? AgeGrid.OldestAge, nameof(years)) : Years;
        return this with { RiderArray = [.. RiderArray, new(cause, Require.NonNegative(sumAssured), cover)] };
    }

    /// <summary>The contract with a level yearly premium, the first of which is due on the valuation date.</summary>
    /// <param name="premium">The yearly amount.</param>
    /// <param name="years">The most premiums; by default <see cref="PremiumYears"/> stays as it is.</param>
    public LifeContract WithPremium(double premium, int? years = null) =>
        (years is int term ? WithPremiumYears(term) : this) with { Premium = Require.NonNegative(premium) };

    /// <summary>The contract with premiums, net or stated, for at most <paramref name="years"/>. 1 is a single premium.</summary>
    public LifeContract WithPremiumYears(int years) =>
        WithPremiumYears(Math.Min(Require.Between(years, 1, End ?? AgeGrid.OldestAge), ExactEnd ?? years));

    /// <summary>Whether the two make the same payments.</summary>
    public bool Equals(LifeContract? other) =>
        other is not null
        && HasShapeOf(other)
        && (Amount, Premium, Increase) == (other.Amount, other.Premium, other.Increase)
        && RiderArray.SequenceEqual(other.RiderArray);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(ShapeHash(), Amount, Premium);

    /// <summary>The contract in words.</summary>
    public override string ToString() => ContractText.Of(this);

    /// <summary>What the insurer pays for each 1 of a part's flows. A premium has a minus sign.</summary>
    internal double AmountOf(int part) => RoleOf(part) switch
    {
        PartRole.Main => Amount,
        PartRole.Premium => -Premium,
        PartRole.Rider => RiderArray[part - FirstRiderPart].SumAssured,
        PartRole.Increase => Increase,
        PartRole.PremiumExpense => Premium,
        _ => 1,
    };

    internal PartRole RoleOf(int part) => part < FirstRiderPart
        ? (PartRole)part
        : PartRole.Rider + Math.Max(part - PartOf(PartRole.Rider), 0);

    /// <summary>
    /// The part of a role that follows the riders; for <see cref="PartRole.Rider"/>, the one before those.
    /// </summary>
    internal int PartOf(PartRole role) => FirstRiderPart + RiderArray.Length - 1 + (role - PartRole.Rider);

    /// <summary>Whether the two differ in their amounts alone.</summary>
    internal bool HasShapeOf(LifeContract other)
    {
        bool same = (Kind, ExactYears, ExactDeferment, Timing, RiderArray.Length)
                == (other.Kind, other.ExactYears, other.ExactDeferment, other.Timing, other.RiderArray.Length)
            && (StatedPremiumYears == other.StatedPremiumYears || ExactPremiumYears == other.ExactPremiumYears)
            && Terms == other.Terms;
        for (int i = 0; same && i < RiderArray.Length; i++)
        {
            same = (RiderArray[i].Cause, RiderArray[i].Years) == (other.RiderArray[i].Cause, other.RiderArray[i].Years);
        }

        return same;
    }

    internal int ShapeHash() => HashCode.Combine(
        (int)Kind + (RiderArray is [Rider first, ..] ? 8 + 8 * (first.Years ?? 0) : 0),
        ExactYears ?? 0,
        ExactDeferment,
        ExactPremiumYears ?? 0,
        ReferenceEquals(Terms, ContractTerms.Plain) ? 0 : Terms.GetHashCode());

    private static int? WholeYears(double? years) => years is double exact ? (int)Math.Ceiling(exact) : null;
}
