namespace Mortality.IO;

/// <summary>One file, narrowed to one population, with a year and a span of ages for each label.</summary>
internal sealed class Source
{
    private readonly Dictionary<Quantity, Series> series = [];
    private readonly Cell[] cells;

    /// <param name="found">The file's observations, which are narrowed in place.</param>
    /// <param name="fallbackYear">The year of a file that has none; null to refuse such a file.</param>
    public Source(Observations found, int? fallbackYear)
    {
        Found = found;
        Selection.KeepQuantities(found);
        Sex = Selection.KeepSex(found);
        Selection.LeaveOutTotals(found);
        Date = Census.DateOf(found);
        bool census = Date != PopulationDate.MidYear
            && (found.Wanted == Quantity.Exposure || found.Has(Quantity.Deaths));
        int[] years = YearAxis.Settle(found, fallbackYear, keepsNeighbours: census);
        if (found.Slabs.Count == 0)
        {
            throw found.Error("no rows are left once totals and unknown ages, years and sexes are set aside.");
        }

        Selection.CheckPopulations(found);
        Plausibility.CheckGuess(found);
        Plausibility.CheckRates(found);

        // A bare last age of a life table is open only if everyone dies in it and the file tells how soon.
        List<(int Year, int Age)> used = found.Used();
        bool tellsHowSoon = found.Has(Quantity.Rate) || found.Has(Quantity.Expectancy);
        bool open = found.Has(Quantity.Probability)
            ? tellsHowSoon && EveryoneDies(used)
            : tellsHowSoon || !found.Has(Quantity.Survivors);
        open &= found.Options.LastAgeIsOpen && !used.Exists(place => found.Ages[place.Age].Kind == LabelKind.OpenClass);
        AgeSpan[] ages = AgeAxis.Resolve(found, used.Select(place => place.Age), open);
        cells = [.. found.Places.Select(place => new Cell(years[place.Year], ages[place.Age]))];
        PlaceOpenClasses();
        OpenByAssumption = found.Ages.Items.Where(
            (age, i) => age is { Kind: LabelKind.Part, Label.End: null } && ages[i].End == AgeLabel.Open).Any();
        Periods = used.Select(place => place.Year).DistinctBy(year => years[year])
            .ToDictionary(year => years[year], year => new YearRange(found.Years[year].First, found.Years[year].Last));
    }

    public Observations Found { get; }

    public Sex? Sex { get; }

    /// <summary>The day on which the file's population was counted.</summary>
    public PopulationDate Date { get; }

    /// <summary>The years whose sums stand under each year that has values.</summary>
    public Dictionary<int, YearRange> Periods { get; }

    /// <summary>Whether the oldest group is open only because its label is a bare number.</summary>
    public bool OpenByAssumption { get; }

    public Series this[Quantity quantity] =>
        series.TryGetValue(quantity, out Series? known) ? known : series[quantity] = new(Found, quantity, cells);

    public bool Has(Quantity quantity) => Found.Has(quantity);

    /// <summary>The years of a quantity, and the finest ages that all of them can be put on.</summary>
    public (AgeGrid Ages, YearRange Years) Axes(Quantity quantity)
    {
        Series values = this[quantity];
        HashSet<AgeSpan> whole = AgeAxis.Indivisible(Found, values, _ => true);
        AgeGrid grid = AgeAxis.Grid(values.Spans, whole);
        AgeSpan[] groups = [.. grid.Select(AgeSpan.Of)];
        string[] merged = [.. groups.Where(group => whole.Any(span => span != group && group.Contains(span)))
            .Select(group => $"{group}")];
        if (merged.Length > 0 && quantity > Quantity.Exposure)
        {
            throw Found.Error($"the age groups within {merged[0]} change from year to year, and rates cannot be added. "
                    + "Read one year with ReadOptions.Year.")
                .Needing(nameof(ReadOptions.Year), values.Years.OrderDescending().Select(year => Invariant($"{year}")));
        }

        string[] gaps = [.. groups.Where(group => !values.Spans.Any(group.Overlaps)).Select(group => $"{group}")];
        var range = new YearRange(values.Years.Min(), values.Years.Max());
        string[] skipped = [.. range.Except(values.Years).Select(year => Invariant($"{year}"))];
        Found.Notes.Add($"The age groups of {Found.Name} change from year to year, so the finer were added into {Words.List(merged)}.", merged.Length);
        Found.Notes.Add($"{Found.Name} has no rows for the ages {Words.List(gaps)}.", gaps.Length);
        Found.Notes.Add($"{Found.Name} has no rows for the years {Words.List(skipped)}.", skipped.Length);
        return (grid, range);
    }

