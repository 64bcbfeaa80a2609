namespace Mortality.IO;

/// <summary>Turns the rows of a table of any layout into <see cref="Observations"/>.</summary>
internal sealed partial class Gatherer
{
    private const string Advice = "A table needs columns such as year, age, deaths and exposure, or ages, years or causes across the top. "
        + "Name other columns with ReadOptions.Columns.";

    private readonly TableFile table;
    private readonly TableSchema schema;
    private readonly ReadOptions options;
    private readonly Observations found;
    private readonly RowMultiples multiples;
    private readonly Quantity unnamed;
    private readonly (int Column, string Value)[] filters;
    private readonly (ValueColumn Column, int? Year, int? Age, int? Cause)[] values;
    private readonly int? wonderNotes;
    private readonly HashSet<string> otherNames = [];
    private Sex? blockSex;
    private bool scaled;
    private long totalRows, otherMeasures, unknownSex, rowsKept;

    private Gatherer(TableFile table, ReadOptions options, Quantity wanted, NoteList notes)
    {
        (this.table, this.options) = (table, options);
        bool second = wanted == Quantity.Exposure;
        if (!second)
        {
            HeaderRow.Entries(options.Columns).Where(entry => options.ExposurePath is null || entry.Property != nameof(ColumnMapping.Exposure))
                .ToList().ForEach(entry => Demand(entry.Column, $"Columns.{entry.Property}"));
            options.Where.Keys.ToList().ForEach(column => Demand(column, nameof(options.Where)));
        }

        var caption = new Caption(table);
        schema = new(table, options, wanted, notes);
        filters = [.. from filter in options.Where let column = FindFilter(filter.Key) where column >= 0 select (column, filter.Value.Trim())];
        (keyColumns, filling) = KeyColumns();
        found = Start(caption, notes);
        multiples = new(table, schema);
        wonderNotes = WonderQuery.Matches(table.Header) ? table.Find("notes") ?? -1 : null;
        blockSex = schema[Role.Sex] is null && schema.Values.All(column => column.Sex is null) ? caption.Sex : null;
        unnamed = options.Content switch
        {
            FileContent.Deaths => Quantity.Deaths,
            FileContent.Exposure => Quantity.Exposure,
            FileContent.Rates => Quantity.Rate,
            FileContent.Probabilities => Quantity.Probability,
            _ => caption.Quantity is Quantity titled && !(titled == Quantity.Exposure && found.HasExposureColumn) ? titled
                : second || options.ExposurePath is null ? wanted : Quantity.Deaths,
        };
        values = [.. schema.Values.Select(column => (
            column,
            column.Year is null ? (int?)null : AddYear(column.Year, problem => HeaderError(column, problem)),
            column.Age is null ? (int?)null : AddAge(column.Age, problem => HeaderError(column, problem)),
            column.Cause is null ? (int?)null : found.Causes.Add(column.Cause, new(column.Cause, null))))];
    }

    /// <param name="path">The file.</param>
    /// <param name="options">The caller's choices.</param>
    /// <param name="wanted">What the file is read for, and so what numbers are if nothing says.</param>
    /// <param name="notes">Receives what is left out or assumed.</param>
    public static Observations Read(string path, ReadOptions options, Quantity wanted, NoteList notes)
    {
        var search = new TableSearch(row => HeaderRow.Score(row, options.Columns), Advice)
        {
            TwoRows = true,
            RankSheet = sheet => RankSheet(sheet, options, wanted),
        };
        using var table = new TableFile(path, options, search);
        var gatherer = new Gatherer(table, options, wanted, notes);
        if (gatherer.schema.HasUnitsRow)
        {
            table.Read();
        }

        while (table.Read())
        {
            gatherer.AddRow();
        }

        return gatherer.Finish();
    }

    /// <summary>A sheet named for the chosen sex, year or quantity is preferred, but exposure never stands in for the rest, nor they for it.</summary>
    private static int RankSheet(string sheet, ReadOptions options, Quantity wanted)
    {
        Quantity? held = Caption.Single(sheet);
        if (held is not null && (held == Quantity.Exposure) != (wanted == Quantity.Exposure))
        {
            return -1;
        }

        bool sex = options.Sex is not null && Caption.SexIn(sheet) == options.Sex;
        bool year = options.Year is not null && NumberText.Whole(sheet) == options.Year;
        return (held == wanted ? 1 : 0) + (sex ? 2 : 0) + (year ? 2 : 0);
    }

