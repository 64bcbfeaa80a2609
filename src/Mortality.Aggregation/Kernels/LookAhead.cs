using System.Runtime.CompilerServices;

namespace Mortality.Aggregation;

/// <summary>The coefficients of the recursion, rearranged so that no sector depends on its own newest block.</summary>
/// <remarks>
/// In power series, a gamma sector has g = p + b g and adds d g to s p(s), where b(y) = v a(y) / (1 + v mu) and d(y) = y a(y) / (1 + v mu).
/// Let h and c be the first block of terms of 1 / (1 - b) and d / (1 - b). Then g = h p + b' g and d g = c p + d' g, where b' and d' are
/// h b and d + c b without their first block. Nothing is subtracted, so every coefficient stays non-negative. The terms c p of all sectors
/// merge with the Poisson sectors into one filter on p, and only that filter's first block is serial.
/// </remarks>
internal sealed class LookAhead
{
    /// <summary>Sizes of <paramref name="points"/> or more cannot reach a computed point, and are left out.</summary>
    public LookAhead(SectorModel model, int points, Kernel kernel)
    {
        int block = kernel.Block;
        int[] sizes = Array.ConvertAll(Array.FindAll(model.Sizes, size => size < points), size => (int)size);
        var direct = new double[(sizes.Length > 0 ? sizes[^1] : 0) + block];
        List<double[]> responses = [];
        Distant = DistantLags.Pay(model, sizes) ? new(kernel) : null;
        for (int k = 0; k < model.Sectors.Length; k++)
        {
            Sector sector = model.Sectors[k];
            if (sector.Variance == 0 || sector.Total == 0)
            {
                for (int i = 0; i < sizes.Length; i++)
                {
                    direct[sizes[i]] += sizes[i] * sector.Intensities[i];
                }
            }
            else
            {
                responses.Add(new double[block]);
                GammaSectors.Add(k);
                (double[] b, double[] d) = Rearrange(sector, sizes, responses[^1], direct);
                Feedback.Add(Distant?.Take(b, d) ?? new(kernel.Lanes, b, d));
            }
        }

        for (int i = 0; i < responses.Count; i += 2)
        {
            Responses.Add(new(kernel.Lanes, responses[i], i + 1 < responses.Count ? responses[i + 1] : []));
        }

        Direct = Distant?.Take(direct, []) ?? new(kernel.Lanes, direct);
        Near = new double[2 * block + Kernel.Spare];
        Array.Copy(direct, 0, Near, block, block);
        Reach = direct.Length + kernel.Lanes;
    }

    /// <summary>The sectors that need a history of their own.</summary>
    public List<int> GammaSectors { get; } = [];

    /// <summary>b' and d' of each gamma sector.</summary>
    public List<Filter> Feedback { get; } = [];

    /// <summary>h of the gamma sectors, two to a filter.</summary>
    public List<Filter> Responses { get; } = [];

    /// <summary>The merged filter on p.</summary>
    public Filter Direct { get; }

    /// <summary>A block of zeros, then the first block of <see cref="Direct"/>.</summary>
    public double[] Near { get; }

    /// <summary>The long lags, if there are enough to share between threads. The other filters then lack them.</summary>
    public DistantLags? Distant { get; }

    /// <summary>No filter reads a longer lag.</summary>
    public int Reach { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double[] B, double[] D) Rearrange(Sector sector, int[] sizes, double[] h, double[] direct)
    {
        double[] b = new double[direct.Length], d = new double[direct.Length], feedback = new double[sizes.Length];
        for (int i = 0; i < sizes.Length; i++)
        {
            feedback[i] = sector.Variance * sector.Intensities[i] / sector.Rest;
            d[sizes[i]] = sizes[i] * sector.Intensities[i] / sector.Rest;
        }

        // Long division by 1 - b: each step moves the leading term of both remainders into the quotients.
        b[0] = 1;
        for (int lag = 0; lag < h.Length; lag++)
        {
            (h[lag], double c, b[lag], d[lag]) = (b[lag], d[lag], 0, 0);
            direct[lag] += c;
            for (int i = 0; i < sizes.Length; i++)
            {
                b[lag + sizes[i]] += h[lag] * feedback[i];
                d[lag + sizes[i]] += c * feedback[i];
            }
        }

        return (b, d);
    }
}
