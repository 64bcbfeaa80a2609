namespace Mortality.Exposure;

/// <summary>
/// What experience is compared with: a table or a set of rates, seen as all-cause central rates by age and year.
/// </summary>
/// <param name="Name">The name in messages.</param>
/// <param name="Ages">The groups, by age last birthday.</param>
/// <param name="Rate">The rate at an age in the groups and any year; NaN where there is none.</param>
/// <param name="Notes">The standard's notes.</param>
/// <param name="Warnings">The standard's warnings.</param>
internal sealed record StandardRates(
    string Name,
    AgeGrid Ages,
    Func<int, int, double> Rate,
    IReadOnlyList<string> Notes,
    IReadOnlyList<MortalityWarning> Warnings)
{
    public static StandardRates Of(UltimateTable table) =>
        new(table.Name, table.Ages, (age, _) => table.CentralRate(age), table.Notes, table.Warnings);

    public static StandardRates Of(MortalityRates rates)
    {
        double Rate(int age, int year) =>
            rates.Years.Contains(year)
                ? rates.Layout.SumCauses(rates.RateCells, rates.Layout.Find(age, year))
                : double.NaN;
        return new("the given rates", rates.Ages, Rate, [], rates.Warnings);
    }

    /// <summary>The rate for lives whose age label is in <paramref name="group"/>; NaN where there is none.</summary>
    /// <remarks>
    /// A single age lies in one of the standard's groups, or half in each of two. A wider group must lie in one.
    /// </remarks>
    public double MeanRate(AgeGroup group, AgeDefinition definition, int year)
    {
        (double from, double to) = definition.ExactAges(group);
        if (!Ages.Covers(from) || to > Ages.End || to <= from)
        {
            return double.NaN;
        }

        AgeGroup first = Ages[Ages.IndexOf(from)];
        if (to <= first.Start + first.Width)
        {
            return Rate(first.Start, year);
        }

        if (group.Width == 1)
        {
            return (Rate((int)from, year) + Rate((int)to, year)) / 2;
        }

        string remedy = group.IsOpen ? "Leave it out with SelectAges" : "Call SplitAges on the data first";
        throw new ArgumentException($"The age group {group} spans several of the standard's ages, {Ages}. {remedy}.");
    }
}