    private MortalityFileException HeaderError(ValueColumn column, string problem) =>
        table.HeaderError(column.Index, $"the column is named {Words.Quote(table.Header[column.Index])}. {problem}");

    private int FindFilter(string name) =>
        table.Header.ToList().FindIndex(column => Words.Key(column) == Words.Key(name) || Words.Key(column.Split('\\')[0]) == Words.Key(name));

    private void Demand(string column, string option)
    {
        if (FindFilter(column) < 0)
        {
            throw table.FileError(
                $"there is no column {Words.Quote(column)}, which ReadOptions.{option} names. The columns are: {Words.List(table.Header)}.");
        }
    }

    private Observations Start(Caption caption, NoteList notes)
    {
        string causes = schema[Role.Cause] is int cause ? Words.Key(table.Header[cause]) : "";
        if ((causes.StartsWith("mcd", StringComparison.Ordinal) || causes.StartsWith("multiplecause", StringComparison.Ordinal))
            && options.Causes.Count == 0)
        {
            throw table.HeaderError(
                schema[Role.Cause]!.Value,
                "multiple causes count a death once for each mention. Group by the underlying cause, or choose one with ReadOptions.Causes.");
        }

        return new(table.Name, caption, options, notes)
        {
            ExtraColumns = [.. schema.Extras.Select(i => (table.Header[i].Split('\\')[0], schema.DividesLives(i)))],
            Sheets = table.Sheets,
            HasYears = schema[Role.Year] is not null || schema.Values.Any(column => column.Year is not null),
            HasAges = schema[Role.Age] is not null || schema.Values.Any(column => column.Age is not null),
            HasExposureColumn = schema.Values.Any(column => column is { Quantity: Quantity.Exposure, Age: null, Year: null }),
            ZeroIsAllCauses = table.Find("agf") is not null,
            IsOwnFormat = table.Header.Contains(CsvFile.AgeWidth),
            LettersAreCodes = causes == "icd10",
            HasDatabaseLayout = causes == "" && schema.Values.All(column => column is { Sex: not null, IsPlain: true }),
        };
    }

    private void AddRow()
    {
        FillDown();
        if (table.Heading is string heading && schema[Role.Sex] is null && Caption.SexIn(heading) is Sex headed && heading.Length < 40)
        {
            blockSex = headed;
        }

        if (!PassesFilters())
        {
            return;
        }

        rowsKept++;
        if (IsTotalRow())
        {
            totalRows++;
            return;
        }

        (Sex? sex, HeaderName? measure) = (RowSex(), RowMeasure());
        if (measure is { Quantity: null })
        {
            otherNames.Add(Label(schema[Role.Measure]!.Value).ToString());
            otherMeasures++;
        }
        else if (sex is null && schema[Role.Sex] is not null)
        {
            unknownSex++;
        }
        else
        {
            AddValues(sex, measure);
        }
    }

    private void AddValues(Sex? sex, HeaderName? measure)
    {
        var row = new Entry(
            measure?.Quantity ?? unnamed, sex, RowYear(), RowAge(), RowCause(), RowExtras(), 0, (int)Math.Min(table.Line, int.MaxValue), 0);
        double? multiple = multiples.Current() ?? measure?.Scale;
        foreach ((ValueColumn column, int? year, int? age, int? cause) in values)
        {
            Entry entry = row with
            {
                Quantity = column.Quantity ?? row.Quantity,
                Sex = column.Sex ?? sex,
                Year = year ?? row.Year,
                Age = age ?? row.Age,
                Cause = cause ?? row.Cause,
            };
            if (entry.Sex is Sex seen)
            {
                found.Sexes.Add(seen);
            }

            if (entry.Sex is null || options.Sex is null or Sex.Both || entry.Sex == options.Sex)
            {
                AddValue(entry with { Column = column.Index }, column.Scale ?? multiple, named: column.Quantity is not null || measure is not null);
            }
        }
    }

