using Mortality.Numerics;

namespace Mortality.IO;

/// <summary>What a file of interest rates does not say about itself.</summary>
public sealed record YieldCurveReadOptions : TableReadOptions
{
    /// <summary>The header of the maturities, if it is not a usual one.</summary>
    public string? MaturityColumn { get; init; }

    /// <summary>
    /// The header of the values. Needed when there are several curves, such as one for each currency.
    /// </summary>
    public string? RateColumn { get; init; }

    /// <summary>What the values are. By default what the header says, or else yearly effective spot rates.</summary>
    public CurveContent? Content
    {
        get;
        init => field = value is CurveContent content ? Require.Defined(content, nameof(Content)) : null;
    }

    /// <summary>
    /// Whether 2.5 is a rate of 2.5%. Needed only when neither a percent sign nor the size of the rates settles it.
    /// </summary>
    public bool? InPercent { get; init; }

    /// <summary>
    /// The yearly effective rate after the last maturity, such as 0.033. Without it, a later payment is refused.
    /// </summary>
    public double? UltimateForwardRate
    {
        get;
        init => field = value is null or (> -0.5 and < 1) ? value : throw new ArgumentOutOfRangeException(
            nameof(UltimateForwardRate),
            Invariant($"UltimateForwardRate is {value}. It must be above -0.5 and below 1, such as 0.033 for 3.3%."));
    }
}

/// <summary>What the values of a yield curve are.</summary>
public enum CurveContent
{
    /// <summary>Yearly effective zero-coupon rates r: 1 paid at time t is worth (1 + r)^-t.</summary>
    SpotRates,

    /// <summary>Continuously compounded zero-coupon rates r: 1 paid at time t is worth exp(-r t).</summary>
    ContinuousSpotRates,

    /// <summary>Yearly effective rates from the maturity before to the row's own.</summary>
    ForwardRates,

    /// <summary>The value now of 1 paid at each maturity.</summary>
    DiscountFactors,

    /// <summary>The yearly coupons of bonds or swaps that are priced at par. Every year from 1 is needed.</summary>
    ParRates,
}
