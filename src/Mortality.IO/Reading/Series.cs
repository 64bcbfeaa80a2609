namespace Mortality.IO;

/// <summary>A calendar year and a span of ages.</summary>
internal readonly record struct Cell(int Year, AgeSpan Ages);

/// <summary>One quantity with one value for each cell: duplicates refused or added, and sexes and populations summed.</summary>
internal sealed class Series
{
    private readonly Observations found;
    private readonly Quantity quantity;
    private readonly Cell[] cellsByPlace;
    private readonly int[] numbersByPlace;
    private readonly bool[] addsByPlace;
    private readonly Dictionary<Cell, int> numbers = [];
    private readonly ILookup<int, Slab> byCause;
    private readonly Dictionary<int, string?> populations;
    private readonly int parts;
    private readonly double[] merged;
    private GridPlan? plan;

    /// <param name="found">The observations.</param>
    /// <param name="quantity">The quantity.</param>
    /// <param name="cellsByPlace">The year and ages of each of the observations' places.</param>
    public Series(Observations found, Quantity quantity, Cell[] cellsByPlace)
    {
        this.found = found;
        this.quantity = quantity;
        this.cellsByPlace = cellsByPlace;
        List<Slab> slabs = found.Slabs.FindAll(slab => slab.Quantity == quantity);
        byCause = slabs.ToLookup(slab => Observations.DiffersByCause(quantity) ? slab.Cause : Observations.Shared);
        populations = slabs.Select(slab => slab.Extras).Distinct().ToDictionary(extras => extras, PopulationOf);
        parts = slabs.Where(Counts).Select(PartOf).Distinct().Count();
        foreach (Sex? sex in slabs.Select(slab => slab.Sex).Distinct())
        {
            (bool[] present, bool[] known) = found.Coverage(slab => slab.Quantity == quantity && slab.Sex == sex);
            foreach (IGrouping<int, int> year in Enumerable.Range(0, present.Length).Where(i => present[i])
                .GroupBy(i => cellsByPlace[i].Year))
            {
                AgeSpan[] rows = AgeAxis.Ordered(year.Select(place => cellsByPlace[place].Ages));
                AgeSpan[] filled = AgeAxis.Ordered(
                    year.Where(place => known[place]).Select(place => cellsByPlace[place].Ages));
                Groups.Add((year.Key, rows, filled));
                Array.ForEach(rows, span => numbers.TryAdd(new(year.Key, span), numbers.Count));
            }
        }

        numbersByPlace = Array.ConvertAll(cellsByPlace, cell => numbers.GetValueOrDefault(cell, -1));
        HashSet<Cell> mapped = [.. cellsByPlace.Where((_, place) => found.Ages[found.Places[place].Age].IsMapped)];
        addsByPlace = Array.ConvertAll(cellsByPlace, cell => quantity <= Quantity.Exposure && mapped.Contains(cell));
        merged = new double[numbers.Count];
        Spans = AgeAxis.Ordered(numbers.Keys.Select(cell => cell.Ages));
        Years = [.. numbers.Keys.Select(cell => cell.Year)];
    }

    /// <summary>For each year of each sex, the groups that have rows, and those that have a number.</summary>
    public List<(int Year, AgeSpan[] Rows, AgeSpan[] Known)> Groups { get; } = [];

    public Quantity Quantity => quantity;

    /// <summary>The empty cells and dashes that the caller has had read as zero so far.</summary>
    public long BlanksZeroed { get; private set; }

    public AgeSpan[] Spans { get; }

    public HashSet<int> Years { get; }

    /// <summary>The positions of the causes' labels, in the file's order.</summary>
    public IEnumerable<int> Causes => byCause.Select(slabs => slabs.Key).Order();

    /// <summary>Whether an entry of the file is of this quantity, and lies in a cell that passes a test.</summary>
    public Func<Entry, bool> At(Func<Cell, bool> test)
    {
        HashSet<(int, int)> places =
            [.. found.Places.Where((_, place) => numbersByPlace[place] >= 0 && test(cellsByPlace[place]))];
        return entry => entry.Quantity == quantity && places.Contains((entry.Year, entry.Age));
    }

    /// <summary>
    /// One cause's values on a grid, ages running fastest. Cells with no value keep their <see cref="Gap"/>.
    /// </summary>
    /// <param name="ages">The groups, each of which is the sum of the finer groups that make it up.</param>
    /// <param name="years">The years.</param>
    /// <param name="cause">The position of the cause's label, or <see cref="Observations.Shared"/>.</param>
    public double[] Plane(AgeGrid ages, YearRange years, int cause)
    {
        bool zero = found.AbsentIsZero(quantity);
        plan = plan?.IsFor(ages, years) == true
            ? plan
            : new(ages, years, numbers, Spans, adds: quantity <= Quantity.Exposure);
        var plane = new double[ages.Count * years.Count];
        Array.Fill(plane, Gap.Absent);
        var groups = byCause[cause].Where(Counts).GroupBy(slab => (slab.Sex, populations[slab.Extras]))
            .OrderBy(group => group.Key.Sex).ToList();
        bool checks = parts > 1 && !zero;
        int[] partsSeen = checks ? plan.Scratch() : [];
        for (int g = 0, part = 0; g < groups.Count; g++)
        {
            MergeSlabs([.. groups[g]]);
            part += g == 0 || PartOf(groups[g].First()) != PartOf(groups[g - 1].First()) ? 1 : 0;
            for (int i = 0; i < plane.Length; i++)
            {
                double value = plan.Value(i, merged, zero);
                plane[i] = Gap.Combine(plane[i], value, Merge.Add);

                // A sum lacks nothing only if every part, in turn, has had a row for the cell.
                if (checks && !value.IsAbsent() && partsSeen[i] == part - 1)
                {
                    partsSeen[i] = part;
                }
            }
        }

        for (int i = 0; i < partsSeen.Length; i++)
        {
            plane[i] = partsSeen[i] == parts || plane[i].IsAbsent() ? plane[i] : double.NaN;
        }

        return plane;
    }

