namespace Mortality.IO;

/// <summary>Puts a calendar year to each label, so that neither a part of a year nor several pass for one.</summary>
internal static class YearAxis
{
    /// <summary>More years than this with no data, between years that have some, are taken for a typing mistake.</summary>
    private const int LongestGap = 100;

    private const int Weeks = 52, Months = 12, Quarters = 4;

    /// <summary>Weeks, months or quarters that cover so many days are all those of their year.</summary>
    private const int ShortestYear = 360;

    /// <summary>The calendar year of each label. A span of years is filed under its middle year.</summary>
    /// <param name="found">The observations, which are narrowed to the years that are read.</param>
    /// <param name="fallback">The year of a file that has none and whose caller chose none; null to refuse such a file.</param>
    /// <param name="keepsNeighbours">Whether the exposure of the years around the chosen one is needed too.</param>
    public static int[] Settle(Observations found, int? fallback, bool keepsNeighbours)
    {
        found.LeaveOut(
            (year, _) => found.Years[year].Kind == LabelKind.Superseded,
            "Values for the territory before a change, marked -,");
        LabelTheUndated(found, fallback);
        CloseSharedEnds(found);
        HashSet<int> singles = [.. Used(found).Where(label => !label.IsPooled).Select(label => label.First)];
        bool[] covers = [.. found.Years.Items.Select(
            label => label.IsPooled && singles.Any(year => year >= label.First && year <= label.Last))];
        found.LeaveOut((year, _) => covers[year], "Totals over several years");
        LeaveOutEmptyEnds(found);
        MarkPartialYears(found);
        MarkShortRunsOfDates(found);
        LeaveOutPartialYears(found);

        YearLabel[] used =
            [.. Used(found).DistinctBy(label => (label.First, label.Last)).OrderBy(label => label.First)];
        int? chosen = found.Year;
        bool relabel = chosen is not null && used is [{ IsPooled: true }];
        int[] years = [.. found.Years.Items.Select(label => relabel ? chosen!.Value : (label.First + label.Last) / 2)];
        if (chosen is int only && used.Length > 0)
        {
            found.Remove((year, _) => Math.Abs(years[year] - only) > 1);
            found.Remove(
                (year, _) => years[year] != only,
                slab => !keepsNeighbours || slab.Quantity != Quantity.Exposure);
            if (found.Slabs.Count == 0)
            {
                throw found.Error(
                    Invariant($"there is nothing for {only}. The years run from {used[0].First} to {used[^1].Last}")
                    + (used[0].IsPooled ? ", and each period stands under its middle year" : "")
                    + ". Check ReadOptions.Year.");
            }
        }

        NotePooledAndPartial(found, years);
        CheckGaps(found, years);
        return years;
    }

    private static int[] UsedLabels(Observations found) => [.. found.Used().Select(place => place.Year).Distinct()];

    private static IEnumerable<YearLabel> Used(Observations found) =>
        UsedLabels(found).Select(year => found.Years[year]);

    private static void LabelTheUndated(Observations found, int? fallback)
    {
        int[] used = UsedLabels(found);
        if (used is [int label] && found.Years[label] is { IsFromTitle: true } titled)
        {
            bool overruled = found.Year is not null && !titled.IsPooled;
            found.Years[label] = overruled
                ? titled with { First = found.Year!.Value, Last = found.Year.Value }
                : titled;
            found.Notes.Add($"The year of {found.Name}, {titled.Text}, was taken from its title.", overruled ? 0 : 1);
        }

        foreach (int undated in used.Where(year => found.Years[year].Text == ""))
        {
            int year = (used.Length == 1 ? found.Year ?? fallback : null) ?? throw (used.Length > 1
                ? found.RowError(
                    entry => entry.Year == undated,
                    "this row has no year, but others have. Write its year on a line above it.")
                : found.Error("no column of years was recognised. Name it with ReadOptions.Columns, "
                    + "or give the file's year as ReadOptions.Year.")
                    .Needing(nameof(ReadOptions.Year), []));
            found.Years[undated] = YearLabel.None with { First = year, Last = year };
        }
    }

