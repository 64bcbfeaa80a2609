namespace Study;

/// <summary>Runs the study's independent parts side by side.</summary>
internal static class Concurrently
{
    /// <summary>Waits for every job, then throws what the first one to be listed threw.</summary>
    /// <remarks>Each has its own thread, which leaves the pool to the library's parallel loops.</remarks>
    public static void Run(IEnumerable<Action> jobs)
    {
        Task[] tasks = [.. jobs.Select(job =>
            Task.Factory.StartNew(
                job, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default))];
        Task.WhenAll(tasks).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        Array.ForEach(tasks, task => task.GetAwaiter().GetResult());
    }
}
