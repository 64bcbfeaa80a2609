using Mortality.Numerics;

namespace Mortality.Exposure;

/// <summary>Actual deaths beside those expected on a standard.</summary>
public sealed class ActualToExpected
{
    private readonly Cell[] cells;
    private readonly IReadOnlyList<MortalityWarning> allWarnings;
    private readonly double level;

    private ActualToExpected(StandardRates standard, Cell[] cells, IReadOnlyList<MortalityWarning> allWarnings, double level)
    {
        Standard = standard;
        this.cells = cells;
        this.allWarnings = allWarnings;
        this.level = level;
        Cell[] leftOut = [.. cells.Where(cell => double.IsNaN(cell.Rate))];
        Notes = ValueList.Of(leftOut.Length == 0 ? standard.Notes : standard.Notes.Prepend($"Cells with no standard rate were left out: {Describe(leftOut)}."));
        Warnings = allWarnings
            .Where(warning => Covered.Any(cell => warning.BearsOnAges(cell.Age, cell.Age) && warning.BearsOnYears(cell.Year, cell.Year)))
            .Once();
    }

    /// <summary>The deaths, or their amount, in the cells that the standard covers.</summary>
    public double Actual => Covered.Sum(cell => cell.Deaths);

    /// <summary>Central exposure times the standard's rate, over the same cells.</summary>
    public double Expected => Covered.Sum(cell => cell.Exposure * cell.Rate);

    /// <summary>Actual over expected, with a Poisson interval that takes the standard as certain. 1 is agreement.</summary>
    /// <exception cref="MissingDataException">No deaths are expected.</exception>
    public RateEstimate Ratio => Estimators.Poisson(Actual / AmountUnit, Expected / AmountUnit, level);

    /// <summary>What was left out, and the standard's own notes.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The warnings of the data and of the standard that bear on the cells compared.</summary>
    public IReadOnlyList<MortalityWarning> Warnings { get; }

    internal StandardRates Standard { get; }

    /// <summary>The amount that counts as one death, so that the deaths have a Poisson variance; 1 by lives.</summary>
    /// <exception cref="MissingDataException">No deaths are expected.</exception>
    internal double AmountUnit => Expected is > 0 and var expected
        ? Covered.Sum(cell => cell.ExposureBySquaredAmount * cell.Rate) / expected
        : throw new MissingDataException(
            $"No deaths are expected on {Standard.Name}, so there is no ratio. Choose ages and years that have exposure and a standard rate.");

    /// <summary>The cells that have a standard rate.</summary>
    internal IEnumerable<Cell> Covered => cells.Where(cell => !double.IsNaN(cell.Rate));

    /// <summary>The part for age groups that start from <paramref name="first"/> to <paramref name="last"/>, both included.</summary>
    public ActualToExpected SelectAges(int first, int last) => Select(cell => cell.Age, first, last);

    /// <summary>The part for the years <paramref name="first"/> to <paramref name="last"/>, both included.</summary>
    public ActualToExpected SelectYears(int first, int last) => Select(cell => cell.Year, first, last);

    /// <summary>The comparison in ten-year bands of age, and in total.</summary>
    public override string ToString()
    {
        var table = new TextTable($"Actual against expected on {Standard.Name}", "ages", "actual", "expected", "ratio", Invariant($"{100 * level:G6}% from"), "to");
        void Add(string label, ActualToExpected part) => table.Add(part.Expected > 0 && part.Ratio is var ratio
            ? [label, part.Actual, part.Expected, ratio.Value, ratio.Lower, ratio.Upper]
            : [label, part.Actual, part.Expected]);

        foreach (int first in Covered.Select(cell => cell.Age / 10 * 10).Distinct().Order())
        {
            Add(Invariant($"{first}-{first + 9}"), SelectAges(first, first + 9));
        }

        Add("all", this);
        return table.ToString([.. Notes, .. Warnings.Lines()]);
    }

    /// <summary>Pairs each observed cell with the standard's rate.</summary>
    internal static ActualToExpected Of(Experience experience, StandardRates standard, double level)
    {
        MortalityData data = experience.Data;
        IEnumerable<Cell> cells =
            from band in data.Ages
            from year in data.Years
            let deaths = data.Deaths(band.Start, year)
            let exposure = data.Exposure(band.Start, year)
            where deaths > 0 || exposure > 0
            let mean = standard.MeanRate(band, experience.AgeDefinition, year)
            select new Cell(band.Start, year, deaths, exposure, experience.ExposureBySquaredAmount[data.Layout.Find(band.Start, year)], mean);
        return new(standard, [.. cells], [.. data.Warnings, .. standard.Warnings], Require.Level(level));
    }

    /// <summary>The number, place and size of some cells, for a note.</summary>
    internal static string Describe(Cell[] cells)
    {
        var years = new YearRange(cells.Min(cell => cell.Year), cells.Max(cell => cell.Year));
        return Invariant($"{cells.Length}, at ages {cells.Min(cell => cell.Age)} to {cells.Max(cell => cell.Age)} in {years}, ")
            + Invariant($"with deaths of {cells.Sum(cell => cell.Deaths):G6} and exposure of {cells.Sum(cell => cell.Exposure):G6}");
    }

    private ActualToExpected Select(Func<Cell, int> axis, int first, int last)
    {
        Require.AtLeast(last, first);
        return new(Standard, [.. cells.Where(cell => axis(cell) >= first && axis(cell) <= last)], allWarnings, level);
    }

    /// <summary>One age and year. The rate is the standard's, and is NaN if it has none.</summary>
    internal readonly record struct Cell(int Age, int Year, double Deaths, double Exposure, double ExposureBySquaredAmount, double Rate);
}
