using System.Text.RegularExpressions;

namespace Mortality.IO;

/// <summary>The labels of the current row.</summary>
internal sealed partial class Gatherer
{
    private readonly int[] keyColumns, filling;
    private readonly Dictionary<int, string> lastLabels = [];
    private readonly LabelList<Sex?> sexes = new();
    private readonly LabelList<HeaderName> measures = new();
    private long filled;

    [GeneratedRegex(@"^(?:grand |sub-?)?total\b|\btotal$|^all years$")]
    private static partial Regex TotalWords();

    private static bool SaysTotal(ReadOnlySpan<char> text) => Labels.IsTotal(text) || TotalWords().IsMatch(Words.Plain(text));

    private (int[] Keys, int[] Filling) KeyColumns()
    {
        int[] keys = [.. new[] { Role.Year, Role.Age, Role.Sex, Role.Cause, Role.Measure }.Select(role => schema[role]).OfType<int>()];
        return (keys, WonderQuery.Matches(table.Header) ? [] : [.. keys.Concat(schema.Extras.Where(schema.DividesLives)).Where(schema.FillsDown)]);
    }

    private void FillDown()
    {
        foreach (int column in filling)
        {
            filled += table[column].IsEmpty ? 1 : 0;
            lastLabels[column] = Label(column).ToString();
        }
    }

    private ReadOnlySpan<char> Label(int column) => table[column].IsEmpty ? lastLabels.GetValueOrDefault(column) : TableFile.Unguarded(table[column]);

    private bool PassesFilters() =>
        filters.Length == 0 || filters.All(filter => Label(filter.Column).Equals(filter.Value, StringComparison.OrdinalIgnoreCase));

    /// <summary>A total over years, or a row that says Total and leaves a key blank. With all its keys, a row totals one axis only.</summary>
    private bool IsTotalRow()
    {
        if (wonderNotes >= 0 && !table[wonderNotes.Value].IsEmpty && Labels.IsTotal(table[wonderNotes.Value]))
        {
            return true;
        }

        if (schema[Role.Year] is int year && table[year] is [> '9', ..] && SaysTotal(table[year]))
        {
            return true;
        }

        foreach (int column in keyColumns)
        {
            if (table[column].IsEmpty && SaysTotalBefore(filling.Contains(column) ? column : table.Header.Count))
            {
                return true;
            }
        }

        return false;
    }

    private bool SaysTotalBefore(int end) => Enumerable.Range(0, end).Any(i => !table[i].IsEmpty && SaysTotal(table[i]));

    private Sex? RowSex()
    {
        if (schema[Role.Sex] is not int column)
        {
            return blockSex;
        }

        ReadOnlySpan<char> text = Label(column);
        if (sexes.TryFind(text, out int known))
        {
            return sexes[known];
        }

        Sex? sex = text is "H" or "h" ? Sex.Male : Labels.ParseSex(text) ?? (Labels.IsUnknown(text) || text is "9"
            ? null
            : throw table.Error(column, "It must be a sex: female, male, both, F, M, 1 (male), 2 (female) or 3 (both)."));
        sexes.Add(text, sex);
        return sexes.TryFind("H", out _) && sexes.TryFind("M", out _)
            ? throw table.Error(column, "The file has both H and M, so M may be mujer and not male. Write the sexes in full.")
            : sex;
    }

    private HeaderName? RowMeasure() => schema[Role.Measure] is int column
        ? measures[measures.TryFind(Label(column), out int known) ? known : measures.Add(Label(column), HeaderName.Parse(Label(column).ToString()))]
        : null;

    private int RowYear() => schema[Role.Year] is not int column ? found.Years.Add("", (LabelKind.Part, 0, 0))
        : found.Years.TryFind(Label(column), out int known) ? known
        : AddYear(Label(column).ToString(), problem => table.Error(column, problem));

    private int AddYear(string text, Func<string, MortalityFileException> error) => found.Years.Add(text, Labels.ParseYears(text) switch
    {
        ( >= 0 and int first, <= 9999 and int last) => (LabelKind.Part, first, last),
        null when found.HasDatabaseLayout && text is [_, _, _, _, '+' or '-'] && NumberText.Whole(text.AsSpan(0, 4)) is int year =>
            (text[4] == '+' ? LabelKind.Part : LabelKind.Superseded, year, year),
        null when SaysTotal(text) => (LabelKind.Total, 0, 0),
        null when Labels.IsUnknown(text) => (LabelKind.Unknown, 0, 0),
        _ => throw error("It must be a calendar year of at most four digits, such as 2019."),
    });

