namespace Mortality;

/// <summary>One group of an <see cref="AgeGrid"/>: exact ages from <see cref="Start"/> up to, but not including, <see cref="End"/>.</summary>
public readonly record struct AgeGroup
{
    internal AgeGroup(int start, int? end) => (Start, End) = (start, end);

    /// <summary>The youngest age in the group.</summary>
    public int Start { get; }

    /// <summary>The exact age at which the group ends, 45 for 40-44; null for an open group.</summary>
    public int? End { get; }

    /// <summary>Whether the group has no upper limit, as 85+.</summary>
    public bool IsOpen => End is null;

    /// <summary>The number of years in the group; infinity for an open group.</summary>
    public double Width => End is int end ? end - Start : double.PositiveInfinity;

    /// <summary>The usual label: 0, 1-4 or 85+.</summary>
    public override string ToString() =>
        IsOpen ? Invariant($"{Start}+") : Width == 1 ? Invariant($"{Start}") : Invariant($"{Start}-{End - 1}");
}
