namespace Mortality.Models;

/// <summary>Age groups as points on a line, for methods that borrow strength from neighbouring ages.</summary>
internal sealed class AgeScale
{
    /// <summary>The width taken for an open group.</summary>
    private const double OpenWidth = 5;

    public AgeScale(AgeGrid ages)
    {
        Widths = [.. ages.Select(group => group.IsOpen ? OpenWidth : group.Width)];
        Middles = [.. ages.Select((group, a) => group.Start + Widths[a] / 2)];
        Places = Array.ConvertAll(Middles, age => age - 15 * Math.Exp(-age / 2));
    }

    public double[] Widths { get; }

    public double[] Middles { get; }

    /// <summary>The middles, with infancy stretched: age 0 is as unlike age 3 as ages ten years apart are later on.</summary>
    public double[] Places { get; }

    public int Count => Places.Length;

    /// <summary>For each age, the sum of <paramref name="values"/> under a normal kernel of height 1.</summary>
    public double[] SumNear(double[] values, double bandwidth) => Array.ConvertAll(Places, place =>
    {
        double sum = 0;
        for (int b = 0; b < values.Length; b++)
        {
            double distance = (Places[b] - place) / bandwidth;
            sum += values[b] * Math.Exp(-distance * distance / 2);
        }

        return sum;
    });
}
