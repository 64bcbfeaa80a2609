namespace Mortality.IO;

/// <summary>Joins the last row of a header to the rows above it that span or complete it.</summary>
/// <remarks>
/// A row joins only if it is needed: it tells equal names apart, names a blank column, or holds nothing but sexes,
/// years,
/// ages or quantities. Any other row stays a title, or a line with a name and a value.
/// </remarks>
internal sealed class HeaderTiers(HeaderRow header, IReadOnlyList<StoredRow> rows, int last)
{
    private const int Deepest = 10;

    /// <summary>The name of a column that only its population heads.</summary>
    private const string Unnamed = "value";

    private readonly List<HeaderTier> tiers = [];
    private string[] names = [.. rows[last].Cells];

    /// <summary>The names with every label above them, including the populations that the names leave out.</summary>
    private string[] identities = [.. rows[last].Cells];

    public TableLocation Join(bool climb)
    {
        TakePopulationsAcross();
        var joined = new HashSet<int>();
        for (int i = last - 1; climb && i >= Math.Max(0, last - Deepest) && MayBeTier(rows[i]); i--)
        {
            if (TryJoin(rows[i]))
            {
                joined.Add(i);
            }
        }

        string[][] above = [.. rows.Take(last).Where((_, i) => !joined.Contains(i)).Select(row => row.Cells)];
        return new(names, rows[last].Line, above, default) { Tiers = tiers };
    }

    /// <summary>In "National life tables, Males" beside "National life tables, Females" only the sex tells.</summary>
    private static string[] Shortened(string[] labels)
    {
        Sex?[] sexes = [.. labels.Where(label => label != "").Distinct().Select(Caption.SexIn)];
        return sexes.Length > 1 && sexes.All(sex => sex is not null) && sexes.Distinct().Count() == sexes.Length
            && labels.Any(label => label.Split(' ').Length > 2 && HeaderName.QuantitiesIn(label).Count == 0)
            ? Array.ConvertAll(labels, label => Caption.SexIn(label)?.ToString() ?? "")
            : labels;
    }

    /// <summary>A corner such as Age\Country says that the columns after it are populations.</summary>
    private void TakePopulationsAcross()
    {
        string Across(string name) =>
            name.Split('\\', '/') is [string down, string across] && IsKey(down) ? across : "";
        int corner = Array.FindIndex(names, name => header.Name(Across(name)).Role == Role.Population);
        if (corner >= 0 && names[(corner + 1)..].All(name => !IsKey(name) && !IsUnderstood(name)))
        {
            tiers.Add(new(Across(names[corner]), [.. names.Select((name, c) => c > corner ? name : "")]));
            names = [.. names.Select((name, c) => c > corner && name != "" ? Unnamed : name)];
        }
    }

    private bool MayBeTier(StoredRow row)
    {
        bool isTitle = row.Filled.Length == 1 && Array.FindIndex(row.Cells, cell => cell != "") <= FirstNamed()
            && names[0] != "";
        return !isTitle && (row.Filled.Length > 1 || row[0] == "")
            && (AxisRow.IsAxis(row.Cells) || row.Filled.Length <= 2);
    }

    private int FirstNamed() => Array.FindIndex(names, name => name != "");

    private bool IsKey(string cell) => cell != "" && header.Name(cell).IsDimension;

    private bool IsUnderstood(string label) => AxisRow.IsYear(label) || AgeText.IsLabel(label)
        || (header.Name(label) is { Role: Role.Value } name && (name.Rest == "" || AxisRow.IsYear(name.Rest)))
        || (label.Length < 8 && LifeTableNames.LetterOf(label) is not null);

