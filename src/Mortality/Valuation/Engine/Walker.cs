using System.Runtime.CompilerServices;
using Years = System.Numerics.Vector<double>;

namespace Mortality.Valuation;

/// <summary>The chance of being alive on consecutive dates within a <see cref="Stretch"/>, in several years at once.</summary>
internal interface IWalker<TSelf>
{
    /// <summary>Stands on the walk's first date, in the years from <paramref name="k"/>.</summary>
    static abstract TSelf Begin(in Walk walk, int k);

    /// <summary>The chance on this date. It then moves to the next.</summary>
    Years Next();
}

/// <summary>A stretch, taken from a first date on.</summary>
internal readonly struct Walk(Stretch stretch, double phase, int perYear)
{
    public Stretch Stretch { get; } = stretch;

    public double[] StepDecay { get; } = stretch.Cohort.StepDecay(perYear);

    /// <summary>From the start of the stretch to the first date.</summary>
    public double Time { get; } = phase - stretch.From;

    public double Interval { get; } = 1.0 / perYear;

    public Exponential ToFirstDate { get; } = new(phase - stretch.From, stretch.Cohort.Steepest);
}

/// <summary>For a constant force, under which survival falls by the same ratio from each date to the next.</summary>
internal struct GeometricWalker(Years alive, Years decayStep) : IWalker<GeometricWalker>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static GeometricWalker Begin(in Walk walk, int k)
    {
        Years atStart = walk.Stretch.Alive.Load(k);
        return new(Lanes.MultiplyAdd(atStart, walk.ToFirstDate.Less1(walk.Stretch.Decay.Load(k)), atStart), walk.StepDecay.Load(k));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Years Next()
    {
        Years now = alive;
        alive = Lanes.MultiplyAdd(now, decayStep, now);
        return now;
    }
}

/// <summary>For any convention. It follows the part of survival that is an exponential, and the part that is a line.</summary>
internal struct ShapedWalker(Years alive, Years curved, Years slopeStep, Years decayStep) : IWalker<ShapedWalker>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ShapedWalker Begin(in Walk walk, int k)
    {
        Years decayed = walk.ToFirstDate.Less1(walk.Stretch.Decay.Load(k));
        Years atStart = walk.Stretch.Alive.Load(k);
        Years curved = atStart * walk.Stretch.Bend.Load(k);
        Years straight = atStart * walk.Stretch.Slope.Load(k);
        return new(
            alive: Lanes.MultiplyAdd(curved, decayed, atStart + straight * walk.Time),
            curved: Lanes.MultiplyAdd(curved, decayed, curved),
            slopeStep: straight * walk.Interval,
            decayStep: walk.StepDecay.Load(k));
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
