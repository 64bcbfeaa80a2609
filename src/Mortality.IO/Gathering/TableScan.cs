using System.Diagnostics.CodeAnalysis;

namespace Mortality.IO;

/// <summary>One pass over one table: its header, its filters and its blocks of columns.</summary>
internal sealed partial class TableScan
{
    /// <summary>The name by which <see cref="ReadOptions.Where"/> chooses among blocks with lines of text above them.</summary>
    public const string HeadingName = "heading";

    private readonly HeaderRow header;
    private BlockReader[] blocks;
    private bool passesCaption, usedTitleScale;

    public TableScan(TableFile table, Provider provider, Observations found, Request request, Tally tally, LabelMap map)
    {
        (Table, Provider, Found, Request, Tally) = (table, provider, found, request, tally);
        header = new(request.Options.Columns, map);
        Labels = new(found, provider, map);
        Caption = new(header, table.Location);
        provider.Complete(Caption);
        firstHeading = Caption.Heading;
        table.Follower = this;
        CheckNamesInOptions();
        ReadHeader();
    }

    public TableFile Table { get; }

    public Provider Provider { get; }

    public Observations Found { get; }

    public Request Request { get; }

    public Tally Tally { get; }

    public Caption Caption { get; }

    public LabelReader Labels { get; }

    public List<(int Column, string Value)> ColumnFilters { get; private set; } = [];

