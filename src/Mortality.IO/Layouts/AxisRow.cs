namespace Mortality.IO;

/// <summary>Tells a row of years or ages, which belongs to a header, from a row of numbers.</summary>
internal static class AxisRow
{
    private const int FirstYear = 1500, LastYear = 2300, OldestAge = 130;

    /// <remarks>2020-W01 counts, but not "March 2024", which above a table is the date of its release.</remarks>
    public static bool IsYear(string cell)
    {
        if (cell.Length < 4)
        {
            return false;
        }

        Season? season = char.IsAsciiDigit(cell[0]) && char.IsAsciiDigit(cell[^1]) ? Seasons.Parse(cell) : null;
        return Labels.ParseYears(season?.Year ?? Labels.WithoutFootnote(cell))
            is { First: >= FirstYear, Last: <= LastYear };
    }

    public static bool IsAge(string cell) => AgeText.Parse(cell) is { Start: <= OldestAge };

    public static bool IsAgeGroup(string cell) => !NumberText.IsNumber(cell) && IsAge(cell);

    /// <summary>
    /// Whether every number in the row is a year, or else an age in a rising run that may start again.
    /// </summary>
    public static bool IsAxis(IReadOnlyList<string> cells)
    {
        string[] numbers = [.. cells.Where(cell => NumberText.IsNumber(cell))];
        if (numbers.All(IsYear))
        {
            return true;
        }

        int[] ages = [.. cells.Where(IsAge).Select(cell => AgeText.Parse(cell)!.Value.Start)];
        return numbers.All(IsAge) && ages.Distinct().Count() > 1
            && ages.Zip(ages[1..]).All(pair => pair.Second >= pair.First || pair.Second == ages[0]);
    }
}
