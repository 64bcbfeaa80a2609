using System.Collections.ObjectModel;

namespace Mortality.Numerics;

/// <summary>A dictionary among a record's settings, which prints its entries and not its type.</summary>
internal sealed class SettingMap<T>(Dictionary<string, T> entries) : ReadOnlyDictionary<string, T>(entries)
{
    public static SettingMap<T> None { get; } = new([]);

    public override string ToString() => $"[{string.Join(", ", this.Select(entry => Invariant($"{entry.Key}: {entry.Value}")))}]";
}
