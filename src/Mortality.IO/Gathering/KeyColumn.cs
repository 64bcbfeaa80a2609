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

    private readonly Dictionary<string, Label>.AlternateLookup<ReadOnlySpan<char>> known =
        new Dictionary<string, Label>().GetAlternateLookup<ReadOnlySpan<char>>();

    private Label? last;
    private string above = "";

    public int Index => index;

    public bool FillsDown => fillsDown;

    public ReadOnlySpan<char> Text
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => table[index] is { IsEmpty: false } text ? text[0] == '\'' ? TableFile.Unguarded(text) : text : above;
    }

    /// <summary>The number of the current row's label.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Current()
    {
        ReadOnlySpan<char> text = Text;
        if (last is not null && text.SequenceEqual(last.Text))
        {
            return last.Number;
        }

        // The labels of a sorted file come round in the same order, which saves most lookups.
        last = last?.Next is Label next && text.SequenceEqual(next.Text) ? next : Find(text);
        return last.Number;
    }

    /// <summary>Keeps the label for the rows below, and tells whether this row lacks its own.</summary>
    public bool Remember()
    {
        above = leader is int other && !table[other].IsEmpty ? "" : above;
        above = Text.SequenceEqual(above) ? above : Text.ToString();
        return leader is null && table[index].IsEmpty;
    }

    private Label Find(ReadOnlySpan<char> text)
    {
        if (!known.TryGetValue(text, out Label? label))
        {
            string own = text.ToString();
            label = new(own, interpret(Words.Composed(own)));
            if (known.Dictionary.Count >= LabelsKept)
            {
                return label;
            }

            known.Dictionary[own] = label;
        }

        last?.Next = label;
        return label;
    }

    private sealed class Label(string text, int number)
    {
        public string Text => text;

        public int Number => number;

        /// <summary>The label that followed this one the last time.</summary>
        public Label? Next { get; set; }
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
