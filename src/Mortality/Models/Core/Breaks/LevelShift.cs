namespace Mortality.Models;

/// <summary>
/// A jump in one cause that is far beyond its usual yearly changes, as a change of coding gives. It is
/// kept as a level and not read as a trend.
/// </summary>
/// <param name="Cause">The cause.</param>
/// <param name="Year">The first year at the new level.</param>
/// <param name="Factor">The new level over the old, net of the trend: 1.25 for a rise of a quarter.</param>
public sealed record LevelShift(string Cause, int Year, double Factor)
{
    /// <summary>The cause, the year and the factor.</summary>
    public override string ToString() => Invariant($"{Cause}: times {Factor:G4} from {Year}");
}
