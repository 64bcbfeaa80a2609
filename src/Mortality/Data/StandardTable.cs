using Mortality.Numerics;

namespace Mortality;

/// <summary>A published table: an <see cref="UltimateTable"/>, a <see cref="SelectTable"/>, a <see cref="GenerationalTable"/> or an <see cref="ImprovementScale"/>.</summary>
public abstract class StandardTable
{
    private protected StandardTable(string name)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        Name = name;
    }

    /// <summary>The title in reports and messages.</summary>
    public string Name { get; }

    /// <summary>The publisher's account of the table, which often gives its age basis; empty if there is none.</summary>
    public string Description { get; init => field = value ?? ""; } = "";

    /// <summary>What was assumed in reading or deriving the table.</summary>
    public IReadOnlyList<string> Notes { get; init => field = ValueList.Of(value); } = ValueList.Of<string>([]);

    /// <summary>Doubts about the table, which pass to its rates, life tables and values.</summary>
    public IReadOnlyList<MortalityWarning> Warnings { get; init => field = WarningList.Checked(value).Once(); } = WarningList.None;
}
