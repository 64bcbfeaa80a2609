using System.Collections.ObjectModel;

namespace Mortality.Numerics;

/// <summary>Read-only copies that compare and print by their items, so that a record which holds a list still does.</summary>
internal static class ValueList
{
    public static IReadOnlyList<T> Of<T>(IEnumerable<T> items) => new Items<T>([.. items]);

    /// <summary>The distinct items of the setting <paramref name="name"/>, in order.</summary>
    public static IReadOnlyList<T> Sorted<T>(IEnumerable<T>? items, string name) => Of(items?.Distinct().Order() ?? throw new ArgumentNullException(name));

    private sealed class Items<T>(T[] items) : ReadOnlyCollection<T>(items)
    {
        public override bool Equals(object? obj) => obj is Items<T> other && this.SequenceEqual(other);

        public override int GetHashCode() => this.Aggregate(0, HashCode.Combine);

        /// <summary>Sentences, such as notes, stand one to a line. Anything else prints as [a, b].</summary>
        public override string ToString()
        {
            string[] texts = [.. this.Select(item => Invariant($"{item}"))];
            bool sentences = texts.Any(text => text.EndsWith('.') || text.Contains(". ", StringComparison.Ordinal));
            return sentences ? string.Join('\n', texts) : $"[{string.Join(", ", texts)}]";
        }
    }
}