    private int RowAge()
    {
        if (schema[Role.Age] is not int column)
        {
            return found.Ages.Add("all", (LabelKind.Total, default, "0+"));
        }

        ReadOnlySpan<char> text = (schema[Role.AgeWidth] ?? schema[Role.LastAge]) is int end && NumberText.Whole(Label(column)) is int start
            ? Span(start, end)
            : Label(column);
        if (text is "1" && Words.Key(table.Header[column]).EndsWith("agegroupscode", StringComparison.Ordinal))
        {
            text = "<1";
        }

        return found.Ages.TryFind(text, out int known) ? known : AddAge(text.ToString(), problem => table.Error(column, problem));
    }

    /// <summary>The label of a group whose width or last age has a column of its own. An empty or impossible end is an open group.</summary>
    private string Span(int start, int column)
    {
        int? end = NumberText.Whole(table[column]);
        if (end is null && !NumberText.IsMissing(table[column]) && Words.Plain(table[column]) is not ("+" or "inf" or "infinity" or "∞" or "open"))
        {
            throw table.Error(column, "It must be a whole number of years, or empty for an open group.");
        }

        long? last = column == schema[Role.AgeWidth] ? (long)start + end - 1 : end;
        return end is null or < 0 || last >= AgeGrid.OldestAge ? Invariant($"{start}+") : Invariant($"{start}-{last}");
    }

    private int AddAge(string text, Func<string, MortalityFileException> error) => found.Ages.Add(text, AgeLabel.Parse(text) switch
    {
        _ when AgeAxis.IsUnknown(text) => (LabelKind.Unknown, default, text),
        { Start: <= AgeGrid.OldestAge, End: null or <= AgeGrid.OldestAge or AgeLabel.Open } label => (LabelKind.Part, label, text),
        { Start: <= AgeGrid.OldestAge, End: 1000 } label => (LabelKind.Part, label with { End = AgeLabel.Open }, text),
        null when AgeAxis.IsTotal(text) || SaysTotal(text) => (LabelKind.Total, default, text),
        null when AgeLabel.LooksLikeDate(text) => throw error(AgeAxis.MangledAdvice),
        { Start: > 30_000 and < 60_000 } => throw error(AgeAxis.MangledAdvice),
        { Start: 999 } => throw error("If that is a code for an unknown age, write \"unknown\", and the row is left out and counted."),
        _ => throw error(Invariant($"It must be an age in whole years up to {AgeGrid.OldestAge}, or a group such as <1, 1-4 or 85+.")),
    });

    private int RowCause()
    {
        if (schema[Role.Cause] is not int column)
        {
            return found.Causes.TryFind(MortalityData.AllCauses, out int all)
                ? all
                : found.Causes.Add(MortalityData.AllCauses, new(MortalityData.AllCauses, null));
        }

        // WONDER marks the causes that it ranks with #.
        ReadOnlySpan<char> text = wonderNotes is null ? Label(column) : Label(column).TrimStart('#');
        ReadOnlySpan<char> codes = schema.CauseCode is int code ? table[code] : default;
        if (text.IsWhiteSpace())
        {
            throw table.Error(column, "Every row needs a cause. Write \"unknown\" for deaths of unknown cause, or \"all\" for a total.");
        }

        if (!found.Causes.TryFind(text, out int position))
        {
            return found.Causes.AddSpelling(text, new(text.ToString(), codes.IsEmpty ? null : codes.ToString()));
        }

        if (found.Causes[position].Codes is string earlier && !codes.IsEmpty && !codes.SequenceEqual(earlier))
        {
            found.Causes[position] = found.Causes[position] with { Codes = null };
        }

        return position;
    }

    private int RowExtras()
    {
        if (schema.Extras.Length == 0 && found.Extras.Items.Count > 0)
        {
            return 0;
        }

        string[] labels = Array.ConvertAll(schema.Extras, column => Label(column).ToString());
        return found.Extras.Add(string.Join('\n', labels), labels);
    }
}
