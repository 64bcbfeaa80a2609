using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>The layout of one block of columns, long or wide: which are keys and which hold numbers.</summary>
/// <remarks>A sample of rows settles what the names cannot.</remarks>
internal sealed partial class TableSchema
{
    private readonly TableFile table;
    private readonly HeaderName[] names;
    private readonly RowSample sample;
    private readonly int[] columns;
    private readonly NoteList notes;
    private readonly Dictionary<Role, int> keys = [];

    /// <param name="table">The table.</param>
    /// <param name="names">What each name of its header says.</param>
    /// <param name="columns">The columns of this block.</param>
    /// <param name="sample">The first rows.</param>
    /// <param name="request">What the file is read for.</param>
    public TableSchema(TableFile table, HeaderName[] names, int[] columns, RowSample sample, Request request)
    {
        this.table = table;
        this.names = [.. names];
        this.columns = columns;
        this.sample = sample;
        notes = request.Notes;
        CorrectNames();
        ChooseKeys();
        FindKeysByContent();
        Values = FindValues(request.Options, request.Wanted);
        HashSet<int> used = [.. keys.Values, .. Values.Select(value => value.Index), .. Units, CauseCode ?? -1];
        int[] others = [.. columns.Where(i => !used.Contains(i) && sample.Cells(i).Any())];
        Extras = [.. others.Where(i => DividesLives(i)
            || (this.names[i].Role is not (Role.Derived or Role.Value) && !sample.IsNumeric(i) && !sample.IsFlags(i)))];
        NoteUnread(others);
        table.ExpectNumbers(Values.Select(value => value.Index)
            .Concat(columns.Where(i => names[i].Quantity is not null)));
    }

    public IReadOnlyList<ValueColumn> Values { get; }

    /// <summary>The other columns of labels, which may tell apart rows of the same cell.</summary>
    public int[] Extras { get; }

    public int[] Units => [.. columns.Where(i => names[i].Role == Role.Unit)];

    /// <summary>A column that gives the code of each cause beside its name.</summary>
    public int? CauseCode { get; private set; }

    /// <summary>
    /// Whether a code tells causes apart: it is at least as fine as the name, which the caller did not choose.
    /// </summary>
    public bool IsKeyedByCode => CauseCode is int code && names[keys[Role.Cause]].Rank != HeaderRow.Mapped
        && sample.Rows.Where(row => row[code] != "").GroupBy(row => row[code])
            .Count(same => same.DistinctBy(row => row[keys[Role.Cause]]).Count() > 1) * 4 <= sample.Distinct(code);

    public int? this[Role role] => keys.TryGetValue(role, out int column) ? column : null;

    /// <summary>What a column of this block is read as; null if it is not read.</summary>
    public string? MeaningOf(int column) =>
        Values.FirstOrDefault(value => value.Index == column) is ValueColumn value
            ? value.Quantity is Quantity quantity ? Observations.NameOf(quantity) : "values"
        : keys.Where(key => key.Value == column).Select(key => key.Key).ToArray() is [Role role] ? role switch
        {
            Role.LastYear => "year",
            Role.LastAge or Role.AgeWidth => "age",
            Role.Season => "part of the year",
            _ => role.ToString().ToLowerInvariant(),
        }
        : column == CauseCode ? "cause code"
        : Units.Contains(column) ? "unit"
        : Extras.Contains(column) ? DividesLives(column) ? "population" : "further label"
        : null;

    public bool IsDerived(int column) => names[column].Role is Role.Derived or Role.Value;

    public bool DividesLives(int column) => names[column].Role == Role.Population;

    [GeneratedRegex(@"^(?!.*(?:issue|entry|mean|median|average|standard|mother|[0-9])).*\bage\b")]
    private static partial Regex AgeWord();

    [GeneratedRegex(@"\b(?:country|countries|region|province|county|district|municipality)\b")]
    private static partial Regex PlaceWord();

    private static bool LooksLikeCause(string name) =>
        HeaderWords.CauseName().IsMatch(Words.Plain(name)) || Icd10Set.OfCause(name) is not null;

    private string NameOf(int column) => HeaderRow.NameOf(table.Header, column);

    private bool RunsAcross(Func<string, bool> isLabel) =>
        columns.Any(i => names[i].Role is Role.Unknown or Role.Value && names[i].RestParts.Any(isLabel));

    /// <summary>Gives up a role that the cells contradict, and gives one to a long name that they bear out.</summary>
    private void CorrectNames()
    {
        foreach (int i in columns.Where(i => names[i].Rank != HeaderRow.Mapped))
        {
            string plain = Words.Plain(table.Header[i]).Replace('_', ' ');
            bool text = !sample.IsNumeric(i);
            names[i] = names[i].Role switch
            {
                Role.Unknown or Role.Value when text && HeaderRow.NamesCauses(plain) => new(Role.Cause, 1),
                Role.Unknown when AgeWord().IsMatch(plain) && !AgeText.IsLabel(table.Header[i]) => new(Role.Age, 2),
                Role.Unknown when text && PlaceWord().IsMatch(plain) => new(Role.Population),
                Role.Measure when !sample.Cells(i).Distinct().Any(IsMeasure) => Unclaim(i),
                Role.Value when names[i] is { Quantity: Quantity.Exposure, Rank: > 0 } && text
                    && !sample.Cells(i).Any(Words.HasDigit) => new(Role.Population),
                Role.AgeWidth when text || !columns.Any(other => names[other].Role == Role.Age) => new(Role.Age, 2),

                // The corner may name what runs across the top, and not what stands below it.
                Role.Year when RunsAcross(AxisRow.IsYear) && !sample.Mostly(i, AxisRow.IsYear) => Corner(i),
                Role.Age when RunsAcross(AxisRow.IsAgeGroup) && !sample.Mostly(i, AxisRow.IsAge) => Corner(i),
                Role.Sex when columns.Any(other => names[other].Sex is not null)
                    && !sample.Mostly(i, cell => Labels.ParseSex(cell) is not null) => Corner(i),
                _ => names[i],
            };
        }
    }

