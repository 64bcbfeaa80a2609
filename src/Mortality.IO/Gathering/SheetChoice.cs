namespace Mortality.IO;

/// <summary>
/// Chooses the sheets to read: the one that best fits the request, or several that differ only in year or sex.
/// </summary>
internal sealed class SheetChoice
{
    private readonly TableSet set;
    private readonly Request request;
    private readonly Sheet[] sheets;

    public SheetChoice(TableSet set, Request request)
    {
        this.set = set;
        this.request = request;
        var header = new HeaderRow(request.Options.Columns, new(request.Options.Labels));
        bool IsAllowed(string name) => request.Options.Sheet is not string chosen || TableLocator.IsNamed(name, chosen);
        IEnumerable<TableLocation> tables = set.Tables.Count == 1 ? []
            : set.Tables.Where(table =>
                IsAllowed(table.SheetName!) || Caption.Single(table.SheetName!) == Quantity.Exposure);
        sheets = [.. tables.Select(table => new Sheet(table, header))];
        if (sheets.Length == 0)
        {
            Chosen = set.Tables;
            return;
        }

        Sheet[] allowed = Array.FindAll(sheets, sheet => IsAllowed(sheet.Name));
        var top = allowed.Max(Rank);
        Sheet[] best = Array.FindAll(allowed, sheet => Rank(sheet) == top);
        bool needsSex = request.Options.Sex is null && best.DistinctBy(sheet => sheet.Caption.Sex).Count() > 1;
        bool belongTogether = best.DistinctBy(sheet => sheet.Subject).Count() == 1
            && best.DistinctBy(sheet => sheet.Part).Count() == best.Length;
        Chosen = best.Length == 1 || (belongTogether && !needsSex)
            ? [.. best.Select(sheet => sheet.Table)]
            : throw TableLocator.SeveralSheets(set.File, request.Options, best.Select(sheet => sheet.Table));
    }

    public IReadOnlyList<TableLocation> Chosen { get; }

    /// <summary>Whether a sheet that was not chosen holds the exposure.</summary>
    public bool HasExposure =>
        sheets.Any(sheet => sheet.IsExposure && sheet.Table.Score.HasRows && !Chosen.Contains(sheet.Table));

    public void AddNotes()
    {
        string[] others =
        [
            .. from sheet in sheets
               where !Chosen.Contains(sheet.Table) && sheet.Table is { Score.HasRows: true, IsHidden: false }
               where sheet.Caption.Sex is null && Caption.Single(sheet.Name) is null && !request.IsForExposure
                   && request.Options.Sheet is null
               select sheet.Name,
        ];
        request.Notes.Add(
            $"Other sheets of {set.File.Name} hold a table and were not read: {Words.List(others)}.",
            others.Length);
        request.Notes.Add(
            $"Sheets of {set.File.Name} were read together: {Words.List(Chosen.Select(table => table.SheetName!))}.",
            Chosen.Count > 1 ? Chosen.Count : 0);
    }

    /// <summary>
    /// Exposure never stands in for the rest, nor they for it. Then come ages, the filters, and the quantity.
    /// </summary>
    private (bool, bool, bool, bool, int, int, int) Rank(Sheet sheet)
    {
        ReadOptions options = request.Options;
        Quantity wanted = request.IsForExposure ? Quantity.Exposure : Meaning.Of(options.Content) ?? request.Wanted;
        bool fits = sheet.Caption.Quantity is null || sheet.IsExposure == (wanted == Quantity.Exposure)
            || sheet.Quantities.Contains(wanted);
        int sex = options.Sex is null ? 0
            : sheet.Caption.Sex == options.Sex ? 3
            : sheet.Caption.Sex is null ? 2
            : options.Sex == Sex.Both ? 1 : 0;
        bool year = options.Year is not null && sheet.Caption[Role.Year] is string label
            && Labels.ParseYears(label) is (int first, int last) && (first + last) / 2 == options.Year;
        int quantity = Caption.Single(sheet.Name) == wanted ? 2 : sheet.Quantities.Contains(wanted) ? 1 : 0;
        return (
            sheet.Table is { Score.HasRows: true, IsHidden: false },
            fits,
            sheet.HasAges,
            TableScan.Passes(sheet.Caption, options),
            sex,
            year ? 1 : 0,
            quantity);
    }

    private sealed class Sheet
    {
        public Sheet(TableLocation table, HeaderRow header)
        {
            Table = table;
            Caption = new(header, table);
            HeaderName[] names = header.Parse(table.Header, table.Header);
            Quantities = [.. names.Select(name => name.Quantity).Append(Caption.Quantity).OfType<Quantity>()];
            HasAges = names.Any(name => name.Role == Role.Age)
                || names.SelectMany(name => name.RestParts).Where(AxisRow.IsAge).Distinct().Count() > 1;
            string name = Labels.ParseSex(Name) is null ? Name : "";
            string title = table.Above is [string[] first, ..] ? string.Join(' ', first) : "";
            IEnumerable<string> words = HeaderWords.Sex().Replace(Words.Plain($"{name} {title}"), "").Split(' ')
                .Where(word => !Words.HasDigit(word));
            IEnumerable<string> places = Caption.Facts.Where(fact => header.Name(fact.Key).Role == Role.Population)
                .Select(fact => fact.Value);
            Subject = string.Join('\n', places.Append(Words.Key(string.Concat(words))));
            Part = string.Join(
                '\n',
                new[] { Role.Year, Role.Age, Role.Cause, Role.Measure, Role.Unit }.Select(role => Caption[role]))
                + Caption.Sex;
        }

        public TableLocation Table { get; }

        public string Name => Table.SheetName ?? "";

        public Caption Caption { get; }

        public HashSet<Quantity> Quantities { get; }

        public bool HasAges { get; }

        public bool IsExposure => Caption.Quantity == Quantity.Exposure;

        /// <summary>
        /// Whose table this is: its name and title without sex and year, and the places that its lines name.
        /// </summary>
        public string Subject { get; }

        /// <summary>The labels that hold for all its rows.</summary>
        public string Part { get; }
    }
}
