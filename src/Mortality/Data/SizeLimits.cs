using System.Runtime.CompilerServices;
using Mortality.Numerics;

namespace Mortality;

/// <summary>The largest jobs that are taken on. A larger one is refused at once, before it can exhaust the memory or run for days.</summary>
/// <remarks>Raise a limit for one call, through the <c>Limits</c> of its settings or its <c>limits</c> argument. Nothing is global.</remarks>
public sealed record SizeLimits
{
    /// <summary>The limits that hold unless others are given.</summary>
    public static SizeLimits Default { get; } = new();

    /// <summary>The most simulated paths whose results are kept; ten million by default.</summary>
    public int MaxPaths { get; init => field = Require.AtLeast(value, 1, nameof(MaxPaths)); } = 10_000_000;

    /// <summary>The most bootstrap replicates, each of which is a fit; 100,000 by default.</summary>
    public int MaxReplicates { get; init => field = Require.AtLeast(value, 1, nameof(MaxReplicates)); } = 100_000;

    /// <summary>The most draws from a posterior, over all chains; a million by default.</summary>
    public int MaxDraws { get; init => field = Require.AtLeast(value, 1, nameof(MaxDraws)); } = 1_000_000;

    /// <summary>The most causes in a model that fits them jointly; 1,000 by default.</summary>
    public int MaxCauses { get; init => field = Require.AtLeast(value, 1, nameof(MaxCauses)); } = 1000;

    /// <summary>The most numbers that one result holds, such as paths times years; by default 250 million, which take 2 GB.</summary>
    public int MaxValues { get; init => field = Require.AtLeast(value, 1, nameof(MaxValues)); } = 250_000_000;

    internal int CheckPaths(long paths, [CallerArgumentExpression(nameof(paths))] string name = "") =>
        Check(paths, MaxPaths, "paths", nameof(MaxPaths), "Ask for fewer", name);

    internal int CheckReplicates(long replicates, [CallerArgumentExpression(nameof(replicates))] string name = "") =>
        Check(replicates, MaxReplicates, "replicates", nameof(MaxReplicates), "Ask for fewer", name);

    internal int CheckDraws(long draws, [CallerArgumentExpression(nameof(draws))] string name = "") =>
        Check(draws, MaxDraws, "draws", nameof(MaxDraws), "Ask for fewer", name);

    internal int CheckCauses(long causes, string name = "data") =>
        Check(causes, MaxCauses, "causes", nameof(MaxCauses), "Join some with GroupCauses", name);

    /// <param name="values">The count of numbers that would be held.</param>
    /// <param name="what">What they come from: "1,000,000 paths of 500 years".</param>
    /// <param name="name">The argument at fault.</param>
    internal int CheckValues(long values, string what, string name) =>
        Check(values, MaxValues, $"numbers for {what}", nameof(MaxValues), "Ask for fewer", name);

    private static int Check(long count, int most, string things, string limit, string remedy, string name) => count <= most
        ? (int)count
        : throw new ArgumentOutOfRangeException(
            name, Invariant($"{count:N0} {things} are more than the limit of {most:N0}. {remedy}, or raise SizeLimits.{limit}."));
}
