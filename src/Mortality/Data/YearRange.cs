using System.Collections;
using Mortality.Numerics;

namespace Mortality;

/// <summary>Consecutive calendar years, both ends included.</summary>
public readonly record struct YearRange : IReadOnlyList<int>
{
    /// <summary>The years <paramref name="first"/> to <paramref name="last"/>, each from 0 to 9999.</summary>
    public YearRange(int first, int last)
    {
        First = Require.Between(first, 0, 9999);
        Last = Require.Between(last, first, 9999);
    }

    /// <summary>The earliest year.</summary>
    public int First { get; }

    /// <summary>The latest year.</summary>
    public int Last { get; }

    /// <summary>The number of years.</summary>
    public int Count => Last - First + 1;

    /// <summary>The year at a position, earliest first.</summary>
    public int this[int index] => First + Require.Between(index, 0, Count - 1);

    /// <summary>Whether <paramref name="year"/> is in the range.</summary>
    public bool Contains(int year) => year >= First && year <= Last;

    /// <summary>The position of <paramref name="year"/>.</summary>
    public int IndexOf(int year) => Contains(year)
        ? year - First
        : throw new ArgumentOutOfRangeException(nameof(year), Invariant($"No year {year}. The years are {this}."));

    /// <inheritdoc/>
    public IEnumerator<int> GetEnumerator() => Enumerable.Range(First, Count).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The range as 1999-2018, or a lone year.</summary>
    public override string ToString() => Count == 1 ? Invariant($"{First}") : Invariant($"{First}-{Last}");
}
