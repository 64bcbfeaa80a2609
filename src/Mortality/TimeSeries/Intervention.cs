namespace Mortality.TimeSeries;

/// <summary>A dummy variable on the level of a series, which keeps a known event out of the drift and the variance.</summary>
public readonly record struct Intervention
{
    private Intervention(int year, bool isPermanent) => (Year, IsPermanent) = (year, isPermanent);

    /// <summary>The year of the event.</summary>
    public int Year { get; }

    /// <summary>Whether the level stays shifted after <see cref="Year"/>.</summary>
    public bool IsPermanent { get; }

    /// <summary>A shift in that <paramref name="year"/> alone, such as the influenza of 1918.</summary>
    public static Intervention Pulse(int year) => new(year, isPermanent: false);

    /// <summary>A shift in <paramref name="year"/> and all later years, such as a change in the coding of causes.</summary>
    public static Intervention Step(int year) => new(year, isPermanent: true);

    /// <summary>The name of its coefficient: "pulse 1918" or "step 1997".</summary>
    public override string ToString() => Invariant($"{(IsPermanent ? "step" : "pulse")} {Year}");

    internal bool Affects(int year) => IsPermanent ? year >= Year : year == Year;
}
