using System.Collections;
using Mortality.Numerics;

namespace Mortality;

/// <summary>Adjoining age groups of any widths, from any first age, with or without an open last group.</summary>
public sealed class AgeGrid : IReadOnlyList<AgeGroup>, IEquatable<AgeGrid>
{
    /// <summary>Above this an age is taken for a mistake, such as a year or a code for "unknown".</summary>
    internal const int OldestAge = 200;

    private readonly int[] starts;

    internal AgeGrid(IEnumerable<int> starts, int? end)
    {
        ArgumentNullException.ThrowIfNull(starts);
        this.starts = [.. starts];
        End = end;
        if (this.starts.Length == 0)
        {
            throw new ArgumentException("An age grid needs at least one group.", nameof(starts));
        }

        int previous = -1;
        foreach (int age in end is int last ? this.starts.Append(last) : this.starts)
        {
            if (Require.Between(age, 0, OldestAge) <= previous)
            {
                throw new ArgumentException(Invariant($"Age {age} follows age {previous}. Give the ages in rising order, each once."), nameof(starts));
            }

            previous = age;
        }
    }

    /// <summary>The youngest age.</summary>
    public int Start => starts[0];

    /// <summary>The exact age at which the last group ends; null when it is open.</summary>
    public int? End { get; }

    /// <summary>Whether the last group has no upper limit.</summary>
    public bool IsOpen => End is null;

    /// <summary>The number of groups.</summary>
    public int Count => starts.Length;

    /// <summary>The group at a position, youngest first.</summary>
    public AgeGroup this[int index] => new(starts[index], index + 1 < starts.Length ? starts[index + 1] : End);

    /// <summary>Groups that begin at <paramref name="starts"/>, the last of them open.</summary>
    public static AgeGrid Open(IEnumerable<int> starts) => new(starts, null);

    /// <summary>Groups that begin at <paramref name="starts"/>, the last ending at exact age <paramref name="end"/>.</summary>
    /// <remarks>Starts 40 and 45 with end 50 are the groups 40-44 and 45-49.</remarks>
    public static AgeGrid Closed(IEnumerable<int> starts, int end) => new(starts, end);

    /// <summary>One group for each age from <paramref name="first"/> to <paramref name="last"/>; the last is open if <paramref name="open"/>.</summary>
    public static AgeGrid SingleYears(int first, int last, bool open)
    {
        Require.Between(first, 0, OldestAge);
        Require.Between(last, first, OldestAge);
        return new(Enumerable.Range(first, last - first + 1), open ? null : last + 1);
    }

    /// <summary>The groups 0, 1-4, 5-9, and so on to an open group at <paramref name="openAge"/>, a multiple of 5.</summary>
    public static AgeGrid Abridged(int openAge) => Require.Between(openAge, 5, OldestAge) % 5 == 0
        ? Open([0, 1, .. Enumerable.Range(1, openAge / 5).Select(i => 5 * i)])
        : throw new ArgumentException(Invariant($"openAge is {openAge}. It must be a multiple of 5."), nameof(openAge));

    /// <summary>Whether a group holds exact <paramref name="age"/>.</summary>
    public bool Covers(double age) => age >= Start && age < (End ?? double.PositiveInfinity);

    /// <summary>The position of the group that holds exact <paramref name="age"/>.</summary>
    public int IndexOf(double age)
    {
        if (!Covers(age))
        {
            throw new ArgumentOutOfRangeException(nameof(age), Invariant($"No age {age}. The ages are {this}."));
        }

        int found = Array.BinarySearch(starts, (int)Math.Min(age, OldestAge));
        return found >= 0 ? found : ~found - 1;
    }

    /// <inheritdoc/>
    public IEnumerator<AgeGroup> GetEnumerator() => Enumerable.Range(0, Count).Select(i => this[i]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <inheritdoc/>
    public bool Equals(AgeGrid? other) => other is not null && End == other.End && starts.AsSpan().SequenceEqual(other.starts);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as AgeGrid);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Start, End, Count);

    /// <summary>The groups in short: 0, 1-4, 5-9, ..., 95-99, 100+.</summary>
    public override string ToString() =>
        Count <= 6 ? string.Join(", ", this) : $"{this[0]}, {this[1]}, {this[2]}, ..., {this[^2]}, {this[^1]}";

    /// <summary>The groups from the one that holds <paramref name="first"/> to the one that holds <paramref name="last"/>.</summary>
    internal AgeGrid Select(int first, int last)
    {
        int from = IndexOf(first), to = IndexOf(Require.AtLeast(last, first));
        return new(starts[from..(to + 1)], this[to].End);
    }

    /// <summary>The same ages with every closed group cut into single years.</summary>
    internal AgeGrid ToSingleYears() => SingleYears(Start, End - 1 ?? starts[^1], IsOpen);
}
