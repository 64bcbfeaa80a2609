namespace Mortality.IO;

/// <summary>The caller's <see cref="ReadOptions.Labels"/>, and which of them were used.</summary>
internal sealed class LabelMap
{
    private readonly Dictionary<string, string> targets = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> used = new(StringComparer.OrdinalIgnoreCase);

    public LabelMap(IReadOnlyDictionary<string, string> labels)
    {
        foreach ((string label, string? target) in labels)
        {
            targets[label.Trim()] = target?.Trim() ?? "";
        }
    }

    public IEnumerable<string> Used => used;

    public IEnumerable<string> Unused => targets.Keys.Where(label => !used.Contains(label));

    /// <summary>Whether some label is mapped to this one.</summary>
    public bool IsTarget(string label) => targets.Values.Contains(label, StringComparer.OrdinalIgnoreCase);

    /// <summary>What a label is to be read as; empty to leave it out; null if it is not mapped.</summary>
    /// <param name="label">The label.</param>
    /// <param name="column">The name of its column; null in a header or title.</param>
    /// <param name="fits">Whether a target makes sense here. It keeps "1" as "male" away from the age 1.</param>
    public string? Map(string label, string? column, Func<string, bool>? fits = null)
    {
        if (targets.Count == 0 || label == "")
        {
            return null;
        }

        string key = $"{column}={label}";
        if (column is null || !targets.TryGetValue(key, out string? target))
        {
            key = label;
            if (!targets.TryGetValue(key, out target) || (target != "" && fits?.Invoke(target) == false))
            {
                return null;
            }
        }

        used.Add(key);
        return target;
    }
}
