using System.Runtime.CompilerServices;

namespace Mortality.Aggregation;

internal static class Compiled
{
    /// <summary>
    /// For an inner loop. It is optimised at once, since many programs aggregate only one time. It is never inlined:
    /// a small caller's budget for inlining would run out, and leave each vector operation a call.
    /// </summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
}
