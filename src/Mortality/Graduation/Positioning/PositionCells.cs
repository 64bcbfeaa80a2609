using Mortality.Exposure;
using Mortality.Numerics;

namespace Mortality.Graduation;

/// <summary>The cells of an experience that have a standard rate, and what positioning needs to know of them.</summary>
internal sealed class PositionCells
{
    /// <summary>Years are taken to differ by more than chance below this p-value.</summary>
    private const double Significance = 0.01;

    /// <summary>
    /// The share of the expected deaths at each end that is too thin to show how the book differs from the standard.
    /// </summary>
    private const double ThinTail = 0.005;

    private readonly (int Year, double Exposure)[] years;

    public PositionCells(Experience experience, ActualToExpected comparison)
    {
        Experience = experience;
        Comparison = comparison;
        Unit = comparison.AmountUnit;
        Cells = [.. comparison.Covered];
        years = [.. Cells.GroupBy(cell => cell.Year).Select(year => (year.Key, year.Sum(cell => cell.Exposure)))];
    }

    public Experience Experience { get; }

    public ActualToExpected Comparison { get; }

    /// <summary>The cells, by rising age.</summary>
    public ActualToExpected.Cell[] Cells { get; }

    /// <summary>The amount that counts as one death; 1 by lives.</summary>
    public double Unit { get; }

    public double Deaths => Comparison.Actual / Unit;

    public double Expected => Comparison.Expected / Unit;

    /// <summary>The exact mid-ages between which the book has all but the thin ends of its expected deaths.</summary>
    public (double Youngest, double Oldest) CoreAges()
    {
        double Reach(IEnumerable<ActualToExpected.Cell> cells)
        {
            double left = ThinTail * Comparison.Expected;
            return MidAge(cells.First(cell => (left -= cell.Exposure * cell.Rate) < 0).Age);
        }

        return (Reach(Cells), Reach(Enumerable.Reverse(Cells)));
    }

    /// <summary>
    /// The exact age in the middle of the experience's group that holds <paramref name="age"/>, or half a year into an
    /// open one.
    /// </summary>
    public double MidAge(int age)
    {
        AgeGroup group = Experience.Data.Ages[Experience.Data.Ages.IndexOf(age)];
        (double from, double to) = Experience.AgeDefinition.ExactAges(group);
        return group.IsOpen ? from + 0.5 : (from + to) / 2;
    }

    /// <summary>
    /// The standard's rate at an exact age, averaged over the years by the book's exposure in each; NaN if it has none.
    /// </summary>
    public double MeanStandard(double age)
    {
        StandardRates standard = Comparison.Standard;
        (double Rate, double Exposure)[] known = standard.Ages.Covers(age)
            ?
            [
                .. years
                    .Select(year => (standard.Rate((int)age, year.Year), year.Exposure))
                    .Where(year => !double.IsNaN(year.Item1)),
            ]
            : [];
        return known.Sum(year => year.Rate * year.Exposure) / known.Sum(year => year.Exposure);
    }

    /// <summary>
    /// Pearson's chi-square over its degrees of freedom, for the yearly deaths against <paramref name="rate"/>; 1
    /// unless significant.
    /// </summary>
    public double Dispersion(Func<double, double> rate)
    {
        // A year that expects very few deaths would swamp the statistic by chance.
        const double LeastExpected = 5;
        double[] terms =
        [
            .. from cell in Cells
               group cell by cell.Year into year
               let expected = year.Sum(cell => cell.Exposure * rate(cell.Rate))
               let variance = year.Sum(cell => cell.ExposureBySquaredAmount * rate(cell.Rate))
               where variance > 0 && expected * expected >= LeastExpected * variance
               select Math.Pow(year.Sum(cell => cell.Deaths) - expected, 2) / variance,
        ];
        int degrees = terms.Length - 1;
        return degrees > 0 && Tail.ChiSquared(terms.Sum(), degrees) < Significance ? terms.Sum() / degrees : 1;
    }

    /// <summary>The deaths and exposure by age, over the groups that have any.</summary>
    public Observations ByAge()
    {
        MortalityData data = Experience.Data;
        AgeGrid span = data.Ages.Select(Cells[0].Age, Cells[^1].Age);
        AgeGrid ages = AgeGrid.Closed(span.Select(group => group.Start), span.End ?? span[^1].Start + 1);
        ILookup<int, ActualToExpected.Cell> byAge = Cells.ToLookup(cell => cell.Age);
        double[] exposure = [.. ages.Select(group => byAge[group.Start].Sum(cell => cell.Exposure))];
        double[] deaths =
        [
            .. ages.Select((group, a) => exposure[a] > 0 ? byAge[group.Start].Sum(cell => cell.Deaths) : 0),
        ];
        double[] units =
        [
            .. ages.Select(
                (group, a) =>
                    exposure[a] > 0 ? byAge[group.Start].Sum(cell => cell.ExposureBySquaredAmount) / exposure[a] : 1),
        ];
        return new(ages, Experience.AgeDefinition, deaths, exposure, units);
    }
}
