namespace Mortality.Valuation;

/// <summary>
/// The date and the state that a projection starts from. The default is the valuation date, with everybody alive.
/// </summary>
/// <param name="Year">The whole years from the valuation date.</param>
/// <param name="First">What is known of the first life.</param>
/// <param name="Spouse">What is known of the spouse.</param>
internal readonly record struct Outlook(int Year = 0, Fate First = Fate.Alive, Fate Spouse = Fate.Alive);

/// <summary>
/// The cash-flow engine: the expected payments of any flow in each year, and their value. It belongs to one thread.
/// </summary>
/// <remarks>
/// Once the open group and the ultimate forward rate are reached, each year is the one before times a ratio.
/// So a payment for life is summed in closed form, and nothing is cut off.
/// </remarks>
internal sealed class Projector
{
    /// <summary>The most years that are followed one by one after all have become alike.</summary>
    private const int LongestFade = 1_000_000;

    private readonly YieldCurve curve;
    private readonly YearSums sums;
    private readonly YearWeights yearWeights = new();
    private readonly LifeTrack spouse;
    private Discounting? noInterest;
    private Outlook outlook;
    private Vesting vesting;
    private (Flow? Flow, double Value) guarantee;

    public Projector(CohortSource source)
    {
        var cohorts = new CohortCache(source);
        curve = source.Basis.Interest;
        Interest = new(curve);
        First = new(cohorts);
        spouse = new(cohorts);
        sums = new(First, spouse);
    }

    public FlowPlan Plan { get; private set; } = null!;

    public Discounting Interest { get; }

    public LifeTrack First { get; }

    /// <summary>Null for a contract on one life.</summary>
    public LifeTrack? Spouse => Plan.HasSpouse ? spouse : null;

    /// <summary>
    /// The years that are computed. For a contract for life, the last of them is like all later ones.
    /// </summary>
    public int Years { get; private set; }

    private int DeadFrom => Math.Max(First.DeadFrom, Spouse?.DeadFrom ?? 0);

    /// <summary>The fastest growth of a flow for life.</summary>
    private double LateGrowth => Plan.Flows.Where(flow => flow.IsForLife).Max(flow => flow.Levels.Growth);

    /// <summary>The chance that a contract outlives one of the years that are all alike.</summary>
    private double LateSurvival => Plan.Lives == LivesCovered.JointLife
        ? First.Survival(Years - 1) * spouse.Survival(Years - 1)
        : Math.Max(First.Survival(Years - 1), Spouse?.Survival(Years - 1) ?? 0);

    /// <summary>Takes up a contract on its lives, from the valuation date.</summary>
    /// <exception cref="ArgumentException">The basis does not reach far enough.</exception>
    public void Begin(FlowPlan plan, Life life, Life? spouseLife, Outlook from = default)
    {
        Plan = plan;
        First.Follow(life, plan);
        Spouse?.Follow(spouseLife!, plan);
        Restart(from);
    }

    /// <summary>Takes up the same contract from another date or state, or for more years.</summary>
    public void Restart(Outlook from, int leastYears = 0)
    {
        outlook = from;
        Years = Math.Max(Math.Max(Plan.Years, leastYears), from.Year + 1);
        if (Plan.IsForLife)
        {
            bool livesEnd = First.Ends && Spouse?.Ends != false;
            int settled = Math.Max(Math.Max(First.Settled, Spouse?.Settled ?? 0), livesEnd ? 0 : curve.Length);

            // The first year may be conditional, and so is never the one that stands for the rest.
            Years = Math.Max(Years, Math.Max(settled, 1) + 1);
        }

        First.Fill(from.Year, Years, from.First);
        Spouse?.Fill(from.Year, Years, from.Spouse);
        double lastPayment = Math.Min(Plan.IsForLife ? Years : Plan.Horizon, Math.Max(DeadFrom, Plan.GuaranteeEnd));
        curve.RequireReach((int)Math.Ceiling(lastPayment));
        Interest.Extend(Years);
        vesting = Vesting.Of(Plan, from.Year, First, Spouse);
    }

    /// <summary>Adds the expected present value of 1 of each part.</summary>
    /// <param name="byPart">The sums.</param>
    /// <param name="skipsPremium">Whether to leave the premium's part out, for policies that have none.</param>
    public void AddValues(Span<double> byPart, bool skipsPremium = false)
    {
        foreach (Flow flow in Plan.Flows)
        {
            double value = skipsPremium && flow.Part == LifeContract.PremiumPart ? 0 : Value(flow);
            byPart[flow.Part] += double.IsFinite(value)
                ? value
                : throw new ArgumentException("The value is too large to hold. Give smaller amounts or slower growth.");
        }
    }

    /// <summary>A flow's expected present value at the start of the projection.</summary>
    /// <param name="flow">A flow of the plan.</param>
    /// <param name="byYear">If given, the part of it in each of <see cref="Years"/> is added here.</param>
    /// <param name="power">Each payment is weighted by its time within its year to this power.</param>
    public double Value(Flow flow, Span<double> byYear = default, int power = 0)
    {
        if (flow.States != StateWeights.Certain || flow.FollowsDeferment || outlook.Year > 0 || !byYear.IsEmpty)
        {
            return Sum(flow, Interest, byYear, power);
        }

        // A guarantee that has begun is worth the same on any lives.
        if (!ReferenceEquals(flow, guarantee.Flow))
        {
            guarantee = (flow, Sum(flow, Interest, byYear, power));
        }

        return guarantee.Value;
    }

