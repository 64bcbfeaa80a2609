using System.Numerics;
using System.Runtime.CompilerServices;
using Years = System.Numerics.Vector<double>;

namespace Mortality.Valuation;

/// <summary>Years in which a flow pays alike: the same dates, or the same part of the year.</summary>
/// <param name="First">The first year.</param>
/// <param name="End">The year after the last.</param>
/// <param name="From">The number in the year of the first date, or the first phase.</param>
/// <param name="To">One more than that of the last date, or the last phase.</param>
internal readonly record struct Run(int First, int End, double From, double To);

/// <summary>
/// The kernel: a flow's payments of 1 within each year of a run, discounted to the start of that year.
/// </summary>
/// <remarks>
/// With independent lives, the chance of any state is a combination of 1, S1, S2 and S1 S2. So four sums serve every
/// contract. For a death benefit they are over the falls in S1, S2 and S1 S2. Several years are computed at once.
/// </remarks>
internal sealed class YearSums(LifeTrack first, LifeTrack spouse)
{
    private readonly List<double> cuts = [];
    private readonly List<(double Phase, double Weight)> nodes = [];
    private DatedSums? dated;

    /// <summary>Payments whoever is alive.</summary>
    public double[] Certain { get; private set; } = [];

    /// <summary>Payments while the first life is alive.</summary>
    public double[] First { get; private set; } = [];

    /// <summary>Payments while the spouse is alive.</summary>
    public double[] Spouse { get; private set; } = [];

    /// <summary>Payments while both are alive.</summary>
    public double[] Joint { get; private set; } = [];

    /// <summary>Computes the sums for the years of a run.</summary>
    /// <param name="flow">The flow.</param>
    /// <param name="run">The years and the part of each.</param>
    /// <param name="interest">The discounting within each year.</param>
    /// <param name="terms">What will be made of the sums. Those that it does not use may be left at 0.</param>
    /// <param name="power">Each payment is weighted by its phase to this power, for durations.</param>
    public void Compute(Flow flow, Run run, Discounting interest, StateTerms terms, int power)
    {
        if (!Certain.Holds(run.End))
        {
            Certain = Lanes.Array(2 * run.End);
            First = Lanes.Array(2 * run.End);
            Spouse = Lanes.Array(2 * run.End);
            Joint = Lanes.Array(2 * run.End);
        }

        Clear(run);
        bool twoLives = terms.Spouse != 0 || terms.Joint != 0;
        if (flow.HasDates && run.To - run.From == 1)
        {
            double phase = flow.PhaseOf((int)run.From);
            double weight = Discounting.Raised(phase, power);
            AtPhase(phase, weight, first.At(phase), twoLives ? spouse.At(phase) : null, run, interest);
            return;
        }

        if (flow.HasDates)
        {
            dated ??= new(this);
            dated.Add(
                flow, run, interest, power, twoLives || terms.First != 0 ? first : null, twoLives ? spouse : null);
            return;
        }

        cuts.Clear();
        cuts.AddBirthdays(first);
        cuts.AddBirthdays(twoLives ? spouse : null);
        cuts.AddSteps(flow);
        cuts.Add(1);
        cuts.Sort();
        double from = run.From;
        foreach (double cut in cuts)
        {
            double to = Math.Min(cut, run.To);
            if (to > from)
            {
                var slice = new Slice(from, to, first.At(from), twoLives ? spouse.At(from) : null);
                Over(slice, flow, run, interest, power);
                from = to;
            }
        }
    }

    /// <summary>
    /// The sum over a run's years of the weight times the payments that the terms make of the four sums.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    public double Total(Run run, StateTerms terms, double[] weights)
    {
        int blocks = Blocks.For(run.End);
        Blocks certain = new(Certain, blocks), one = new(First, blocks);
        Blocks two = new(Spouse, blocks), both = new(Joint, blocks);
        Blocks weight = new(weights, blocks);
        Years total = Years.Zero;
        Years year = Vector.CreateSequence<double>(run.First - run.First % Years.Count, 1);
        Years from = new(run.First), to = new(run.End);
        for (nint block = run.First / Years.Count; block < blocks; block++, year += new Years(Years.Count))
        {
            Years paid = terms.Certain * certain[block] + terms.First * one[block]
                + (terms.Spouse * two[block] + terms.Joint * both[block]);
            Vector<long> inRun = Vector.GreaterThanOrEqual(year, from) & Vector.LessThan(year, to);
            total += Vector.ConditionalSelect(inRun, paid * weight[block], Years.Zero);
        }

        return Vector.Sum(total);
    }

