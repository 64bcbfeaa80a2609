using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>What a note is about. Notes are listed in this order, whichever thread found them first.</summary>
internal enum NoteTopic
{
    Sexes,
    Date,
    Selection,
    LateYears,
    OpenGroup,
    GroupedAges,
    WithinYears,
}

/// <summary>The notes and warnings of one valuation. Threads share it.</summary>
internal sealed class Findings
{
    private readonly Lock gate = new();
    private readonly HashSet<(NoteTopic Topic, string Text)> notes = [];

    /// <summary>For each cohort that has warnings, the years for which it was followed; null for life.</summary>
    private readonly Dictionary<CohortKey, (LazyWarnings Warnings, int? Years)> used = [];

    public IReadOnlyList<string> Notes
    {
        get
        {
            lock (gate)
            {
                return ValueList.Of(notes.OrderBy(note => note.Topic).ThenBy(note => note.Text, StringComparer.Ordinal)
                    .Select(note => note.Text));
            }
        }
    }

    /// <summary>
    /// The warnings at the ages that were used. Finding a model's can be slow, so read this only on demand.
    /// </summary>
    public IReadOnlyList<MortalityWarning> Warnings
    {
        get
        {
            lock (gate)
            {
                return used.OrderBy(use => (use.Key.Sex, use.Key.Age, use.Key.IssueAge))
                    .SelectMany(
                        use => use.Value.Warnings.List.BearingOn(use.Key.Age, use.Key.Age + use.Value.Years - 1))
                    .Once();
            }
        }
    }

    /// <summary>
    /// A result's Notes: its assumptions, and then each warning's text for those who read nothing else.
    /// </summary>
    public static IReadOnlyList<string> Join(IEnumerable<string> assumptions, IEnumerable<MortalityWarning> warnings) =>
        ValueList.Of(assumptions.Concat(warnings.Select(warning => warning.ToString())));

    public void Note(NoteTopic topic, string text)
    {
        lock (gate)
        {
            notes.Add((topic, text));
        }
    }

    /// <summary>Records that a cohort was followed for so many years; null for life.</summary>
    public void Use(CohortKey key, LifeTable table, int? years)
    {
        if (table.WarningSource is not LazyWarnings warnings || years <= 0)
        {
            return;
        }

        lock (gate)
        {
            // A loading changes no warning.
            key = key with { Loading = 0 };
            bool isCovered = used.TryGetValue(key, out var known) && (known.Years is null || known.Years >= years);
            used[key] = isCovered ? known : (warnings, years);
        }
    }
}
