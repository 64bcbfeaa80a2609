namespace Mortality.IO;

/// <summary>A column of labels, each of which is worked out once and then known by a number.</summary>
/// <param name="table">The table.</param>
/// <param name="index">The column.</param>
/// <param name="fillsDown">Whether an empty cell repeats the label above it.</param>
/// <param name="interpret">Gives the number of a label.</param>
internal sealed class KeyColumn(TableFile table, int index, bool fillsDown, Func<string, int> interpret)
{
    /// <summary>A column with more labels than this, such as one of row identifiers, is not remembered in full.</summary>
    private const int LabelsKept = 50_000;

    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> known =
        new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();

    private string? lastLabel;
    private int lastNumber;
    private string above = "";

    public int Index => index;

    public bool FillsDown => fillsDown;

    public ReadOnlySpan<char> Text => table[index] is { IsEmpty: false } text ? TableFile.Unguarded(text) : above;

    /// <summary>The number of the current row's label.</summary>
    public int Current()
    {
        ReadOnlySpan<char> text = Text;
        if (lastLabel is not null && text.SequenceEqual(lastLabel))
        {
            return lastNumber;
        }

        if (!known.TryGetValue(text, out lastLabel, out lastNumber))
        {
            string label = text.ToString();
            lastNumber = interpret(label);
            lastLabel = label;
            if (known.Dictionary.Count < LabelsKept)
            {
                known.Dictionary[label] = lastNumber;
            }
        }

        return lastNumber;
    }

    /// <summary>Keeps the label for the rows below, and tells whether this row lacks its own.</summary>
    public bool Remember()
    {
        above = Text.SequenceEqual(above) ? above : Text.ToString();
        return table[index].IsEmpty;
    }
}

/// <summary>Two columns that make one label, as the start and the width of an age group do.</summary>
internal sealed class KeyPair
{
    private readonly List<string> texts = [];
    private readonly Dictionary<long, int> known = [];
    private readonly KeyColumn second;
    private readonly Func<string, string, int> interpret;

    public KeyPair(TableFile table, int first, bool fillsDown, int second, Func<string, string, int> interpret)
    {
        First = new(table, first, fillsDown, Keep);
        this.second = new(table, second, fillsDown: false, Keep);
        this.interpret = interpret;
    }

    public KeyColumn First { get; }

    public int Current()
    {
        int one = First.Current();
        int two = second.Current();
        if (!known.TryGetValue(Observations.Pair(one, two), out int number))
        {
            known[Observations.Pair(one, two)] = number = interpret(texts[one], texts[two]);
        }

        return number;
    }

    private int Keep(string text)
    {
        texts.Add(text);
        return texts.Count - 1;
    }
}