    /// <summary>In 2010-2015, 2015-2020 each period ends where the next begins, and so has five years.</summary>
    private static void CloseSharedEnds(Observations found)
    {
        YearLabel[] periods = [.. Used(found).OrderBy(label => label.First)];
        bool shared = periods.Length > 1 && periods.All(period => period.Last - period.First > 1)
            && periods.Zip(periods[1..]).All(pair => pair.First.Last == pair.Second.First);
        foreach (int label in shared ? UsedLabels(found) : [])
        {
            found.Years[label] = found.Years[label] with { Last = found.Years[label].Last - 1 };
        }
    }

    /// <summary>A form may have rows ready for years that have not come, or that came before its records.</summary>
    private static void LeaveOutEmptyEnds(Observations found)
    {
        if (found.Provider.IsExact)
        {
            return;
        }

        var filled = new bool[found.Years.Items.Count];
        bool[] known = found.Coverage().Known;
        for (int place = 0; place < known.Length; place++)
        {
            filled[found.Places[place].Year] |= known[place];
        }

        int[] doubtful = [.. Enumerable.Range(0, known.Length).Where(place => !filled[found.Places[place].Year])];
        foreach (int place in doubtful.Where(
            place => found.Slabs.Exists(slab => !slab[place].IsAbsent() && !slab[place].Is(Gap.Blank))))
        {
            filled[found.Places[place].Year] = true;
        }

        YearLabel[] real = [.. found.Years.Items.Where((_, year) => filled[year])];
        if (real.Length > 0)
        {
            (int first, int last) = (real.Min(label => label.First), real.Max(label => label.Last));
            found.LeaveOut(
                (year, _) => !filled[year] && (found.Years[year].Last < first || found.Years[year].First > last),
                Invariant($"Empty cells outside the years {first} to {last}"));
        }
    }

    /// <summary>
    /// A year whose deaths are given by week, month or quarter is whole only if all of those are there.
    /// </summary>
    private static void MarkPartialYears(Observations found)
    {
        foreach (ExtraColumn column in found.Extras.Columns.Where(column => column.Kind == ExtraKind.Season))
        {
            string name = Words.Key(column.Name);
            int whole = name[0] == 'm' ? Months : name[0] == 'q' ? Quarters : Weeks;
            var seasons = (from slab in found.Slabs
                           let season = found.Extras.Label(slab.Extras, column)
                           where slab.Quantity != Quantity.Exposure && season is not null
                           where !ExtraColumn.IsTotal(season) && !Labels.IsUnknown(season)
                           from cell in slab.Cells()
                           where !cell.Value.Is(Gap.Blank)
                           select (found.Places[cell.Place].Year, season)).Distinct()
                               .CountBy(pair => pair.Year).ToList();
            foreach ((int year, int count) in seasons)
            {
                YearLabel label = found.Years[year];
                found.Years[year] = label with { IsPartial = label.IsPartial || count < whole };
            }

            found.Notes.Add($"The deaths in {found.Name} were added over {Words.Quote(column.Name)}.", seasons.Count);
            int[] longYears = [.. seasons.Where(year => whole == Weeks && year.Value > Weeks)
                .Select(year => found.Years[year.Key].First)];
            found.Notes.Warn(
                $"Years of {found.Name} have 53 weeks, and so about 2% more deaths than a calendar year: "
                    + $"{string.Join(", ", longYears)}.",
                longYears.Length,
                years: longYears);
        }
    }

