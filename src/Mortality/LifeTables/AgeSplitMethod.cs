namespace Mortality;

/// <summary>How a group's deaths are spread over its single years. Either way the group keeps its deaths from each cause.</summary>
public enum AgeSplitMethod
{
    /// <summary>Along a monotone cubic through the running total of deaths: no jumps between groups, and no negative values.</summary>
    Smooth,

    /// <summary>The same number in each year, as in Guan (2014).</summary>
    UniformDeaths,
}
