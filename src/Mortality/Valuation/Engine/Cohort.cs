using System.Numerics;
using System.Runtime.CompilerServices;
using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>A cohort's life table as arrays by year from the valuation date. It belongs to one thread.</summary>
/// <remarks>
/// Under every convention, survival over the first t of a year of age is 1 + Bend (exp(-Decay t) - 1) + Slope t.
/// A constant force has Bend 1 and Slope 0, and uniform deaths have Bend 0 and Slope -q.
/// </remarks>
internal sealed class Cohort
{
    /// <summary>
    /// Deaths that crowd towards a year's end more than exp(500 t) does, with a above 0.998, could overflow.
    /// </summary>
    public const double LatestShape = -500;

    /// <summary>Below this a shape differs from uniform deaths by less than rounding.</summary>
    private const double FlatShape = 1e-15;

    /// <summary>
    /// Room for the years by which a spouse is usually younger, so that the arrays seldom have to grow.
    /// </summary>
    private const int SpareYears = 16;

    private readonly LifeTable? table, firstYear;
    private readonly double[]?[] shares;
    private readonly double[]?[] stepDecays = new double[]?[13];
    private readonly ForceShape? force;
    private readonly int month;
    private int capacity;

    /// <param name="table">The table; null for a cohort in which nobody dies.</param>
    /// <param name="firstYear">
    /// A table of the same ages and causes whose first year takes the place of the other's.
    /// </param>
    /// <param name="force">If given, the arrays describe one month of each year of age, from its start.</param>
    /// <param name="month">That month.</param>
    public Cohort(LifeTable? table, LifeTable? firstYear = null, ForceShape? force = null, int month = 0)
    {
        this.force = force;
        this.month = month;
        Table = table;
        this.table = table?.Detail ?? table;
        this.firstYear = firstYear?.Detail ?? firstYear ?? this.table;
        shares = new double[]?[table?.Causes.Count ?? 0];
        Ends = this.table is { IsComplete: true, Ages.IsOpen: false };
        Settled = this.table is null ? 0 : this.table.Ages.Count - (this.table.Ages.IsOpen ? 1 : 0);
        Settled = Math.Max(Settled, firstYear is null ? 0 : 1);
        Extend(Settled + 1 + SpareYears);
    }

    public LifeTable? Table { get; }

    /// <summary>The first year that is like all later ones.</summary>
    public int Settled { get; }

    /// <summary>Whether a year comes that nobody survives.</summary>
    public bool Ends { get; }

    /// <summary>The probability of surviving each whole year of age.</summary>
    public double[] Survival { get; private set; } = [];

    /// <summary>The probability of dying in each whole year of age.</summary>
    public double[] Deaths { get; private set; } = [];

    public double[] Decay { get; private set; } = [];

    public double[] Bend { get; private set; } = [];

    public double[] Slope { get; private set; } = [];

    /// <summary>The years, in order, whose force is not constant.</summary>
    public List<int> Shaped { get; } = [];

    /// <summary>The largest decay, without its sign.</summary>
    public double Steepest { get; private set; }

    /// <summary>The years of it that the basis has been found to cover.</summary>
    public int AdmittedYears { get; set; } = -1;

    public bool IsAdmittedForLife { get; set; }

    /// <summary>Makes the arrays reach this many years.</summary>
    public void Extend(int years)
    {
        if (years <= capacity)
        {
            return;
        }

        int filled = capacity;
        capacity = Math.Max(years, Math.Min(2 * capacity, capacity + 64));
        Survival = Longer(Survival);
        Deaths = Longer(Deaths);
        Decay = Longer(Decay);
        Bend = Longer(Bend);
        Slope = Longer(Slope);
        Array.Clear(shares);
        Array.Clear(stepDecays);
        for (int year = filled; year < capacity; year++)
        {
            Fill(year);
        }
    }

    /// <summary>A cause's share of the deaths in each year.</summary>
    public double[] Shares(string cause)
    {
        if (table is null)
        {
            return Lanes.Array(capacity);
        }

        int c = table.CauseList.IndexOf(cause);
        if (shares[c] is not double[] byYear)
        {
            shares[c] = byYear = Lanes.Array(capacity);
            for (int year = 0; year < capacity; year++)
            {
                byYear[year] = year == 0 ? FirstYearShare(c) : table.Share(Math.Min(year, table.Ages.Count - 1), c);
            }
        }

        return byYear;
    }

    /// <summary>The share of a cause, by its position, in the deaths of the first year.</summary>
    public double FirstYearShare(int cause) => firstYear?.Share(0, cause) ?? 0;

    /// <summary>
    /// exp(-Decay / perYear) - 1 in each year, which takes survival from one payment date to the next.
    /// </summary>
    public double[] StepDecay(int perYear) => stepDecays[perYear] ??= NewStepDecay(perYear);

    [MethodImpl(Lanes.Kernel)]
    private double[] NewStepDecay(int perYear)
    {
        double[] byYear = Lanes.Array(capacity);
        var step = new Exponential(1.0 / perYear, Steepest);
        for (int year = 0; year < capacity; year += Vector<double>.Count)
        {
            byYear.Store(year, step.Less1(Decay.Load(year)));
        }

        return byYear;
    }

    private double[] Longer(double[] byYear)
    {
        double[] longer = Lanes.Array(capacity);
        byYear.CopyTo(longer, 0);
        return longer;
    }

    /// <summary>
    /// Past its table a cohort stays in the open group or dies out. Past an incomplete table it is never used.
    /// </summary>
    private AgeStep StepOf(int year) => table is null ? default
        : year == 0 ? firstYear!.Steps[0]
        : year < table.Ages.Count || table.IsComplete ? table.Steps[Math.Min(year, table.Ages.Count - 1)]
        : default;

    private void Fill(int year)
    {
        if (year > Settled)
        {
            (Survival[year], Deaths[year], Decay[year]) = (Survival[Settled], Deaths[Settled], Decay[Settled]);
            (Bend[year], Slope[year]) = (Bend[Settled], Slope[Settled]);
            if (Shaped is [.., int last] && last == year - 1)
            {
                Shaped.Add(year);
            }

            return;
        }

        AgeStep step = StepOf(year);
        double hazard = step.IsOpen ? step.Shape : step.Hazard;
        if (force is not null && !step.IsOpen && hazard > 0)
        {
            FillMonth(year, hazard);
            return;
        }

        double shape = hazard == 0 || double.IsInfinity(step.Shape) ? 0 : Math.Max(step.Shape, LatestShape);
        Survival[year] = Math.Exp(-hazard);
        Deaths[year] = -Accurate.ExpM1(-hazard);
        if (shape == hazard)
        {
            Bend[year] = 1;
        }
        else if (Math.Abs(shape) < FlatShape)
        {
            Slope[year] = -Deaths[year];
            Shaped.Add(year);
        }
        else
        {
            Bend[year] = Deaths[year] / -Accurate.ExpM1(-shape);
            Shaped.Add(year);
        }

        Decay[year] = shape;
        Steepest = Math.Max(Steepest, Math.Abs(shape));
    }

    /// <summary>Survival and deaths are those of the month's curve, as if it went on for a year.</summary>
    private void FillMonth(int year, double hazard)
    {
        (Bend[year], Decay[year], Slope[year]) = force!.Curve(table!.Ages.Start + year, month, hazard);
        Deaths[year] = -Bend[year] * Accurate.ExpM1(-Decay[year]) - Slope[year];
        Survival[year] = 1 - Deaths[year];
        Shaped.Add(year);
        Steepest = Math.Max(Steepest, Math.Abs(Decay[year]));
    }
}
