using System.Runtime.CompilerServices;

namespace Mortality.Aggregation;

/// <summary>The coefficients of the recursion, rearranged so that no sector depends on its own newest block.</summary>
/// <remarks>
/// In power series, a gamma sector's G = (1 + v mu) g has G = p + v b G and adds d G to s p(s), where
/// b(y) = a(y) / (1 + v mu) and d(y) = y b(y). Let f be the part of b G that comes from earlier blocks, and h and c the
/// first block of terms of 1 / (1 - v b) and d / (1 - v b). Then within a block G = h (p + v f), and the block's own G
/// adds c (p + v f). Unless v is negative, as for a binomial, nothing is subtracted. The terms c p of all sectors merge
/// with those of the Poisson sectors, and only that one short filter is serial.
/// <para>
/// A sector that trails by L points takes c to L terms instead, and adds all of c p that way. What remains is d' G,
/// with d' = d + v c b from the lag L + 1 on, so its newest L values are not needed.
/// </para>
/// </remarks>
internal sealed class LookAhead
{
    // A second thread must cut the time to this share, of a recursion that takes a few milliseconds or more.
    private const double WorthAThread = 0.7, LeastCyclesForAThread = 1e7;

    /// <summary>Sizes of <paramref name="points"/> or more cannot reach a computed point, and are left out.</summary>
    [MethodImpl(Compiled.Hot)]
    public LookAhead(SectorModel model, int points, Kernel kernel)
    {
        int block = kernel.Block, found = Array.BinarySearch(model.Sizes, (double)points);
        ReadOnlySpan<double> sizes = model.Sizes.AsSpan(0, found >= 0 ? found : ~found);
        Distant = DistantLags.Pay(model, sizes) ? new(kernel) : null;
        int trailing = Distant is null ? CountToTrail(model, sizes, points) : 0, delay = TrailingSectors.Delay * block;
        var direct = new double[(sizes.IsEmpty ? 0 : (int)sizes[^1]) + block + (trailing > 0 ? delay : 0)];
        Near = new double[2 * block + Kernel.Spare];
        List<GammaSector> gammas = [], trailers = [];
        foreach ((int k, Sector sector) in model.Sectors.Index())
        {
            if (sector.Variance == 0 || sector.Total == 0)
            {
                for (int i = 0; i < sizes.Length; i++)
                {
                    direct[(int)sizes[i]] += sizes[i] * sector.Intensities[i];
                }

                continue;
            }

            var b = new double[direct.Length];
            for (int i = 0; i < sizes.Length; i++)
            {
                b[(int)sizes[i]] = sector.Intensities[i] / sector.Rest;
            }

            bool trails = trailers.Count < trailing;
            (double[] h, double[] c) = Divide(b, sector.Variance, block, trails ? delay + 1 : block);
            var gamma = new GammaSector(k, sector.Variance, Distant?.Take(b) ?? new(kernel.Lanes, b), h, c);
            if (trails)
            {
                Sums.AddMultiple(direct, 1, c.AsSpan(block));
                trailers.Add(
                    gamma with { Delayed = new(kernel.Lanes, Remainder(b, c.AsSpan(block), sector.Variance)) });
            }
            else
            {
                Sums.AddMultiple(Near, 1, c);
                gammas.Add(gamma);
            }

            Sums.Scale(c, sector.Variance);
        }

        Gammas = [.. gammas];
        Trailers = [.. trailers];
        Direct = Distant?.Take(direct) ?? new(kernel.Lanes, direct);
        Sums.AddMultiple(Near.AsSpan(block), 1, direct.AsSpan(0, block));
        Reach = direct.Length + kernel.Lanes;
    }

    /// <summary>The gamma sectors that keep pace with the recursion.</summary>
    public GammaSector[] Gammas { get; }

    /// <summary>Those that trail it.</summary>
    public GammaSector[] Trailers { get; }

    /// <summary>The Poisson sectors' y a(y) and the trailing sectors' c, which act on p itself.</summary>
    public Filter Direct { get; }

    /// <summary>A block of zeros, then the first block of <see cref="Direct"/> plus the other c.</summary>
    public double[] Near { get; }

    /// <summary>
    /// The long lags, if there are enough to share between threads. The other filters then lack them.
    /// </summary>
    public DistantLags? Distant { get; }

    /// <summary>No filter reads a longer lag.</summary>
    public int Reach { get; }

    /// <summary>
    /// How many sectors a second core should take. It depends only on the model, and not on the machine.
    /// </summary>
    private static int CountToTrail(SectorModel model, ReadOnlySpan<double> sizes, int points)
    {
        // Processor cycles for 16 points, as measured with AVX2. A trailing sector's d' has no gaps.
        int gammas = model.Sectors.Count(sector => sector.Variance > 0 && sector.Total > 0);
        double reach = sizes.IsEmpty ? 0 : sizes[^1], lags = Math.Min(reach, 4 * sizes.Length);
        double inPace = 3.3 * lags + 130, trailing = 2.3 * (lags + reach) + 130, rest = 2.3 * Math.Max(lags, 96) + 400;
        int count = Math.Min((int)Math.Round((rest + gammas * inPace) / (inPace + trailing)), gammas);
        double alone = rest + gammas * inPace, shared = Math.Max(alone - count * inPace, count * trailing);
        return shared < WorthAThread * alone && alone * points / 16 > LeastCyclesForAThread ? count : 0;
    }

    /// <summary>d' from the lag L on, where it is still 0.</summary>
    private static double[] Remainder(double[] b, ReadOnlySpan<double> c, double variance)
    {
        double[] whole = [.. b.Select((term, y) => y * term)];
        for (int lag = 1; lag < c.Length; lag++)
        {
            Sums.AddMultiple(whole.AsSpan(lag), variance * c[lag], b.AsSpan(0, b.Length - lag));
        }

        return [0, .. whole.AsSpan(c.Length)];
    }

    /// <summary>h and c, each after a block of zeros.</summary>
    [MethodImpl(Compiled.Hot)]
    private static (double[] H, double[] C) Divide(double[] b, double variance, int block, int terms)
    {
        double[] h = new double[block + terms], c = new double[block + terms];
        h[block] = 1;
        for (int at = block + 1; at < h.Length; at++)
        {
            for (int y = 1; y <= at - block; y++)
            {
                h[at] += variance * b[y] * h[at - y];
                c[at] += y * b[y] * h[at - y];
            }

            // Subnormal coefficients would slow every block.
            h[at] = double.IsSubnormal(h[at]) ? 0 : h[at];
            c[at] = double.IsSubnormal(c[at]) ? 0 : c[at];
        }

        return (h, c);
    }

    /// <summary>One gamma sector's coefficients.</summary>
    /// <param name="Index">Its place in the model.</param>
    /// <param name="Variance">v.</param>
    /// <param name="Sizes">b.</param>
    /// <param name="Response">A block of zeros, then h.</param>
    /// <param name="Echo">A block of zeros, then v c.</param>
    internal sealed record GammaSector(int Index, double Variance, Filter Sizes, double[] Response, double[] Echo)
    {
        /// <summary>For a trailing sector, d' with its lags counted from L.</summary>
        public Filter? Delayed { get; init; }
    }
}
