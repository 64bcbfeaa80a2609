using Mortality.Numerics;

namespace Mortality.Exposure;

/// <summary>Actual deaths beside those expected on a standard.</summary>
public sealed class ActualToExpected
{
    private readonly string standard;
    private readonly Cell[] cells;
    private readonly IReadOnlyList<string> standardNotes;
    private readonly double level;

    private ActualToExpected(string standard, Cell[] cells, IReadOnlyList<string> standardNotes, double level)
    {
        (this.standard, this.cells, this.standardNotes, this.level) = (standard, cells, standardNotes, level);
        Cell[] leftOut = [.. cells.Where(cell => double.IsNaN(cell.Rate))];
        Notes = leftOut.Length == 0 ? standardNotes :
        [
            Invariant($"Cells with no standard rate were left out: {leftOut.Length}, at ages {leftOut.Min(cell => cell.Age)} to {leftOut.Max(cell => cell.Age)} ")
                + Invariant($"in {new YearRange(leftOut.Min(cell => cell.Year), leftOut.Max(cell => cell.Year))}, ")
                + Invariant($"with deaths of {leftOut.Sum(cell => cell.Deaths):G6} and exposure of {leftOut.Sum(cell => cell.Exposure):G6}."),
            .. standardNotes,
        ];
    }

    /// <summary>The deaths, or their amount, in the cells that the standard covers.</summary>
    public double Actual => Covered.Sum(cell => cell.Deaths);

    /// <summary>Central exposure times the standard's rate, over the same cells.</summary>
    public double Expected => Covered.Sum(cell => cell.Exposure * cell.Rate);

    /// <summary>Actual over expected, with a Poisson interval that takes the standard as certain. 1 is agreement.</summary>
    /// <exception cref="MissingDataException">No deaths are expected.</exception>
    public RateEstimate Ratio
    {
        get
        {
            double expected = Expected, unit = Covered.Sum(cell => cell.ExposureBySquaredAmount * cell.Rate) / expected;
            return expected > 0
                ? Estimators.Poisson(Actual / unit, expected / unit, level)
                : throw new MissingDataException($"No deaths are expected on {standard}, so there is no ratio. Choose ages and years that have exposure and a standard rate.");
        }
    }

    /// <summary>What was left out, and the standard's own notes.</summary>
    public IReadOnlyList<string> Notes { get; }

    private IEnumerable<Cell> Covered => cells.Where(cell => !double.IsNaN(cell.Rate));

    /// <summary>The part for age groups that start from <paramref name="first"/> to <paramref name="last"/>, both included.</summary>
    public ActualToExpected SelectAges(int first, int last) => Select(cell => cell.Age, first, last);

    /// <summary>The part for the years <paramref name="first"/> to <paramref name="last"/>, both included.</summary>
    public ActualToExpected SelectYears(int first, int last) => Select(cell => cell.Year, first, last);

    /// <summary>The comparison in ten-year bands of age, and in total.</summary>
    public override string ToString()
    {
        var table = new TextTable($"Actual against expected on {standard}", "ages", "actual", "expected", "ratio", Invariant($"{100 * level:G6}% from"), "to");
        void Add(string label, ActualToExpected part) => table.Add(part.Expected > 0 && part.Ratio is var ratio
            ? [label, part.Actual, part.Expected, ratio.Value, ratio.Lower, ratio.Upper]
            : [label, part.Actual, part.Expected]);

        foreach (int first in Covered.Select(cell => cell.Age / 10 * 10).Distinct().Order())
        {
            Add(Invariant($"{first}-{first + 9}"), SelectAges(first, first + 9));
        }

        Add("all", this);
        return table.ToString(Notes);
    }

    /// <summary>Pairs each observed cell with the standard's rate, which is given by age last birthday and year, and is NaN where there is none.</summary>
    internal static ActualToExpected Of(Experience experience, string standard, AgeGrid ages, Func<int, int, double> rate, IReadOnlyList<string> notes, double level)
    {
        MortalityData data = experience.Data;
        IEnumerable<Cell> cells =
            from band in data.Ages
            from year in data.Years
            let deaths = data.Deaths(band.Start, year)
            let exposure = data.Exposure(band.Start, year)
            where deaths > 0 || exposure > 0
            let mean = MeanRate(band, experience.AgeDefinition, ages, age => rate(age, year))
            select new Cell(band.Start, year, deaths, exposure, experience.ExposureBySquaredAmount[data.Layout.Find(band.Start, year)], mean);
        return new(standard, [.. cells], notes, Require.Level(level));
    }

    /// <summary>A single age lies in one of the standard's groups, or half in each of two. A wider group must lie in one.</summary>
    private static double MeanRate(AgeGroup group, AgeDefinition definition, AgeGrid ages, Func<int, double> rate)
    {
        (double from, double to) = definition.ExactAges(group);
        if (!ages.Covers(from) || to > ages.End || to <= from)
        {
            return double.NaN;
        }

        AgeGroup first = ages[ages.IndexOf(from)];
        if (to <= first.Start + first.Width)
        {
            return rate(first.Start);
        }

        return group.Width == 1
            ? (rate((int)from) + rate((int)to)) / 2
            : throw new ArgumentException($"The age group {group} spans several of the standard's ages, {ages}. Call SplitAges or SelectAges on the data first.");
    }

    private ActualToExpected Select(Func<Cell, int> axis, int first, int last)
    {
        Require.AtLeast(last, first);
        return new(standard, [.. cells.Where(cell => axis(cell) >= first && axis(cell) <= last)], standardNotes, level);
    }

    private readonly record struct Cell(int Age, int Year, double Deaths, double Exposure, double ExposureBySquaredAmount, double Rate);
}
