namespace Mortality.IO;

/// <summary>Narrows <see cref="Observations"/> to one population, without totals or unknowns, and puts a calendar year to each label.</summary>
internal static class Selection
{
    /// <summary>More years than this with no data, between years that have some, are taken for a typing mistake.</summary>
    private const int LongestGap = 100;

    /// <summary>Keeps the sex that was chosen, or the only one, and returns it.</summary>
    public static Sex? KeepSex(Observations found)
    {
        if (found.Sexes.Count == 0 && found.Wonder?.Sex is Sex queried)
        {
            found.Sexes.Add(queried);
        }

        string present = string.Join(", ", found.Sexes.Order());
        Sex? chosen = found.Options.Sex ?? (found.Sexes.Count > 1
            ? throw found.Error($"the file has more than one sex ({present}). Choose one with ReadOptions.Sex.")
            : found.Sexes.Cast<Sex?>().FirstOrDefault());
        bool pair = found.Sexes.IsSupersetOf([Sex.Female, Sex.Male]);
        if (found.Sexes.Count > 0 && !found.Sexes.Contains(chosen!.Value) && !(chosen == Sex.Both && pair))
        {
            throw found.Error($"there is nothing for the sex {chosen}. The file has: {present}. Check ReadOptions.Sex.");
        }

        if (chosen == Sex.Both)
        {
            // A total that lacks some of the cells, as a subtotal does, gives way to the two sexes.
            HashSet<Quantity> totalled = [.. found.Entries.GroupBy(entry => entry.Quantity)
                .Where(group => group.Count(entry => entry.Sex == Sex.Both) is int both && both > 0 && (!pair || 3 * both >= group.Count()))
                .Select(group => group.Key)];
            found.Entries.RemoveAll(entry => entry.Sex is not null && (entry.Sex == Sex.Both) != totalled.Contains(entry.Quantity));
            if (found.Entries.Exists(entry => entry is { Quantity: >= Quantity.Rate, Sex: Sex.Female or Sex.Male }))
            {
                throw found.Error("the rates of two sexes cannot be added. Read each sex with its exposure, and call CombineSexes.");
            }
        }

        return chosen;
    }

    public static void LeaveOutTotals(Observations found)
    {
        found.LeaveOut(entry => found.Years[entry.Year].Kind == LabelKind.Total, "Totals over years");
        found.LeaveOut(entry => found.Years[entry.Year].Kind == LabelKind.Superseded, "Values for the territory before a change, marked -,");
        KeepTotalPopulation(found);
        bool IsAllAges(Entry entry) => found.Ages[entry.Age] is { Kind: LabelKind.Total } or { Label: { Start: 0, End: AgeLabel.Open } };
        if (found.Entries.Exists(entry => found.Ages[entry.Age].Kind == LabelKind.Part && !IsAllAges(entry)))
        {
            found.LeaveOut(IsAllAges, "Totals over ages");
        }

        bool[] isTotal = [.. found.Causes.Items.Select(cause => CauseAxis.IsTotal(cause.Name, found))];
        bool IsPart(Entry entry) => !isTotal[entry.Cause];
        bool mixed = found.Entries.Exists(IsPart) && !found.Entries.TrueForAll(IsPart), overlapping = mixed || found.Wonder is not null;
        found.LeaveOut(entry => found.Years[entry.Year].Kind == LabelKind.Unknown, "Values of unknown year", withDeaths: !overlapping);
        found.LeaveOut(entry => found.Ages[entry.Age].Kind == LabelKind.Unknown, "Values of unknown age", withDeaths: !overlapping);
        found.Notes.Add(
            $"{found.Name} has no ages, so all its values are in the one group 0+"
                + (found.Wonder?.Ages is string ages ? $", though it covers only {Words.Quote(ages)}." : "."),
            found.HasAges ? 0 : 1);
    }

