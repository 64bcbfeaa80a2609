using System.Runtime.CompilerServices;
using Years = System.Numerics.Vector<double>;

namespace Mortality.Valuation;

/// <summary>A yield curve as arrays by year. The force of interest is constant within each year.</summary>
internal sealed class Discounting(YieldCurve curve)
{
    private readonly double[]?[] steps = new double[]?[13];
    private int capacity;

    /// <summary>For each year, the value at its start of 1 at its end. Past the end of a curve it is never used.</summary>
    public double[] Factor { get; private set; } = [];

    public double[] Force { get; private set; } = [];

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
        Array.Clear(steps);
        for (int year = 0; year < Factor.Length; year++)
        {
            Factor[year] = curve.Reaches(year) ? curve.YearFactor(year) : 1;
            Force[year] = year > 0 && Factor[year] == Factor[year - 1] ? Force[year - 1] : -Math.Log(Factor[year]);
        }
    }

    /// <summary>The value at the start of each year from <paramref name="k"/> of 1 at a phase within it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Years At(int k, double phase) => phase == 1 ? Factor.Load(k) : Years.One + Lanes.Decay(Force.Load(k), phase);

    /// <summary>For each year, the discount from one payment date to the next.</summary>
    public double[] Step(int perYear)
    {
        if (steps[perYear] is not double[] byYear)
        {
            steps[perYear] = byYear = Lanes.Array(capacity);
            for (int k = 0; k < capacity; k += Years.Count)
            {
                At(k, 1.0 / perYear).CopyTo(byYear, k);
            }
        }

        return byYear;
    }
}
