using Mortality.Numerics;

namespace Mortality.IO;

/// <summary>The sizes beyond which a file is refused, before the memory or time is spent.</summary>
public sealed record ReadLimits
{
    /// <summary>The size of a file, packed or unpacked: 2 GiB by default.</summary>
    public long MaxFileBytes { get; init => field = Positive(value, nameof(MaxFileBytes)); } = 2L << 30;

    /// <summary>The characters in one row: 1,000,000 by default.</summary>
    public int MaxLineLength { get; init => field = Require.Between(value, 1, 500_000_000, nameof(MaxLineLength)); } = 1_000_000;

    /// <summary>The size of a workbook, zip or gzip once unpacked: 512 MiB by default.</summary>
    public long MaxUnpackedBytes { get; init => field = Positive(value, nameof(MaxUnpackedBytes)); } = 512L << 20;

    /// <summary>Ages times years times causes in the result, and the values held on the way to it: 10,000,000 by default.</summary>
    public int MaxCells { get; init => field = Require.Between(value, 1, 250_000_000, nameof(MaxCells)); } = 10_000_000;

    private static long Positive(long value, string name)
    {
        Require.Positive(value, name);
        return value;
    }
}
