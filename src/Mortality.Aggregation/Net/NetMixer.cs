using System.Runtime.CompilerServices;

namespace Mortality.Aggregation;

/// <summary>A running sum of net distributions, on a range of points that grows to hold them all.</summary>
internal sealed class NetMixer(double unit)
{
    public int Count { get; private set; }

    public long Start { get; private set; }

    public double[] Masses { get; private set; } = [];

    /// <summary>The steps of the sum of each component's squared P(S > s), from which the error of a sampled mixture follows.</summary>
    public double[] Squares { get; private set; } = [];

    public Moments Moments { get; private set; }

    /// <summary>The most claims that any component expects.</summary>
    public double Claims { get; private set; }

    [MethodImpl(Compiled.Hot)]
    public void Add(NetLattice lattice, double[] masses)
    {
        Hold(lattice.Start, lattice.End);
        (double[] sums, double[] squares, int offset, double tail) = (Masses, Squares, (int)(lattice.Start - Start), 0);
        for (int i = masses.Length - 1; i >= 0; i--)
        {
            sums[offset + i] += masses[i];
            squares[offset + i] += masses[i] * (2 * tail + masses[i]);
            tail += masses[i];
        }

        Claims = Math.Max(Claims, lattice.Claims);
        Moments = Moments.Mix(lattice.Moments, 1.0 / ++Count);
    }

    private void Hold(long first, long last)
    {
        Start = Count == 0 ? first : Start;
        long start = Math.Min(Start, first), length = Math.Max(Start + Masses.Length, last + 1) - start;
        if (length > NetLattice.MostPoints + 1)
        {
            throw NetLattice.TooFine(unit, length, NetLattice.MostPoints, "The mixture");
        }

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
