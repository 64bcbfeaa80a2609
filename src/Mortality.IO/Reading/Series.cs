namespace Mortality.IO;

/// <summary>A calendar year, a span of ages, and the position of a cause's label.</summary>
internal readonly record struct Cell(int Year, AgeSpan Ages, int Cause);

/// <summary>One quantity with one value for each cell: duplicates refused or added, and sexes and populations summed.</summary>
internal sealed class Series
{
    /// <summary>The cause of a quantity that all causes share, such as the exposure.</summary>
    public const int Shared = -1;

    private readonly Observations found;
    private readonly Quantity quantity;
    private readonly int[] populations;
    private readonly HashSet<int> unstated = [];

    public Series(Observations found, Quantity quantity, int[] years, AgeSpan[] ages)
    {
        (this.found, this.quantity) = (found, quantity);
        populations = Populations();
        var parts = new Dictionary<(Cell Cell, Sex? Sex, int Population), Entry>(found.Entries.Count(entry => entry.Quantity == quantity));
        long added = 0;
        foreach (Entry entry in found.Entries.Where(entry => entry.Quantity == quantity))
        {
            Entry next = entry.IsBlank && quantity == Quantity.Deaths && found.Options.AbsentAsZero ? entry with { Value = 0 } : entry;
            var key = (new Cell(years[entry.Year], ages[entry.Age], entry.Cause), entry.Sex, populations[entry.Extras]);
            if (!parts.TryAdd(key, next))
            {
                parts[key] = Combine(parts[key], next);
                added++;
            }
        }

        found.Notes.Add($"Rows of {found.Name} for the same cell were added.", added);
        Cells = Sum(quantity is Quantity.Deaths or Quantity.Rate or Quantity.Probability ? parts : ShareAmongCauses(parts));
        Spans = AgeAxis.Ordered(Cells.Keys.Select(cell => cell.Ages));
    }

    /// <summary>Each cell's value, with the place of its first row.</summary>
    public Dictionary<Cell, Entry> Cells { get; }

    public AgeSpan[] Spans { get; }

    /// <summary>One cause's values on a grid, ages running fastest. A group is the sum of the finer groups that make it up.</summary>
    /// <param name="ages">The groups.</param>
    /// <param name="years">The years.</param>
    /// <param name="cause">The position of the cause's label, or <see cref="Shared"/>.</param>
    /// <param name="absent">Counts the cells that have no row at all.</param>
    public double[] Plane(AgeGrid ages, YearRange years, int cause, ref long absent)
    {
        var plane = new double[ages.Count * years.Count];
        bool zero = quantity == Quantity.Deaths && found.AbsentAsZero;
        for (int a = 0; a < ages.Count; a++)
        {
            var group = AgeSpan.Of(ages[a]);
            AgeSpan[] parts = Array.FindAll(Spans, group.Contains);
            for (int t = 0; t < years.Count; t++)
            {
                int year = years[t];
                bool present = Cells.TryGetValue(new(year, group, cause), out Entry entry);
                double value = present ? entry.Value : double.NaN;
                if (double.IsNaN(value) && (parts.Length > 1 || !present))
                {
                    (value, present) = FromParts(group, parts, year, cause, zero);
                }

                absent += present ? 0 : 1;
                plane[t * ages.Count + a] = !present && zero && Years.Contains(year) ? 0 : value;
            }
        }

        return plane;
    }

    public HashSet<int> Years => field ??= [.. Cells.Keys.Select(cell => cell.Year)];

    private (double Value, bool Present) FromParts(AgeSpan group, AgeSpan[] parts, int year, int cause, bool zero)
    {
        if (!parts.Any(part => Cells.ContainsKey(new(year, part, cause))))
        {
            return (double.NaN, false);
        }

        double Value(AgeSpan part) => Cells.TryGetValue(new(year, part, cause), out Entry entry) ? entry.Value
            : zero && !parts.Any(other => other != part && other.Start < part.End && part.Start < other.End && Cells.ContainsKey(new(year, other, cause)))
                ? 0
                : double.NaN;
        return (quantity <= Quantity.Exposure ? AgeAxis.Tile(group, parts, Value) : double.NaN, true);
    }

