using System.Runtime.CompilerServices;
using Years = System.Numerics.Vector<double>;

namespace Mortality.Valuation;

/// <summary>The <see cref="YearSums"/> of payments on several fixed dates in each year.</summary>
/// <remarks>
/// From one date to the next, survival needs no exponential. A block is as many years as fill a vector.
/// </remarks>
internal sealed class DatedSums(YearSums sums)
{
    /// <summary>The discount times the first life's survival, at block * dates + date.</summary>
    private Years[] toFirst = [];

    public void Add(Flow flow, Run run, Discounting interest, int power, LifeTrack? first, LifeTrack? spouse)
    {
        int blocks = Blocks.For(run.End);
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
            next = stretch.To == 1
                ? all.To
                : Math.Clamp((int)Math.Ceiling(stretch.To * flow.PerYear - flow.Offset), date + 1, all.To);
            Leg leg = all with { From = date, To = next };
            if (stretch.HasConstantForce)
            {
                Add<GeometricWalker>(leg, stretch, phase, discounts, isSpouse);
            }
            else
            {
                Add<ShapedWalker>(leg, stretch, phase, discounts, isSpouse);
            }
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private void AddCertain(Leg leg, Years[] discounts)
    {
        for (int block = leg.FirstBlock; block < leg.EndBlock; block++)
        {
            Years sum = Years.Zero;
            foreach (Years discount in discounts.AsSpan(block * leg.PerYear + leg.From, leg.To - leg.From))
            {
                sum += discount;
            }

            sums.Certain.Add(block * Years.Count, sum);
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private void Add<TWalker>(Leg leg, Stretch stretch, double phase, Years[] discounts, bool isSpouse)
        where TWalker : struct, IWalker<TWalker>
    {
        (int firstBlock, int endBlock, int from, int to, int perYear) = leg;
        var walk = new Walk(stretch, phase, leg.PerYear, leg.EndBlock);
        Blocks own = new(isSpouse ? sums.Spouse : sums.First, leg.EndBlock), both = new(sums.Joint, leg.EndBlock);
        Blocks discount = new(discounts, leg.EndBlock * leg.PerYear), paid = new(toFirst, leg.EndBlock * leg.PerYear);
        for (nint block = firstBlock; block < endBlock; block++)
        {
            var alive = TWalker.Begin(walk, block);
            nint date = block * perYear + from, end = block * perYear + to;
            Years alone = own[block];
            if (isSpouse)
            {
                Years joint = both[block];
                for (; date < end; date++)
                {
                    Years now = alive.Next();
                    alone = Lanes.MultiplyAdd(discount[date], now, alone);
                    joint = Lanes.MultiplyAdd(paid[date], now, joint);
                }

                both[block] = joint;
            }
            else
            {
                for (; date < end; date++)
                {
                    alone += paid[date] = discount[date] * alive.Next();
                }
            }

            own[block] = alone;
        }
    }

    /// <summary>
    /// The dates from one to before another, at most PerYear, in each block from one to before another.
    /// </summary>
    private readonly record struct Leg(int FirstBlock, int EndBlock, int From, int To, int PerYear);
}