    /// <summary>The calendar year of each label. A span of years is filed under its middle year.</summary>
    /// <param name="found">The observations.</param>
    /// <param name="fallback">The year of a file that has none and whose caller chose none; null to refuse such a file.</param>
    public static int[] Years(Observations found, int? fallback)
    {
        int? chosen = found.Year;
        if (!found.HasYears)
        {
            (int first, int last) = found.Wonder?.Years ?? ((found.Caption.Year ?? chosen ?? fallback) is int year
                ? (year, year)
                : throw found.Error("no column of years was recognised. Name it with ReadOptions.Columns, or give the file's year as ReadOptions.Year."));
            found.Years[found.Years.Add("", default)] = (LabelKind.Part, first, last);
        }

        HashSet<int> singles = [.. Used(found).Where(label => label.First == label.Last).Select(label => label.First)];
        bool[] covers = [.. found.Years.Items.Select(label => label.Last > label.First && singles.Any(year => year >= label.First && year <= label.Last))];
        found.LeaveOut(entry => covers[entry.Year], "Totals over several years");
        (int First, int Last)[] used = [.. Used(found).Distinct().Order()];
        bool relabel = used is [var only] && only.Last > only.First;
        int[] years = [.. found.Years.Items.Select(label => relabel && chosen is not null ? chosen.Value : (label.First + label.Last) / 2)];
        foreach ((int first, int last) in used.Where(label => label.Last > label.First).Take(1))
        {
            found.Notes.Add(
                Invariant($"{found.Name} pools years. The sums for {first}-{last} stand under {(relabel ? chosen : null) ?? (first + last) / 2}")
                    + (relabel ? "." : ", and so on."),
                used.Count(label => label.Last > label.First));
        }

        if (chosen is not null && found.Entries.RemoveAll(entry => years[entry.Year] != chosen) > 0 && found.Entries.Count == 0)
        {
            throw found.Error(Invariant($"there is nothing for {chosen}. The years run from {used[0].First} to {used[^1].Last}. Check ReadOptions.Year."));
        }

        CheckGaps(found, years);
        return years;
    }

    private static IEnumerable<(int First, int Last)> Used(Observations found) =>
        found.Entries.Select(entry => entry.Year).Distinct().Select(i => (found.Years[i].First, found.Years[i].Last));

    private static void CheckGaps(Observations found, int[] years)
    {
        int[] used = [.. found.Entries.Select(entry => years[entry.Year]).Distinct().Order()];
        foreach ((int before, int after) in used.Zip(used.Skip(1))
            .Where(pair => pair.Second - pair.First > (pair.Second < 100 ? LongestGap / 2 : LongestGap)))
        {
            int stray = 2 * found.Entries.Count(entry => years[entry.Year] <= before) < found.Entries.Count ? before : after;
            throw found.RowError(
                found.Entries.Find(entry => years[entry.Year] == stray),
                Invariant($"the year is {stray}, but there are no years between {before} and {after}. ")
                    + "Correct it, writing years in full, or read one year with ReadOptions.Year.");
        }
    }

    /// <summary>Where a further column has a total beside its parts, as race = All, only the total is kept.</summary>
    private static void KeepTotalPopulation(Observations found)
    {
        foreach ((int column, (string name, _)) in found.ExtraColumns.Index())
        {
            bool[] isTotal = [.. found.Extras.Items
                .Select(labels => Labels.IsTotal(labels[column]) || Words.Plain(labels[column]).StartsWith("all ", StringComparison.Ordinal))];
            if (!isTotal.Contains(true))
            {
                continue;
            }

            // A label such as "All other" that marks rows of its own, and repeats no cell, is no total.
            var totals = found.Entries.Where(entry => isTotal[entry.Extras]).Select(entry => (entry.Year, entry.Age, entry.Cause)).ToHashSet();
            bool other = found.Extras.Items.Where((_, i) => isTotal[i])
                .Any(labels => labels[column].Contains("other", StringComparison.OrdinalIgnoreCase));
            if (!other && found.Entries.Exists(entry => !isTotal[entry.Extras] && totals.Contains((entry.Year, entry.Age, entry.Cause))))
            {
                bool whole = found.Entries.TrueForAll(entry => totals.Contains((entry.Year, entry.Age, entry.Cause)));
                found.LeaveOut(
                    entry => isTotal[entry.Extras] != whole,
                    whole ? $"The parts of the total over {Words.Quote(name)}" : $"Totals over {Words.Quote(name)}");
            }
        }
    }
}