    /// <summary>Adds a flow's expected payments in each of <see cref="Years"/>, undiscounted.</summary>
    public void AddPayments(Flow flow, Span<double> byYear)
    {
        noInterest ??= new(YieldCurve.Flat(0));
        noInterest.Extend(Years);
        Sum(flow, noInterest, byYear, power: 0);
    }

    /// <summary>The years after which what is left of a contract is below <paramref name="part"/> of it.</summary>
    /// <param name="power">
    /// The power of the discount: 0 for the payments, 1 for their value, 2 for its variance.
    /// </param>
    /// <param name="part">What may be left out.</param>
    /// <returns>Infinity if it does not fade.</returns>
    public double YearsToFade(int power, double part)
    {
        if (!Plan.IsForLife || DeadFrom <= Years)
        {
            return Years;
        }

        int last = Years - 1;
        double gain = Math.Pow(Interest.Factor[last], power) * Math.Pow(1 + LateGrowth, Math.Max(power, 1));
        double ratio = LateSurvival * (1 - Plan.LapseRate(last)) * gain;
        double left = Math.Max(First.AliveAt(last), Spouse?.AliveAt(last) ?? 0) * Math.Pow(Math.Max(gain, 1), last);
        return ratio < 1
            ? Years + Math.Ceiling(Math.Max(Math.Log(part / left) / Math.Log(ratio), 0))
            : double.PositiveInfinity;
    }

    /// <summary>
    /// The years after which what is left of the value, and of its moments up to this one, is below
    /// <paramref name="part"/>.
    /// </summary>
    /// <exception cref="ArgumentException">One of them is infinite.</exception>
    public int YearsToConverge(int moment, double part)
    {
        double years = Math.Max(YearsToFade(1, part), YearsToFade(moment, part));
        return years <= LongestFade
            ? (int)years
            : throw Infinite(moment == 1 ? "value" : "variance", LateSurvival, LateGrowth);
    }

    private double Sum(Flow flow, Discounting interest, Span<double> byYear, int power)
    {
        int steps = flow.Steps;
        int years = flow.States.None > 0 ? Years : Math.Min(Years, DeadFrom);
        double start = Math.Max(flow.Start, outlook.Year * steps);
        double end = Math.Min(flow.End, years * steps);
        StateTerms terms = StateTerms.Of(flow.States, flow.FollowsDeferment ? vesting : Vesting.Sure, Plan.HasSpouse);
        double[] weights = yearWeights.Of(flow, Plan, interest, outlook.Year, Years);

        // At most three runs: what there is of the first year, the whole years, and what there is of the last.
        double value = 0;
        while (start < end)
        {
            int year = (int)(start / steps);
            double from = start - year * steps;
            int wholeYears = from == 0 ? (int)(end / steps) - year : 0;
            Run run = wholeYears > 0
                ? new(year, year + wholeYears, 0, steps)
                : new(year, year + 1, from, Math.Min(end - year * steps, steps));
            sums.Compute(flow, run, interest, terms, power);
            value += sums.Total(run, terms, weights);
            for (int k = run.First; k < run.End && !byYear.IsEmpty; k++)
            {
                byYear[k] += flow.Size * weights[k] * sums.In(k, terms);
            }

            start = run.End * steps;
        }

        bool goesOn = flow.IsForLife && byYear.IsEmpty && DeadFrom > Years;
        return flow.Size * (goesOn ? value + weights[Years - 1] * Tail(flow, terms) : value);
    }

    /// <summary>The value of all years after the last one computed, for each 1 of that year's weight.</summary>
    private double Tail(Flow flow, StateTerms terms)
    {
        int last = Years - 1;
        double others = (1 - Plan.LapseRate(last)) * (1 + flow.Levels.Growth) * Interest.Factor[last];
        double firstSurvival = First.Survival(last), spouseSurvival = Spouse?.Survival(last) ?? 0;
        return Series(terms.First * sums.First[last], firstSurvival)
            + Series(terms.Spouse * sums.Spouse[last], spouseSurvival)
            + Series(terms.Joint * sums.Joint[last], firstSurvival * spouseSurvival);

        // Over j from 1, r^j adds up to r / (1 - r). Where the level is the year's number, j r^j adds r / (1 - r)^2.
        double Series(double paid, double survival)
        {
            double ratio = survival * others;
            return paid == 0 ? 0
                : ratio >= 1 ? throw Infinite("value", survival, flow.Levels.Growth)
                : paid * ratio / (1 - ratio) * (flow.Levels.CountsYears ? 1 + 1 / (last * (1 - ratio)) : 1);
        }
    }

    private ArgumentException Infinite(string moment, double survival, double growth) => new(
        $"The {moment} of a contract for life is infinite, or nearly: "
        + Invariant($"in the open age group {1 - survival:G3} of the lives die each year, ")
        + Invariant($"and interest is {1 / Interest.Factor[Years - 1] - 1:G3}")
        + (growth == 0 ? "" : Invariant($" against growth of {growth:G3}"))
        + ". Use CloseWithKannisto or a higher rate, or give the contract a term.");
}