    private bool TryJoin(StoredRow row)
    {
        int width = Math.Max(names.Length, Array.FindLastIndex(row.Cells, cell => cell != "") + 1);
        string[] lower = [.. names, .. Enumerable.Repeat("", width - names.Length)];
        string[] known = [.. identities, .. Enumerable.Repeat("", width - names.Length)];
        int lead = Array.FindIndex(row.Cells, cell => cell != "");
        bool inStub = lower[..(lead + 1)].All(name => name == "" || IsKey(name));
        bool repeats = lower[lead] != "" && lower.Count(name => name == lower[lead]) > 1;
        bool named = inStub && (IsKey(row[lead]) || (!repeats && !IsUnderstood(row[lead])));
        string[] own = [.. Enumerable.Range(0, width).Select(c => IsKey(row[c]) || (named && c == lead) ? "" : row[c])];
        string[] labels = Spread(Shortened(own), lower);
        string[] distinct = [.. own.Where(label => label != "").Distinct()];

        // Populations across the top are chosen by Where, and say nothing of what the numbers are.
        bool populations = named && header.Name(row[lead]).Role == Role.Population;
        bool orderly = IsKey(row[lead]) || (lead > 0 && (!inStub || repeats));
        bool understood = distinct.All(IsUnderstood);
        bool splits = Enumerable.Range(0, width).Where(c => known[c] != "" && !IsKey(lower[c]))
            .GroupBy(c => known[c]).Any(same => same.Select(c => labels[c]).Distinct().Count() > 1);
        int[] keys = [.. Enumerable.Range(0, width).Where(c => lower[c] == "" && NamesColumnBelow(row, c, distinct))];
        int[] values = [.. Enumerable.Range(0, width).Where(c => lower[c] == "" && own[c] != "" && c > FirstNamed())];
        bool completes = orderly
            && (keys.Length > 0 || (values.Length > 0 && values.All(c => populations || IsUnderstood(own[c]))));
        bool spans = orderly && understood && (distinct.Length > 1 || (distinct.Length == 1 && !inStub));
        if (!splits && !completes && !spans)
        {
            return false;
        }

        for (int c = 0; c < width; c++)
        {
            if (keys.Contains(c) || values.Contains(c))
            {
                known[c] = row[c];
                lower[c] = populations && values.Contains(c) ? Unnamed : row[c];
            }
            else if (lower[c] != "" && labels[c] != "" && labels[c] != lower[c] && !IsKey(lower[c])
                && (splits || understood))
            {
                known[c] = labels[c] + TableLocation.TierBreak + known[c];
                lower[c] = populations ? lower[c] : labels[c] + TableLocation.TierBreak + lower[c];
            }
        }

        if (named && !keys.Contains(lead))
        {
            tiers.Add(new(row[lead], labels));
        }

        names = lower;
        identities = known;
        return true;
    }

    /// <summary>
    /// "Age" over a blank names the column below it. "Sex" before Males and Females names its own row.
    /// </summary>
    private bool NamesColumnBelow(StoredRow row, int column, string[] labels)
    {
        if (!IsKey(row[column]))
        {
            return false;
        }

        Role role = header.Name(row[column]).Role;
        bool onlyKey = row.Filled.Count(IsKey) == 1;
        bool namesRow = onlyKey && labels.Length > 0 && role switch
        {
            Role.Sex => labels.All(label => Labels.ParseSex(label) is not null),
            Role.Year => labels.All(AxisRow.IsYear),
            Role.Age => labels.All(AgeText.IsLabel),
            _ => role != Role.Cause || !labels.All(IsUnderstood),
        };
        return !namesRow && column < Math.Max(FirstNamed(), 1) + (onlyKey ? 0 : row.Cells.Length);
    }

    /// <summary>
    /// The label over each column: the nearest on its left, or the one label somewhere over a repeated run.
    /// </summary>
    private string[] Spread(string[] own, string[] lower)
    {
        var labels = new string[own.Length];
        for (int c = 0; c < own.Length; c++)
        {
            labels[c] = own[c] != "" || c == 0 ? own[c] : labels[c - 1];
        }

        // A label may be centred over its columns, and then the first of them would go to its neighbour.
        int[] columns = [.. Enumerable.Range(0, own.Length).Where(c => lower[c] != "" && !IsKey(lower[c]))];
        int[] starts = [.. columns.Where(c => lower[c] == lower[columns[0]]), own.Length];
        int[] marks = [.. Enumerable.Range(0, own.Length).Where(c => own[c] != "")];
        bool oneEach = marks.Length > 1 && marks.Length == starts.Length - 1
            && marks.Index().All(mark => starts[mark.Index] <= mark.Item && mark.Item < starts[mark.Index + 1]);
        for (int k = 0; oneEach && k < marks.Length; k++)
        {
            Array.Fill(labels, own[marks[k]], starts[k], starts[k + 1] - starts[k]);
        }

        return labels;
    }
}
