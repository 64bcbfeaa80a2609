using System.Runtime.CompilerServices;

namespace Mortality.Aggregation;

/// <summary>The coefficients of the recursion, rearranged so that no sector depends on its own newest block.</summary>
/// <remarks>
/// In power series, a gamma sector has g = p + b g and adds d g to s p(s), where b(y) = v a(y) / (1 + v mu) and d(y) = y a(y) / (1 + v mu).
/// Let h and c be the first block of terms of 1 / (1 - b) and d / (1 - b). Then g = h p + b' g and d g = c p + d' g, where b' and d' are
/// h b and d + c b without their first block. Nothing is subtracted, so every coefficient stays non-negative. The terms c p of all sectors
/// merge with the Poisson sectors into one filter on p, and only that filter's first block is serial.
/// <para>
/// With many sizes, only those within the first block are rearranged. The others give f = (a / (1 + v mu)) g, which is known for a whole
/// block in advance and enters as p does, through h and c. Their two coefficients then differ only by the lag, so the kernel
/// can replace half of its multiply-adds by additions, which many processors run on separate units.
/// </para>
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

        // The ramp kernel needs the 32 registers of AVX-512.
        bool ramp = kernel.Lanes == 8 && sizes.Length >= 256;
        int[] rearranged = ramp ? Array.FindAll(sizes, size => size < block) : sizes;
        Distant = DistantLags.Pay(model, sizes) ? new(kernel, ramp) : null;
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
                var c = new double[block];
                (double[] b, double[] d) = Rearrange(sector, rearranged, responses[^1], c);
                Feedback.Add((ramp ? null : Distant?.Take(b, d)) ?? new(kernel.Lanes, b, d));
                for (int lag = 0; lag < block; lag++)
                {
                    direct[lag] += c[lag];
                }

                if (ramp)
                {
                    AddRamp(sector, sizes, responses[^1], c, kernel.Lanes);
                }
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

    /// <summary>For each gamma sector, the filter from g to f, and v h and v c for f. Empty if all sizes are rearranged.</summary>
    public List<(Filter Sizes, Filter Response)> Ramps { get; } = [];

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

    private void AddRamp(Sector sector, int[] sizes, double[] h, double[] c, int lanes)
    {
        var a = new double[sizes[^1] + 1];
        for (int i = 0; i < sizes.Length; i++)
        {
            a[sizes[i]] = sizes[i] < h.Length ? 0 : sector.Intensities[i] / sector.Rest;
        }

        Filter response = new(lanes, Array.ConvertAll(h, term => sector.Variance * term), Array.ConvertAll(c, term => sector.Variance * term));
        Ramps.Add((Distant?.Take(a, []) ?? new(lanes, a), response));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double[] B, double[] D) Rearrange(Sector sector, int[] sizes, double[] h, double[] c)
    {
        int length = (sizes.Length > 0 ? sizes[^1] : 0) + h.Length;
        double[] b = new double[length], d = new double[length], feedback = new double[sizes.Length];
        for (int i = 0; i < sizes.Length; i++)
        {
            feedback[i] = sector.Variance * sector.Intensities[i] / sector.Rest;
            d[sizes[i]] = sizes[i] * sector.Intensities[i] / sector.Rest;
        }

        // Long division by 1 - b: each step moves the leading term of both remainders into the quotients.
        b[0] = 1;
        for (int lag = 0; lag < h.Length; lag++)
        {
            (h[lag], c[lag], b[lag], d[lag]) = (b[lag], d[lag], 0, 0);
            for (int i = 0; i < sizes.Length; i++)
            {
                b[lag + sizes[i]] += h[lag] * feedback[i];
                d[lag + sizes[i]] += c[lag] * feedback[i];
            }
        }

        return (b, d);
    }
}
