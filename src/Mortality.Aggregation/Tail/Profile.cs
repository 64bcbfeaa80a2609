namespace Mortality.Aggregation;

/// <summary>What one more claim of each size y would do at the VaR point q, with outcomes weighted by one sector's factor.</summary>
internal sealed class Profile
{
    /// <summary><paramref name="masses"/> holds g(q - j); <paramref name="worse"/> is the book's probability of a greater loss than at q.</summary>
    public Profile(double[] sizes, Sector sector, double[] masses, double worse, TailPoint point)
    {
        // The weighted tail is not summed to infinity. From g = p - v u g it is the plain tail and a short sum:
        // E[L 1{S > s}] = P(S > s) + v sum over y of a(y) (g(s) + ... + g(s - y + 1)).
        int side = point.Scale.Side, skip = side > 0 ? 0 : 1;
        var passed = new double[masses.Length];
        for (int y = 1; y < passed.Length; y++)
        {
            passed[y] = passed[y - 1] + masses[y - 1 + skip];
        }

        double tail = worse + side * sector.Variance * Sums.Dot(sector.Intensities, Array.ConvertAll(sizes, y => passed[(int)Math.Min(y, passed.Length - 1)]));
        double excess = 0;
        Shifts = new Shift[masses.Length];
        for (int y = 0; y < Shifts.Length; y++)
        {
            // Nothing lies below 0, where the subtraction would leave rounding.
            double shifted = side < 0 && y >= point.Point ? 0 : Math.Max(tail + side * passed[y], 0);
            excess += y == 0 ? 0 : side > 0 ? shifted : -Shifts[y - 1].Tail;
            Shifts[y] = new(masses[y], shifted, excess);
        }
    }

    public Shift[] Shifts { get; }

    /// <summary>With the claim added: the mass at q, the mass of greater losses, and the change in the expected excess over q.</summary>
    internal readonly record struct Shift(double Mass, double Tail, double Excess);
}