    /// <summary>Deaths by date, as by the end of each week, are a whole year's only if the dates span it.</summary>
    private static void MarkShortRunsOfDates(Observations found)
    {
        var dated = (from label in found.Has(Quantity.Deaths) ? UsedLabels(found) : []
                     let date = DateText.Parse(found.Years[label].Text)
                     where date != default
                     select (Label: label, date.DayFirst, date.MonthFirst)).ToList();
        if (dated.DistinctBy(row => found.Years[row.Label].First).Count() == dated.Count)
        {
            return;
        }

        foreach (var year in dated.GroupBy(row => found.Years[row.Label].First).ToList())
        {
            bool whole = SpanTheYear(year.Select(row => row.DayFirst))
                || SpanTheYear(year.Select(row => row.MonthFirst));
            foreach (int label in whole ? [] : year.Select(row => row.Label))
            {
                found.Years[label] = found.Years[label] with { IsPartial = true };
            }
        }
    }

    /// <summary>The first and the last date of a whole year lie one step less than a year apart.</summary>
    private static bool SpanTheYear(IEnumerable<DateOnly?> dates)
    {
        int[] days = [.. dates.OfType<DateOnly>().Select(date => date.DayOfYear).Order()];
        return days is [int first, .., int last] && last - first + ((last - first) / (days.Length - 1)) >= ShortestYear;
    }

    /// <summary>A partial year is kept only if it was asked for, or if there is no other.</summary>
    private static void LeaveOutPartialYears(Observations found)
    {
        bool Unwanted(YearLabel label) => label.IsPartial && label.First != found.Year;
        if (Used(found).Any(label => !label.IsPartial))
        {
            IEnumerable<string> partial =
                Used(found).Where(Unwanted).Select(label => new YearRange(label.First, label.Last).ToString())
                .Distinct();
            found.LeaveOut((year, _) => Unwanted(found.Years[year]), $"Partial years, {string.Join(", ", partial)},");
        }
    }

    private static void NotePooledAndPartial(Observations found, int[] years)
    {
        int[] used = [.. UsedLabels(found).OrderBy(label => years[label])];
        int[] pooled = Array.FindAll(used, label => found.Years[label].IsPooled);
        if (pooled is [int one, ..])
        {
            bool counts = found.Has(Quantity.Deaths);
            string text = $"{found.Name} pools years. The {(counts && !found.IsYearlyMean ? "sums" : "values")} for "
                + Invariant($"{found.Years[one].First}-{found.Years[one].Last} stand under {years[one]}")
                + (pooled.Length == 1 ? "." : ", and so on.")
                + (found.Years[one].Last == found.Years[one].First + 1
                    ? " If that is one year from mid-year to mid-year, map its label to a year with ReadOptions.Labels."
                    : "");
            found.Notes.Add(counts
                ? Warning(text, years[one], years[pooled[^1]]).ToNote(pooled.Length)
                : new(text, pooled.Length));
        }

        foreach (int label in used.Where(label => found.Years[label].IsPartial))
        {
            found.Notes.Warn(
                Invariant($"The year {found.Years[label].Last} in {found.Name} is partial. ")
                    + "Its deaths are those of a part of the year, so rates on a whole year's exposure are too low.",
                1,
                years: [years[label]]);
        }
    }

    private static MortalityWarning Warning(string text, int first, int last) =>
        new(text) { FirstYear = first, LastYear = last };

    private static void CheckGaps(Observations found, int[] years)
    {
        int[] all = [.. found.Used().Select(place => years[place.Year])];
        int[] used = [.. all.Distinct().Order()];
        foreach ((int before, int after) in used.Zip(used.Skip(1)))
        {
            if (after - before > (after < 100 ? LongestGap / 2 : LongestGap))
            {
                int stray = 2 * all.Count(year => year <= before) < all.Length ? before : after;
                throw found.RowError(
                    entry => years[entry.Year] == stray,
                    Invariant($"the year is {stray}, but there are no years between {before} and {after}. ")
                        + "Correct it, writing years in full, or read one year with ReadOptions.Year.");
            }
        }
    }
}
