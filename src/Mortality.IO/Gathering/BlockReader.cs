using System.Runtime.CompilerServices;

namespace Mortality.IO;

/// <summary>Turns the current row of one block of columns into entries.</summary>
/// <remarks>What runs for every row is compiled in full at once, since a process may read only one file.</remarks>
internal sealed partial class BlockReader
{
    /// <summary>A refusal needs the first few rows of a cell, to find two that disagree.</summary>
    private const int MostSightings = 200;

    private readonly TableScan scan;
    private readonly TableFile table;
    private readonly Observations found;
    private readonly ReadOptions options;
    private readonly Tally tally;
    private readonly Target[] targets;
    private readonly bool[] sexesSeen = new bool[Enum.GetValues<Sex>().Length];
    private readonly bool hasCauses;

    public BlockReader(TableScan scan, TableSchema schema, RowSample sample)
    {
        this.scan = scan;
        this.sample = sample;
        Schema = schema;
        table = scan.Table;
        found = scan.Found;
        options = found.Options;
        tally = scan.Tally;
        hasCauses = schema[Role.Cause] is not null;
        found.HasAges |= schema[Role.Age] is not null || schema.Values.Any(column => column.Age is not null);
        found.HasExposureColumn |= schema.Values.Any(
            column => column is { Quantity: Quantity.Exposure, Age: null, Year: null });
        scan.Labels.FindSeasons(schema.Values.Select(column => column.Year).OfType<string>(), column: null);
        targets = [.. schema.Values.Select(Aim)
            .Where(target => target is { Year: not < 0, Age: not < 0, Cause: not < 0 })];
        SetUpKeys();
    }

    public TableSchema Schema { get; }

    /// <summary>Whether this block has ended while one beside it goes on.</summary>
    public bool IsEmpty => Array.TrueForAll(targets, target => table[target.Column.Index].IsEmpty)
        && table[Schema[Role.Age] ?? Schema[Role.Year] ?? 0].IsEmpty;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddRow()
    {
        foreach (KeyColumn column in filling)
        {
            tally.FilledDown += column.Remember() ? 1 : 0;
        }

        if (!PassesFilters())
        {
            tally.RowsFiltered++;
            return;
        }

        tally.RowsKept++;
        if (IsTotalRow())
        {
            tally.TotalRows++;
            return;
        }

        int sexNumber = sexKey?.Current() ?? fixedSex;
        if (sexNumber == LabelReader.UnknownSex)
        {
            tally.UnknownSex++;
            return;
        }

        Sex? sex = sexNumber == NoSex ? null : (Sex)sexNumber;
        long kind = RowKind();
        if (sexNumber == LabelReader.LeftOut || kind < 0)
        {
            tally.MappedAway++;
        }
        else if (sexKey is null || IsWanted(sex))
        {
            AddValues(sex, kind == lastKind && lastMeanings is not null ? lastMeanings : MeaningsOf(kind));
        }
    }

