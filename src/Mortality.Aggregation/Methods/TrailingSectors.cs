using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mortality.Aggregation;

/// <summary>Gamma sectors that may follow the recursion by a few blocks, so that a second core can run them.</summary>
/// <remarks>
/// Each block of p is posted here, and what it adds to s p(s) is collected <see cref="Delay"/> blocks later.
/// If the other thread is late or absent the recursion does the work itself. The arithmetic is the same, so the result
/// does not depend on the threads.
/// </remarks>
internal sealed class TrailingSectors : IDisposable
{
    public const int Delay = 6;

    private const int Slots = 8, SpinsBeforeYielding = 400;

    // The other thread is dismissed once waiting for it has taken this long, and this share of the time.
    private const double PatienceSeconds = 0.004, PatienceShare = 0.3;

    private readonly LookAhead.GammaSector[] sectors;
    private readonly Kernel kernel;
    private readonly Scratch posts, results, feed;
    private Counters counters;

    /// <summary>The arguments are as for <see cref="Aggregation.Histories"/>.</summary>
    public TrailingSectors(LookAhead.GammaSector[] sectors, Kernel kernel, int kept, double first)
    {
        (this.sectors, this.kernel) = (sectors, kernel);
        Histories = new(sectors.Length, kept, room: 512, first);
        posts = new(Slots * kernel.Block);
        results = new(Slots * kernel.Block);
        feed = new(2 * kernel.Block);
        results.Values.Clear();
        feed.Values.Clear();
        counters.Began = Stopwatch.GetTimestamp();
        if (Environment.ProcessorCount > 1)
        {
            ThreadPool.UnsafeQueueUserWorkItem(static self => self.Follow(), this, preferLocal: false);
        }
    }

    /// <summary>Each sector's G. Read it only after <see cref="CatchUp()"/>.</summary>
    public Histories Histories { get; }

    /// <summary>Adds these sectors' terms to the sums of the next block.</summary>
    [MethodImpl(Compiled.Hot)]
    public void Collect(Span<double> sums)
    {
        CatchUp(counters.OwnPosted - Delay + 1);
        Sums.AddMultiple(sums, 1, Slot(results, counters.OwnPosted));
    }

    [MethodImpl(Compiled.Hot)]
    public void Post(ReadOnlySpan<double> block)
    {
        block.CopyTo(Slot(posts, counters.OwnPosted));
        Volatile.Write(ref counters.Posted, ++counters.OwnPosted);
    }

    /// <summary>Finishes every posted block. The other thread then touches nothing until the next is posted.</summary>
    public void CatchUp() => CatchUp(counters.OwnPosted);

    public void Scale(double factor)
    {
        CatchUp();
        Histories.Scale(factor);
        Sums.Scale(results.Values, factor);
    }

    public void Dispose()
    {
        Volatile.Write(ref counters.IsDismissed, true);
        CatchUp();
        posts.Dispose();
        results.Dispose();
        feed.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Slot(Scratch ring, int block) => ring.Values.Slice(block % Slots * kernel.Block, kernel.Block);

    [MethodImpl(Compiled.Hot)]
    private void CatchUp(int blocks)
    {
        for (int spins = 0; counters.SeenDone < blocks; spins++)
        {
            // A thread that is present but between two blocks gets a moment, since the histories are in its cache.
            counters.SeenDone = Volatile.Read(ref counters.Done);
            bool isAlone = !Volatile.Read(ref counters.IsPresent) || spins > SpinsBeforeYielding / 8;
            if (counters.SeenDone >= blocks || isAlone && TryRun(upTo: blocks))
            {
                continue;
            }

            if (spins < SpinsBeforeYielding)
            {
                Thread.SpinWait(1);
                continue;
            }

            // The other thread has lost its core in the middle of a block.
            long began = Stopwatch.GetTimestamp();
            Thread.Yield();
            long now = Stopwatch.GetTimestamp();
            counters.Waited += now - began;
            if (counters.Waited > PatienceSeconds * Stopwatch.Frequency + PatienceShare * (now - counters.Began))
            {
                Volatile.Write(ref counters.IsDismissed, true);
            }
        }
    }

    /// <summary>The other thread's loop. It gives way whenever the recursion pauses.</summary>
    [MethodImpl(Compiled.Hot)]
    private void Follow()
    {
        SpinWait idle = default;
        Volatile.Write(ref counters.IsPresent, true);
        for (int spins = 0; !Volatile.Read(ref counters.IsDismissed);)
        {
            if (counters.Done < Volatile.Read(ref counters.Posted) && TryRun(upTo: int.MaxValue))
            {
                (spins, idle) = (0, default);
            }
            else if (++spins < SpinsBeforeYielding)
            {
                Thread.SpinWait(1);
            }
            else
            {
                Volatile.Write(ref counters.IsPresent, false);
                idle.SpinOnce();
                Volatile.Write(ref counters.IsPresent, true);
            }
        }

        Volatile.Write(ref counters.IsPresent, false);
    }

    /// <summary>
    /// Runs posted blocks until there are none, or so many are done. False if the other thread is at it.
    /// </summary>
    /// <remarks>
    /// The lock is kept between blocks, since taking it waits for every write to reach the other core.
    /// </remarks>
    [MethodImpl(Compiled.Hot)]
    private bool TryRun(int upTo)
    {
        if (Interlocked.CompareExchange(ref counters.IsBusy, 1, 0) != 0)
        {
            return false;
        }

        for (int block = counters.Done, posted = 0; block < upTo; block++)
        {
            posted = block < posted ? posted : Volatile.Read(ref counters.Posted);
            if (block == posted)
            {
                break;
            }

            Step(Slot(posts, block), Slot(results, block + Delay));
            Volatile.Write(ref counters.Done, block + 1);
        }

        Volatile.Write(ref counters.IsBusy, 0);
        return true;
    }

    [MethodImpl(Compiled.Hot)]
    private void Step(Span<double> p, Span<double> result)
    {
        // The result's cache lines are shared, so they are written only once.
        Span<double> sums = feed.Values[..p.Length], f = feed.Values[p.Length..];
        Histories.Reserve(p.Length);
        (double[][] arrays, int at) = (Histories.Arrays, Histories.At);
        for (int i = 0; i < sectors.Length; i++)
        {
            kernel.Apply(sectors[i].Sizes, arrays[i], at, f);
            kernel.Respond(sectors[i].Response, p, sectors[i].Variance, f, arrays[i].AsSpan(at));
        }

        for (int i = 0; i < sectors.Length; i++)
        {
            kernel.Apply(sectors[i].Delayed!, arrays[i], at, sums);
        }

        Histories.At += p.Length;
        sums.CopyTo(result);
        sums.Clear();
    }

    /// <summary>What different threads write is kept on different cache lines.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 768)]
    private struct Counters
    {
        [FieldOffset(128)] public int Posted;
        [FieldOffset(256)] public int Done;
        [FieldOffset(384)] public int IsBusy;
        [FieldOffset(512)] public bool IsPresent;
        [FieldOffset(513)] public bool IsDismissed;

        // The recursion's own.
        [FieldOffset(640)] public int OwnPosted;
        [FieldOffset(644)] public int SeenDone;
        [FieldOffset(648)] public long Began;
        [FieldOffset(656)] public long Waited;
    }
}