    /// <summary>Frees a cause's values, once its plane has been made for the last time.</summary>
    public void Release(int cause) => byCause[cause].ToList().ForEach(slab => slab.Release());

    /// <summary>
    /// The labels that make a combination a population of its own; null if it has no exposure to add.
    /// </summary>
    private string? PopulationOf(int extras)
    {
        bool addsAll = found.Options.Duplicates == DuplicateCells.AddDeathsAndExposure;
        if (!addsAll && !found.Provider.AddsRows)
        {
            return "";
        }

        string?[] labels = [.. found.Extras.Columns.Where(column => addsAll || column.Kind == ExtraKind.Population)
            .Select(column => found.Extras.Label(extras, column))];

        // A census puts everyone in a stated group, so deaths of unstated origin have no population of their own.
        bool unstated = quantity == Quantity.Exposure && found.Provider.AddsRows
            && labels.Any(label => Labels.IsUnknown(label));
        return unstated ? null : string.Join('\n', labels);
    }

    private bool Counts(Slab slab) => populations[slab.Extras] is not null;

    /// <summary>What a sum must have a row for: each sex and, where the provider hides rows, each population.</summary>
    private (Sex?, string?) PartOf(Slab slab) => (slab.Sex, found.Provider.AddsRows ? populations[slab.Extras] : null);

    /// <summary>Puts the slabs of one sex and population in the cells' order.</summary>
    private void MergeSlabs(Slab[] slabs)
    {
        bool blankIsZero = quantity == Quantity.Deaths && found.Options.AbsentAsZero;
        bool adds = found.Options.Duplicates != DuplicateCells.Refuse
            || found.Extras.Columns.Exists(column => column.Kind >= ExtraKind.Split);

        // A population is the same for each month of its year, but years lived month by month may have to be added.
        bool mayBeParts = quantity == Quantity.Exposure && !found.IsPopulation
            && found.Options.Duplicates == DuplicateCells.Refuse
            && found.Extras.Columns.Exists(column => column.Kind == ExtraKind.Season);
        Merge rule = !Observations.DiffersByCause(quantity) && !mayBeParts ? Merge.Agree
            : quantity == Quantity.Deaths && adds ? Merge.Add
            : Merge.Refuse;
        Array.Fill(merged, Gap.Absent);
        double[] own = slabs.Length == 1 ? merged : new double[merged.Length];
        foreach (Slab slab in slabs)
        {
            Array.Fill(own, Gap.Absent);
            Spread(slab, own, blankIsZero);
            for (int cell = 0; own != merged && cell < own.Length; cell++)
            {
                merged[cell] = Gap.Combine(merged[cell], own[cell], rule);
            }
        }

        if (Array.FindIndex(merged, value => value.Is(Gap.Clash)) is >= 0 and int clash)
        {
            Cell cell = numbers.First(pair => pair.Value == clash).Key;
            throw Clashes.Explain(found, slabs, At(other => other == cell));
        }
    }

    /// <summary>Two labels may name one cell, as 85+ and "85 and over" do.</summary>
    private void Spread(Slab slab, double[] cells, bool blankIsZero)
    {
        bool adds = found.Options.Duplicates == DuplicateCells.AddDeathsAndExposure
            ? quantity <= Quantity.Exposure
            : found.Options.Duplicates == DuplicateCells.AddDeaths && quantity == Quantity.Deaths;
        Merge rule = adds ? Merge.Add : Observations.DiffersByCause(quantity) ? Merge.Refuse : Merge.Agree;
        for (int index = 0; index < slab.PageCount; index++)
        {
            Span<double> page = slab.Page(index);
            for (int i = 0; i < page.Length; i++)
            {
                if (!page[i].IsAbsent())
                {
                    int place = (index * Slab.PageSize) + i;
                    double value = blankIsZero && page[i].MayBeZero() ? 0 : page[i];
                    BlanksZeroed += blankIsZero && page[i].MayBeZero() ? 1 : 0;
                    ref double cell = ref cells[numbersByPlace[place]];
                    cell = Gap.Combine(cell, value, addsByPlace[place] ? Merge.Add : rule);
                }
            }
        }
    }
}