    /// <summary>
    /// Beside a column of deaths, the type "Standard" is a class of lives and not some other measure.
    /// </summary>
    private bool IsMeasure(string label) => LifeTableNames.Measure(sample.Plain(Role.Measure, label)) is var measure
        && (measure.Quantity is not null
            || (measure.Role == Role.Derived && !columns.Any(i => names[i].Quantity is not null)));

    private HeaderName Corner(int column) =>
        sample.Mostly(column, AxisRow.IsYear) ? new(Role.Year, 2)
        : sample.Mostly(column, AxisRow.IsAge) ? new(Role.Age, 2)
        : Unclaim(column);

    private HeaderName Unclaim(int column) => new(Role.Unknown) { Rest = table.Header[column] };

    private void ChooseKeys()
    {
        IEnumerable<int> keyed = columns.Where(i => names[i].Role is > Role.Unknown and < Role.Population);
        foreach (IGrouping<Role, int> rivals in keyed.GroupBy(i => names[i].Role))
        {
            // Of a chapter and its sub-chapter the finer is the cause, and of a name and its code, the name.
            int[] order = [.. rivals.OrderBy(i => !sample.Cells(i).Any())
                .ThenBy(i => names[i].Rank)
                .ThenByDescending(i => rivals.Key == Role.Cause ? sample.Distinct(i) : 0)
                .ThenBy(IsCode)];
            keys[rivals.Key] = order[0];
            if (order is [int one, int two, ..] && Words.Key(table.Header[one]) == Words.Key(table.Header[two])
                && sample.Rows.Any(row => row[one] != row[two] && row[two] != ""))
            {
                throw table.HeaderError(
                    two, $"two columns are named {Words.Quote(table.Header[two])}. Rename or remove one.");
            }

            if (rivals.Key == Role.Cause)
            {
                PairNameAndCode(order);
            }
        }
    }

    /// <summary>
    /// Names may repeat under different codes, so a code's own name is found by the name of its column.
    /// </summary>
    private void PairNameAndCode(int[] order)
    {
        string first = Words.Key(table.Header[order[0]]);
        int named = Array.FindIndex(order, i => Words.Key(table.Header[i]) + "code" == first);
        if (named > 0 && names[order[0]].Rank != HeaderRow.Mapped)
        {
            keys[Role.Cause] = order[named];
        }

        CauseCode = order.Where(i => i != keys[Role.Cause] && IsCode(i))
            .OrderByDescending(sample.Distinct).Cast<int?>().FirstOrDefault();
    }

    private bool IsCode(int column) => sample.Cells(column).Any(cell => Icd10Set.Parse(cell) is not null)
        || Words.Key(table.Header[column]).EndsWith("code", StringComparison.Ordinal);

    private void NoteUnread(int[] others)
    {
        bool causesAcross = Values.Any(value => value.Cause is not null);
        bool isLifeTable = Values.Any(value => value.Quantity >= Quantity.Probability);
        int firstValue = Values.Min(value => value.Index);
        int[] unread =
        [
            .. from i in others
               where !(isLifeTable && names[i].Quantity is not null)
               where names[i] is { Role: Role.Unknown or Role.Value, Quantity: not >= Quantity.Rate }
                   || (causesAcross && names[i].Role == Role.Derived)
               where (table.Header[i] != "" || i > firstValue) && sample.Cells(i).Any(cell => NumberText.IsNumber(cell))
                   && sample.IsNumeric(i)
               select i,
        ];
        RefuseUnreadAges(unread);
        int[] causes = [.. Extras.Where(
            i => this[Role.Cause] is null && !causesAcross && sample.Cells(i).Distinct().All(LooksLikeCause))];
        notes.Add(
            $"Columns of {table.Name} may name a cause, but were not read as one: "
                + $"{Words.List(causes.Select(NameOf))}. {MapIt}",
            causes.Length);
        notes.Add(
            $"Columns of numbers in {table.Name} were not read: {Words.List(unread.Select(NameOf))}.",
            unread.Length);
    }

    /// <summary>
    /// With ages across the top, the group before a column that was passed over would be stretched over it.
    /// </summary>
    private void RefuseUnreadAges(int[] unread)
    {
        int[] ages = [.. Values.Where(value => value.Age is not null && AgeText.Parse(value.Age) is { End: null })
            .Select(value => value.Index)];
        foreach (int i in unread)
        {
            if (ages.Length > 0 && i > ages.Min() && names[i].Role == Role.Unknown && Words.HasDigit(table.Header[i]))
            {
                throw table.HeaderError(
                    i, $"the column {Words.Quote(table.Header[i])} stands among the ages but is not one. "
                    + "Map it with ReadOptions.Labels, to a group such as 1-4 or to an empty text to leave it out.");
            }
        }
    }
}
