using System.Collections.Concurrent;
using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>
/// Shares each year of age's hazard among its months in proportion to a given force. Threads share it.
/// </summary>
/// <remarks>
/// Survival is then exact at every whole month of age. Within a month the density of deaths is the exponential with the
/// right ratio between its ends.
/// </remarks>
internal sealed class ForceShape(Func<double, double> force)
{
    public const int Months = 12;

    private const double Month = 1.0 / Months;

    /// <summary>
    /// For each month of an age, its part of the year's hazard and the log of the rise in the force across it.
    /// </summary>
    private readonly ConcurrentDictionary<int, (double Share, double Rise)[]> byAge = new();

    /// <summary>The coefficients of survival from the start of a month, as in <see cref="Cohort"/>.</summary>
    /// <param name="age">The whole age.</param>
    /// <param name="month">The month of that age, from 0.</param>
    /// <param name="hazard">The year's hazard. If it is infinite, deaths are spread evenly over the year.</param>
    public (double Bend, double Decay, double Slope) Curve(int age, int month, double hazard)
    {
        if (double.IsInfinity(hazard))
        {
            return (0, 0, -1 / (1 - month * Month));
        }

        // The density is the force times survival, so across the month its log falls by the hazard less the force's
        // rise.
        (double share, double rise) = byAge.GetOrAdd(age, MonthsOf)[month];
        double fall = share * hazard - rise;
        double dying = -Accurate.ExpM1(-share * hazard);
        return fall == 0 ? (0, 0, -dying / Month) : (dying / -Accurate.ExpM1(-fall), fall / Month, 0);
    }

    private (double Share, double Rise)[] MonthsOf(int age)
    {
        var months = new (double Share, double Rise)[Months];
        List<(double Phase, double Weight)> nodes = [];
        for (int month = 0; month < Months; month++)
        {
            // The ends are taken from just inside, since a force may jump on a birthday.
            double from = age + month * Month, to = from + Month;
            Slicing.Nodes(from, to, steepness: 1, nodes);
            months[month].Share = nodes.Sum(node => node.Weight * Force(node.Phase));
            months[month].Rise =
                Math.Log(Force(nodes[^1].Phase) / Force(nodes[0].Phase)) * Month / (nodes[^1].Phase - nodes[0].Phase);
        }

        double total = months.Sum(month => month.Share);
        return Array.ConvertAll(months, month => (month.Share / total, month.Rise));
    }

    private double Force(double age) => force(age) is var value && value > 0 && double.IsFinite(value)
        ? value
        : throw new ArgumentException(
            Invariant($"ForceWithinYears is {value} at age {age:0.###}. It must be finite and above 0."));
}
