using Mortality.Numerics;

namespace Mortality.Aggregation;

/// <summary>The distribution of the amount of one claim, in money, on finitely many amounts.</summary>
public sealed class Severity
{
    private Severity(double[] amounts, double[] probabilities, double aboveLimit = 0)
    {
        (Values, Masses, ProbabilityAboveLimit) = (amounts, probabilities, aboveLimit);
        Mean = Sums.Dot(amounts, probabilities);
    }

    /// <summary>The amounts, in increasing order.</summary>
    public IReadOnlyList<double> Amounts => Values.AsReadOnly();

    /// <summary>The probability of each of <see cref="Amounts"/>.</summary>
    public IReadOnlyList<double> Probabilities => Masses.AsReadOnly();

    /// <summary>The expected amount.</summary>
    public double Mean { get; }

    /// <summary>The probability of the claims that <see cref="FromDistribution"/> capped at its limit; otherwise 0.</summary>
    public double ProbabilityAboveLimit { get; }

    internal double[] Values { get; }

    internal double[] Masses { get; }

    /// <summary>A claim is j times <paramref name="unit"/> with probability probabilities[j]. They add up to 1 within 1e-9.</summary>
    public static Severity FromProbabilities(IReadOnlyList<double> probabilities, double unit = 1) => OnLattice(probabilities, unit, nameof(probabilities));

    /// <summary>A claim is amounts[i] with probability probabilities[i]. They add up to 1 within 1e-9; equal amounts are merged.</summary>
    public static Severity FromAmounts(IReadOnlyList<double> amounts, IReadOnlyList<double> probabilities)
    {
        ArgumentNullException.ThrowIfNull(amounts);
        double[] masses = Shares.Normalised(probabilities, nameof(probabilities));
        if (amounts.Count != masses.Length)
        {
            throw new ArgumentException(Invariant($"There are {amounts.Count} amounts and {masses.Length} probabilities. Give one for each."), nameof(amounts));
        }

        IGrouping<double, double>[] groups = [.. Enumerable.Range(0, masses.Length)
            .GroupBy(i => Require.NonNegative(amounts[i], "amount"), i => masses[i]).OrderBy(group => group.Key)];
        return new([.. groups.Select(group => group.Key)], [.. groups.Select(group => Sums.Of([.. group]))]);
    }

    /// <summary>Puts min(X, <paramref name="limit"/>) on the multiples of <paramref name="unit"/>.</summary>
    /// <param name="distributionFunction">P(X &lt;= x), for x from 0 to the limit. It may jump.</param>
    /// <param name="unit">The spacing of the amounts.</param>
    /// <param name="limit">The largest claim, a multiple of the unit. Larger ones are capped at it: see <see cref="ProbabilityAboveLimit"/>.</param>
    /// <param name="method">Where the probability between two multiples goes.</param>
    public static Severity FromDistribution(
        Func<double, double> distributionFunction, double unit, double limit, Discretisation method = Discretisation.MeanPreserving)
    {
        ArgumentNullException.ThrowIfNull(distributionFunction);
        (double cells, _, double between) = new Rounder(Require.Positive(unit)).Split(Require.Positive(limit));
        if (between != 0 || cells > 50_000_000)
        {
            throw new ArgumentException(
                Invariant($"The limit {limit} is {limit / unit} units of {unit}. Make it a whole number of units, at most 50 million."), nameof(limit));
        }

        var discretizer = new Discretiser(distributionFunction, unit);
        double[] masses = discretizer.Masses((int)cells, Require.Defined(method));
        return new(Multiples(masses.Length, unit), masses, 1 - discretizer.At(cells));
    }

    /// <summary>The range and the mean, as a table.</summary>
    public override string ToString() => new TextTable("Severity").Add("amounts", Values.Length).Add("smallest", Values[0]).Add("largest", Values[^1])
        .Add("mean", Mean).Add("probability above the limit", ProbabilityAboveLimit).ToString();

    internal static Severity OnLattice(IReadOnlyList<double> probabilities, double unit, string name)
    {
        double[] masses = Shares.Normalised(probabilities, name);
        return new(Multiples(masses.Length, Require.Positive(unit)), masses);
    }

    private static double[] Multiples(int count, double unit)
    {
        var rounder = new Rounder(unit);
        double[] amounts = GC.AllocateUninitializedArray<double>(count);
        for (int j = 0; j < count; j++)
        {
            amounts[j] = unit < 1 ? rounder.Money(j) : j * unit;
        }

        return amounts;
    }
}

/// <summary>The ways to put a continuous amount on the multiples of a unit h.</summary>
public enum Discretisation
{
    /// <summary>Each amount is shared by its two neighbouring multiples so that the mean is kept. Also called the unbiased method.</summary>
    MeanPreserving,

    /// <summary>The multiple x takes the amounts in (x - h/2, x + h/2].</summary>
    Rounding,

    /// <summary>The multiple x takes (x - h, x]. Amounts go up, so the distribution function is a lower bound and risk measures are overstated.</summary>
    Lower,

    /// <summary>The multiple x takes (x, x + h]. Amounts go down, so the distribution function is an upper bound and risk measures are understated.</summary>
    Upper,
}
