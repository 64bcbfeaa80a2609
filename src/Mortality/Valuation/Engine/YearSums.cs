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

/// <summary>The kernel: a flow's payments of 1 within each year of a run, discounted to the start of that year.</summary>
/// <remarks>
/// With independent lives, the chance of any state is a combination of 1, S1, S2 and S1 S2. So four sums serve every contract.
/// For a death benefit they are over the falls in S1, S2 and S1 S2. Several years are computed at once.
/// </remarks>
internal sealed class YearSums(LifeTrack first, LifeTrack spouse)
{
    private readonly List<double> cuts = [];
    private readonly List<(double Phase, double Weight)> nodes = [];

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
    /// <param name="twoLives">Whether the sums on the spouse are wanted. They are otherwise 0.</param>
    /// <param name="power">Each payment is weighted by its phase to this power, for durations.</param>
    public void Compute(Flow flow, Run run, Discounting interest, bool twoLives, int power)
    {
        Clear(run);
        if (flow.HasDates)
        {
            OnDates(flow, run, interest, twoLives, power);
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

    private static double Raised(double phase, int power) => power == 0 ? 1 : power == 1 ? phase : phase * phase;

    private void Clear(Run run)
    {
        if (Certain.Length < run.End + Years.Count)
        {
            Certain = Lanes.Array(2 * run.End);
            First = Lanes.Array(2 * run.End);
            Spouse = Lanes.Array(2 * run.End);
            Joint = Lanes.Array(2 * run.End);
        }

        for (int k = run.First; k < run.End; k += Years.Count)
        {
            Years.Zero.CopyTo(Certain, k);
            Years.Zero.CopyTo(First, k);
            Years.Zero.CopyTo(Spouse, k);
            Years.Zero.CopyTo(Joint, k);
        }
    }

    /// <summary>Takes the dates in groups that no birthday divides.</summary>
    private void OnDates(Flow flow, Run run, Discounting interest, bool twoLives, int power)
    {
        for (int date = (int)run.From, dates; date < run.To; date += dates)
        {
            double phase = flow.PhaseOf(date);
            Stretch one = first.At(phase);
            Stretch? two = twoLives ? spouse.At(phase) : null;
            double until = Math.Min(one.To, two?.To ?? 1);
            int next = until == 1 ? flow.PerYear : (int)Math.Ceiling(until * flow.PerYear - flow.Offset);
            dates = power > 0 ? 1 : Math.Clamp(next - date, 1, (int)run.To - date);
            if (dates == 1)
            {
                AtPhase(phase, Raised(phase, power), one, two, run, interest);
            }
            else
            {
                Walk(phase, dates, flow.PerYear, one, two, run, interest);
            }
        }
    }

    /// <summary>Adds a payment of <paramref name="weight"/> at one phase.</summary>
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

    /// <summary>Adds payments on consecutive dates. From one to the next, survival and discount need no exponential.</summary>
    private void Walk(double phase, int dates, int perYear, Stretch one, Stretch? two, Run run, Discounting interest)
    {
        double[] discountSteps = interest.Step(perYear);
        double[] firstSteps = one.Cohort.StepDecay(perYear);
        double[]? spouseSteps = two?.Cohort.StepDecay(perYear);
        double interval = 1.0 / perYear;
        for (int k = run.First; k < run.End; k += Years.Count)
        {
            Years discount = interest.At(k, phase);
            var firstAlive = new Walker(one, k, phase, interval, firstSteps);
            Walker spouseAlive = two is null ? default : new Walker(two, k, phase, interval, spouseSteps!);
            Years discountStep = discountSteps.Load(k);
            Years certain = Years.Zero, toFirst = Years.Zero, toSpouse = Years.Zero, toBoth = Years.Zero;
            for (int i = 0; i < dates; i++)
            {
                Years paidToFirst = discount * firstAlive.Next();
                Years spouseNow = spouseAlive.Next();
                certain += discount;
                toFirst += paidToFirst;
                toSpouse = Lanes.MultiplyAdd(discount, spouseNow, toSpouse);
                toBoth = Lanes.MultiplyAdd(paidToFirst, spouseNow, toBoth);
                discount *= discountStep;
            }

            Certain.Add(k, certain);
            First.Add(k, toFirst);
            Spouse.Add(k, toSpouse);
            Joint.Add(k, toBoth);
        }
    }

    private void Over(Slice slice, Flow flow, Run run, Discounting interest, int power)
    {
        if (flow.Trigger == Trigger.OnDeath && !Slicing.NeedsIntegral(flow))
        {
            OnDeaths(slice, (slice.From + slice.To) / 2, weight: null, flow, run, interest, power);
            return;
        }

        // The force of interest, and that of a loan, is below 1 in any but absurd cases.
        double steepness = 1 + first.Steepest + (slice.Spouse is null ? 0 : spouse.Steepest);
        Slicing.Nodes(slice.From, slice.To, steepness, nodes);
        foreach ((double phase, double weight) in nodes)
        {
            if (flow.Trigger == Trigger.Continuous)
            {
                AtPhase(phase, weight * Raised(phase, power), slice.First, slice.Spouse, run, interest);
            }
            else
            {
                OnDeaths(slice, phase, weight, flow, run, interest, power);
            }
        }
    }

    /// <summary>Adds the deaths at one node of an integral or, if there is no weight, all those of the slice.</summary>
    private void OnDeaths(Slice slice, double phase, double? weight, Flow flow, Run run, Discounting interest, int power)
    {
        (double from, double to, Stretch one, Stretch? two) = slice;
        double paidAt = flow.PaidAt(phase);
        double[]? firstShares = flow.Cause is null ? null : one.Cohort.Shares(flow.Cause);
        double[]? spouseShares = flow.Cause is null ? null : two?.Cohort.Shares(flow.Cause);
        Years Deaths(Stretch life, double[]? shares, int k) => (shares?.Load(k) ?? Years.One)
            * (weight is double width ? width * life.DeathsAt(k, phase) : life.DeathsBetween(k, from, to));

        for (int k = run.First; k < run.End; k += Years.Count)
        {
            Years paid = Raised(paidAt, power) * interest.At(k, paidAt);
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

    /// <summary>The chance of being alive on consecutive dates. The default is a life that is dead.</summary>
    private struct Walker
    {
        private readonly Years slopeStep, decayStep;
        private Years alive, curved;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Walker(Stretch stretch, int k, double phase, double interval, double[] decaySteps)
        {
            double time = phase - stretch.From;
            Years atStart = stretch.Alive.Load(k);
            Years bend = atStart * stretch.Bend.Load(k);
            Years slope = atStart * stretch.Slope.Load(k);
            Years decayed = Lanes.Decay(stretch.Decay.Load(k), time);
            alive = Lanes.MultiplyAdd(bend, decayed, atStart + slope * time);
            curved = Lanes.MultiplyAdd(bend, decayed, bend);
            slopeStep = slope * interval;
            decayStep = decaySteps.Load(k);
        }

        /// <summary>The chance on this date. It then moves to the next.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Years Next()
        {
            Years now = alive;
            alive += Lanes.MultiplyAdd(curved, decayStep, slopeStep);
            curved = Lanes.MultiplyAdd(curved, decayStep, curved);
            return now;
        }
    }
}
