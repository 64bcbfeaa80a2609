namespace Mortality.Models;

/// <summary>Where each age and year lies among the years of birth. The cohort effect has a parameter at each knot, and is a line between them.</summary>
/// <remarks>
/// On single ages every cohort is a knot. On groups of n years every nth is: a parameter for each cohort could not be told from a
/// period effect that repeats every n years.
/// </remarks>
internal sealed class CohortGrid
{
    private readonly double firstBirth;

    public CohortGrid(AgeGrid ages, YearRange years)
    {
        double[] closed = [.. ages.Where(group => !group.IsOpen).Select(group => group.Width).DefaultIfEmpty(1)];
        Ages = [.. ages.Select(group => group.Start + ((group.IsOpen ? closed[^1] : group.Width) - 1) / 2)];
        Spacing = closed.Order().ElementAt(closed.Length / 2);

        // The youngest cohort is a knot, since forecasts lean on that end.
        double lastBirth = years.Last - Ages[0];
        Knots = 1 + (int)Math.Ceiling((lastBirth - (years.First - Ages[^1])) / Spacing);
        firstBirth = lastBirth - (Knots - 1) * Spacing;
    }

    /// <summary>The x of each group: the middle of its whole ages. An open group is as wide as the one before it.</summary>
    public double[] Ages { get; }

    /// <summary>The years between knots: the median width of the groups.</summary>
    public double Spacing { get; }

    /// <summary>The number of knots that span the data.</summary>
    public int Knots { get; }

    public double Birth(int knot) => firstBirth + knot * Spacing;

    /// <summary>The knot at or before a year of birth, and the part of the way to the next.</summary>
    public (int Knot, double Fraction) Locate(double birth)
    {
        double position = (birth - firstBirth) / Spacing;
        int knot = (int)Math.Floor(position);
        return (knot, position - knot);
    }

    /// <summary>The effect of a year of birth, from its values at the knots.</summary>
    public double Effect(ReadOnlySpan<double> atKnots, double birth)
    {
        (int knot, double fraction) = Locate(birth);
        return fraction == 0 ? atKnots[knot] : atKnots[knot] + fraction * (atKnots[knot + 1] - atKnots[knot]);
    }
}
