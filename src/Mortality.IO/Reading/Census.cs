namespace Mortality.IO;

/// <summary>Years lived from a file's exposure or population, over the same years as the deaths.</summary>
internal static class Census
{
    /// <summary>
    /// The day on which a file's population was counted. A title's or a label's day counts only without deaths beside
    /// it.
    /// </summary>
    public static PopulationDate DateOf(Observations found)
    {
        if (!found.Has(Quantity.Exposure) || found.Options.PopulationDate is not null)
        {
            return found.Options.PopulationDate ?? PopulationDate.MidYear;
        }

        PopulationDate?[] days = [.. found.Years.Items.Where(year => year.Kind == LabelKind.Part)
            .Select(year => Caption.DateIn(year.Text)).Distinct()];
        PopulationDate? labelled = days is [PopulationDate day] ? day : null;
        bool alone = found.IsPopulation && !found.Has(Quantity.Deaths);
        return found.ColumnDate ?? (alone ? labelled ?? found.TitleDate : null) ?? PopulationDate.MidYear;
    }

    public static string NameOf(PopulationDate date) =>
        date == PopulationDate.StartOfYear ? "1 January" : "31 December";

    /// <summary>
    /// The exposure of <paramref name="lived"/> for the years of <paramref name="main"/>, which may pool several.
    /// </summary>
    public static double[] ExposureFor(Source lived, Source main, AgeGrid grid, YearRange range)
    {
        Observations found = lived.Found;
        double[] plane = YearsLived(lived, grid, range);
        if (main == lived)
        {
            WarnOfPooledPopulation(main);
            return plane;
        }

        Dictionary<YearRange, int> pools = lived.Periods.Where(period => period.Value.Count > 1)
            .ToDictionary(period => period.Value, period => period.Key);
        foreach ((int year, YearRange period) in main.Periods.Where(period => range.Contains(period.Key)))
        {
            Span<double> row = plane.AsSpan(range.IndexOf(year) * grid.Count, grid.Count);
            if (!found.HasYears)
            {
                found.Notes.Warn($"{found.Name} has no years, so it is taken to hold the years lived in all of "
                    + $"{period}.", period.Count > 1 ? 1 : 0);
            }
            else if (pools.TryGetValue(period, out int filed))
            {
                lived.Shared(Quantity.Exposure, grid, new(filed, filed)).CopyTo(row);
            }
            else if (pools.Keys.Where(pool => pool.Any(period.Contains)).ToArray() is [YearRange pool, ..])
            {
                throw found.Error($"the exposure pools years, as {pool}, and cannot be divided to match {period}. "
                    + "Give it by single years.");
            }
            else if (period.Count > 1)
            {
                // Rates that pool years are an average, and the deaths made from them are those of the whole period
                // too.
                double[] each = YearsLived(lived, grid, period, filedUnder: year);
                found.Notes.Add(
                    $"The deaths in {main.Found.Name} are yearly means, so the exposure is the mean over their years.",
                    main.Found.IsYearlyMean ? 1 : 0);
                for (int a = 0; a < grid.Count; a++)
                {
                    double sum = each.Where((_, place) => place % grid.Count == a).Sum();
                    row[a] = main.Found.IsYearlyMean ? sum / period.Count : sum;
                }
            }
        }

        return plane;
    }

    /// <summary>Beside several years' deaths, a population may be their sum or the count of one year.</summary>
    private static void WarnOfPooledPopulation(Source source)
    {
        Observations found = source.Found;
        int years = source.Periods.Values.Max(period => period.Count);
        bool doubtful = years > 1 && found is { IsPopulation: true, IsYearlyMean: false, Provider.Name: null }
            && found.Has(Quantity.Deaths);
        found.Notes.Warn(
            Invariant($"The population in {found.Name} is taken as the years lived in all {years} pooled years. ")
            + Invariant($"If it is the count of one year, the rates are {years} times too high: multiply it first."),
            doubtful ? 1 : 0);
    }

    /// <summary>The census method: E(x, t) = (P(x, start of t) + P(x, end of t)) / 2.</summary>
    private static double[] YearsLived(Source source, AgeGrid grid, YearRange range, int? filedUnder = null)
    {
        Observations found = source.Found;
        if (source.Date == PopulationDate.MidYear || source.Periods.Values.Any(period => period.Count > 1))
        {
            bool dateIsKnown = found.Provider.Name is not null
                || (found.Options.PopulationDate ?? found.ColumnDate ?? found.TitleDate) == PopulationDate.MidYear;
            found.Notes.Add(
                $"The population in {found.Name} is taken as the central exposure, "
                    + "which suits a mid-year or average population. For a count at the turn of the year, "
                    + "set ReadOptions.PopulationDate.",
                found.IsPopulation && !dateIsKnown ? 1 : 0);
            return source.Shared(Quantity.Exposure, grid, range);
        }

        // The count at the end of one year is the count at the start of the next.
        int lag = source.Date == PopulationDate.EndOfYear ? 1 : 0;
        double[] counts = source.Shared(
            Quantity.Exposure, grid, new(Math.Max(range.First - lag, 0), Math.Min(range.Last + 1 - lag, 9999)));
        var lived = new double[grid.Count * range.Count];
        var oneSided = new List<int>();
        for (int place = 0; place < lived.Length; place++)
        {
            double start = counts[place];
            double end = place + grid.Count < counts.Length ? counts[place + grid.Count] : double.NaN;
            lived[place] = double.IsNaN(start) ? end : double.IsNaN(end) ? start : (start + end) / 2;
            if (double.IsNaN(start) != double.IsNaN(end))
            {
                oneSided.Add(filedUnder is null ? place : place % grid.Count);
            }
        }

        found.Notes.Add(
            $"The population in {found.Name} is that of {NameOf(source.Date)}, "
                + "so the exposure is the mean of the counts at the start "
                + "and the end of each year. If it is a mid-year population, set ReadOptions.PopulationDate.",
            lived.Count(double.IsFinite));
        found.Notes.Warn(
            cells =>
                $"{found.Name} has the population at only one end of the year for {cells}, "
                    + "so that count stands in for the exposure.",
            oneSided,
            grid,
            filedUnder is int year ? new(year, year) : range);
        return lived;
    }
}
