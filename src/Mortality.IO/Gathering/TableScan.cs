using System.Diagnostics.CodeAnalysis;

namespace Mortality.IO;

/// <summary>One pass over one table: its header, its filters and its blocks of columns.</summary>
internal sealed partial class TableScan
{
    /// <summary>
    /// The name by which <see cref="ReadOptions.Where"/> chooses among blocks with lines of text above them.
    /// </summary>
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
        Found.IsYearlyMean |= Caption.SaysAverage;
        Provider.Finish(Found);
        AddNotes();
    }

    public (HeaderName, string)? FixedMeasure() =>
        Caption[Role.Measure] is string label && Labels.Plain(Role.Measure, label, null) is string plain
            ? (LifeTableNames.Measure(plain), label)
            : null;

    public UnitLabel FixedUnit() => Unit(Caption[Role.Unit] ?? "");

    /// <summary>
    /// The unit in the row below the header. A column that names its quantity takes only a multiple from there.
    /// </summary>
    public UnitLabel UnitBelow(ValueColumn column) => Unit(Table.Location.Units?[column.Index] ?? "") is var unit
        && column.Quantity is not null && unit.Kind != UnitKind.Rate
        && (unit.Kind != UnitKind.Percent || column.Quantity < Quantity.Rate)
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

    private UnitLabel Unit(string label) =>
        label != "" && Labels.Plain(Role.Unit, label, null) is string plain
            ? UnitLabel.Parse(plain, label)
            : UnitLabel.None;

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
        Request.Notes.Add(
            $"Columns beyond the last block of {Table.Name} were not read: {Words.List(beyond)}.",
            beyond.Length);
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
        List<string[]> rows = [.. all.TakeWhile((row, i) => i == 0 || !IsHeader(row))
            .Where(row => HasValue(row) || row.Any(Words.HasDigit))];
        return rows.Count > 0 ? rows : all;
    }

    private void FollowCaption()
    {
        passesCaption = Passes(Caption, Request.Options)
            && OtherFilters().All(
                filter => !IsNamed(HeadingName, filter.Key) || Matches(Caption.Heading, filter.Value));
        Array.ForEach(blocks, block => block.FollowCaption());
    }

    private void AddNotes()
    {
        NoteList notes = Request.Notes;
        notes.Warn(
            Invariant($"The title of {Table.Name} mentions a multiple of {Caption.Scale:N0}, which was not applied. ")
                + "If a column has it, put it in that column's name.",
            Caption.Scale is null || usedTitleScale || Caption.IsPerHead ? 0 : 1);
        notes.Warn(
            $"The title of {Table.Name} speaks of cohorts, but its years are read as calendar years. "
            + "If they are years of birth, only the table of one year has a meaning.",
            Caption.SaysCohort && Found.Years.Items.Count > 1 ? 1 : 0);
        notes.Warn(
            $"The title of {Table.Name} names a part of a year. Check that the values are for whole years.",
            Caption.SaysPartOfYear && !Found.Years.Items.Any(year => year.IsPartial) ? 1 : 0);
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
