namespace Mortality.IO;

/// <summary>Whether a label names a part of its axis, the whole of it, or an unknown part.</summary>
internal enum LabelKind
{
    Part,
    Total,
    Unknown,

    /// <summary>A year as it stood before a change of territory, such as 1959- beside 1959+.</summary>
    Superseded,
}

/// <summary>One number of a file, with the positions of its labels and its place.</summary>
internal record struct Entry(Quantity Quantity, Sex? Sex, int Year, int Age, int Cause, int Extras, double Value, int Line, int Column)
{
    /// <summary>Whether the value is missing because the cell is empty or a dash, which in some tables means zero.</summary>
    public bool IsBlank { get; init; }
}

/// <summary>A cause, and its codes if another column gives them.</summary>
internal sealed record CauseLabel(string Name, string? Codes);

/// <summary>All that was gathered from one file, before it is fitted to a grid. NaN marks a missing value.</summary>
internal sealed class Observations(string name, Caption caption, ReadOptions options, NoteList notes)
{
    public string Name => name;

    public Caption Caption => caption;

    public ReadOptions Options => options;

    public NoteList Notes => notes;

    public List<Entry> Entries { get; } = [];

    public LabelList<(LabelKind Kind, int First, int Last)> Years { get; } = new();

    public LabelList<(LabelKind Kind, AgeLabel Label, string Text)> Ages { get; } = new();

    public LabelList<CauseLabel> Causes { get; } = new();

    /// <summary>The distinct combinations of labels in <see cref="ExtraColumns"/>.</summary>
    public LabelList<string[]> Extras { get; } = new();

    public (string Name, bool DividesLives)[] ExtraColumns { get; init; } = [];

    /// <summary>Every sex in the file, including those that were not kept.</summary>
    public HashSet<Sex> Sexes { get; } = [];

    public IReadOnlyList<string> Sheets { get; init; } = [];

    public bool HasYears { get; init; }

    public bool HasAges { get; init; }

    /// <summary>Whether a column's own name says that it holds exposure.</summary>
    public bool HasExposureColumn { get; init; }

    /// <summary>Whether the causes are the Human Cause-of-Death Database's numbers, where 0 is all causes.</summary>
    public bool ZeroIsAllCauses { get; init; }

    /// <summary>Whether the causes are Eurostat's, where a letter stands for all its codes.</summary>
    public bool LettersAreCodes { get; set; }

    /// <summary>Whether the sexes run across the top and there are no causes, as in the Human Mortality Database.</summary>
    public bool HasDatabaseLayout { get; init; }

    /// <summary>Whether the header is one that <see cref="CsvFile"/> writes, so that the numbers were accepted once already.</summary>
    public bool IsOwnFormat { get; init; }

    /// <summary>The year that the caller chose.</summary>
    public int? Year { get; set; } = options.Year;

    public WonderQuery? Wonder { get; set; }

    /// <summary>Whether a column named simulated says so on every row, as in the files that this library writes.</summary>
    public bool IsSimulated => Array.FindIndex(ExtraColumns, column => Words.Key(column.Name) == "simulated") is >= 0 and int i
        && Extras.Items.All(labels => Words.Key(labels[i]) == "true");

    public bool AbsentAsZero => options.AbsentAsZero || Wonder is { AbsentIsZero: true };

    public static string NameOf(Quantity quantity) => quantity switch
    {
        Quantity.Deaths => "deaths",
        Quantity.Exposure => "exposure",
        Quantity.Rate => "the rate",
        Quantity.Probability => "qx",
        Quantity.YearsBeforeDeath => "ax",
        Quantity.Survivors => "lx",
        _ => "ex",
    };

    public bool Has(Quantity quantity) => Entries.Exists(entry => entry.Quantity == quantity);

    /// <summary>Leaves entries out, and notes how many rows they came from and the deaths that they held.</summary>
    public void LeaveOut(Predicate<Entry> unwanted, string what, bool withDeaths = false)
    {
        List<Entry> gone = Entries.FindAll(unwanted);
        double deaths = gone.Where(entry => entry.Quantity == Quantity.Deaths && entry.Value > 0).Sum(entry => entry.Value);
        notes.Add(
            $"{what} in {name} were left out" + (withDeaths && deaths > 0 ? Invariant($"; they hold {deaths:#,0.##} deaths.") : "."),
            gone.DistinctBy(entry => entry.Line).Count());
        if (gone.Count > 0)
        {
            Entries.RemoveAll(unwanted);
        }
    }

    /// <summary>A cell as messages name it: deaths for age 85, 2003, "neoplasms".</summary>
    public string Describe(Entry entry)
    {
        (_, int first, int last) = Years[entry.Year];
        string year = !HasYears ? "" : first == last ? Invariant($", {first}") : Invariant($", {first}-{last}"), cause = Causes[entry.Cause].Name;
        return $"{NameOf(entry.Quantity)} for age {Ages[entry.Age].Text}{year}" + (cause == MortalityData.AllCauses ? "" : $", {Words.Quote(cause)}");
    }

    public MortalityFileException Error(string problem) => new(name, null, null, null, problem);

    public MortalityFileException Error(Entry entry, string problem) => new(name, entry.Line, entry.Column + 1, Invariant($"{entry.Value}"), problem);

    /// <summary>A refusal of an entry's row, for one of its labels.</summary>
    public MortalityFileException RowError(Entry entry, string problem) => new(name, entry.Line, null, null, problem);
}
