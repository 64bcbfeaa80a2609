using System.Runtime.CompilerServices;

namespace Mortality.Aggregation;

/// <summary>A running sum of net distributions, on a range of points that grows to hold them all.</summary>
internal sealed class NetMixer(double unit)
{
    public int Count { get; private set; }

    /// <summary>Each shift of each book is one draw.</summary>
    public long Draws { get; private set; }

    public long Start { get; private set; }

    public double[] Masses { get; private set; } = [];

    /// <summary>The steps of the sum of each component's squared P(S > s), from which the error of a sampled mixture follows.</summary>
    public double[] Squares { get; private set; } = [];

    public Moments Moments { get; private set; }

    /// <summary>The most claims that any component expects.</summary>
    public double Claims { get; private set; }

    /// <summary>Adds a book, given the probabilities of its claims' total.</summary>
    public void Add(NetLattice lattice, double[] claims)
    {
        Hold(lattice.Start, lattice.End);
        foreach (NetLattice.Move move in lattice.Moves)
        {
            Add(claims, (int)(lattice.Start - Start) + move.Offset, move.Up, 1.0 / lattice.Moves.Length);
        }

        Draws += lattice.Moves.Length;
        Claims = Math.Max(Claims, lattice.Claims);
        Moments = Moments.Mix(lattice.Moments, 1.0 / ++Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(double[] claims, int offset, double up, double weight)
    {
        Span<double> sums = Masses.AsSpan(offset, claims.Length + 1), squares = Squares.AsSpan(offset, sums.Length);
        double tail = 0, own = 0, stay = 1 - up;
        for (int i = sums.Length - 1; i >= 0; i--)
        {
            double below = i > 0 ? claims[i - 1] : 0, mass = stay * own + up * below, share = weight * mass;
            sums[i] += share;
            squares[i] += share * (tail + tail + mass);
            tail += mass;
            own = below;
        }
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