    private void AddValue(Entry entry, double? scale, bool named)
    {
        double? number = table.Number(entry.Column);
        bool isRatio = entry.Quantity is Quantity.Rate or Quantity.Probability;
        if (number is null && !isRatio && table[entry.Column].Equals("NaN", StringComparison.OrdinalIgnoreCase))
        {
            throw table.Error(entry.Column, "That is the result of a failed calculation. Correct it, or leave it empty if it is missing.");
        }

        scale ??= found.Caption.ScaleOf(entry.Quantity, named);
        scaled |= scale is not null;
        double value = isRatio ? (number ?? double.NaN) / (options.RatesPer ?? scale ?? 1) : (number ?? double.NaN) * (scale ?? 1);
        if (value < 0 || value > 1e100 || (entry.Quantity == Quantity.Probability && value > 1 + 1e-12))
        {
            string rule = value < 0 ? "It cannot be negative."
                : isRatio ? "It cannot exceed 1. For values per 1,000, set ReadOptions.RatesPer."
                : "It is too large to be true.";
            throw new MortalityFileException(
                table.Name, table.Line, entry.Column + 1, table[entry.Column].ToString(), $"{found.Describe(entry)} is {table[entry.Column]}. {rule}");
        }

        if (found.Entries.Count == options.Limits.MaxCells)
        {
            throw table.RowError(Invariant(
                $"the file has more than {options.Limits.MaxCells:N0} values. Raise ReadLimits.MaxCells, or keep fewer rows with ReadOptions.Where."));
        }

        found.Entries.Add(entry with { Value = value, IsBlank = number is null && Words.Plain(table[entry.Column]) is "" or "-" });
    }

    private Observations Finish()
    {
        if (rowsKept == 0)
        {
            throw table.FileError(filters.Length == 0 ? "there are no rows below the header." : "no row has " + string.Join(" and ", filters.Select(filter =>
                $"{Words.Quote(filter.Value)} in {Words.Quote(table.Header[filter.Column])} "
                + $"(it has {Words.List(table.Peek(100_000).Select(row => row[filter.Column]).Distinct())})"))
                + ". Check ReadOptions.Where.");
        }

        found.Wonder = wonderNotes is null ? null : new(table.Remarks);
        found.LettersAreCodes |= CauseCodes.AreLettersAndCodes(found.Causes.Items.Select(cause => cause.Name));
        if (options.Content is null && schema.Values.Any(column => column.Quantity is null))
        {
            Plausibility.CheckUnnamedCounts(found, named: schema[Role.Measure] is not null || found.Caption.Quantity is not null);
        }

        AddNotes();
        return found;
    }

    private void AddNotes()
    {
        string ages = schema[Role.Age] is int age ? Words.Key(table.Header[age]) : "";
        found.Notes.Add(
            Invariant($"The title of {table.Name} mentions a multiple of {found.Caption.Scale:N0}, which was not applied. ")
                + "If a column has it, put it in that column's name.",
            found.Caption.Scale is null || scaled ? 0 : 1);
        table.Notes.ToList().ForEach(note => found.Notes.Add(note.Text, note.Count));
        string[] sheets = [.. table.Sheets.Where(sheet => options.Sheet is null && sheet != table.SheetName && Caption.SexIn(sheet) is null
            && Caption.Single(sheet) is null)];
        found.Notes.Add($"Other sheets of {table.Name} hold a table and were not read: {Words.List(sheets)}.", sheets.Length);
        found.Notes.Add($"Total rows in {table.Name} were left out.", totalRows);
        found.Notes.Add($"Rows of unknown sex in {table.Name} were left out.", unknownSex);
        found.Notes.Add($"Rows of {table.Name} that measure something else were left out: {Words.List(otherNames)}.", otherMeasures);
        found.Notes.Add($"Blank labels in {table.Name} were taken from the row above.", filled);
        found.Notes.Add(
            $"The population in {table.Name} is taken as the central exposure, which suits a mid-year or average population.",
            schema.Values.Count(column => column is { Quantity: Quantity.Exposure, Rank: > 0 }));
        found.Notes.Add(
            $"The ages in {table.Name} are not last birthday, but are used as they stand.",
            ages.Contains("nearest", StringComparison.Ordinal) || ages.Contains("next", StringComparison.Ordinal) ? 1 : 0);
    }
}
