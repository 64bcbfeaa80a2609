using Mortality.Numerics;

namespace Mortality.Valuation;

// The calls that take a contract beyond yearly, level payments on one life.
public sealed partial record LifeContract
{
    /// <summary>How often an annuity is paid.</summary>
    public PaymentFrequency Frequency => Terms.Frequency;

    /// <summary>How often the premium is paid.</summary>
    public PaymentFrequency PremiumFrequency => Terms.PremiumFrequency;

    /// <summary>When death benefits and riders are paid.</summary>
    public DeathBenefitTiming DeathTiming => Terms.DeathTiming;

    /// <summary>The yearly rate at which the main benefit grows; 0 if it does not.</summary>
    public double Escalation => Terms.Escalation;

    /// <summary>The sum that is added to the main benefit each year; 0 if there is none.</summary>
    public double Increase { get; private init; }

    /// <summary>The years for which an annuity is paid whoever dies; 0 if there is no guarantee.</summary>
    public double Guarantee => Terms.Guarantee;

    /// <summary>The part of an annuity that passes to a surviving spouse; 0 if none does.</summary>
    public double Reversion => Terms.Reversion;

    /// <summary>The lives that the contract depends on.</summary>
    public LivesCovered Lives => Terms.Lives;

    /// <summary>What it costs to run the policy; null if nothing.</summary>
    public Expenses? Expenses => Terms.Expenses;

    /// <summary>Whether the contract cannot be valued without a spouse.</summary>
    public bool NeedsSpouse => Lives != LivesCovered.OneLife || Reversion > 0;

    /// <summary>A term insurance with an exact term and deferment, such as 10.25 years.</summary>
    public static LifeContract Term(double years, double sumAssured = 1, double deferment = 0) =>
        Term(1, sumAssured).Lasting(years).DeferredBy(deferment);

    /// <summary>An endowment with an exact term, such as 10.25 years.</summary>
    public static LifeContract Endowment(double years, double sumAssured = 1) =>
        Endowment(1, sumAssured).Lasting(years);

    /// <summary>A pure endowment with an exact term, such as 10.25 years.</summary>
    public static LifeContract PureEndowment(double years, double sumAssured = 1) =>
        PureEndowment(1, sumAssured).Lasting(years);

    /// <summary>Pays a yearly amount to the spouse, on each payment date after the first life has died.</summary>
    /// <remarks>Premiums are paid while both are alive. Payment dates count from the valuation date.</remarks>
    public static LifeContract ReversionaryAnnuity(double payment = 1, AnnuityTiming timing = AnnuityTiming.Due) =>
        Annuity(payment, timing: timing).With(ContractTerms.Plain with { Lives = LivesCovered.Reversionary });

    /// <summary>The contract with an exact term after any deferment, such as 10.25 years.</summary>
    /// <remarks>If the term cuts the last period short, that period's annuity or premium is in proportion.</remarks>
    public LifeContract Lasting(double years)
    {
        double term = TermChecks.Length(years);

        // A rider that ran for the whole term still does.
        int whole = (int)Math.Ceiling(term);
        Rider Kept(Rider rider) => rider.Years != Years && rider.Years < whole ? rider : rider with { Years = whole };
        return (this with { ExactYears = term, RiderArray = [.. RiderArray.Select(Kept)] }).Checked();
    }

    /// <summary>
    /// The contract with an exact deferment, such as 2.75 years. An annuity's dates count from its end.
    /// </summary>
    public LifeContract DeferredBy(double years) => (this with { ExactDeferment = TermChecks.Time(years) }).Checked();

    /// <summary>
    /// The annuity in instalments. The amount is still for a year: 12,000 paid monthly is 1,000 a month.
    /// </summary>
    public LifeContract Paid(PaymentFrequency frequency) => With(Terms with { Frequency = Require.Defined(frequency) });

    /// <summary>The contract with its death benefit and riders paid at another time than the end of the year.</summary>
    public LifeContract DeathBenefitPaid(DeathBenefitTiming timing) =>
        With(Terms with { DeathTiming = Require.Defined(timing) });

    /// <summary>The contract with premiums in instalments, in advance. The premium is still that of a year.</summary>
    public LifeContract PremiumsPaid(PaymentFrequency frequency) =>
        With(Terms with { PremiumFrequency = Require.Defined(frequency) });

    /// <summary>The contract with premiums that stop an exact number of <paramref name="years"/> from now.</summary>
    public LifeContract WithPremiumYears(double years) =>
        (this with { StatedPremiumYears = TermChecks.Length(years) }).Checked();

    /// <summary>
    /// The contract with its next premium due in <paramref name="years"/>, and not on the valuation date.
    /// </summary>
    /// <remarks>A yearly policy with 10.4 years left has its next premium in 0.4 years, and ten in all.</remarks>
    public LifeContract NextPremiumIn(double years) => With(Terms with { FirstPremiumIn = TermChecks.Time(years) });

