using System.Collections.ObjectModel;

namespace Mortality.Exposure;

internal static class KeyOrder
{
    /// <summary>
    /// A value for each group, in the order of the keys. Keys that have no order, such as records, stay as they were
    /// met.
    /// </summary>
    public static IReadOnlyDictionary<TKey, TValue> Sorted<TKey, TGroup, TValue>(
        Dictionary<TKey, TGroup> groups,
        Func<TKey, TGroup, TValue> value)
        where TKey : notnull
    {
        TKey[] keys;
        try
        {
            keys = [.. groups.Keys.Order()];
        }
        catch (InvalidOperationException)
        {
            // A tuple claims to be comparable whatever it holds, so only trying tells.
            keys = [.. groups.Keys];
        }

        var ordered = new OrderedDictionary<TKey, TValue>(
            keys.Select(key => KeyValuePair.Create(key, value(key, groups[key]))));
        return new ReadOnlyDictionary<TKey, TValue>(ordered);
    }
}
