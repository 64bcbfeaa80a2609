using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Mortality.IO;

/// <summary>The labels of the current row: from its own columns, or else from the caption.</summary>
internal sealed partial class BlockReader
{
    private const int NoSex = -3;

    private readonly RowSample sample;
    private readonly List<KeyColumn> filling = [];
    private readonly HashSet<int> fillingColumns = [];
    private KeyColumn[] filters, extraKeys, unitKeys;
    private int[] keyColumns;
    private KeyColumn? sexKey, yearKey, ageKey, causeKey, measureKey;
    private KeyPair? yearPair, agePair, causePair;
    private int fixedSex, fixedYear, fixedAge, fixedCause;

    /// <summary>Takes what the caption says now, for the keys that have no column.</summary>
    public void FollowCaption()
    {
        Caption caption = scan.Caption;
        var place = new LabelPlace(
            null, problem => table.RowError($"a line above this one gives a label that is not known. {problem}"));
        bool Lacks(Role role, Func<ValueColumn, object?> own) =>
            Schema[role] is null && Schema.Values.All(column => own(column) is null);
        fixedSex = Lacks(Role.Sex, column => column.Sex) && caption.Sex is Sex sex ? (int)sex : NoSex;
        if (Lacks(Role.Year, column => column.Year))
        {
            fixedYear = caption[Role.Year] is string year
                ? scan.Labels.Year(year, place, caption.YearIsFromTitle)
                : scan.Labels.NoYear();
            if (fixedYear >= 0 && caption.SaysPartOfYear && !found.Years[fixedYear].IsPooled)
            {
                found.Years[fixedYear] = found.Years[fixedYear] with { IsPartial = true };
            }
        }

        if (Lacks(Role.Age, column => column.Age))
        {
            fixedAge = caption[Role.Age] is string age ? scan.Labels.Age(age, place) : scan.Labels.NoAge();
            found.HasAges |= caption[Role.Age] is not null;
        }

        if (Lacks(Role.Cause, column => column.Cause) && caption[Role.Cause] is string cause)
        {
            fixedCause = scan.Labels.Cause(cause, "", byCode: false, place);
        }

        meanings.Clear();
        lastMeanings = null;
    }

    [MemberNotNull(nameof(filters), nameof(extraKeys), nameof(unitKeys), nameof(keyColumns))]
    private void SetUpKeys()
    {
        LabelReader labels = scan.Labels;
        sexKey = Key(Schema[Role.Sex], labels.Sex);
        measureKey = Key(Schema[Role.Measure], Measure);
        if (Schema[Role.LastYear] is int lastYear)
        {
            yearPair = Pair(Schema[Role.Year], lastYear, (first, last, place) =>
                labels.Year(last == "" || last == first ? first : $"{first}-{last}", place));
        }

        if ((Schema[Role.AgeWidth] ?? Schema[Role.LastAge]) is int end)
        {
            agePair = Pair(Schema[Role.Age], end, (first, second, place) =>
                labels.Age(labels.Span(first, second, isWidth: end == Schema[Role.AgeWidth], Place(end)), place));
        }

        if (Schema.CauseCode is int code)
        {
            bool byCode = Schema.IsKeyedByCode;
            causePair = Pair(
                Schema[Role.Cause],
                code,
                (name, codes, place) => labels.Cause(name, codes, byCode, place));
        }

        yearKey = yearPair is null ? Key(Schema[Role.Year], (label, place) => labels.Year(label, place)) : null;
        ageKey = agePair is null ? Key(Schema[Role.Age], labels.Age) : null;
        causeKey = causePair is null
            ? Key(Schema[Role.Cause], (label, place) => labels.Cause(label, "", false, place))
            : null;
        unitKeys = [.. Schema.Units.Take(4).Select(column => Key(column, Unit)!)];
        extraKeys =
            [.. (Schema[Role.Season] is int season ? Schema.Extras.Append(season) : Schema.Extras).Select(Extra)];
        if (Schema[Role.Year] is int years && labels.FindSeasons(sample.Cells(years), Place(years).Column))
        {
            extraKeys = [.. extraKeys, Key(years, (label, place) => labels.SeasonOf(label, place.Column) + 1)!];
        }

        keyColumns = [.. new[] { Role.Year, Role.Age, Role.Sex, Role.Cause, Role.Measure }.Select(role => Schema[role])
            .OfType<int>()];
        filters = [.. scan.ColumnFilters.Select(
            filter => Key(filter.Column, (label, _) => TableScan.Matches(label, filter.Value) ? 1 : 0)!)];
    }

