using System.Runtime.ExceptionServices;

namespace Mortality.Numerics;

internal static class ParallelLoop
{
    /// <summary>Runs the steps on all cores, and throws what a step threw, not an <see cref="AggregateException"/>.</summary>
    public static void For(int count, Action<int> step, CancellationToken cancellationToken)
    {
        try
        {
            Parallel.For(0, count, new() { CancellationToken = cancellationToken, MaxDegreeOfParallelism = Environment.ProcessorCount }, step);
        }
        catch (AggregateException error)
        {
            ExceptionDispatchInfo.Throw(error.InnerExceptions[0]);
        }
    }
}
