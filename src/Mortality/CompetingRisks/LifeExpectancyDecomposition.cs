using Mortality.Numerics;

namespace Mortality.CompetingRisks;

/// <summary>Arriaga's split of a difference in life expectancy by age group and cause, in years. The parts add up to the difference.</summary>
/// <remarks>
/// A group's part is the direct effect on the years lived in it plus the indirect and interaction effects on the survivors.
/// It is shared among the causes in proportion to the changes in their rates.
/// </remarks>
public sealed class LifeExpectancyDecomposition
{
    private readonly CauseList causes;
    private readonly double[][] parts;

    internal LifeExpectancyDecomposition(LifeTable from, LifeTable to, int age)
    {
        (causes, Ages) = (from.CauseList, from.Ages.Select(age, from.Ages[^1].Start));
        Warnings = from.Warnings.Concat(to.Warnings).BearingOn(age, null);
        Difference = to.LifeExpectancy(age) - from.LifeExpectancy(age);
        parts = [.. Ages.Select(group => Array.ConvertAll(Split(from, to, group), part => part * from.Survival(age, group.Start)))];
    }

    /// <summary>The groups, from the age at which life expectancy is compared.</summary>
    public AgeGrid Ages { get; }

    /// <summary>The causes.</summary>
    public IReadOnlyList<string> Causes => causes;

    /// <summary>The second table's life expectancy less the first's.</summary>
    public double Difference { get; }

    /// <summary>The warnings of either table that bear on these ages.</summary>
    public IReadOnlyList<MortalityWarning> Warnings { get; }

    /// <summary>The part due to one cause in the group that holds <paramref name="age"/>.</summary>
    public double Contribution(int age, string cause) => parts[Ages.IndexOf(age)][causes.IndexOf(cause)];

    /// <summary>The part due to all causes in the group that holds <paramref name="age"/>.</summary>
    public double ByAge(int age) => parts[Ages.IndexOf(age)].Sum();

    /// <summary>The part due to one cause at all ages.</summary>
    public double ByCause(string cause) => Ages.Sum(group => Contribution(group.Start, cause));

    /// <summary>The parts, with their totals by age and by cause.</summary>
    public override string ToString()
    {
        var table = new TextTable(Invariant($"Difference in life expectancy at {Ages.Start}, in years"), ["age", .. causes, "total"]);
        void Add(object label, IEnumerable<double> values) => table.Add([label, .. values.Select(value => Invariant($"{value:0.0000;-0.0000;0.0000}"))]);
        foreach ((AgeGroup group, double[] byCause) in Ages.Zip(parts))
        {
            Add(group, byCause.Append(byCause.Sum()));
        }

        Add("total", causes.Select(ByCause).Append(Difference));
        return table.ToString(Warnings.Lines());
    }

    /// <summary>Each cause's part in one group, for a life that enters it.</summary>
    private double[] Split(LifeTable from, LifeTable to, AgeGroup group)
    {
        double start = group.Start, end = start + group.Width, later = to.Ages.Covers(end) ? to.LifeExpectancy(end) : 0;
        double effect = to.TemporaryLifeExpectancy(start, end) - from.TemporaryLifeExpectancy(start, end)
            + later * (from.DeathProbability(start, end) - to.DeathProbability(start, end));
        double[] changes = [.. causes.Select(cause => to.Rate(start, cause) - from.Rate(start, cause))];
        double change = changes.Sum(), gross = changes.Sum(Math.Abs), rate = (from.Rate(start) + to.Rate(start)) / 2;
        if (rate == 0)
        {
            return changes;
        }

        // Where the changes cancel, effect / change is 0 / 0 or near it. Its limit is the derivative in the rate.
        double slope = Derivative(group.Width, rate, later);
        if (Math.Abs(change) > 1e-8 * rate && (Math.Abs(change) > gross / 100 || Math.Abs(effect / change / slope - 1) < 0.5))
        {
            slope = effect / change;
        }

        // What is left comes from rounding, or from the tables placing deaths differently within the group.
        double rest = effect - slope * change;
        return [.. causes.Select((cause, c) => slope * changes[c] + rest * (from.Rate(start, cause) + to.Rate(start, cause)) / (2 * rate))];
    }

    /// <summary>The derivative of life expectancy at a group's start in its rate, under a constant force.</summary>
    private static double Derivative(double width, double rate, double later)
    {
        double lived = AgeStep.ConstantForce(width, rate).YearsLived(0, width), through = double.IsFinite(width) ? width * Math.Exp(-width * rate) : 0;
        return -(lived - through) / rate - through * later;
    }
}
