namespace Mortality.IO;

/// <summary>How the labels of a further column bear on the numbers.</summary>
internal enum ExtraKind
{
    /// <summary>Nothing is known, so only a total is told from its parts.</summary>
    Other,

    /// <summary>They are separate populations.</summary>
    Population,

    /// <summary>They divide the deaths of one population, as place of death does.</summary>
    Split,

    /// <summary>They divide the deaths by week, month or quarter.</summary>
    Season,
}

/// <summary>A column that is neither a key nor a value.</summary>
internal sealed class ExtraColumn(string name, ExtraKind kind)
{
    public string Name => name;

    public ExtraKind Kind => kind;

    /// <summary>The first of its labels that are no totals, in the file's order.</summary>
    public List<string> Parts { get; } = [];

    public static bool IsTotal(string label) =>
        Labels.IsTotal(label) || (Words.Plain(label) is var plain
            && (plain.StartsWith("all ", StringComparison.Ordinal)
                || plain.StartsWith("total ", StringComparison.Ordinal))
            && !plain.Contains("other", StringComparison.Ordinal));
}

/// <summary>
/// The combinations of labels in further columns, each known by a number. The number 0 has no labels.
/// </summary>
/// <param name="addsPopulations">Whether populations are to be added, and so must be kept apart until then.</param>
internal sealed class ExtraLabels(bool addsPopulations)
{
    /// <summary>
    /// Stands for every population but the first, where several would be refused and need not be held.
    /// </summary>
    public const string Others = "\0";

    private const int PartsKept = 5000;

    private readonly List<(int Before, ExtraColumn? Column, string Label)> combinations = [(0, null, "")];
    private readonly Dictionary<long, int> longer = [];
    private readonly List<(ExtraColumn Column, string Label)> labels = [];
    private readonly Dictionary<(ExtraColumn, string), int> labelNumbers = [];

    public List<ExtraColumn> Columns { get; } = [];

    public int Count => combinations.Count;

    public ExtraColumn Column(string name, ExtraKind kind)
    {
        if (Columns.Find(column => column.Name == name) is not ExtraColumn known)
        {
            Columns.Add(known = new(name, kind));
        }

        return known;
    }

    /// <summary>The number of a label in a column; -1 if rows need not be told apart by it.</summary>
    public int Number(ExtraColumn column, string label)
    {
        if (!ExtraColumn.IsTotal(label))
        {
            int most = column.Kind == ExtraKind.Other ? 2 : PartsKept;
            if (column.Parts.Count < most && !column.Parts.Contains(label, StringComparer.OrdinalIgnoreCase))
            {
                column.Parts.Add(label);
            }

            if (column.Kind == ExtraKind.Other)
            {
                return -1;
            }

            bool first = label.Equals(column.Parts[0], StringComparison.OrdinalIgnoreCase);
            label = column.Kind == ExtraKind.Population && !addsPopulations && !first ? Others : label;
        }

        if (labelNumbers.TryAdd((column, label.ToUpperInvariant()), labels.Count))
        {
            labels.Add((column, label));
        }

        return labelNumbers[(column, label.ToUpperInvariant())];
    }

    /// <summary>A combination with one more label.</summary>
    public int With(int combination, int label)
    {
        if (label < 0)
        {
            return combination;
        }

        long key = Observations.Pair(combination, label);
        if (!longer.TryGetValue(key, out int number))
        {
            longer[key] = number = combinations.Count;
            combinations.Add((combination, labels[label].Column, labels[label].Label));
        }

        return number;
    }

    /// <summary>A combination's label in a column; null if it has none.</summary>
    public string? Label(int combination, ExtraColumn column)
    {
        while (combination > 0 && combinations[combination].Column != column)
        {
            combination = combinations[combination].Before;
        }

        return combination == 0 ? null : combinations[combination].Label;
    }
}
