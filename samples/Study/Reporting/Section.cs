using Mortality;
using Mortality.Charts;

namespace Study;

/// <summary>A part of the report, gathered by one thread.</summary>
/// <param name="title">Its heading. Sections that follow each other with the same title share it.</param>
/// <param name="sex">Whose it is, in a study of two sexes; otherwise null.</param>
/// <param name="report">The report that it belongs to.</param>
internal sealed class Section(string title, Sex? sex, Report report)
{
    public string Title => sex is Sex one ? $"{title}: {People(one)}" : title;

    public Sex? Sex => sex;

    public ChartOptions ChartOptions => report.ChartOptions;

    public List<Block> Blocks { get; } = [];

    public List<Finding> Findings { get; } = [];

    public List<string> Assumptions { get; } = [];

    /// <summary>Its rows of life-expectancy.csv.</summary>
    public List<(int Year, int Age, string Basis, double Value)> LifeExpectancies { get; } = [];

    public static string People(Sex? sex) =>
        sex switch { Mortality.Sex.Female => "women", Mortality.Sex.Male => "men", _ => "all" };

    /// <summary>An amount in a sentence: 17.8 million, 1.04 million, 52,300 or 0.125.</summary>
    public static string Money(double amount) => Math.Abs(amount) switch
    {
        >= 1e7 => Invariant($"{amount / 1e6:N1} million"),
        >= 1e6 => Invariant($"{amount / 1e6:N2} million"),
        >= 100 => Invariant($"{amount:N0}"),
        _ => Invariant($"{amount:0.###}"),
    };

    public void Add(Block block) => Blocks.Add(block);

    public void Clear()
    {
        Blocks.Clear();
        Findings.Clear();
        Assumptions.Clear();
    }

    public void Find(string text, IEnumerable<MortalityWarning>? warnings = null)
    {
        string whose = sex switch { Mortality.Sex.Female => "Women: ", Mortality.Sex.Male => "Men: ", _ => "" };
        Findings.Add(new(whose + text, Finding.Texts(warnings ?? [])));
    }

    /// <summary>Adds a folded list, without what already stands beside a table as a warning.</summary>
    public void AddNotes(string subject, IEnumerable<object> notes, ReadFlags? file = null)
    {
        IEnumerable<string> shown = Blocks.OfType<Table>().SelectMany(table => table.Warnings);
        if (notes.Select(note => Wording.Of($"{note}", file)).Except(shown).ToArray() is { Length: > 0 } items)
        {
            Add(new Bullets(items, Invariant($"Notes on {subject} ({items.Length})")));
        }
    }

    /// <summary>
    /// Runs a step. If the library refuses it for this data, the report says so and the study goes on.
    /// </summary>
    public void Step(string name, Action step)
    {
        string whose = sex is null ? name : $"{name}, {People(sex)}";
        report.Announce(whose);
        try
        {
            step();
        }
        catch (Exception refusal) when (Wording.IsRefusal(refusal))
        {
            Add(new Omission(whose, Wording.Of(refusal)));
        }
    }
}
