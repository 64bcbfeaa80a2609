using MathNet.Numerics.RootFinding;
using Mortality.Numerics;

namespace Mortality;

/// <summary>
/// Survival across one age group. Deaths within a closed group have a density proportional to exp(-Shape u), for u from 0 to 1.
/// Shape 0 is uniform deaths, Shape = Hazard is a constant force, and any average time of death has its own Shape,
/// so fractional ages always agree with the group's q and L.
/// </summary>
/// <param name="Width">Years in the group; infinity if it is open.</param>
/// <param name="Hazard">-log of the probability of surviving the group.</param>
/// <param name="Shape">See above. In an open group, the constant force.</param>
internal readonly record struct AgeStep(double Width, double Hazard, double Shape)
{
    public bool IsOpen => double.IsInfinity(Width);

    public double DeathProbability => -Accurate.ExpM1(-Hazard);

    /// <summary>The central rate, m = d / L.</summary>
    public double Rate => IsOpen ? Shape : Shape == Hazard ? Hazard / Width : DeathProbability / YearsLived(0, Width);

    public static AgeStep ConstantForce(double width, double rate) => double.IsInfinity(width)
        ? new(width, rate > 0 ? double.PositiveInfinity : 0, rate)
        : new(width, width * rate, width * rate);

    /// <summary>A closed group in which those who die live <paramref name="fraction"/> of it on average.</summary>
    public static AgeStep WithFraction(double width, double hazard, double fraction)
    {
        double early = Math.Min(fraction, 1 - fraction);
        double shape = early == 0.5 ? 0 : Brent.FindRoot(s => MeanFraction(s) / early - 1, 0, 2 / early, 1e-15, 500);
        return new(width, hazard, fraction <= 0.5 ? shape : -shape);
    }

    /// <summary>-log of the probability of surviving from <paramref name="from"/> to <paramref name="to"/> years into the group.</summary>
    public double HazardBetween(double from, double to)
    {
        if (from == to || Hazard == 0)
        {
            return 0;
        }

        if (IsOpen || Shape == Hazard)
        {
            return Rate * (to - from);
        }

        if (from == 0 && to == Width)
        {
            return Hazard;
        }

        double survivors = Math.Exp(-Hazard) + Deaths(to, Width);
        return Accurate.Log1p(Deaths(from, to) / survivors);
    }

    /// <summary>Years lived up to <paramref name="to"/> for each life that is <paramref name="from"/> years into the group.</summary>
    public double YearsLived(double from, double to)
    {
        double span = to - from, hazard = HazardBetween(from, to);
        if (double.IsInfinity(span))
        {
            return 1 / Shape;
        }

        double shape = IsOpen ? Shape * span : Shape * span / Width;
        return span * (Math.Exp(-hazard) - Accurate.ExpM1(-hazard) * MeanFraction(shape));
    }

    /// <summary>The mean of a density proportional to exp(-shape u) on [0, 1].</summary>
    private static double MeanFraction(double shape)
    {
        double square = shape * shape;
        return Math.Abs(shape) < 0.25
            ? 0.5 - shape / 12 * (1 - square / 60 * (1 - square / 42 * (1 - square / 40 * (1 - square / 39.6))))
            : 1 / shape - 1 / Accurate.ExpM1(shape);
    }

    /// <summary>Deaths between two points of a closed group, for each life that entered it.</summary>
    private double Deaths(double from, double to)
    {
        double span = (to - from) / Width, decay = Math.Abs(Shape), before = (Shape > 0 ? from : Width - to) / Width;
        return DeathProbability * (Shape == 0 ? span : Math.Exp(-decay * before) * Accurate.ExpM1(-decay * span) / Accurate.ExpM1(-decay));
    }
}
