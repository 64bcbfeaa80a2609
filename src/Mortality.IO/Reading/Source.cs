namespace Mortality.IO;

/// <summary>One file, narrowed to one population, with a year and a span of ages for each label.</summary>
internal sealed class Source
{
    private readonly Dictionary<Quantity, Series> series = [];
    private readonly int[] years;
    private readonly AgeSpan[] ages;

    /// <param name="found">The file's observations, which are narrowed in place.</param>
    /// <param name="fallbackYear">The year of a file that has none; null to refuse such a file.</param>
    public Source(Observations found, int? fallbackYear)
    {
        Found = found;
        Sex = Selection.KeepSex(found);
        Selection.LeaveOutTotals(found);
        years = Selection.Years(found, fallbackYear);
        if (found.Entries.Count == 0)
        {
            throw found.Error("no rows are left once totals and unknown ages, years and sexes are set aside.");
        }

        Plausibility.CheckRates(found);

        // A bare last age of a life table is open only if everyone dies in it and the file tells how soon.
        bool open = !found.Has(Quantity.Probability) && !found.Has(Quantity.Survivors);
        open |= (found.Has(Quantity.Rate) || found.Has(Quantity.Expectancy)) && (!found.Has(Quantity.Probability) || EveryoneDies());
        ages = AgeAxis.Resolve(found, open && found.Options.LastAgeIsOpen);
    }

    public Observations Found { get; }

    public Sex? Sex { get; }

    /// <summary>The years whose sums stand under each year that has values.</summary>
    public Dictionary<int, YearRange> Periods => field ??= Found.Entries.DistinctBy(entry => entry.Year).DistinctBy(entry => years[entry.Year])
        .ToDictionary(entry => years[entry.Year], entry => new YearRange(Found.Years[entry.Year].First, Found.Years[entry.Year].Last));

    /// <summary>Whether the oldest group is open only because its label is a bare number.</summary>
    public bool OpenByAssumption =>
        Found.Ages.Items.Where((age, i) => age is { Kind: LabelKind.Part, Label.End: null } && ages[i].End == AgeLabel.Open).Any();

    public Series this[Quantity quantity] =>
        series.TryGetValue(quantity, out Series? known) ? known : series[quantity] = new(Found, quantity, years, ages);

    public bool Has(Quantity quantity) => Found.Has(quantity);

    /// <summary>The years of a quantity, and the finest ages that all of them can be put on.</summary>
    public (AgeGrid Ages, YearRange Years) Axes(Quantity quantity)
    {
        Series values = this[quantity];
        HashSet<AgeSpan> whole = AgeAxis.Indivisible(Found, values, _ => true);
        AgeGrid grid = AgeAxis.Grid(values.Spans, whole);
        string[] merged =
            [.. grid.Where(group => whole.Any(span => span != AgeSpan.Of(group) && AgeSpan.Of(group).Contains(span))).Select(group => group.ToString())];
        if (merged.Length > 0 && quantity > Quantity.Exposure)
        {
            throw Found.Error(
                $"the age groups within {merged[0]} change from year to year, and rates cannot be added. Read one year with ReadOptions.Year.");
        }

        string[] gaps = [.. grid.Where(group => !values.Spans.Any(span => span.Start < AgeSpan.Of(group).End && group.Start < span.End))
            .Select(group => group.ToString())];
        var range = new YearRange(values.Years.Min(), values.Years.Max());
        Found.Notes.Add($"The age groups of {Found.Name} change from year to year, so the finer were added into {Words.List(merged)}.", merged.Length);
        Found.Notes.Add($"{Found.Name} has no rows for the ages {Words.List(gaps)}.", gaps.Length);
        Found.Notes.Add(
            $"{Found.Name} has no rows for the years {Words.List(range.Except(values.Years).Select(year => Invariant($"{year}")))}.",
            range.Count - values.Years.Count);
        return (grid, range);
    }

