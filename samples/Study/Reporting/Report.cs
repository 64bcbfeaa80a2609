using Mortality;
using Mortality.Charts;

namespace Study;

/// <summary>What the study found, gathered section by section.</summary>
internal sealed class Report(DataInfo info, Action<string> progress)
{
    public bool IsSimulated => info.IsSimulated;

    public string Subject => info.Name + (info.Sex is Sex sex ? ", " + sex.ToString().ToLowerInvariant() : "") + (IsSimulated ? " (simulated data)" : "");

    public ChartOptions ChartOptions { get; } = new() { Width = 880, Caption = info.IsSimulated ? "Simulated data." : null };

    public List<string> Findings { get; } = [];

    public List<(string Title, List<Block> Blocks)> Sections { get; } = [];

    public List<string> Assumptions { get; } = [];

    /// <summary>The rows of life-expectancy.csv.</summary>
    public List<(int Year, int Age, string Basis, double Value)> LifeExpectancies { get; } = [];

    public IEnumerable<Block> Blocks => Sections.SelectMany(section => section.Blocks);

    public void Begin(string section) => Sections.Add((section, []));

    public void Add(Block block) => Sections[^1].Blocks.Add(block);

    public void AddNotes(string subject, IEnumerable<object> notes)
    {
        if (notes.Select(note => note.ToString()).OfType<string>().Distinct().ToArray() is { Length: > 0 } items)
        {
            Add(new Bullets(items, Invariant($"Notes on {subject} ({items.Length})")));
        }
    }

    /// <summary>Runs a step. If the library refuses it for this data, the report says so and the study goes on.</summary>
    public void Step(string name, Action step)
    {
        progress(name);
        try
        {
            step();
        }
        catch (Exception refusal) when (Refusal.Is(refusal))
        {
            Add(new Omission(name, Refusal.Text(refusal)));
        }
    }
}
