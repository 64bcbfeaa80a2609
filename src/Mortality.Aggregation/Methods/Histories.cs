using System.Runtime.CompilerServices;

namespace Mortality.Aggregation;

/// <summary>
/// The recent values of some sequences that advance together. Cells from <see cref="At"/> on are 0 until written.
/// </summary>
internal sealed class Histories
{
    private readonly int kept;
    private int oldestLive;

    /// <param name="count">The number of sequences.</param>
    /// <param name="kept">How far back they are read.</param>
    /// <param name="room">The least number of points between two moves of the arrays' contents.</param>
    /// <param name="first">The value of each at the point 0.</param>
    public Histories(int count, int kept, int room, double first)
    {
        At = this.kept = kept;
        oldestLive = kept - 1;
        Arrays = new double[count][];
        for (int i = 0; i < count; i++)
        {
            Arrays[i] = new double[kept + Math.Max(kept, room)];
            Arrays[i][kept - 1] = first;
        }
    }

    public double[][] Arrays { get; }

    /// <summary>The cell of the next point.</summary>
    public int At { get; set; }

    /// <summary>Makes sure that the arrays have so many cells from <see cref="At"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reserve(int cells)
    {
        if (At + cells > Arrays[0].Length)
        {
            Slide();
        }
    }

    /// <summary>
    /// Cells that have fallen to 0 are not visited again, so a long history does not make frequent rescaling slow.
    /// </summary>
    [MethodImpl(Compiled.Hot)]
    public void Scale(double factor)
    {
        int from = Math.Max(oldestLive, At - kept), oldest = At;
        double least = Kernel.Least / factor;
        foreach (double[] history in Arrays)
        {
            for (int i = At - 1; i >= from; i--)
            {
                bool isLive = history[i] >= least;
                history[i] = isLive ? history[i] * factor : 0;
                oldest = isLive ? Math.Min(oldest, i) : oldest;
            }
        }

        oldestLive = oldest;
    }

    [MethodImpl(Compiled.Hot)]
    private void Slide()
    {
        foreach (double[] history in Arrays)
        {
            history.AsSpan(At - kept, kept).CopyTo(history);
            history.AsSpan(kept).Clear();
        }

        oldestLive = Math.Max(oldestLive - (At - kept), 0);
        At = kept;
    }
}
