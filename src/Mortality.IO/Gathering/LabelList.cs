namespace Mortality.IO;

/// <summary>The distinct labels of one axis, each parsed once and then known by its position. Letter case does not matter.</summary>
internal sealed class LabelList<T>
{
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> positions =
        new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly List<T> items = [];

    public IReadOnlyList<T> Items => items;

    public T this[int position]
    {
        get => items[position];
        set => items[position] = value;
    }

    public bool TryFind(ReadOnlySpan<char> text, out int position) => positions.TryGetValue(text, out position);

    public int Add(ReadOnlySpan<char> text, T item)
    {
        if (TryFind(text, out int position))
        {
            return position;
        }

        positions[text] = items.Count;
        items.Add(item);
        return items.Count - 1;
    }

    /// <summary>Adds a label unless it differs from an earlier one only in the kind or number of its spaces.</summary>
    public int AddSpelling(ReadOnlySpan<char> text, T item)
    {
        int position = Add(Words.Spaced(text.ToString()), item);
        return positions[text] = position;
    }
}