    /// <summary>
    /// The contract with a premium that rises by <paramref name="rate"/> on each anniversary of the valuation date.
    /// </summary>
    public LifeContract PremiumsEscalating(double rate) =>
        With(Terms with { PremiumEscalation = TermChecks.Rate(rate) });

    /// <summary>
    /// The main benefit rises by <paramref name="rate"/>, compound, on each anniversary of the valuation date.
    /// </summary>
    /// <remarks>
    /// It rises during a deferment too. A payment in arrears or a maturity sum that falls on an anniversary has the
    /// amount of the year that it ends. Riders stay level.
    /// </remarks>
    public LifeContract Escalating(double rate) => With(Terms with { Escalation = TermChecks.Rate(rate) });

    /// <summary>
    /// The main benefit rises by <paramref name="amount"/> on each anniversary of the valuation date.
    /// </summary>
    /// <remarks>A negative amount makes it fall, though never below 0 within the term.</remarks>
    public LifeContract Increasing(double amount) =>
        (this with { Increase = Require.Finite(amount) }).With(Terms with { HasIncrease = amount != 0 });

    /// <summary>
    /// The term insurance covers a repayment mortgage, whose balance is now the sum assured and 0 at the end.
    /// </summary>
    /// <param name="loanRate">The loan's yearly effective interest. With 0 the cover falls in equal steps.</param>
    /// <param name="repayments">
    /// How often the loan is repaid. A death pays the balance after the last repayment.
    /// </param>
    public LifeContract Decreasing(double loanRate, PaymentFrequency repayments = PaymentFrequency.Monthly) =>
        With(Terms with { Loan = new(TermChecks.Rate(loanRate), ContractFlows.PerYear(Require.Defined(repayments))) });

    /// <summary>
    /// The main benefit in each year from the valuation date is <see cref="Amount"/> times one of these.
    /// </summary>
    /// <param name="multiples">
    /// The last holds for all later years. With the default amount of 1 they are the sums themselves.
    /// </param>
    public LifeContract WithSchedule(IEnumerable<double> multiples) =>
        With(Terms with { Schedule = TermChecks.ByYear(multiples, nameof(multiples), Require.NonNegative) });

    /// <summary>
    /// The annuity is paid in full for its first <paramref name="years"/>, whoever dies once it has begun.
    /// </summary>
    public LifeContract Guaranteed(double years) => With(Terms with { Guarantee = TermChecks.Time(years) });

    /// <summary>
    /// After the first life's death and any guarantee, a surviving spouse gets a share of the annuity.
    /// </summary>
    /// <param name="share">From 0 to 1.</param>
    /// <param name="onDeathInDeferment">
    /// Whether a death in the deferment also gives that share, from the deferment's end.
    /// </param>
    public LifeContract WithReversion(double share, bool onDeathInDeferment = false) =>
        With(Terms with { Reversion = TermChecks.Share(share), RevertsInDeferment = onDeathInDeferment && share > 0 });

    /// <summary>The contract on two lives, ending at the first death. That death pays any benefit and riders.</summary>
    public LifeContract OnJointLives() => On(LivesCovered.JointLife);

    /// <summary>
    /// The contract on two lives, ending at the second death. That death pays any benefit and riders.
    /// </summary>
    public LifeContract OnLastSurvivor() => On(LivesCovered.LastSurvivor);

    /// <summary>The contract with the costs of running it, which enter its loss, reserves and gross premium.</summary>
    public LifeContract WithExpenses(Expenses expenses) =>
        With(Terms with { Expenses = expenses ?? throw new ArgumentNullException(nameof(expenses)) });

    /// <summary>
    /// The contract with a part of the policies in force lapsing on each anniversary of the valuation date.
    /// </summary>
    /// <param name="rates">
    /// For the end of the first year, of the second, and so on. The last holds for all later years.
    /// </param>
    /// <remarks>Nobody lapses on the day that the contract ends, or from the day that an annuity begins.</remarks>
    public LifeContract WithLapses(params IEnumerable<double> rates) =>
        With(Terms with { Lapses = TermChecks.ByYear(rates, "lapse rates", TermChecks.Share) });

    /// <summary>The contract with sums that are paid on a lapse. Call <see cref="WithLapses"/> first.</summary>
    /// <param name="amounts">
    /// For the end of the first year, of the second, and so on. The last holds for all later years.
    /// </param>
    public LifeContract WithSurrenderValues(params IEnumerable<double> amounts) =>
        With(Terms with { SurrenderValues = TermChecks.ByYear(amounts, "surrender values", Require.NonNegative) });

    private LifeContract On(LivesCovered lives) => Lives == LivesCovered.OneLife || Lives == lives
        ? With(Terms with { Lives = lives })
        : throw new ArgumentException($"The {this} is already on two lives in another way. Keep one of the two.");

    private LifeContract With(ContractTerms terms) =>
        (this with { Terms = terms == ContractTerms.Plain ? ContractTerms.Plain : terms }).Checked();

    private LifeContract Checked() => Contradiction.In(this, StatedPremiumYears) is string problem
        ? throw new ArgumentException($"The terms of the {this} contradict each other. {problem}")
        : this;
}