    /// <summary>A quantity that differs by cause, on causes that exclude each other.</summary>
    public List<(string Name, double[] Plane)> ByCause(Quantity quantity, AgeGrid grid, YearRange range)
    {
        int[] causes = [.. this[quantity].Cells.Keys.Select(cell => cell.Cause).Distinct().Order()];
        if ((long)grid.Count * range.Count * causes.Length > Found.Options.Limits.MaxCells)
        {
            throw Found.Error(Invariant($"{grid.Count} ages, the years {range} and {causes.Length} causes make more than {Found.Options.Limits.MaxCells:N0} cells. ")
                + "Check the years, or raise ReadLimits.MaxCells.");
        }

        var planes = new OrderedDictionary<int, double[]>();
        var absent = new Dictionary<double[], long>();
        foreach (int cause in causes)
        {
            long count = 0;
            planes[cause] = this[quantity].Plane(grid, range, cause, ref count);
            absent[planes[cause]] = count;
        }

        List<(string Name, double[] Plane)> kept = new CauseAxis(
            Found,
            planes,
            place => Invariant($"age {grid[place % grid.Count]}, {range[place / grid.Count]}")).Settle();
        NoteMissing(quantity, kept.Sum(cause => absent.GetValueOrDefault(cause.Plane)), kept.Sum(cause => (long)cause.Plane.Count(double.IsNaN)));
        return kept;
    }

    /// <summary>A quantity that all causes share.</summary>
    public double[] Shared(Quantity quantity, AgeGrid grid, YearRange range)
    {
        long absent = 0;
        return this[quantity].Plane(grid, range, Series.Shared, ref absent);
    }

    /// <summary>The exposure over the same years as the deaths of <paramref name="main"/>, which may pool several.</summary>
    public double[] ExposureFor(Source main, AgeGrid grid, YearRange range)
    {
        double[] plane = Shared(Quantity.Exposure, grid, range);
        if (main == this)
        {
            return plane;
        }

        Dictionary<YearRange, int> pools = Periods.Where(period => period.Value.Count > 1).ToDictionary(period => period.Value, period => period.Key);
        foreach ((int year, YearRange period) in main.Periods.Where(period => range.Contains(period.Key)))
        {
            if (!Found.HasYears && Found.Wonder is null)
            {
                Found.Notes.Add($"{Found.Name} has no years, so it is taken to hold the years lived in all of {period}.", period.Count > 1 ? 1 : 0);
            }
            else if (pools.TryGetValue(period, out int filed))
            {
                Shared(Quantity.Exposure, grid, new(filed, filed)).CopyTo(plane, range.IndexOf(year) * grid.Count);
            }
            else if (pools.Keys.Where(pool => pool.Any(period.Contains)).ToArray() is [YearRange pool, ..])
            {
                throw Found.Error($"the exposure pools years, as {pool}, and cannot be divided to match {period}. Give it by single years.");
            }
            else if (period.Count > 1)
            {
                double[] each = Shared(Quantity.Exposure, grid, period);
                double[] sums = [.. Enumerable.Range(0, grid.Count).Select(a => Enumerable.Range(0, period.Count).Sum(t => each[t * grid.Count + a]))];
                sums.CopyTo(plane, range.IndexOf(year) * grid.Count);
            }
        }

        return plane;
    }

    private bool EveryoneDies()
    {
        int oldest = Found.Entries.Max(entry => Found.Ages[entry.Age].Label.Start);
        return Found.Entries.Where(entry => entry.Quantity == Quantity.Probability && Found.Ages[entry.Age].Label.Start == oldest)
            .GroupBy(entry => entry.Year).All(year => !(year.Sum(entry => entry.Value) < 1 - 1e-9));
    }

    private void NoteMissing(Quantity quantity, long absent, long missing)
    {
        bool deaths = quantity == Quantity.Deaths, zero = deaths && Found.AbsentAsZero;
        string advice = !deaths ? ""
            : Found.Wonder is null ? " If that means no deaths, set ReadOptions.AbsentAsZero."
            : " WONDER hides both zero and suppressed rows unless asked to show them.";
        Found.Notes.Add(
            zero ? $"Cells with no row in {Found.Name} were taken as zero deaths." : $"Cells with no row in {Found.Name} are missing.{advice}",
            absent);
        Found.Notes.Add(
            $"Empty cells and dashes in {Found.Name} were taken as zero deaths.",
            deaths && Found.Options.AbsentAsZero ? Found.Entries.Count(entry => entry is { IsBlank: true, Quantity: Quantity.Deaths }) : 0);
        Found.Notes.Add(
            $"Cells of {Observations.NameOf(quantity)} are missing, because {Found.Name} suppresses or omits a value that they need.",
            missing - (zero ? 0 : absent));
    }
}
