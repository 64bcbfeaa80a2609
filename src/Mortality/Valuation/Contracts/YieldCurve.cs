using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>
/// Interest from the valuation date. Rates are yearly and effective, so 0.05 is 5%; they may be 0 or negative.
/// </summary>
public sealed class YieldCurve
{
    private const int LongestMaturity = 1000;

    /// <summary>For each year, the value at its start of 1 at its end.</summary>
    private readonly double[] factors;
    private readonly double? ultimateFactor;
    private readonly string name;

    private YieldCurve(double[] factors, double? ultimateRate, string name) =>
        (this.factors, ultimateFactor, this.name) = (factors, 1 / (1 + ultimateRate), name);

    /// <summary>The years after which the forward rate no longer changes.</summary>
    internal int Length => factors.Length;

    /// <summary>The same <paramref name="rate"/> for every maturity.</summary>
    public static YieldCurve Flat(double rate) => new([], Checked(rate, nameof(rate)), Invariant($"{100 * rate:G6}% interest"));

    /// <summary>A curve through zero-coupon rates, with a constant forward rate from each maturity to the next.</summary>
    /// <param name="spotRates">Maturities in years, rising, with their rates. Up to the first maturity the curve is flat.</param>
    /// <param name="ultimateForwardRate">The rate for every year after the last maturity. Without it, a later payment is refused.</param>
    public static YieldCurve FromSpotRates(IEnumerable<(int Years, double Rate)> spotRates, double? ultimateForwardRate = null)
    {
        ArgumentNullException.ThrowIfNull(spotRates);
        List<double> factors = [];
        double reached = 0;
        foreach ((int years, double rate) in spotRates)
        {
            int gap = Require.Between(years, factors.Count + 1, LongestMaturity, "The next maturity") - factors.Count;
            double log = -years * Accurate.Log1p(Checked(rate, Invariant($"The spot rate for {years} years")));
            factors.AddRange(Enumerable.Repeat(Math.Exp((log - reached) / gap), gap));
            reached = log;
        }

        string beyond = ultimateForwardRate is double last ? Invariant($", then {100 * Checked(last, nameof(ultimateForwardRate)):G6}%") : "";
        return factors.Count > 0
            ? new([.. factors], ultimateForwardRate, Invariant($"a yield curve to {factors.Count} years{beyond}"))
            : throw new ArgumentException("There are no spot rates. Give at least one, or use YieldCurve.Flat.", nameof(spotRates));
    }

    /// <summary>The value now of 1 that is paid in <paramref name="years"/>.</summary>
    /// <exception cref="ArgumentException">The curve ends sooner, and has no ultimate forward rate.</exception>
    public double DiscountFactor(int years) =>
        Enumerable.Range(0, Require.Between(years, 0, LongestMaturity)).Aggregate(1.0, (product, year) => product * YearFactor(year));

    /// <summary>
    /// The value now of 1 that is paid at an exact time. The force of interest is constant within each year.
    /// </summary>
    /// <exception cref="ArgumentException">The curve ends sooner, and has no ultimate forward rate.</exception>
    public double DiscountFactor(double years)
    {
        int whole = (int)TermChecks.Between(years, 0, LongestMaturity);
        return DiscountFactor(whole) * (years == whole ? 1 : Math.Pow(YearFactor(whole), years - whole));
    }

    /// <summary>The flat rate, or the length of the curve.</summary>
    public override string ToString() => name;

    /// <summary>Whether the curve has a rate for a year, counted from 0.</summary>
    internal bool Reaches(int year) => year < factors.Length || ultimateFactor is not null;

    /// <summary>Refuses payments up to this many years away if the curve ends sooner.</summary>
    internal void RequireReach(int years) => _ = years > 0 ? YearFactor(years - 1) : 0;

    /// <summary>The value at the start of a year, counted from 0, of 1 at its end.</summary>
    internal double YearFactor(int year) => year < factors.Length
        ? factors[year]
        : ultimateFactor ?? throw new ArgumentException(Invariant(
            $"The yield curve ends at {factors.Length} years, and a payment can fall later. Give more maturities, or an ultimateForwardRate."));

    private static double Checked(double rate, string name) => rate is > -0.5 and < 1
        ? rate
        : throw new ArgumentOutOfRangeException(nameof(rate), Invariant($"{name} is {rate}. It must be above -0.5 and below 1, such as 0.05 for 5%."));
}
