namespace Mortality.Valuation;

/// <summary>What makes a <see cref="Flow"/> pay.</summary>
internal enum Trigger
{
    /// <summary>A date that begins a period. One on an anniversary belongs to the year that it begins.</summary>
    InAdvance,

    /// <summary>A date that ends a period. One on an anniversary belongs to the year that it ends.</summary>
    InArrears,

    /// <summary>Every moment.</summary>
    Continuous,

    /// <summary>A death that leads from a state with weight 1 to one with weight 0.</summary>
    OnDeath,

    /// <summary>A lapse at the end of a year.</summary>
    OnLapse,
}

/// <summary>
/// One stream of payments. Every contract is a list of these, and the engine knows nothing else of it.
/// </summary>
/// <param name="Part">Which of the contract's amounts multiplies it: see <see cref="LifeContract.AmountOf"/>.</param>
/// <param name="Kind">Its heading in a table of cash flows.</param>
/// <param name="Trigger">What makes it pay.</param>
/// <param name="States">How much it pays according to who is alive.</param>
/// <param name="From">The start of its window, in years from the valuation date.</param>
/// <param name="To">The end of its window; infinity for life.</param>
internal sealed record Flow(int Part, CashFlowKind Kind, Trigger Trigger, StateWeights States, double From, double To)
{
    /// <summary>The payment dates in a year. For a death benefit, 0 means at once.</summary>
    public int PerYear { get; init; } = 1;

    /// <summary>One of the payment dates, which fixes all the others.</summary>
    public double Anchor { get; init; }

    /// <summary>The size of a payment at level 1; of a year's payments if they are continuous.</summary>
    public double Size { get; init; } = 1;

    public Levels Levels { get; init; }

    /// <summary>The one cause of death that is covered; null for all.</summary>
    public string? Cause { get; init; }

    /// <summary>The loan whose balance a death benefit follows. It is repaid at <see cref="To"/>.</summary>
    public Loan? Loan { get; init; }

    /// <summary>
    /// Whether it follows an annuity's deferment, and so tells a death in the deferment from a later one.
    /// </summary>
    public bool FollowsDeferment { get; init; }

    public bool IsForLife => double.IsInfinity(To);

    /// <summary>Whether it pays on fixed dates only.</summary>
    public bool HasDates => Trigger is not (Trigger.Continuous or Trigger.OnDeath);

    /// <summary>Date number j falls at (j + Offset) / PerYear, in year j / PerYear.</summary>
    public double Offset { get; private init; }

    /// <summary>The first date's number; <see cref="From"/> if it has no dates.</summary>
    public double Start { get; private init; }

    /// <summary>One more than the last date's number; <see cref="To"/> if it has no dates.</summary>
    public double End { get; private init; }

    /// <summary>The steps of <see cref="Start"/> and <see cref="End"/> in a year.</summary>
    public int Steps => HasDates ? PerYear : 1;

    /// <summary>The last time at which it matters who is alive.</summary>
    public double Horizon => HasDates ? TermChecks.Snap((End - 1 + Offset) / PerYear) : To;

    /// <summary>
    /// The flow with its dates numbered. In advance they are in [From, To), and otherwise in (From, To].
    /// </summary>
    public Flow Numbered()
    {
        if (!HasDates)
        {
            return this with { Start = From, End = To };
        }

        double anchor = TermChecks.Snap(Anchor * PerYear);
        double offset = anchor - (Trigger == Trigger.InAdvance ? Math.Floor(anchor) : Math.Ceiling(anchor) - 1);
        return this with { Offset = offset, Start = FirstDateFrom(From), End = FirstDateFrom(To) };

        double FirstDateFrom(double time)
        {
            double position = TermChecks.Snap(time * PerYear - offset);
            return Trigger == Trigger.InAdvance ? Math.Ceiling(position) : Math.Floor(position) + 1;
        }
    }

    /// <summary>The time within its year of the date with this number in the year.</summary>
    public double PhaseOf(int date) => (date + Offset) / PerYear;

    /// <summary>The time within its year at which a death at <paramref name="phase"/> is paid.</summary>
    public double PaidAt(double phase) =>
        PerYear == 0 ? phase : Math.Min((Math.Floor(phase * PerYear) + 1) / PerYear, 1);
}

/// <summary>What a flow pays in each state of the lives. A contract on one life is in First or in None.</summary>
/// <param name="Both">Both are alive.</param>
/// <param name="First">Only the first life is.</param>
/// <param name="Spouse">Only the spouse is.</param>
/// <param name="None">Both are dead, and any deferment was survived.</param>
/// <param name="EarlySpouse">Only the spouse is alive, and the first life died in an annuity's deferment.</param>
internal readonly record struct StateWeights(
    double Both, double First, double Spouse, double None = 0, double EarlySpouse = 0)
{
    public static StateWeights FirstAlive => new(1, 1, 0);

    public static StateWeights BothAlive => new(1, 0, 0);

    public static StateWeights EitherAlive => new(1, 1, 1);

    public static StateWeights Certain => new(1, 1, 1, 1);
}

/// <summary>The level of a flow in each year from the valuation date. The default is 1 in every year.</summary>
/// <param name="Growth">Compound growth: the level of year k is (1 + Growth)^k.</param>
/// <param name="CountsYears">The level of year k is k.</param>
/// <param name="Schedule">The level of each year. The last holds for all later ones.</param>
internal readonly record struct Levels(
    double Growth = 0, bool CountsYears = false, IReadOnlyList<double>? Schedule = null)
{
    /// <summary>A quick test, which takes equal schedules in two lists as different.</summary>
    public bool IsSameAs(Levels other) =>
        Growth == other.Growth && CountsYears == other.CountsYears && ReferenceEquals(Schedule, other.Schedule);

    public double In(int year) => CountsYears ? year
        : Schedule is not null ? Schedule[Math.Min(year, Schedule.Count - 1)]
        : Growth == 0 || year == 0 ? 1
        : Math.Pow(1 + Growth, year);
}