    private Target Aim(ValueColumn column)
    {
        var place = new LabelPlace(null, problem =>
            table.HeaderError(
                column.Index,
                $"the column is named {Words.Quote(table.Header[column.Index])}. {problem}"));
        return new(column)
        {
            Year = column.Year is null ? null : scan.Labels.Year(column.Year, place),
            Season = column.Year is null ? -1 : scan.Labels.SeasonOf(column.Year, null),
            Age = column.Age is null ? null : scan.Labels.Age(column.Age, place),
            Cause = column.Cause is null ? null : scan.Labels.Cause(column.Cause, "", byCode: false, place),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsWanted(Sex? sex)
    {
        if (sex is Sex seen && !sexesSeen[(int)seen])
        {
            sexesSeen[(int)seen] = true;
            found.Sexes.Add(seen);
        }

        return sex is null || options.Sex is null or Sex.Both || sex == options.Sex;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddValues(Sex? sex, Meaning[] meaning)
    {
        if (meaning[0].Useless is not null && Array.TrueForAll(meaning, each => each.Useless is not null))
        {
            tally.Useless++;
            return;
        }

        int year = RowYear();
        int age = RowAge();
        int cause = RowCause();
        int extras = RowExtras();
        if ((year | age | cause | extras) < 0)
        {
            tally.MappedAway++;
            return;
        }

        for (int i = 0; i < targets.Length; i++)
        {
            Target target = targets[i];
            int ownAge = scan.Provider.AgesVaryByRow && target.Age is not null
                ? AgeOnThisRow(target)
                : target.Age ?? age;
            Sex? ownSex = target.Column.Sex ?? rowMeasureSex ?? sex;
            if (meaning[i].Useless is null && ownAge >= 0 && IsWanted(ownSex))
            {
                int ownExtras = target.Season < 0 ? extras : found.Extras.With(extras, target.Season);
                var entry = new Entry(
                    meaning[i].Quantity, ownSex, target.Year ?? year, ownAge, target.Cause ?? cause, ownExtras, 0);
                entry.Value = Value(entry, target.Column.Index, meaning[i]);
                Keep(entry, target);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Keep(in Entry entry, Target target)
    {
        if (tally.Watch is not null)
        {
            if (tally.Sightings.Count < MostSightings && tally.Watch(entry))
            {
                tally.Sightings.Add(new(entry, table.Line, target.Column.Index, scan.RowLabels(Schema)));
            }
        }
        else if (!found.Add(entry, RuleFor(entry), ref target.LastSlab))
        {
            throw table.RowError(Invariant($"the file has more than {options.Limits.MaxCells:N0} values. ")
                + "Raise ReadLimits.MaxCells, or keep fewer rows with ReadOptions.Where.");
        }
    }

    private Merge RuleFor(in Entry entry) => entry.Quantity switch
    {
        Quantity.Deaths =>
            options.Duplicates != DuplicateCells.Refuse || found.Causes[entry.Cause].IsMerged
                ? Merge.Add
                : Merge.Refuse,
        Quantity.Rate or Quantity.Probability => Merge.Refuse,
        Quantity.Exposure when options.Duplicates == DuplicateCells.AddDeathsAndExposure => Merge.Add,
        _ => hasCauses || scan.HasCauseHeadings || options.Duplicates == DuplicateCells.AddDeaths
            ? Merge.Agree
            : Merge.Refuse,
    };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Value(in Entry entry, int column, Meaning meaning)
    {
        if (table.Number(column) is not double number)
        {
            return Missing(column, meaning);
        }

        double value = meaning.IsRatio ? number / meaning.Scale : number * meaning.Scale;
        if (value is >= 0 and <= 1e100 && (entry.Quantity != Quantity.Probability || value <= 1 + 1e-12))
        {
            return value;
        }

        if (value < 0 && entry.Quantity <= Quantity.Rate && scan.Provider.TakesAsZero(value, entry.Quantity))
        {
            return 0;
        }

        string rule = value < 0 ? "It cannot be negative."
            : !meaning.IsRatio ? "It is too large to be true."
            : "It cannot exceed 1. For values per 1,000, set ReadOptions.RatesPer."
                + (meaning.IsGuess ? " If they are not probabilities, say what they are with ReadOptions.Content."
                    : "");
        string text = table[column].ToString();
        throw new MortalityFileException(
            table.Name, table.Line, column + 1, text, $"{found.Describe(entry)} is {text}. {rule}");
    }

    private double Missing(int column, Meaning meaning)
    {
        ReadOnlySpan<char> text = table[column];
        if (!meaning.IsRatio && text.Equals("NaN", StringComparison.OrdinalIgnoreCase))
        {
            throw table.Error(
                column,
                "That is the result of a failed calculation. Correct it, or leave it empty if it is missing.");
        }

        if (text.Length != 1 || Words.Plain(text[0]) != '-')
        {
            return text.IsEmpty ? Gap.Blank : double.NaN;
        }

        return scan.Provider.DashIsZero && meaning.Quantity <= Quantity.Rate ? 0 : Gap.Dash;
    }

    /// <summary>A column of values, with the positions of the labels that its name fixes.</summary>
    private sealed class Target(ValueColumn column)
    {
        public Slab? LastSlab;

        public ValueColumn Column => column;

        public int? Year { get; init; }

        /// <summary>The number of its week, month or quarter among the further labels; -1 if it has none.</summary>
        public int Season { get; init; }

        public int? Age { get; init; }

        public int? Cause { get; init; }
    }
}
