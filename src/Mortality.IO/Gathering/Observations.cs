using System.Runtime.CompilerServices;

namespace Mortality.IO;

/// <summary>One number of a file, with the positions of its labels.</summary>
internal record struct Entry(Quantity Quantity, Sex? Sex, int Year, int Age, int Cause, int Extras, double Value);

/// <summary>An entry where it stands in its file.</summary>
/// <param name="Entry">The entry.</param>
/// <param name="Line">Its line, from 1.</param>
/// <param name="Column">Its column, from 0.</param>
/// <param name="Labels">
/// What else its row and headings say, by the names that <see cref="ReadOptions.Where"/> takes.
/// </param>
internal sealed record Sighting(Entry Entry, long Line, int Column, IReadOnlyDictionary<string, string> Labels);

/// <summary>All that was gathered from one file, before it is fitted to a grid.</summary>
/// <remarks>
/// Only the numbers are held, in <see cref="Slab"/>s. Their lines are not: a refusal finds them by reading the file
/// again.
/// </remarks>
internal sealed class Observations(string name, Request request, Provider provider)
{
    /// <summary>The cause of a quantity that all causes share, such as the exposure.</summary>
    public const int Shared = -1;

    /// <summary>The position of the label of deaths that are not split by cause.</summary>
    public const int Undivided = 0;

    private readonly Dictionary<long, Slab> slabsByKey = [];
    private readonly List<int[]> placesByYear = [];
    private List<(int Year, int Age)>? used;
    private int slabsWhenUsed;
    private long values, pages;

    public string Name => name;

    public Provider Provider => provider;

    public ReadOptions Options => request.Options;

    public Quantity Wanted => request.Wanted;

    public NoteList Notes => request.Notes;

    public List<Slab> Slabs { get; } = [];

    /// <summary>The pairs of a year's and an age's label that have been met.</summary>
    public List<(int Year, int Age)> Places { get; } = [];

    public LabelList<YearLabel> Years { get; } = new();

    public LabelList<AgeItem> Ages { get; } = new();

    public LabelList<CauseLabel> Causes { get; } = new();

    public ExtraLabels Extras { get; } = new(provider.AddsRows || request.Options.Duplicates != DuplicateCells.Refuse);

    /// <summary>Every sex in the file, including those that were not kept.</summary>
    public HashSet<Sex> Sexes { get; } = [];

    /// <summary>The columns, with what each was read as.</summary>
    public List<ColumnDescription> Columns { get; } = [];

    public bool HasYears => Years.Items.Any(year => year.Text != "");

    public bool HasAges { get; set; }

    /// <summary>Whether a column's own name says that it holds exposure.</summary>
    public bool HasExposureColumn { get; set; }

    /// <summary>Whether another sheet of the workbook holds the exposure.</summary>
    public bool HasExposureSheet { get; set; }

    /// <summary>What the numbers were taken for with nothing to say so.</summary>
    public Quantity? Guess { get; set; }

    /// <summary>Whether the exposure is a count of people, and not said to be years lived.</summary>
    public bool IsPopulation { get; set; }

    /// <summary>The day on which the population was counted, by its column's name.</summary>
    public PopulationDate? ColumnDate { get; set; }

    /// <summary>The day that the title, the file's name or the provider gives.</summary>
    public PopulationDate? TitleDate { get; set; }

    /// <summary>Whether deaths that pool years are their yearly mean, and not their sum.</summary>
    public bool IsYearlyMean { get; set; }

    /// <summary>The one cause that the file is limited to, if it says so.</summary>
    public string? OnlyCause { get; set; }

    /// <summary>
    /// Whether the causes were picked from a longer list, so that without a total they may not be all.
    /// </summary>
    public bool MayLackCauses { get; set; }

    /// <summary>The year that the caller chose.</summary>
    public int? Year { get; set; } = request.Options.Year;

    /// <summary>Reads the file again, for the first few entries that pass a test.</summary>
    public required Func<Func<Entry, bool>, List<Sighting>> Locate { get; init; }

    /// <summary>Whether a column named simulated says so on every row, as in the files that this library writes.</summary>
    public bool IsSimulated =>
        Extras.Columns.Exists(column =>
            Words.Key(column.Name) == "simulated" && column.Parts is [string only] && Words.Key(only) == "true");

    public static string NameOf(Quantity quantity) => quantity switch
    {
        Quantity.Deaths => "deaths",
        Quantity.Exposure => "exposure",
        Quantity.Rate => "the rate",
        Quantity.Probability => "qx",
        Quantity.YearsBeforeDeath => "ax",
        Quantity.Survivors => "lx",
        Quantity.Expectancy => "ex",
        _ => "Lx",
    };

    public static bool DiffersByCause(Quantity quantity) =>
        quantity is Quantity.Deaths or Quantity.Rate or Quantity.Probability;

    /// <summary>
    /// Two numbers as one key. The first is scrambled, since a long is hashed by folding its halves together.
    /// </summary>
    public static long Pair(int high, int low) => ((long)unchecked((uint)high * 2_654_435_761u) << 32) | (uint)low;

    /// <summary>Whether a cell with no row has none of a quantity.</summary>
    public bool AbsentIsZero(Quantity quantity) =>
        (quantity == Quantity.Deaths && Options.AbsentAsZero)
            || (quantity is Quantity.Deaths or Quantity.Rate && provider.AbsentIsZero);

    public bool Has(Quantity quantity) => Slabs.Exists(slab => slab.Quantity == quantity);

