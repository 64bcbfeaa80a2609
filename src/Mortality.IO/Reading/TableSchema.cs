using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>A column of numbers, with whatever its name fixes. The row's keys give the rest.</summary>
internal sealed record ValueColumn(int Index, Quantity? Quantity, Sex? Sex, double? Scale, int Rank)
{
    public string? Age { get; init; }

    public string? Year { get; init; }

    public string? Cause { get; init; }

    public bool IsPlain => Age is null && Year is null && Cause is null;
}

/// <summary>The layout of a table, long or wide: which columns are keys and which hold numbers. A sample of rows settles what names cannot.</summary>
internal sealed partial class TableSchema
{
    private const int SampleRows = 300;

    private readonly TableFile table;
    private readonly HeaderName[] names;
    private readonly List<string[]> sample;
    private readonly Dictionary<Role, int> keys = [];

    /// <param name="table">The table, before its first row.</param>
    /// <param name="options">The caller's choices.</param>
    /// <param name="wanted">What the caller reads the file for.</param>
    /// <param name="notes">Receives what is assumed.</param>
    public TableSchema(TableFile table, ReadOptions options, Quantity wanted, NoteList notes)
    {
        (this.table, names, sample) = (table, HeaderRow.Parse(table.Header, options.Columns), table.Peek(SampleRows));
        if (table.Find("frmat") is int format)
        {
            throw table.HeaderError(
                format,
                "the WHO Mortality Database numbers its age columns by a code that changes from row to row. "
                + "Name the columns by age, and remove this one.");
        }

        HasUnitsRow = sample.Count > 1 && !sample[0].Any(cell => NumberText.Parse(cell, '.') is not null || NumberText.Parse(cell, ',') is not null)
            && sample[0].All(cell => !Words.HasDigit(cell) || HeaderName.ScaleIn(cell) is not null)
            && sample[0].All(cell => cell == "" || UnitWords().IsMatch(Words.Plain(cell)));
        if (HasUnitsRow)
        {
            names = [.. names.Select((name, i) => name with { Scale = name.Scale ?? HeaderName.ScaleIn(sample[0][i]) })];
            sample.RemoveAt(0);
        }

        FindKeys();
        FindSexByItsWords(notes);
        Values = FindValues(options, wanted, notes);
        HashSet<int> used = [.. keys.Values, .. Values.Select(value => value.Index)];
        Extras =
            [.. Columns.Where(i => !used.Contains(i) && i != CauseCode && table.Header[i] != "" && names[i].Role is not (Role.Derived or Role.Value))];
        bool causesAcross = Values.Any(value => value.Cause is not null);
        int[] unread = [.. from i in Columns
                           where names[i] is { Role: Role.Unknown or Role.Value, Quantity: not >= Quantity.Rate }
                               || (causesAcross && names[i].Role == Role.Derived)
                           where !used.Contains(i) && i != CauseCode && table.Header[i] != "" && IsNumeric(i) && Cells(i).Any()
                           select i];
        RefuseUnreadAges(unread);
        int[] causes = [.. Extras.Where(i => this[Role.Cause] is null && !causesAcross && !IsNumeric(i) && Cells(i).Distinct().All(LooksLikeCause))];
        notes.Add(
            $"Columns of {table.Name} may name a cause, but were not read as one: {Words.List(causes.Select(i => table.Header[i]))}. {MapIt}",
            causes.Length);
        notes.Add($"Columns of numbers in {table.Name} were not read: {Words.List(unread.Select(i => table.Header[i]))}.", unread.Length);
        table.ExpectNumbers(Values.Select(value => value.Index).Concat(Columns.Where(i => names[i].Quantity is not null)));
    }

    public IReadOnlyList<ValueColumn> Values { get; }

    /// <summary>The other columns, which may tell apart rows of the same cell.</summary>
    public int[] Extras { get; }

    /// <summary>A column that gives the code of each cause beside its name.</summary>
    public int? CauseCode { get; private set; }

    /// <summary>Whether the first row gives units, such as "years" and "thousands".</summary>
    public bool HasUnitsRow { get; }

    private IEnumerable<int> Columns => Enumerable.Range(0, names.Length);

    public int? this[Role role] => keys.TryGetValue(role, out int column) ? column : null;

    public bool DividesLives(int column) => names[column].Role == Role.Population;

    /// <summary>Whether a label is written once and left blank on the rows below, as in a pivot table or merged cells.</summary>
    public bool FillsDown(int column)
    {
        string[] cells = [.. sample.Select(row => row[column])];
        int blanks = cells.Count(cell => cell == "");
        return blanks >= 2 && 3 * blanks >= cells.Length && cells[0] != ""
            && !cells.Zip(cells[1..]).Any(pair => pair.First != "" && pair.First == pair.Second);
    }

