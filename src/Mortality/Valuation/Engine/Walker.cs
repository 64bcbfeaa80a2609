using System.Runtime.CompilerServices;
using Years = System.Numerics.Vector<double>;

namespace Mortality.Valuation;

/// <summary>
/// The chance of being alive on consecutive dates within a <see cref="Stretch"/>, in several years at once.
/// </summary>
internal interface IWalker<TSelf>
{
    /// <summary>Stands on the walk's first date, in a block of years.</summary>
    static abstract TSelf Begin(in Walk walk, nint block);

    /// <summary>The chance on this date. It then moves to the next.</summary>
    Years Next();
}

/// <summary>A stretch, taken from a first date on.</summary>
internal readonly ref struct Walk
{
    public readonly Blocks Alive, Decay, Bend, Slope, StepDecay;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Walk(Stretch stretch, double phase, int perYear, int blocks)
    {
        StepDecay = new(stretch.Cohort.StepDecay(perYear), blocks);
        Alive = new(stretch.Alive, blocks);
        Decay = new(stretch.Decay, blocks);
        Bend = new(stretch.Bend, blocks);
        Slope = new(stretch.Slope, blocks);
        Time = phase - stretch.From;
        Interval = 1.0 / perYear;
        ToFirstDate = new(Time, stretch.Cohort.Steepest);
    }

    /// <summary>From the start of the stretch to the first date.</summary>
    public double Time { get; }

    public double Interval { get; }

    public Exponential ToFirstDate { get; }
}

/// <summary>For a constant force, under which survival falls by the same ratio from each date to the next.</summary>
internal struct GeometricWalker(Years alive, Years decayStep) : IWalker<GeometricWalker>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static GeometricWalker Begin(in Walk walk, nint block)
    {
        Years atStart = walk.Alive[block];
        return new(
            Lanes.MultiplyAdd(atStart, walk.ToFirstDate.Less1(walk.Decay[block]), atStart), walk.StepDecay[block]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Years Next()
    {
        Years now = alive;
        alive = Lanes.MultiplyAdd(now, decayStep, now);
        return now;
    }
}

/// <summary>
/// For any convention. It follows the part of survival that is an exponential, and the part that is a line.
/// </summary>
internal struct ShapedWalker(Years alive, Years curved, Years slopeStep, Years decayStep) : IWalker<ShapedWalker>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ShapedWalker Begin(in Walk walk, nint block)
    {
        Years decayed = walk.ToFirstDate.Less1(walk.Decay[block]);
        Years atStart = walk.Alive[block];
        Years curved = atStart * walk.Bend[block];
        Years straight = atStart * walk.Slope[block];
        return new(
            alive: Lanes.MultiplyAdd(curved, decayed, atStart + straight * walk.Time),
            curved: Lanes.MultiplyAdd(curved, decayed, curved),
            slopeStep: straight * walk.Interval,
            decayStep: walk.StepDecay[block]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Years Next()
    {
        Years now = alive;
        alive += Lanes.MultiplyAdd(curved, decayStep, slopeStep);
        curved = Lanes.MultiplyAdd(curved, decayStep, curved);
        return now;
    }
}
