using System.Runtime.CompilerServices;

namespace Mortality.IO;

/// <summary>A column of labels, each of which is worked out once and then known by a number.</summary>
/// <param name="table">The table.</param>
/// <param name="index">The column.</param>
/// <param name="fillsDown">Whether an empty cell repeats the label above it.</param>
/// <param name="interpret">Gives the number of a label.</param>
/// <param name="leader">
/// A column whose own label ends the filling down of this one, as a name does for its code.
/// </param>
internal sealed class KeyColumn(
    TableFile table, int index, bool fillsDown, Func<string, int> interpret, int? leader = null)
{
    /// <summary>
    /// A column with more labels than this, such as one of row identifiers, is not remembered in full.
    /// </summary>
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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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
            lastNumber = interpret(Words.Composed(label));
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
        above = leader is int other && !table[other].IsEmpty ? "" : above;
        above = Text.SequenceEqual(above) ? above : Text.ToString();
        return leader is null && table[index].IsEmpty;
    }
}

/// <summary>Two columns that make one label, as the start and the width of an age group do.</summary>
internal sealed class KeyPair
{
    private readonly List<string> texts = [];
    private readonly Dictionary<long, int> known = [];
    private readonly Func<string, string, int> interpret;

    public KeyPair(TableFile table, int first, bool fillsDown, int second, Func<string, string, int> interpret)
    {
        First = new(table, first, fillsDown, Keep);
        Second = new(table, second, fillsDown, Keep, leader: first);
        this.interpret = interpret;
    }

    public KeyColumn First { get; }

    public KeyColumn Second { get; }

    public int Current()
    {
        int one = First.Current();
        int two = Second.Current();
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