    /// <summary>The population of each combination of further labels.</summary>
    private int[] Populations()
    {
        int[] columns = [.. Enumerable.Range(0, found.ExtraColumns.Length).Where(i => found.ExtraColumns[i].DividesLives)];
        int[] used = columns.Length == 0 ? [] : [.. found.Entries.Select(entry => entry.Extras).Distinct()];
        bool separate = quantity <= Quantity.Exposure && (found.Wonder is not null || found.Options.Duplicates == DuplicateCells.AddDeathsAndExposure);
        foreach (int column in columns)
        {
            string[] labels = [.. used.Select(i => found.Extras[i][column]).Distinct(StringComparer.OrdinalIgnoreCase)];
            string name = Words.Quote(found.ExtraColumns[column].Name);
            if (labels.Length > 1 && !separate && (found.Options.Duplicates == DuplicateCells.Refuse || quantity > Quantity.Exposure))
            {
                throw found.Error(
                    $"the column {name} has several populations: {Words.List(labels)}. "
                    + "Choose one with ReadOptions.Where, or add them with ReadOptions.Duplicates.");
            }

            found.Notes.Add($"The populations in the column {name} of {found.Name} were added.", labels.Length > 1 ? labels.Length : 0);
        }

        var distinct = new LabelList<bool>();
        int[] result = [.. found.Extras.Items.Select(labels => !separate ? 0
            : distinct.Add(string.Join('\n', columns.Select(i => labels[i])), columns.Any(i => Labels.IsUnknown(labels[i]))))];
        unstated.UnionWith(Enumerable.Range(0, distinct.Items.Count).Where(i => distinct[i]));
        return result;
    }

    private Entry Combine(Entry first, Entry second)
    {
        int differing = Enumerable.Range(0, found.ExtraColumns.Length)
            .FirstOrDefault(i => found.Extras[first.Extras][i] != found.Extras[second.Extras][i], -1);
        DuplicateCells rule = found.Options.Duplicates == DuplicateCells.Refuse && found.Wonder is not null && differing >= 0
            ? DuplicateCells.AddDeaths
            : found.Options.Duplicates;

        if (rule == DuplicateCells.AddDeaths && quantity == Quantity.Exposure)
        {
            return Agreed(
                first,
                second,
                "Rows that divide the deaths share one exposure. For separate populations use DuplicateCells.AddDeathsAndExposure.");
        }

        if (rule != DuplicateCells.Refuse && quantity <= Quantity.Exposure)
        {
            return first with { Value = first.Value + second.Value };
        }

        string remedy = differing >= 0
            ? $"The rows differ in {Words.Quote(found.ExtraColumns[differing].Name)}: choose one value with ReadOptions.Where, "
                + "give that column a role with ReadOptions.Columns"
            : "Keep one row for each cell";
        throw found.Error(second, Invariant($"{found.Describe(second)} appears twice, here and on line {first.Line}. {remedy}")
            + (quantity <= Quantity.Exposure ? ", or add them with ReadOptions.Duplicates." : "."));
    }

    private Entry Agreed(Entry first, Entry second, string rule) =>
        double.IsNaN(first.Value) ? second
        : double.IsNaN(second.Value) || Math.Abs(first.Value - second.Value) <= 1e-12 * first.Value ? first
        : throw found.Error(second, Invariant($"{found.Describe(second)} is {second.Value}, but line {first.Line} has {first.Value}. {rule}"));

    private Dictionary<(Cell Cell, Sex? Sex, int Population), Entry> ShareAmongCauses(Dictionary<(Cell Cell, Sex? Sex, int Population), Entry> parts)
    {
        var shared = new Dictionary<(Cell Cell, Sex? Sex, int Population), Entry>();
        string rule = $"All causes share one {Observations.NameOf(quantity)}.";
        foreach (((Cell cell, Sex? sex, int population), Entry entry) in parts)
        {
            var key = (cell with { Cause = Shared }, sex, population);
            shared[key] = shared.TryGetValue(key, out Entry earlier) ? Agreed(earlier, entry, rule) : entry;
        }

        return shared;
    }

    /// <summary>A sum lacks nothing only if both sexes are in it and, as WONDER hides rows, every population of such a file.</summary>
    private Dictionary<Cell, Entry> Sum(Dictionary<(Cell Cell, Sex? Sex, int Population), Entry> parts)
    {
        // The census puts everyone in a stated group, so deaths of unstated origin have no population of their own.
        bool Counts(int population) => quantity != Quantity.Exposure || !unstated.Contains(population) || found.Wonder is null;
        (Sex? Sex, int Population)[] needed = [.. parts.Keys.Select(key => (key.Sex, key.Population)).Distinct()];
        var sums = new Dictionary<Cell, Entry>(parts.Count / Math.Max(needed.Length, 1));
        if (needed.Length <= 1)
        {
            foreach (((Cell cell, _, _), Entry entry) in parts)
            {
                sums.Add(cell, entry);
            }

            return sums;
        }

        int Distinct(IEnumerable<(Sex? Sex, int Population)> keys) =>
            keys.Where(key => Counts(key.Population)).DistinctBy(key => found.Wonder is null ? (key.Sex, 0) : key).Count();
        int all = quantity == Quantity.Deaths && found.AbsentAsZero ? 0 : Distinct(needed);
        foreach (var cell in parts.Where(part => Counts(part.Key.Population)).GroupBy(part => part.Key.Cell))
        {
            bool complete = Distinct(cell.Select(part => (part.Key.Sex, part.Key.Population))) >= all;
            sums[cell.Key] = cell.First().Value with { Value = complete ? cell.Sum(part => part.Value.Value) : double.NaN };
        }

        return sums;
    }
}
