using System.Runtime.CompilerServices;
using Years = System.Numerics.Vector<double>;

namespace Mortality.Valuation;

/// <summary>A yield curve as arrays by year. The force of interest is constant within each year.</summary>
internal sealed class Discounting(YieldCurve curve)
{
    /// <summary>The latest discounts to the dates of a year, for each number of dates and each power.</summary>
    private readonly (double Offset, int Blocks, Years[]? Rows)[] dated = new (double, int, Years[]?)[13 * 3];
    private int capacity;

    /// <summary>
    /// For each year, the value at its start of 1 at its end. Past the end of a curve it is never used.
    /// </summary>
    public double[] Factor { get; private set; } = [];

    public double[] Force { get; private set; } = [];

    /// <summary>The largest force of interest, without its sign.</summary>
    public double Steepest { get; private set; }

    /// <summary>The weight of a payment for durations: its phase to the power 0, 1 or 2.</summary>
    public static double Raised(double phase, int power) => power == 0 ? 1 : power == 1 ? phase : phase * phase;

    /// <summary>Makes the arrays reach this many years.</summary>
    public void Extend(int years)
    {
        if (years <= capacity)
        {
            return;
        }

        capacity = 2 * years;
        Factor = Lanes.Array(capacity);
        Force = Lanes.Array(capacity);
        for (int year = 0; year < Factor.Length; year++)
        {
            Factor[year] = curve.Reaches(year) ? curve.YearFactor(year) : 1;
            Force[year] = year > 0 && Factor[year] == Factor[year - 1] ? Force[year - 1] : -Math.Log(Factor[year]);
            Steepest = Math.Max(Steepest, Math.Abs(Force[year]));
        }
    }

    /// <summary>The value at the start of a year of 1 at a phase within it.</summary>
    public double In(int year, double phase) =>
        phase == 1 ? Factor[year] : phase == 0 ? 1 : Math.Exp(-Force[year] * phase);

    /// <summary>The same for the years from <paramref name="k"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Years At(int k, double phase) =>
        phase == 1 ? Factor.Load(k) : Years.One + new Exponential(phase, Steepest).Less1(Force.Load(k));

    /// <summary>
    /// The weighted discount to each of a flow's dates in each block of years, at block * dates + date.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    public Years[] ToDates(Flow flow, int power, int blocks)
    {
        ref (double Offset, int Blocks, Years[]? Rows) kept = ref dated[3 * flow.PerYear + power];
        if (kept.Rows is null || kept.Rows.Length < blocks * flow.PerYear)
        {
            kept = (flow.Offset, 0, new Years[2 * blocks * flow.PerYear]);
        }

        Years[] rows = kept.Rows!;
        int filled = kept.Offset == flow.Offset ? kept.Blocks : 0;
        for (int block = filled; block < blocks; block++)
        {
            Years discount = At(block * Years.Count, flow.PhaseOf(0));
            Years step = At(block * Years.Count, 1.0 / flow.PerYear);
            for (int date = 0; date < flow.PerYear; date++)
            {
                rows[block * flow.PerYear + date] = power == 0
                    ? discount
                    : discount * Raised(flow.PhaseOf(date), power);
                discount *= step;
            }
        }

        kept = (flow.Offset, Math.Max(filled, blocks), rows);
        return rows;
    }
}
