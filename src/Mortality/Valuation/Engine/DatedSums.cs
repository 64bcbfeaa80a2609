using System.Runtime.CompilerServices;
using Years = System.Numerics.Vector<double>;

namespace Mortality.Valuation;

/// <summary>The <see cref="YearSums"/> of payments on several fixed dates in each year.</summary>
/// <remarks>From one date to the next, survival needs no exponential. A block is as many years as fill a vector.</remarks>
internal sealed class DatedSums(YearSums sums)
{
    /// <summary>The discount times the first life's survival, at block * dates + date.</summary>
    private Years[] toFirst = [];

    public void Add(Flow flow, Run run, Discounting interest, int power, LifeTrack? first, LifeTrack? spouse)
    {
        int blocks = (run.End + Years.Count - 1) / Years.Count;
        Years[] discounts = interest.ToDates(flow, power, blocks);
        if (toFirst.Length < discounts.Length)
        {
            toFirst = new Years[discounts.Length];
        }

        var all = new Leg(run.First / Years.Count, blocks, (int)run.From, (int)run.To, flow.PerYear);
        if (flow.States.None > 0)
        {
            AddCertain(all, discounts);
        }

        Follow(first, isSpouse: false, flow, all, discounts);
        Follow(spouse, isSpouse: true, flow, all, discounts);
    }

    /// <summary>Takes the dates in legs that no birthday divides.</summary>
    private void Follow(LifeTrack? life, bool isSpouse, Flow flow, Leg all, Years[] discounts)
    {
        for (int date = all.From, next; life is not null && date < all.To; date = next)
        {
            double phase = flow.PhaseOf(date);
            Stretch stretch = life.At(phase);
            next = stretch.To == 1 ? all.To : Math.Clamp((int)Math.Ceiling(stretch.To * flow.PerYear - flow.Offset), date + 1, all.To);
            Leg leg = all with { From = date, To = next };
            if (isSpouse)
            {
                AddSpouse(leg, new(stretch, phase, flow.PerYear), discounts);
            }
            else
            {
                AddFirst(leg, new(stretch, phase, flow.PerYear), discounts);
            }
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private void AddCertain(Leg leg, Years[] discounts)
    {
        for (int block = leg.FirstBlock; block < leg.EndBlock; block++)
        {
            Years sum = Years.Zero;
            foreach (Years discount in leg.In(discounts, block))
            {
                sum += discount;
            }

            sums.Certain.Add(block * Years.Count, sum);
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private void AddFirst(Leg leg, in Walk walk, Years[] discounts)
    {
        for (int block = leg.FirstBlock; block < leg.EndBlock; block++)
        {
            Span<Years> discount = leg.In(discounts, block), paid = leg.In(toFirst, block);
            Walker alive = walk.Begin(block * Years.Count);
            Years sum = Years.Zero;
            for (int date = 0; date < discount.Length; date++)
            {
                sum += paid[date] = discount[date] * alive.Next();
            }

            sums.First.Add(block * Years.Count, sum);
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private void AddSpouse(Leg leg, in Walk walk, Years[] discounts)
    {
        for (int block = leg.FirstBlock; block < leg.EndBlock; block++)
        {
            Span<Years> discount = leg.In(discounts, block), paid = leg.In(toFirst, block);
            Walker alive = walk.Begin(block * Years.Count);
            Years alone = Years.Zero, joint = Years.Zero;
            for (int date = 0; date < discount.Length; date++)
            {
                Years now = alive.Next();
                alone = Lanes.MultiplyAdd(discount[date], now, alone);
                joint = Lanes.MultiplyAdd(paid[date], now, joint);
            }

            sums.Spouse.Add(block * Years.Count, alone);
            sums.Joint.Add(block * Years.Count, joint);
        }
    }

    /// <summary>The dates from one to before another, in each block from one to before another.</summary>
    private readonly record struct Leg(int FirstBlock, int EndBlock, int From, int To, int PerYear)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Span<Years> In(Years[] rows, int block) => new(rows, block * PerYear + From, To - From);
    }

    /// <summary>A stretch, taken from a first date on.</summary>
    private readonly struct Walk(Stretch stretch, double phase, int perYear)
    {
        private readonly double[] alive = stretch.Alive, bend = stretch.Bend, slope = stretch.Slope, decay = stretch.Decay;
        private readonly double[] stepDecay = stretch.Cohort.StepDecay(perYear);
        private readonly double time = phase - stretch.From, interval = 1.0 / perYear;
        private readonly Exponential toFirstDate = new(phase - stretch.From, stretch.Cohort.Steepest);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Walker Begin(int k)
        {
            Years decayed = toFirstDate.Less1(decay.Load(k));
            Years atStart = alive.Load(k);
            Years curved = atStart * bend.Load(k), straight = atStart * slope.Load(k);
            return new(
                alive: Lanes.MultiplyAdd(curved, decayed, atStart + straight * time),
                curved: Lanes.MultiplyAdd(curved, decayed, curved),
                slopeStep: straight * interval,
                decayStep: stepDecay.Load(k));
        }
    }

    /// <summary>The chance of being alive on consecutive dates, and the part of it that is an exponential.</summary>
    private struct Walker(Years alive, Years curved, Years slopeStep, Years decayStep)
    {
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
