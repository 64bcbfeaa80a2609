namespace Study;

/// <summary>A request to stop, which must not cut the writing of the output short.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private volatile bool isWriting;

    /// <summary>Asks the run to stop, and returns whether the process must wait for it.</summary>
    public bool Request()
    {
        source.Cancel();
        return isWriting;
    }

    /// <summary>From now on a request only cancels the token.</summary>
    public CancellationToken BeginWriting()
    {
        isWriting = true;
        return source.Token;
    }

    public void Dispose() => source.Dispose();
}
