using Mortality.Numerics;

namespace Mortality.Aggregation;

/// <summary>The caller's progress and cancellation.</summary>
internal readonly record struct Work(IProgress<double>? Progress, CancellationToken Token)
{
    private const int PointsWorthThreads = 1 << 16, PointsInARange = 1 << 13;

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

    /// <summary>
    /// Runs over ranges that make up <paramref name="count"/> items, on several threads if they are worth it.
    /// The ranges depend only on the arguments.
    /// </summary>
    /// <param name="count">The number of items.</param>
    /// <param name="pointsEach">
    /// The work in an item, as the points that a pass of a transform covers in that time.
    /// </param>
    /// <param name="body">Takes the first item of a range, and one beyond its last.</param>
    public void InRanges(int count, int pointsEach, Action<int, int> body)
    {
        if ((long)count * pointsEach < PointsWorthThreads)
        {
            Token.ThrowIfCancellationRequested();
            body(0, count);
            return;
        }

        int step = Math.Max(PointsInARange / pointsEach, 1);
        For((count + step - 1) / step, worthThreads: true, i => body(i * step, Math.Min((i + 1) * step, count)));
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
