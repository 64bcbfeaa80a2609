using System.Collections;

namespace Mortality;

/// <summary>Distinct cause names, looked up in any letter case.</summary>
internal sealed class CauseList : IReadOnlyList<string>
{
    private readonly string[] names;
    private readonly Dictionary<string, int> positions = new(StringComparer.OrdinalIgnoreCase);

    private CauseList(IEnumerable<string> causes)
    {
        names = [.. causes];
        if (names.Length == 0)
        {
            throw new ArgumentException(
                $"There are no causes. For deaths not split by cause, give the one name \"{MortalityData.AllCauses}\".",
                nameof(causes));
        }

        foreach (string name in names)
        {
            if (string.IsNullOrWhiteSpace(name))
            {
                throw new ArgumentException(
                    Invariant($"Cause number {positions.Count + 1} has no name. Name every cause."), nameof(causes));
            }

            if (!positions.TryAdd(name, positions.Count))
            {
                throw new ArgumentException(
                    $"The cause \"{name}\" appears twice. Names must differ by more than letter case.", nameof(causes));
            }
        }
    }

    /// <summary>The list of data that is not split by cause.</summary>
    public static CauseList Undivided { get; } = new([MortalityData.AllCauses]);

    public int Count => names.Length;

    public string this[int index] => names[index];

    public static CauseList Of(IEnumerable<string> causes)
    {
        ArgumentNullException.ThrowIfNull(causes);
        return causes as CauseList ?? new(causes);
    }

    public bool Has(string cause) => positions.ContainsKey(cause);

    /// <summary>Whether the two lists have the same names, in any order.</summary>
    public bool SameNamesAs(CauseList other) => Count == other.Count && other.All(Has);

    public int IndexOf(string cause)
    {
        ArgumentNullException.ThrowIfNull(cause);
        return positions.TryGetValue(cause, out int index) ? index
            : Array.FindAll(names, name => HasHalf(name, cause)) is [string only] ? positions[only]
            : throw new ArgumentException($"No cause \"{cause}\". The data has: {this}.", nameof(cause));
    }

    public IEnumerator<string> GetEnumerator() => ((IEnumerable<string>)names).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override string ToString() => string.Join(", ", names);

    /// <summary>Whether a label such as "Neoplasms (C00-D48)" has this name or this code.</summary>
    private static bool HasHalf(string label, string half) =>
        label.EndsWith(')') && label.LastIndexOf(" (", StringComparison.Ordinal) is > 0 and int at
        && (half.Equals(label[..at], StringComparison.OrdinalIgnoreCase)
            || half.Equals(label[(at + 2)..^1], StringComparison.OrdinalIgnoreCase));
}
