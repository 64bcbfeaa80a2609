using Mortality.Numerics;

namespace Mortality;

/// <summary>Yearly falls in death probabilities, by age or by age and calendar year: q(x, t) = q(x, t - 1) (1 - improvement(x, t)).</summary>
public sealed class ImprovementScale : StandardTable
{
    private readonly double[][] rows;

    /// <summary>A scale that is the same in every year, with one of <paramref name="improvements"/> for each age from <paramref name="firstAge"/> upwards.</summary>
    /// <remarks>0.01 is a fall of 1% a year. A negative value is a rise.</remarks>
    public ImprovementScale(string name, int firstAge, IEnumerable<double> improvements)
        : base(name)
    {
        ArgumentNullException.ThrowIfNull(improvements);
        rows = [.. improvements.Select((value, i) => new[] { Checked(value, Invariant($"age {firstAge + i}")) })];
        Ages = rows.Length > 0
            ? AgeGrid.SingleYears(firstAge, firstAge + rows.Length - 1, open: false)
            : throw new ArgumentException($"\"{name}\" has no improvements. Give one for each age.", nameof(improvements));
    }

    /// <summary>A scale that asks <paramref name="improvement"/> for each age and each of <paramref name="years"/>. Later years keep the last year's values.</summary>
    public ImprovementScale(string name, int firstAge, int lastAge, YearRange years, Func<int, int, double> improvement)
        : base(name)
    {
        ArgumentNullException.ThrowIfNull(improvement);
        (Ages, Years) = (AgeGrid.SingleYears(firstAge, lastAge, open: false), years);
        rows = [.. Ages.Select(group => years.Select(year => Checked(improvement(group.Start, year), Invariant($"age {group}, {year}"))).ToArray())];
    }

    /// <summary>The single ages of the scale.</summary>
    public AgeGrid Ages { get; }

    /// <summary>The years with values of their own; null for a scale by age alone.</summary>
    public YearRange? Years { get; }

    /// <summary>The relative fall in q from the year before <paramref name="year"/> to that year. After the scale's last year, that year's value holds.</summary>
    public double Improvement(int age, int year) =>
        rows[Ages.IndexOf(age)][Years is YearRange years ? years.IndexOf(Math.Min(year, years.Last)) : 0];

    /// <summary>The ratio of q in <paramref name="year"/> to q in <paramref name="baseYear"/>. The year may be the earlier of the two.</summary>
    /// <remarks>An improvement of 0.01 from 2012 to 2014 gives 0.9801.</remarks>
    public double Factor(int age, int baseYear, int year)
    {
        _ = Ages.IndexOf(age);
        int from = Math.Min(Require.Between(baseYear, 0, 9999), Require.Between(year, 0, 9999));
        double product = Enumerable.Range(from + 1, Math.Abs(year - baseYear)).Aggregate(1.0, (factor, t) => factor * (1 - Improvement(age, t)));
        return year >= baseYear ? product : 1 / product;
    }

    /// <summary>The improvement at every age, in up to five evenly spaced years.</summary>
    public override string ToString()
    {
        int[] shown = [.. Enumerable.Range(0, 5).Select(i => i * (rows[0].Length - 1) / 4).Distinct()];
        var table = new TextTable(Name, ["age", .. shown.Select(t => Years is YearRange years ? Invariant($"{years[t]}") : "improvement")]);
        for (int a = 0; a < rows.Length; a++)
        {
            table.Add([Ages[a], .. shown.Select(t => (object)rows[a][t])]);
        }

        return table.ToString(Notes);
    }

    private static double Checked(double improvement, string cell) => improvement is > -1 and < 1
        ? improvement
        : throw new ArgumentException(Invariant($"The improvement at {cell} is {improvement}. It must be between -1 and 1, such as 0.015 for 1.5% a year."));
}
