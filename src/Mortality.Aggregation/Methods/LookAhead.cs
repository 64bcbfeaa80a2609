using System.Runtime.CompilerServices;

namespace Mortality.Aggregation;

/// <summary>The coefficients of the recursion, rearranged so that no sector depends on its own newest block.</summary>
/// <remarks>
/// In power series, a gamma sector's G = (1 + v mu) g has G = p + v b G and adds d G to s p(s), where
/// b(y) = a(y) / (1 + v mu) and d(y) = y b(y). Let f be the part of b G that comes from earlier blocks, and h and c the
/// first block of terms of 1 / (1 - v b) and d / (1 - v b). Then within a block G = h (p + v f), and the block's own G
/// adds c (p + v f). Nothing is subtracted, so every coefficient stays non-negative. The terms c p of all sectors merge
/// with those of the Poisson sectors, and only that one short filter is serial.
/// </remarks>
internal sealed class LookAhead
{
    /// <summary>Sizes of <paramref name="points"/> or more cannot reach a computed point, and are left out.</summary>
    [MethodImpl(Compiled.Hot)]
    public LookAhead(SectorModel model, int points, Kernel kernel)
    {
        int block = kernel.Block, found = Array.BinarySearch(model.Sizes, (double)points);
        ReadOnlySpan<double> sizes = model.Sizes.AsSpan(0, found >= 0 ? found : ~found);
        var direct = new double[(sizes.IsEmpty ? 0 : (int)sizes[^1]) + block];
        Distant = DistantLags.Pay(model, sizes) ? new(kernel) : null;
        Near = new double[2 * block + Kernel.Spare];
        List<GammaSector> gammas = [];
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

            (double[] h, double[] c) = Divide(b, sector.Variance, block);
            Sums.AddMultiple(Near, 1, c);
            Sums.Scale(c, sector.Variance);
            gammas.Add(new(k, sector.Variance, Distant?.Take(b) ?? new(kernel.Lanes, b), h, c));
        }

        Gammas = [.. gammas];
        Direct = Distant?.Take(direct) ?? new(kernel.Lanes, direct);
        Sums.AddMultiple(Near.AsSpan(block), 1, direct.AsSpan(0, block));
        Reach = direct.Length + kernel.Lanes;
    }

    /// <summary>The sectors that need a history of their own.</summary>
    public GammaSector[] Gammas { get; }

    /// <summary>The Poisson sectors' y a(y), which act on p itself.</summary>
    public Filter Direct { get; }

    /// <summary>A block of zeros, then the first block of <see cref="Direct"/> plus every c.</summary>
    public double[] Near { get; }

    /// <summary>The long lags, if there are enough to share between threads. The other filters then lack them.</summary>
    public DistantLags? Distant { get; }

    /// <summary>No filter reads a longer lag.</summary>
    public int Reach { get; }

    /// <summary>h and c, each after a block of zeros.</summary>
    [MethodImpl(Compiled.Hot)]
    private static (double[] H, double[] C) Divide(double[] b, double variance, int block)
    {
        double[] h = new double[2 * block], c = new double[2 * block];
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
    internal sealed record GammaSector(int Index, double Variance, Filter Sizes, double[] Response, double[] Echo);
}
