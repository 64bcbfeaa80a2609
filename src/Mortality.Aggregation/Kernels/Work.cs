using Mortality.Numerics;

namespace Mortality.Aggregation;

/// <summary>The caller's progress and cancellation.</summary>
internal readonly record struct Work(IProgress<double>? Progress, CancellationToken Token)
{
    /// <summary>For a step whose own progress would mislead.</summary>
    public Work Silent => new(null, Token);

    public void Report(double share)
    {
        Token.ThrowIfCancellationRequested();
        Progress?.Report(share);
    }

    /// <summary>A loop that throws what its body threw, whether or not it runs in parallel.</summary>
    public void For(int count, bool worthThreads, Action<int> body)
    {
        if (!worthThreads || count == 1)
        {
            for (int i = 0; i < count; i++)
            {
                Token.ThrowIfCancellationRequested();
                body(i);
            }

            return;
        }

        ParallelLoop.For(count, body, Token);
    }

    /// <summary>A parallel loop that reports the share of its steps that are done.</summary>
    public void ForReporting(int count, Action<int> body)
    {
        (Work work, Lock gate, int done) = (this, new(), 0);
        For(count, worthThreads: true, i =>
        {
            body(i);
            lock (gate)
            {
                work.Report((double)++done / count);
            }
        });
    }
}