    /// <summary>
    /// A quantity that differs by cause, on causes that exclude each other. Only a life table can be asked twice.
    /// </summary>
    public List<(string Name, double[] Plane)> ByCause(Quantity quantity, AgeGrid grid, YearRange range)
    {
        Series values = this[quantity];
        int[] causes = [.. values.Causes];
        int most = Found.Options.Limits.MaxCells;
        if ((long)grid.Count * range.Count * causes.Length > most)
        {
            throw Found.Error(Invariant(
                $"{grid.Count} ages, the years {range} and {causes.Length} causes make more than {most:N0} cells. ")
                + "Check the years, or raise ReadLimits.MaxCells.");
        }

        var planes = new CausePlanes(Found, values, grid, range);
        bool isLastUse = !DataAssembler.IsLifeTable(this);
        foreach (int cause in causes)
        {
            planes.Add(cause, values.Plane(grid, range, cause));
            if (isLastUse)
            {
                values.Release(cause);
            }
        }

        return new CauseAxis(Found, planes).Settle();
    }

    /// <summary>A quantity that all causes share, with NaN where it is missing.</summary>
    public double[] Shared(Quantity quantity, AgeGrid grid, YearRange range) =>
        Array.ConvertAll(this[quantity].Plane(grid, range, Observations.Shared), value => double.IsNaN(value)
            ? double.NaN
            : value);

    private bool EveryoneDies(List<(int Year, int Age)> used)
    {
        int oldest = used.Max(place => Found.Ages[place.Age].Label.Start);
        return Found.Slabs.Where(slab => slab.Quantity == Quantity.Probability).SelectMany(slab => slab.Cells())
            .Where(cell => Found.Ages[Found.Places[cell.Place].Age].Label.Start == oldest)
            .GroupBy(cell => Found.Places[cell.Place].Year).All(year => !(year.Sum(cell => cell.Value) < 1 - 1e-9));
    }

    /// <summary>An open class with no age starts after the last group that has a number in its year.</summary>
    private void PlaceOpenClasses()
    {
        bool IsOpenClass(int place) => Found.Ages[Found.Places[place].Age].Kind == LabelKind.OpenClass;
        if (!Found.Ages.Items.Any(age => age.Kind == LabelKind.OpenClass))
        {
            return;
        }

        (bool[] present, bool[] known) = Found.Coverage();
        int[] places = [.. Enumerable.Range(0, cells.Length).Where(place => present[place])];
        int[] closed = Array.FindAll(places, place => !IsOpenClass(place) && cells[place].Ages.End != AgeLabel.Open);
        ILookup<int, int> ends =
            closed.Where(place => known[place]).ToLookup(place => cells[place].Year, place => cells[place].Ages.End);
        foreach (int place in places.Where(IsOpenClass))
        {
            int start = ends[cells[place].Year].Any() ? ends[cells[place].Year].Max()
                : closed.Length > 0 && !known[place] ? closed.Max(other => cells[other].Ages.End)
                : throw Found.Error("the open age class has no ages before it, so its start is not known. "
                    + "Map its label to a group such as 100+ with ReadOptions.Labels.");
            cells[place] = cells[place] with { Ages = new(start, AgeLabel.Open) };
        }
    }
}
