namespace Mortality.IO;

/// <summary>The rows, blocks and columns that <see cref="ReadOptions.Where"/> keeps.</summary>
internal sealed partial class TableScan
{
    /// <summary>Whether a label is the one asked for. In "FR:France" either half will do.</summary>
    public static bool Matches(string label, string wanted) =>
        label.Split(':', 2).Append(label)
            .Any(part => part.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase));

    /// <summary>
    /// Whether the lines above a table leave it among those that <see cref="ReadOptions.Where"/> keeps.
    /// </summary>
    public static bool Passes(Caption caption, ReadOptions options) => options.Where.All(filter =>
        caption.Facts.Where(fact => IsNamed(fact.Key, filter.Key)).All(fact => Matches(fact.Value, filter.Value)));

    /// <summary>The refusal of a table in which no row passes the filters.</summary>
    public MortalityFileException NothingKept()
    {
        List<string[]> rows = Table.Peek(100_000);
        IEnumerable<string> ofColumns = ColumnFilters.Select(filter =>
            $"{Words.Quote(filter.Value)} in {Words.Quote(HeaderRow.NameOf(Table.Header, filter.Column))} "
            + $"(it has {Words.List(rows.Select(row => row[filter.Column]).Distinct())})");
        string[] wanted =
            [.. ofColumns.Concat(OtherFilters().Select(filter => $"{Words.Quote(filter.Value)} as its {filter.Key}"))];
        string kept = wanted.Length == 0 ? "no row is left" : $"no row has {string.Join(" and ", wanted)}";
        return Table.FileError($"{kept}. {Provider.FilterAdvice}Check ReadOptions.Where.");
    }

    private static bool IsNamed(string name, string given) => HeaderRow.Find([name], given).Length > 0;

    private IEnumerable<KeyValuePair<string, string>> OtherFilters() =>
        Request.Options.Where.Where(filter => HeaderRow.Find(Table.Header, filter.Key).Length == 0);

    private void CheckNamesInOptions()
    {
        ReadOptions options = Request.Options;
        IEnumerable<(string Option, string Column)> columns = HeaderRow.Entries(options.Columns)
            .Where(entry => options.ExposurePath is null || entry.Property != nameof(ColumnMapping.Exposure))
            .Select(entry => ($"Columns.{entry.Property}", entry.Column));
        string[] lines = [HeadingName, .. Caption.Facts.Keys, .. Table.Location.Tiers.Select(tier => tier.Name)];
        IEnumerable<(string, string)> filters =
            options.Where.Keys.Where(name => !lines.Any(line => IsNamed(line, name)))
            .Select(name => (nameof(options.Where), name));
        foreach ((string option, string column) in Request.IsForExposure ? [] : columns.Concat(filters))
        {
            if (HeaderRow.Find(Table.Header, column).Length == 0)
            {
                IEnumerable<string> names = Table.Header.Select((_, i) => HeaderRow.NameOf(Table.Header, i));
                throw Table.FileError(
                    $"there is no column {Words.Quote(column)}, which ReadOptions.{option} names. The columns are: "
                        + $"{Words.List(names)}.");
            }
        }
    }

    /// <summary>The columns that are left once a value has been chosen in each named row of the header.</summary>
    private List<int> ChosenColumns(HeaderName[] names)
    {
        List<int> columns = [.. Enumerable.Range(0, names.Length)];
        foreach (HeaderTier tier in Table.Location.Tiers)
        {
            string Label(int i) =>
                i < tier.Labels.Length && !names[i].IsDimension && Table.Header[i] != "" ? tier.Labels[i] : "";
            string[] labels = [.. columns.Select(Label).Where(label => label != "").Distinct()];
            string? wanted = OtherFilters().FirstOrDefault(filter => IsNamed(tier.Name, filter.Key)).Value;
            if (wanted is null && (header.Name(tier.Name).Role != Role.Population || labels.Length < 2))
            {
                continue;
            }

            wanted ??= Array.Find(labels, ExtraColumn.IsTotal);
            if (wanted is null || !labels.Any(label => Matches(label, wanted)))
            {
                throw Table.FileError(
                    $"the row {Words.Quote(tier.Name)} has {Words.List(labels)}. Choose one with ReadOptions.Where.")
                    .Needing(nameof(ReadOptions.Where), labels, tier.Name);
            }

            columns.RemoveAll(i => Label(i) != "" && !Matches(Label(i), wanted));
        }

        return columns;
    }
}
