namespace Mortality.Models;

/// <summary>How far back a <see cref="DampedTrendModel"/> looks for its trend.</summary>
public enum TrendMemory
{
    /// <summary>
    /// A trend that stays near the long run, with differences between birth cohorts that move up the ages with them.
    /// </summary>
    Medium,

    /// <summary>As <see cref="Medium"/>, but quick to follow a turn in the last few years.</summary>
    Recent,

    /// <summary>One almost constant trend at each age over all the years, barely damped, and no cohorts.</summary>
    Steady,
}