    /// <summary>Stores a value.</summary>
    /// <param name="entry">The value and its labels.</param>
    /// <param name="rule">What to do if its cell has a value already.</param>
    /// <param name="last">The slab that its column used last, which is most often the one.</param>
    /// <returns>False once more is held than the limit allows.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Add(in Entry entry, Merge rule, ref Slab? last)
    {
        // Rows that are added up must first be added cause by cause, as each repeats the exposure.
        int cause = DiffersByCause(entry.Quantity) || rule == Merge.Add ? entry.Cause : Shared;
        if (last is null || last.Cause != cause || last.Extras != entry.Extras || last.Sex != entry.Sex
            || last.Quantity != entry.Quantity)
        {
            long key = Pair(entry.Extras, ((cause + 1) << 5) | ((int)entry.Quantity << 2) | ((int?)entry.Sex ?? 3));
            if (!slabsByKey.TryGetValue(key, out last))
            {
                Slabs.Add(slabsByKey[key] = last = new(entry.Quantity, entry.Sex, cause, entry.Extras));
            }
        }

        ref double cell = ref last.At(Place(entry.Year, entry.Age), ref pages);
        if (cell.IsAbsent())
        {
            cell = entry.Value;
            values++;
        }
        else
        {
            bool zero = rule == Merge.Add && entry.Quantity == Quantity.Deaths && Options.AbsentAsZero;
            cell = Gap.Combine(zero && cell.MayBeZero() ? 0 : cell, zero && entry.Value.MayBeZero() ? 0
                : entry.Value, rule);
        }

        // Scattered values may take up to eight times their own room.
        return values <= Options.Limits.MaxCells
            && (pages - Slab.PageSize) * Slab.PageSize <= 8L * Options.Limits.MaxCells;
    }

    /// <summary>Which places have a row, and which a number, in some of the slabs.</summary>
    public (bool[] Present, bool[] Known) Coverage(Predicate<Slab>? among = null)
    {
        var present = new bool[Places.Count];
        var known = new bool[Places.Count];
        foreach (Slab slab in among is null ? Slabs : Slabs.FindAll(among))
        {
            slab.Mark(present, known);
        }

        return (present, known);
    }

    /// <summary>The pairs of labels that still have rows.</summary>
    public List<(int Year, int Age)> Used()
    {
        if (used is null || slabsWhenUsed != Slabs.Count)
        {
            bool[] present = Coverage().Present;
            used = [.. Places.Where((_, place) => present[place])];
            slabsWhenUsed = Slabs.Count;
        }

        return used;
    }

    /// <summary>Leaves out the values at some years and ages.</summary>
    /// <param name="unwanted">Tests the positions of a year's and an age's label.</param>
    /// <param name="among">The slabs concerned; null for all.</param>
    /// <returns>The values of the quantity that had the most of them, and the deaths among them.</returns>
    public (long Count, double Deaths) Remove(Func<int, int, bool> unwanted, Predicate<Slab>? among = null)
    {
        int[] places =
            [.. Enumerable.Range(0, Places.Count).Where(place => unwanted(Places[place].Year, Places[place].Age))];
        var counts = new long[Enum.GetValues<Quantity>().Length];
        double deaths = 0;
        foreach (Slab slab in places.Length == 0 ? [] : among is null ? Slabs : Slabs.FindAll(among))
        {
            foreach (int place in places)
            {
                if (slab[place] is var value && !value.IsAbsent())
                {
                    counts[(int)slab.Quantity]++;
                    deaths += slab.Quantity == Quantity.Deaths && value > 0 ? value : 0;
                    slab.Set(place, Gap.Absent);
                }
            }
        }

        if (counts.Max() > 0)
        {
            used = null;
            Slabs.RemoveAll(slab => !slab.Cells().Any());
        }

        return (counts.Max(), deaths);
    }

    /// <summary>Leaves out the values at some years and ages, with a note that counts them.</summary>
    public void LeaveOut(Func<int, int, bool> unwanted, string what, bool withDeaths = false)
    {
        (long count, double deaths) = Remove(unwanted);
        string held = withDeaths && deaths > 0 ? Invariant($"; they hold {deaths:#,0.##} deaths") : "";
        Notes.Add($"{what} in {name} were left out{held}.", count);
    }

    /// <summary>A cell as messages name it: deaths for age 85, 2003, "neoplasms".</summary>
    public string Describe(Entry entry)
    {
        YearLabel label = Years[entry.Year];
        string year = label.Text == "" ? "" : $", {new YearRange(label.First, label.Last)}";
        string cause = entry.Cause == Undivided ? "" : $", {Words.Quote(Causes[entry.Cause].Name)}";
        return $"{NameOf(entry.Quantity)} for age {Ages[entry.Age].Text}{year}{cause}";
    }

    public MortalityFileException Error(string problem) => new(name, null, null, null, problem);

    public MortalityFileException Error(Sighting at, string problem) =>
        new(name, at.Line, at.Column + 1, Invariant($"{at.Entry.Value}"), problem);

    /// <summary>A refusal of the first row that has such an entry, for one of its labels.</summary>
    public MortalityFileException RowError(Func<Entry, bool> at, string problem) =>
        new(name, Locate(at).FirstOrDefault()?.Line, null, null, problem);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Place(int year, int age)
    {
        while (placesByYear.Count <= year)
        {
            placesByYear.Add([]);
        }

        // The places are kept plus one, so that a new array holds none.
        int[] places = placesByYear[year];
        if (age >= places.Length)
        {
            Array.Resize(ref places, (2 * age) + 1);
            placesByYear[year] = places;
        }

        if (places[age] == 0)
        {
            Places.Add((year, age));
            places[age] = Places.Count;
        }

        return places[age] - 1;
    }
}
