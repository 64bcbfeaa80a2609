namespace Mortality.Aggregation;

/// <summary>
/// Rough nanoseconds for each method. The rates are constants, so that every machine picks the same one.
/// </summary>
/// <remarks>They were fitted to the times of 300 random models, on two cores with AVX2.</remarks>
internal static class Costs
{
    /// <summary>No FFT takes less.</summary>
    public const double LeastTransform = 4000;

    // From this length on a transform runs on several threads, and a point takes this share of the time.
    private const double ParallelPoints = 65_536, ParallelShare = 0.65;

    public static double Recursion(SectorModel model, double logTail, double end)
    {
        // The recursion stops as soon as it has all but the tail, unless that is lost in rounding.
        double points = logTail > -30 ? 0.87 * end : end, reach = Math.Min(model.Sizes[^1], end);

        // A size with no neighbours costs as much as three that have them.
        double lags = Math.Min(reach + 4, 3.0 * model.Sizes.Length);
        (int poisson, int others) = Count(model);
        double setUp = 2300 + 1600 * others + 5.2 * (others + 1) * reach;
        return setUp + points * (7.3 + others * (3.7 + 0.097 * lags) + Math.Min(poisson, 1) * 0.079 * lags);
    }

    /// <summary>Repeated squaring, whose longest product has these points.</summary>
    public static double Convolution(SectorModel model, double points) =>
        12_800 * Math.Log2(model.Sectors[0].Trials + 1.0) + points * (17 + 0.027 * points);

    public static double Transform(SectorModel model, double size)
    {
        (int poisson, int others) = Count(model);
        int sectors = poisson + others;
        double points = size < ParallelPoints ? size : ParallelShare * size;
        double setUp = LeastTransform + 340 * sectors + 34 * Math.Min(model.Sizes.Length, 32);
        bool isScreened = model.LogZero < Screen.LogNegligible(size) && size >= 16 * model.Sizes[^1];
        return isScreened
            ? setUp + 2500 + sectors * (610 + 59 * model.Sizes[^1]) + 4.6 * points
            : setUp + points * (7.3 + 3.8 * sectors + 2.2 * others);
    }

    /// <summary>The sectors that have claims.</summary>
    private static (int Poisson, int Others) Count(SectorModel model)
    {
        int poisson = 0, others = 0;
        foreach (Sector sector in model.Sectors)
        {
            poisson += sector.Total > 0 && sector.Variance == 0 ? 1 : 0;
            others += sector.Total > 0 && sector.Variance != 0 ? 1 : 0;
        }

        return (poisson, others);
    }
}