    private LabelPlace Place(int column) =>
        new(HeaderRow.NameOf(table.Header, column), problem => table.Error(column, problem));

    private bool FillsDown(int column) => scan.Provider.MayFillDown && sample.FillsDown(column)
        && (!Schema.Extras.Contains(column) || Schema.DividesLives(column) || table.Header[column] == "");

    private KeyColumn? Key(int? index, Func<string, LabelPlace, int> interpret)
    {
        if (index is not int column)
        {
            return null;
        }

        LabelPlace place = Place(column);
        return Registered(new(table, column, FillsDown(column), label => interpret(label, place)));
    }

    private KeyPair? Pair(int? index, int second, Func<string, string, LabelPlace, int> interpret)
    {
        if (index is not int column)
        {
            return null;
        }

        var pair = new KeyPair(
            table, column, FillsDown(column), second, (one, two) => interpret(one, two, Place(column)));
        Registered(pair.First);
        Registered(pair.Second);
        return pair;
    }

    private KeyColumn Registered(KeyColumn key)
    {
        if (key.FillsDown)
        {
            filling.Add(key);
            fillingColumns.Add(key.Index);
        }

        return key;
    }

    /// <summary>Gives the label's number plus one, so that only a label that is left out is negative.</summary>
    private KeyColumn Extra(int index)
    {
        ExtraKind kind = index == Schema[Role.Season] ? ExtraKind.Season
            : Schema.DividesLives(index) ? ExtraKind.Population
            : scan.Provider.AddsRows ? ExtraKind.Split
            : ExtraKind.Other;
        ExtraColumn column = found.Extras.Column(HeaderRow.NameOf(table.Header, index).Split('\\')[0], kind);
        return Key(index, (label, place) =>
            scan.Labels.Plain(Role.Population, label, place.Column, _ => !NumberText.IsNumber(label)) is string plain
            ? found.Extras.Number(column, kind == ExtraKind.Season && plain == "" ? "total" : plain) + 1
            : LabelReader.LeftOut)!;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool PassesFilters()
    {
        foreach (KeyColumn filter in filters)
        {
            if (filter.Current() == 0)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A total over years, or a row that says Total and leaves a key blank. With all its keys, a row totals one axis only.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsTotalRow()
    {
        if (scan.Provider.IsTotalRow())
        {
            return true;
        }

        foreach (int column in keyColumns)
        {
            if (table[column].IsEmpty && SaysTotalBefore(IsFilling(column) ? column : table.Header.Count))
            {
                return true;
            }
        }

        return yearKey is not null && table[yearKey.Index] is [> '9', ..]
            && yearKey.Current() is >= 0 and int year && found.Years[year].Kind == LabelKind.Total;
    }

    private bool IsFilling(int column) => fillingColumns.Contains(column);

    /// <summary>Where sexes are filled down, Total is the label of a block and not of a subtotal.</summary>
    private bool SaysTotalBefore(int end)
    {
        for (int i = 0; i < end; i++)
        {
            if (!table[i].IsEmpty && Labels.SaysTotal(table[i]) && !(i == Schema[Role.Sex] && IsFilling(i)))
            {
                return true;
            }
        }

        return false;
    }

    private int RowYear() => yearKey?.Current() ?? yearPair?.Current() ?? fixedYear;

    private int RowAge() => ageKey?.Current() ?? agePair?.Current() ?? fixedAge;

    private int RowCause() => causeKey?.Current() ?? causePair?.Current() ?? fixedCause;

    private int AgeOnThisRow(Target target) =>
        scan.Provider.AgeOf(target.Column.Index) is not string label ? LabelReader.LeftOut
        : found.Ages.TryFind(label, out int known) ? known
        : scan.Labels.Age(label, Place(target.Column.Index));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int RowExtras()
    {
        int combination = 0;
        foreach (KeyColumn key in extraKeys)
        {
            int label = key.Current();
            if (label < 0)
            {
                return LabelReader.LeftOut;
            }

            combination = found.Extras.With(combination, label - 1);
        }

        return combination;
    }
}
