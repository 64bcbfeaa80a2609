using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>
/// The uses of random numbers in capital. Each has its own streams, apart from those of the model's paths.
/// </summary>
internal enum CapitalStreams
{
    NationalDeaths = 1,
    Pairing,
    Level,
    Pandemics,
    BookDeaths,
    Resampling,
    RunOff,
    Revision,
    Backtest,
}

internal static class CapitalStreamExtensions
{
    /// <summary>A model's path i takes stream i, which is below 2^32.</summary>
    public static RandomStream For(this CapitalStreams use, int seed, int index) =>
        new(seed, ((long)use << 32) + index);

    public static RandomStream For(this CapitalStreams use, CapitalOptions options, int index) =>
        use.For(options.Seed, index);
}
