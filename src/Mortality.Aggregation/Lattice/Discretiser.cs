namespace Mortality.Aggregation;

/// <summary>Reads a user's distribution function, with amounts counted in units.</summary>
internal sealed class Discretiser(Func<double, double> distributionFunction, double unit)
{
    // What a correct function may be off by, through rounding.
    private const double Slack = 1e-12;

    public double At(double units)
    {
        double amount = new Rounder(unit).Money(units), value = distributionFunction(amount);
        return value is >= -Slack and <= 1 + Slack
            ? Math.Clamp(value, 0, 1)
            : throw new ArgumentException(Invariant($"The distribution function is {value} at {amount}. It must be from 0 to 1."));
    }

    /// <summary>The probabilities of 0 to <paramref name="cells"/> units. The last takes all that is left.</summary>
    public double[] Masses(int cells, Discretisation method)
    {
        var masses = new double[cells + 1];
        double below = 0;
        for (int j = 0; j < cells; j++)
        {
            double upTo = method switch
            {
                Discretisation.Lower => At(j),
                Discretisation.Rounding => At(j + 0.5),
                Discretisation.Upper => At(j + 1),
                _ => Integrate(j, j + 1, At(j), At(j + 1)),
            };
            if (upTo < below - Slack)
            {
                throw new ArgumentException(
                    Invariant($"The distribution function falls from {below} to {upTo} near {j * unit}. Give P(X <= x), which never falls."));
            }

            masses[j] = Math.Max(Math.Min(upTo, 1) - below, 0);
            below += masses[j];
        }

        masses[cells] = Math.Max(1 - below, 0);
        return masses;
    }

    /// <summary>
    /// Adaptive quadrature by Lobatto's four-point rule against its seven-point Kronrod extension. Both read the ends, so a jump
    /// is always seen. Intervals are split off-centre, so that evenly spaced jumps cannot hide behind the rules' symmetry.
    /// </summary>
    private double Integrate(double from, double to, double atFrom, double atTo)
    {
        double width = to - from, split = from + 0.45 * width;
        if (Math.Abs(atTo - atFrom) * width < 1e-16 || split <= from)
        {
            return width * (atFrom + atTo) / 2;
        }

        double atSplit = At(split), whole = Rule(from, to, atFrom, atTo).Fine;
        (double Fine, double Error) left = Rule(from, split, atFrom, atSplit), right = Rule(split, to, atSplit, atTo);
        return Math.Abs(left.Fine + right.Fine - whole) + left.Error + right.Error < 1e-14
            ? left.Fine + right.Fine
            : Integrate(from, split, atFrom, atSplit) + Integrate(split, to, atSplit, atTo);
    }

    private (double Fine, double Error) Rule(double from, double to, double atFrom, double atTo)
    {
        double half = (to - from) / 2, middle = from + half, ends = atFrom + atTo;
        double Pair(double node) => At(middle - node * half) + At(middle + node * half);
        double inner = Pair(Math.Sqrt(0.2)), fine = half * (77 * ends + 432 * Pair(Math.Sqrt(2.0 / 3)) + 625 * inner + 672 * At(middle)) / 1470;
        return (fine, Math.Abs(fine - half * (ends + 5 * inner) / 6));
    }
}
