namespace Mortality.IO;

/// <summary>What one pass over a file met and did not keep.</summary>
internal sealed class Tally
{
    public long RowsKept { get; set; }

    public long RowsFiltered { get; set; }

    public long TotalRows { get; set; }

    public long UnknownSex { get; set; }

    public long FilledDown { get; set; }

    /// <summary>Rows that the caller mapped to nothing.</summary>
    public long MappedAway { get; set; }

    public long Useless { get; set; }

    /// <summary>The measures and units of the values that are of no use.</summary>
    public HashSet<string> UselessKinds { get; } = [];

    /// <summary>The entries that a refusal is looking for; null on the pass that keeps the values.</summary>
    public Func<Entry, bool>? Watch { get; init; }

    public List<Sighting> Sightings { get; } = [];

    public void AddNotes(Observations found)
    {
        found.Notes.Add($"Total rows in {found.Name} were left out.", TotalRows);
        found.Notes.Add($"Rows of unknown sex in {found.Name} were left out.", UnknownSex);
        found.Notes.Add($"Rows of {found.Name} that ReadOptions.Labels maps to nothing were left out.", MappedAway);
        found.Notes.Add($"Blank labels in {found.Name} were taken from the row above.", FilledDown);
        found.Notes.Add(
            $"Rows of {found.Name} that measure something else were left out: "
                + $"{string.Join(", ", UselessKinds.Take(12))}.",
            Useless);
    }
}
