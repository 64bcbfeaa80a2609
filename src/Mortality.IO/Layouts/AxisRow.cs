namespace Mortality.IO;

/// <summary>Tells a row of years or ages, which belongs to a header, from a row of numbers.</summary>
internal static class AxisRow
{
    private const int FirstYear = 1500, LastYear = 2300, OldestAge = 130;

    public static bool IsYear(string cell) =>
        cell.Length >= 4 && Labels.ParseYears(
            Labels.WithoutFootnote(cell)) is { First: >= FirstYear, Last: <= LastYear };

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