    /// <summary>Whether a label is the one asked for. In "FR:France" either half will do.</summary>
    public static bool Matches(string label, string wanted) =>
        label.Split(':', 2).Append(label).Any(part => part.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase));

    /// <summary>Whether the lines above a table leave it among those that <see cref="ReadOptions.Where"/> keeps.</summary>
    public static bool Passes(Caption caption, ReadOptions options) => options.Where.All(filter =>
        caption.Facts.Where(fact => IsNamed(fact.Key, filter.Key)).All(fact => Matches(fact.Value, filter.Value)));

    public void Run()
    {
        while (Table.Read())
        {
            if (!passesCaption || !Provider.KeepsRow())
            {
                Tally.RowsFiltered++;
                continue;
            }

            foreach (BlockReader block in blocks)
            {
                if (blocks.Length == 1 || !block.IsEmpty)
                {
                    block.AddRow();
                }
            }
        }

        Found.TitleDate ??= Caption.Date ?? Caption.DateIn(Table.ContentName);
        Found.MayLackCauses |= Caption[Role.Cause] is not null && !HasCauseHeadings;
        Provider.Finish(Found);
        AddNotes();
    }

    public (HeaderName, string)? FixedMeasure() =>
        Caption[Role.Measure] is string label && Labels.Plain(Role.Measure, label, null) is string plain
            ? (LifeTableNames.Measure(plain), label)
            : null;

    public UnitLabel FixedUnit() => Unit(Caption[Role.Unit] ?? "");

    /// <summary>The unit in the row below the header. A column that names its quantity takes only a multiple from there.</summary>
    public UnitLabel UnitBelow(ValueColumn column) => Unit(Table.Location.Units?[column.Index] ?? "") is var unit
        && column.Quantity is not null && unit.Kind != UnitKind.Rate && (unit.Kind != UnitKind.Percent || column.Quantity < Quantity.Rate)
            ? unit with { Kind = UnitKind.Silent }
            : unit;

    /// <summary>Keeps what was decided about a column for the notes.</summary>
    public void Record(ValueColumn column, Meaning meaning)
    {
        if (meaning.Useless is string reason)
        {
            Tally.UselessKinds.Add(reason);
            return;
        }

        usedTitleScale |= meaning.Scale != 1;
        Found.Guess ??= meaning.IsGuess ? meaning.Quantity : null;
        Found.IsPopulation |= meaning.IsPopulation;
        if (meaning.Quantity == Quantity.Exposure && column.Quantity is not null)
        {
            Found.ColumnDate ??= Caption.DateIn(Table.Header[column.Index]);
        }
    }

    /// <summary>All that could tell the current row from another of the same cell.</summary>
    public Dictionary<string, string> RowLabels(TableSchema schema)
    {
        var labels = new Dictionary<string, string>(Caption.Facts) { [HeadingName] = Caption.Heading };
        IEnumerable<int> columns = Enumerable.Range(0, Table.Header.Count).Where(i => !schema.IsDerived(i))
            .Except(blocks.SelectMany(block => block.Schema.Values).Select(value => value.Index));
        foreach (int column in columns.OrderBy(i => !schema.Extras.Contains(i)))
        {
            labels[HeaderRow.NameOf(Table.Header, column).Split('\\')[0]] = Table.Text(column);
        }

        return labels;
    }

    /// <summary>The refusal of a table in which no row passes the filters.</summary>
    public MortalityFileException NothingKept()
    {
        List<string[]> rows = Table.Peek(100_000);
        IEnumerable<string> ofColumns = ColumnFilters.Select(filter =>
            $"{Words.Quote(filter.Value)} in {Words.Quote(HeaderRow.NameOf(Table.Header, filter.Column))} "
            + $"(it has {Words.List(rows.Select(row => row[filter.Column]).Distinct())})");
        string[] wanted = [.. ofColumns.Concat(OtherFilters().Select(filter => $"{Words.Quote(filter.Value)} as its {filter.Key}"))];
        string kept = wanted.Length == 0 ? "no row is left" : $"no row has {string.Join(" and ", wanted)}";
        return Table.FileError($"{kept}. {Provider.FilterAdvice}Check ReadOptions.Where.");
    }

    private static bool IsNamed(string name, string given) => HeaderRow.Find([name], given).Length > 0;

    private UnitLabel Unit(string label) =>
        label != "" && Labels.Plain(Role.Unit, label, null) is string plain ? UnitLabel.Parse(plain, label) : UnitLabel.None;

    private IEnumerable<KeyValuePair<string, string>> OtherFilters() =>
        Request.Options.Where.Where(filter => HeaderRow.Find(Table.Header, filter.Key).Length == 0);

    private void CheckNamesInOptions()
    {
        ReadOptions options = Request.Options;
        IEnumerable<(string Option, string Column)> columns = HeaderRow.Entries(options.Columns)
            .Where(entry => options.ExposurePath is null || entry.Property != nameof(ColumnMapping.Exposure))
            .Select(entry => ($"Columns.{entry.Property}", entry.Column));
        string[] lines = [HeadingName, .. Caption.Facts.Keys, .. Table.Location.Tiers.Select(tier => tier.Name)];
        IEnumerable<(string, string)> filters = options.Where.Keys.Where(name => !lines.Any(line => IsNamed(line, name)))
            .Select(name => (nameof(options.Where), name));
        foreach ((string option, string column) in Request.IsForExposure ? [] : columns.Concat(filters))
        {
            if (HeaderRow.Find(Table.Header, column).Length == 0)
            {
                IEnumerable<string> names = Table.Header.Select((_, i) => HeaderRow.NameOf(Table.Header, i));
                throw Table.FileError(
                    $"there is no column {Words.Quote(column)}, which ReadOptions.{option} names. The columns are: {Words.List(names)}.");
            }
        }
    }

    [MemberNotNull(nameof(blocks))]
    private void ReadHeader()
    {
        HeaderName[] names = header.Parse(Table.Header, Provider.PlainHeader());
        var sample = new RowSample(SampleRows(), (role, label) => Labels.Plain(role, label, null) ?? label);
        ColumnFilters =
        [
            .. from filter in Request.Options.Where
               from column in HeaderRow.Find(Table.Header, filter.Key).Take(1)
               select (column, filter.Value),
        ];
        List<int> chosen = ChosenColumns(names);
        List<int[]> sides = SideBySide.Blocks(Table.Header, names, chosen);
        TableSchema[] schemas = [.. sides.Select(columns => new TableSchema(Table, names, columns, sample, Request))];
        string[] beyond = [.. chosen.Except(sides.SelectMany(side => side)).Select(i => Table.Header[i])
            .Where(name => name != "" && !header.Name(name).IsDimension)];
        Request.Notes.Add($"Columns beyond the last block of {Table.Name} were not read: {Words.List(beyond)}.", beyond.Length);
        blocks = Array.ConvertAll(schemas, schema => new BlockReader(this, schema, sample));
        firstValue = schemas.Min(schema => schema.Values.Min(value => value.Index));
        if (Found.Columns.Count == 0)
        {
            Found.Columns.AddRange(ColumnDescription.Of(Table.Header, schemas, sample));
        }

        FollowCaption();
    }

    /// <summary>The rows of this block of the table, without its headings and footnotes.</summary>
    private List<string[]> SampleRows()
    {
        bool HasValue(string[] row) => row.Any(cell => NumberText.IsNumber(cell));
        bool IsHeader(string[] row) => header.Name(row.First(cell => cell != "")).IsDimension && AxisRow.IsAxis(row);
        List<string[]> all = Table.Peek(RowSample.Size).FindAll(row => row.Any(cell => cell != ""));
        List<string[]> rows = [.. all.TakeWhile((row, i) => i == 0 || !IsHeader(row)).Where(row => HasValue(row) || row.Any(Words.HasDigit))];
        return rows.Count > 0 ? rows : all;
    }

    /// <summary>The columns that are left once a value has been chosen in each named row of the header.</summary>
    private List<int> ChosenColumns(HeaderName[] names)
    {
        List<int> columns = [.. Enumerable.Range(0, names.Length)];
        foreach (HeaderTier tier in Table.Location.Tiers)
        {
            string Label(int i) => i < tier.Labels.Length && !names[i].IsDimension && Table.Header[i] != "" ? tier.Labels[i] : "";
            string[] labels = [.. columns.Select(Label).Where(label => label != "").Distinct()];
            string? wanted = OtherFilters().FirstOrDefault(filter => IsNamed(tier.Name, filter.Key)).Value;
            if (wanted is null && (header.Name(tier.Name).Role != Role.Population || labels.Length < 2))
            {
                continue;
            }

            wanted ??= Array.Find(labels, ExtraColumn.IsTotal);
            if (wanted is null || !labels.Any(label => Matches(label, wanted)))
            {
                throw Table.FileError($"the row {Words.Quote(tier.Name)} has {Words.List(labels)}. Choose one with ReadOptions.Where.")
                    .Needing(nameof(ReadOptions.Where), labels, tier.Name);
            }

            columns.RemoveAll(i => Label(i) != "" && !Matches(Label(i), wanted));
        }

        return columns;
    }

    private void FollowCaption()
    {
        passesCaption = Passes(Caption, Request.Options)
            && OtherFilters().All(filter => !IsNamed(HeadingName, filter.Key) || Matches(Caption.Heading, filter.Value));
        Array.ForEach(blocks, block => block.FollowCaption());
    }

    private void AddNotes()
    {
        NoteList notes = Request.Notes;
        notes.Warn(
            Invariant($"The title of {Table.Name} mentions a multiple of {Caption.Scale:N0}, which was not applied. ")
                + "If a column has it, put it in that column's name.",
            Caption.Scale is null || usedTitleScale || Caption.IsPerHead ? 0 : 1);
        Table.Notes.ToList().ForEach(notes.Add);
        string ages = blocks[0].Schema[Role.Age] is int age ? Words.Key(Table.Header[age]) : "";
        notes.Warn(
            $"The ages in {Table.Name} are not last birthday, but are used as they stand.",
            ages.Contains("nearest", StringComparison.Ordinal) || ages.Contains("next", StringComparison.Ordinal) ? 1 : 0);
        notes.Add(
            $"Rows of numbers above the header of {Table.Name} were left out.",
            Table.Above.Count(row => row.Count(cell => NumberText.IsNumber(cell)) > 1));
    }
}
