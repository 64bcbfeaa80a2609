using Mortality.Numerics;

namespace Mortality.Exposure;

/// <summary>A maximum-likelihood estimate of a force, a probability or a ratio, with an equal-tailed confidence interval.</summary>
public sealed record RateEstimate
{
    private readonly bool isProbability;

    internal RateEstimate(double value, double standardError, double lower, double upper, double level, bool isProbability) =>
        (Value, StandardError, Lower, Upper, Level, this.isProbability) = (value, standardError, lower, upper, level, isProbability);

    /// <summary>The point estimate.</summary>
    public double Value { get; }

    /// <summary>The large-sample standard error at the estimate. With no events it is 0, and only the interval shows the doubt.</summary>
    public double StandardError { get; }

    /// <summary>The lower confidence limit; 0 with no events.</summary>
    public double Lower { get; }

    /// <summary>The upper confidence limit.</summary>
    public double Upper { get; }

    /// <summary>The confidence level, such as 0.95.</summary>
    public double Level { get; }

    /// <summary>The probability of the event within <paramref name="years"/> if this force is constant and acts alone: 1 - exp(-force × years).</summary>
    /// <remarks>A force of 0.375 gives 0.3127 in one year.</remarks>
    /// <exception cref="InvalidOperationException">The estimate is a probability already.</exception>
    public RateEstimate ToProbability(double years = 1)
    {
        Require.Positive(years);
        double Probability(double force) => force == 0 ? 0 : -Accurate.ExpM1(-force * years);
        return isProbability
            ? throw new InvalidOperationException($"The estimate {this} is a probability already. Use its Value.")
            : new(Probability(Value), StandardError * years * Math.Exp(-Value * years), Probability(Lower), Probability(Upper), Level, isProbability: true);
    }

    /// <summary>The value and its interval.</summary>
    public override string ToString() => Invariant($"{Value:G6} ({100 * Level:G6}% interval {Lower:G6} to {Upper:G6})");
}