    [GeneratedRegex(
        @"^[(\[]?(?:-|years?|yrs?|counts?|n|no\.?|numbers?|persons|people|deaths|person.years|text|code|(?:in )?thousands|'?000s?|per .*)[)\]]?$")]
    private static partial Regex UnitWords();

    [GeneratedRegex(@"^(?!.*(?:issue|entry|mean|median|average|[0-9])).*\bage\b")]
    private static partial Regex AgeWord();

    private IEnumerable<string> Cells(int column) => sample.Select(row => row[column]).Where(cell => cell != "");

    private bool IsNumeric(int column) =>
        Cells(column).Sum(cell => (NumberText.Parse(cell, '.') ?? NumberText.Parse(cell, ',')) is not null ? 1 : NumberText.IsMissing(cell) ? 0 : -1) >= 0;

    private void FindKeys()
    {
        foreach (int i in Columns.Where(i => names[i].Rank != HeaderRow.Mapped))
        {
            string plain = Words.Plain(table.Header[i]).Replace('_', ' ');
            names[i] = names[i].Role switch
            {
                Role.Unknown or Role.Value when HeaderRow.NamesCauses(plain) && !IsNumeric(i) => new(Role.Cause, 1),
                Role.Unknown when AgeWord().IsMatch(plain) => new(Role.Age, 2),
                Role.Measure when !Cells(i).Any(cell => HeaderName.Parse(cell).Quantity is not null) => new(Role.Unknown),
                Role.Value when names[i].Quantity == Quantity.Exposure && names[i].Rank > 0 && !IsNumeric(i)
                    && !Cells(i).Any(Words.HasDigit) => new(Role.Population),
                _ => names[i],
            };
        }

        foreach (IGrouping<Role, int> rivals in Columns.Where(i => names[i].Role is > Role.Unknown and < Role.Population).GroupBy(i => names[i].Role))
        {
            // Of a chapter and its sub-chapter the finer is the cause, and of a name and its code, the name.
            int[] order =
                [.. rivals.OrderBy(i => names[i].Rank).ThenByDescending(i => rivals.Key == Role.Cause ? Cells(i).Distinct().Count() : 0).ThenBy(IsCode)];
            keys[rivals.Key] = order[0];
            if (order.Length > 1 && Words.Key(table.Header[order[0]]) == Words.Key(table.Header[order[1]])
                && sample.Exists(row => row[order[0]] != row[order[1]]))
            {
                throw table.HeaderError(order[1], $"two columns are named {Words.Quote(table.Header[order[1]])}. Rename or remove one.");
            }

            CauseCode ??= rivals.Key == Role.Cause
                ? order.Skip(1).Where(IsCode).OrderByDescending(i => Cells(i).Distinct().Count()).Cast<int?>().FirstOrDefault()
                : null;
        }
    }

    /// <summary>Under a name that is blank or unknown, a column of "Male" would otherwise be read for whichever sex was asked for.</summary>
    private void FindSexByItsWords(NoteList notes)
    {
        foreach (int i in Columns.Where(i => this[Role.Sex] is null && names[i].Role == Role.Unknown && !names.Any(name => name.Sex is not null)))
        {
            // A lone letter, such as M for monthly, proves nothing.
            string[] words = [.. Cells(i).Distinct()];
            if (words.All(word => !Words.HasDigit(word) && Labels.ParseSex(word) is not null)
                && (words.Any(word => Caption.SexIn(word) is Sex.Female or Sex.Male) || (words.Contains("F") && words.Contains("M"))))
            {
                (keys[Role.Sex], names[i]) = (i, new(Role.Sex));
                notes.Add(Invariant($"Column {i + 1} of {table.Name} was read as the sex, because it holds {Words.List(words)}."), 1);
            }
        }
    }

    /// <summary>With ages across the top, the group before a column that was passed over would be stretched to cover it.</summary>
    private void RefuseUnreadAges(int[] unread)
    {
        int[] ages = [.. Values.Where(value => value.Age is not null && AgeLabel.Parse(value.Age) is { End: null }).Select(value => value.Index)];
        foreach (int i in unread.Where(i => ages.Length > 0 && i > ages.Min() && names[i].Role == Role.Unknown && Words.HasDigit(table.Header[i])))
        {
            throw table.HeaderError(
                i, $"the column {Words.Quote(table.Header[i])} stands among the ages but is not one. Name it as 1-4 or 85+ are named, or remove it.");
        }
    }

    private bool IsCode(int column) =>
        Cells(column).Any(cell => Icd10Set.Parse(cell) is not null) || Words.Key(table.Header[column]).EndsWith("code", StringComparison.Ordinal);
}
