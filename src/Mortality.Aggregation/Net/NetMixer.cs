using System.Runtime.CompilerServices;

namespace Mortality.Aggregation;

/// <summary>A running sum of net distributions, on a range of points that grows to hold them all.</summary>
internal sealed class NetMixer(double unit)
{
    // The range of every book that was admitted, and a unit with which each of them would fit on its own.
    private double low = double.PositiveInfinity, high = double.NegativeInfinity, fittingUnit;

    /// <summary>Whether the books admitted so far fit, each alone and all together.</summary>
    public bool Fits => fittingUnit == 0 && Math.Floor(high) - Math.Floor(low) < NetLattice.MostPoints;

    public int Count { get; private set; }

    public long Start { get; private set; }

    public double[] Masses { get; private set; } = [];

    /// <summary>The steps of the sum of each component's squared P(S > s), from which the error of a sampled mixture follows.</summary>
    public double[] Squares { get; private set; } = [];

    public Moments Moments { get; private set; }

    /// <summary>The most claims that any component expects.</summary>
    public double Claims { get; private set; }

    /// <summary>Takes note of a book's range, before anything is computed for it.</summary>
    public void Admit(NetLattice lattice)
    {
        low = Math.Min(low, lattice.Low);
        high = Math.Max(high, lattice.High);
        fittingUnit = Math.Max(fittingUnit, lattice.Fits ? 0 : lattice.FittingUnit(unit));
    }

    /// <summary>The refusal of books that do not fit. Its unit suits all that were admitted.</summary>
    public AggregationLimitException Refusal(string what)
    {
        double fitting = Math.Max(fittingUnit, NetLattice.UnitFor(unit, high - low + 1, NetLattice.MostPoints));
        return NetLattice.TooFine(unit, high - low + 1, NetLattice.MostPoints, what, fitting);
    }

    /// <summary>
    /// Adds a book. The first one's array is kept, and its squares are not found until there is a second.
    /// </summary>
    public void Add(NetLattice lattice, double[] masses)
    {
        if (Count == 0)
        {
            (Start, Masses) = (lattice.Start, masses);
        }
        else
        {
            if (Count == 1)
            {
                Squares = new double[Masses.Length];
                AddSquares(Masses, Squares);
            }

            Hold(lattice.Start, lattice.End);
            int offset = (int)(lattice.Start - Start);
            Sums.AddMultiple(Masses.AsSpan(offset), 1, masses);
            AddSquares(masses, Squares.AsSpan(offset));
        }

        Claims = Math.Max(Claims, lattice.Claims);
        Moments = Moments.Mix(lattice.Moments, 1.0 / ++Count);
    }

    [MethodImpl(Compiled.Hot)]
    private static void AddSquares(double[] masses, Span<double> squares)
    {
        double tail = 0;
        for (int i = masses.Length - 1; i >= 0; i--)
        {
            squares[i] += masses[i] * (2 * tail + masses[i]);
            tail += masses[i];
        }
    }

    private void Hold(long first, long last)
    {
        long start = Math.Min(Start, first), length = Math.Max(Start + Masses.Length, last + 1) - start;
        if (length > Masses.Length)
        {
            (Masses, Squares, Start) = (Widened(Masses), Widened(Squares), start);
        }

        double[] Widened(double[] values)
        {
            var wider = new double[length];
            values.CopyTo(wider, Start - start);
            return wider;
        }
    }
}