    /// <summary>The payments that the terms make of one year's four sums.</summary>
    public double In(int year, StateTerms terms) =>
        terms.Certain * Certain[year] + terms.First * First[year] + terms.Spouse * Spouse[year]
            + terms.Joint * Joint[year];

    [MethodImpl(Lanes.Kernel)]
    private void Clear(Run run)
    {
        // Whole blocks are cleared, since payments on dates are added to whole blocks.
        int blocks = Blocks.For(run.End);
        Blocks certain = new(Certain, blocks), one = new(First, blocks);
        Blocks two = new(Spouse, blocks), both = new(Joint, blocks);
        for (nint block = run.First / Years.Count; block < blocks; block++)
        {
            certain[block] = one[block] = two[block] = both[block] = Years.Zero;
        }
    }

    /// <summary>Adds a payment of <paramref name="weight"/> at one phase.</summary>
    [MethodImpl(Lanes.Kernel)]
    private void AtPhase(double phase, double weight, Stretch one, Stretch? two, Run run, Discounting interest)
    {
        for (int k = run.First; k < run.End; k += Years.Count)
        {
            Years paid = weight * interest.At(k, phase);
            Years toFirst = paid * one.AliveAt(k, phase);
            Certain.Add(k, paid);
            First.Add(k, toFirst);
            if (two is not null)
            {
                Years alive = two.AliveAt(k, phase);
                Spouse.Add(k, paid * alive);
                Joint.Add(k, toFirst * alive);
            }
        }
    }

    private void Over(Slice slice, Flow flow, Run run, Discounting interest, int power)
    {
        if (flow.Trigger == Trigger.OnDeath && !Slicing.NeedsIntegral(flow))
        {
            OnDeaths(slice, (slice.From + slice.To) / 2, weight: null, flow, run, interest, power);
            return;
        }

        double steepness = interest.Steepest + Math.Abs(flow.Loan?.Force ?? 0) + first.Steepest
            + (slice.Spouse is null ? 0 : spouse.Steepest);
        Slicing.Nodes(slice.From, slice.To, steepness, nodes);
        foreach ((double phase, double weight) in nodes)
        {
            if (flow.Trigger == Trigger.Continuous)
            {
                AtPhase(phase, weight * Discounting.Raised(phase, power), slice.First, slice.Spouse, run, interest);
            }
            else
            {
                OnDeaths(slice, phase, weight, flow, run, interest, power);
            }
        }
    }

    /// <summary>Adds the deaths at one node of an integral or, if there is no weight, all those of the slice.</summary>
    [MethodImpl(Lanes.Kernel)]
    private void OnDeaths(
        Slice slice, double phase, double? weight, Flow flow, Run run, Discounting interest, int power)
    {
        (double from, double to, Stretch one, Stretch? two) = slice;
        double paidAt = flow.PaidAt(phase);
        double[]? firstShares = flow.Cause is null ? null : one.Cohort.Shares(flow.Cause);
        double[]? spouseShares = flow.Cause is null ? null : two?.Cohort.Shares(flow.Cause);
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        Years Deaths(Stretch life, double[]? shares, int k) => (shares?.Load(k) ?? Years.One)
            * (weight is double width ? width * life.DeathsAt(k, phase) : life.DeathsBetween(k, from, to));

        for (int k = run.First; k < run.End; k += Years.Count)
        {
            Years paid = Discounting.Raised(paidAt, power) * interest.At(k, paidAt);
            if (flow.Loan is Loan loan)
            {
                paid *= loan.Balance(Vector.CreateSequence<double>(k, 1), phase, flow.To);
            }

            Years onFirst = paid * Deaths(one, firstShares, k);
            First.Add(k, onFirst);
            if (two is not null)
            {
                // Over a slice from a to b, the fall in S1 S2 is (S1(a) - S1(b)) S2(a) + (S2(a) - S2(b)) S1(b).
                Years onSpouse = paid * Deaths(two, spouseShares, k);
                Years spouseAlive = two.AliveAt(k, weight is null ? from : phase);
                Years firstAlive = one.AliveAt(k, weight is null ? to : phase);
                Spouse.Add(k, onSpouse);
                Joint.Add(k, onFirst * spouseAlive + onSpouse * firstAlive);
            }
        }
    }

    private readonly record struct Slice(double From, double To, Stretch First, Stretch? Spouse);
}
