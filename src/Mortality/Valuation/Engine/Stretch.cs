using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Mortality.Numerics;
using Years = System.Numerics.Vector<double>;

namespace Mortality.Valuation;

/// <summary>One part of every year from the valuation date, in which a life stays in one cell of the rates.</summary>
/// <remarks>
/// A phase is a time within a year, from 0 to 1. At t = phase - From in year k, the chance of being alive is
/// Alive[k] (1 + Bend[k] (exp(-Decay[k] t) - 1) + Slope[k] t).
/// </remarks>
internal sealed class Stretch
{
    private double[] ownBend = [], ownSlope = [];

    /// <summary>Whether it is the cohort's year of age, unchanged.</summary>
    private bool isWholeYear;

    public double From { get; private set; }

    public double To { get; private set; }

    public Cohort Cohort { get; private set; } = null!;

    /// <summary>The chance of being alive at its start.</summary>
    public double[] Alive { get; private set; } = [];

    /// <summary>The chance that a life who begins it reaches its end.</summary>
    public double[] Across { get; private set; } = [];

    public double[] Bend { get; private set; } = [];

    public double[] Slope { get; private set; } = [];

    public double[] Decay => Cohort.Decay;

    /// <summary>Whether every year that was filled has a constant force, so that Bend is 1 and Slope is 0.</summary>
    public bool HasConstantForce { get; private set; }

    /// <summary>The part of its year of age that the life has lived at <see cref="From"/>.</summary>
    private double Entry { get; set; }

    public void Place(double from, double to, Cohort cohort, double entry)
    {
        From = from;
        To = to;
        Cohort = cohort;
        Entry = entry;
    }

    /// <summary>Computes everything but <see cref="Alive"/>.</summary>
    public void Fill(int years)
    {
        Cohort.Extend(years);
        if (!Alive.Holds(years))
        {
            Alive = Lanes.Array(2 * years);
            Across = Lanes.Array(2 * years);
            ownBend = Lanes.Array(2 * years);
            ownSlope = Lanes.Array(2 * years);
        }

        Bend = Cohort.Bend;
        Slope = Cohort.Slope;
        HasConstantForce = Cohort.Shaped.Count == 0 || Cohort.Shaped[0] >= years;
        isWholeYear = To - From == 1;
        if (isWholeYear)
        {
            Cohort.Survival.AsSpan(0, years).CopyTo(Across);
            return;
        }

        FillAcross(years);

        // A constant force has no memory. Other years must be taken up from the point of entry.
        if (!HasConstantForce)
        {
            OwnCoefficients(years);
            double exit = TermChecks.Snap(Entry + To - From);
            foreach (int year in CollectionsMarshal.AsSpan(Cohort.Shaped))
            {
                if (year < years)
                {
                    Enter(year, exit);
                }
            }
        }
    }

    /// <summary>Replaces survival within the first year.</summary>
    public void SetFirstYear(int years, double bend, double slope, double across)
    {
        OwnCoefficients(years);
        isWholeYear = false;
        HasConstantForce = false;
        Bend[0] = bend;
        Slope[0] = slope;
        Across[0] = across;
    }

    /// <summary>The chance of dying by a phase, for a life who begins the stretch.</summary>
    public double Dying(int year, double phase) => phase == From ? 0
        : isWholeYear && phase == 1 ? Cohort.Deaths[year]
        : -Bend[year] * Accurate.ExpM1(-Decay[year] * (phase - From)) - Slope[year] * (phase - From);

    /// <summary>The density of the time of death, for a life who begins the stretch.</summary>
    public double Density(int year, double phase) =>
        Bend[year] * Decay[year] * Math.Exp(-Decay[year] * (phase - From)) - Slope[year];

    /// <summary>The chance of being alive at a phase, in the years from <paramref name="k"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Years AliveAt(int k, double phase) =>
        Alive.Load(k) * (phase == To ? Across.Load(k) : Years.One + Change(k, phase - From));

    /// <summary>The chance of dying between two phases, in the years from <paramref name="k"/>.</summary>
    [MethodImpl(Lanes.Kernel)]
    public Years DeathsBetween(int k, double from, double to) =>
        isWholeYear && to - from == 1
            ? Alive.Load(k) * Cohort.Deaths.Load(k)
            : Alive.Load(k) * (Change(k, from - From) - Change(k, to - From));

    /// <summary>The density of the time of death at a phase, in the years from <paramref name="k"/>.</summary>
    [MethodImpl(Lanes.Kernel)]
    public Years DeathsAt(int k, double phase)
    {
        Years decay = Decay.Load(k);
        Years decayed = Years.One + new Exponential(phase - From, Cohort.Steepest).Less1(decay);
        return Alive.Load(k) * (Bend.Load(k) * decay * decayed - Slope.Load(k));
    }

    /// <summary>Survival over the first <paramref name="time"/> of the stretch, less 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Years Change(int k, double time) =>
        Lanes.MultiplyAdd(
            Bend.Load(k), new Exponential(time, Cohort.Steepest).Less1(Decay.Load(k)), Slope.Load(k) * time);

    [MethodImpl(Lanes.Kernel)]
    private void FillAcross(int years)
    {
        // Every year is taken as one of constant force. The others are put right afterwards.
        var exponential = new Exponential(To - From, Cohort.Steepest);
        int blocks = Blocks.For(years);
        Blocks decay = new(Decay, blocks + 1), across = new(Across, blocks + 1);
        for (nint block = 0; block < blocks; block += 2)
        {
            (Years first, Years second) = exponential.Less1(decay[block], decay[block + 1]);
            across[block] = Years.One + first;
            across[block + 1] = Years.One + second;
        }
    }

    private void OwnCoefficients(int years)
    {
        Bend.AsSpan(0, years).CopyTo(ownBend);
        Slope.AsSpan(0, years).CopyTo(ownSlope);
        Bend = ownBend;
        Slope = ownSlope;
    }

    /// <summary>Divides a year's survival by its value at the point of entry.</summary>
    private void Enter(int year, double exit)
    {
        // Those alive at any point are the year's survivors and those who have yet to die in it. So q = 1 leaves
        // exactly 0.
        double atEntry = Cohort.Survival[year] + YetToDie(year, Entry);
        double atExit = Cohort.Survival[year] + YetToDie(year, exit);
        Across[year] = atExit / atEntry;
        Slope[year] /= atEntry;
        if (Bend[year] != 0)
        {
            Bend[year] *= Math.Exp(-Decay[year] * Entry) / atEntry;
        }
    }

    private double YetToDie(int year, double lived) => Bend[year] == 0
        ? -Slope[year] * (1 - lived)
        : -Bend[year] * Math.Exp(-Decay[year] * lived) * Accurate.ExpM1(-Decay[year] * (1 - lived));
}
