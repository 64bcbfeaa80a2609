using Mortality.Numerics;

namespace Mortality.Aggregation;

/// <summary>How a loss distribution is computed.</summary>
public sealed record AggregationOptions
{
    /// <summary>The highest that <see cref="MaxPoints"/> can be.</summary>
    internal const int MostPoints = 1_000_000_000;

    /// <summary>The spacing of the lattice of losses, in money. Null lets the library choose, and the result's <c>LossUnit</c> tells which.</summary>
    /// <remarks>
    /// The choice is the amounts' common divisor if about four million points are then enough, so that nothing is rounded. Otherwise it is the largest
    /// of 1, 2 or 5 times a power of ten that is within a thousandth of the standard deviation and adds at most 0.01% to the variance, or the first
    /// larger one that fits the limits. It is finer if rare, very large losses make most of the variance, and the usual ones would be blurred.
    /// If the limits do not allow that, the aggregation is refused.
    /// </remarks>
    public double? LossUnit { get; init => field = value is double unit ? Require.Positive(unit, nameof(LossUnit)) : null; }

    /// <summary>The algorithm. By default it is picked by estimated cost.</summary>
    public AggregationMethod Method { get; init => field = Require.Defined(value, nameof(Method)); }

    /// <summary>What happens to an amount between two multiples of the loss unit.</summary>
    public AmountRounding Rounding { get; init => field = Require.Defined(value, nameof(Rounding)); }

    /// <summary>The most probability that may lie outside the points computed at first, from 1e-300 to 0.001.</summary>
    /// <remarks>
    /// Answers have a relative error below its square root, or below 1e-9 if that is more. A question that the stored points cannot answer so well
    /// has its part of the tail computed when it is asked.
    /// </remarks>
    public double TailProbability
    {
        get;
        init => field = value is >= 1e-300 and <= 1e-3
            ? value
            : throw new ArgumentOutOfRangeException(nameof(TailProbability), Invariant($"TailProbability is {value}. It must be from 1e-300 to 0.001."));
    } = 1e-20;

    /// <summary>The most lattice points that one computation may use, from 16 to a billion. The default is 50 million.</summary>
    public int MaxPoints
    {
        get;
        init => field = Require.Between(value, 16, MostPoints, nameof(MaxPoints));
    } = 50_000_000;

    /// <summary>The most working memory that one computation may need by estimate, at least a million bytes. The default is 2 GiB.</summary>
    public long MaxBytes
    {
        get;
        init => field = value >= 1_000_000
            ? value
            : throw new ArgumentOutOfRangeException(nameof(MaxBytes), Invariant($"MaxBytes is {value}. It must be 1000000 or more."));
    } = 1L << 31;

    /// <summary>The settings, in the invariant culture.</summary>
    public override string ToString() => RecordText.Of(this, PrintMembers);
}

/// <summary>The algorithms for a loss distribution.</summary>
public enum AggregationMethod
{
    /// <summary>Whichever of the others is estimated to be quicker and fits the limits.</summary>
    Automatic,

    /// <summary>
    /// The recursion, whose terms are all positive, so that probabilities keep their relative accuracy down to 1e-300.
    /// A binomial count in which many of the trials may claim, where the recursion is unstable, is convolved by
    /// repeated squaring instead.
    /// </summary>
    Panjer,

    /// <summary>The fast Fourier transform of the generating function, on a grid that a tail bound shows to be long enough.</summary>
    Fft,
}

/// <summary>The ways to put an amount on the lattice. Both keep the expected loss.</summary>
public enum AmountRounding
{
    /// <summary>The two neighbouring multiples share the intensity: 2.25 units is 2 units three times in four, and otherwise 3.</summary>
    Stochastic,

    /// <summary>As in CreditRisk+ of 1997: 2.25 units becomes 3, and its intensity is multiplied by 2.25 / 3. For portfolios only.</summary>
    Banding,
}
