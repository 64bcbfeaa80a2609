using Mortality.Numerics;

namespace Mortality.Aggregation;

/// <summary>Sums a measure of one unit of intensity over the books of a mixture and the amounts of a severity.</summary>
internal static class ClaimMeasure
{
    public delegate RiskMeasures Measure(BookTail tail, double amount, ReadOnlySpan<double> weights);

    public static RiskMeasures Sum(this BookTail[] tails, Measure measure, double amount, ReadOnlySpan<double> weights) =>
        Sum(tails, measure, [Require.NonNegative(amount)], [1], weights);

    public static RiskMeasures Sum(this BookTail[] tails, Measure measure, Severity amount, ReadOnlySpan<double> weights)
    {
        ArgumentNullException.ThrowIfNull(amount);
        return Sum(tails, measure, amount.Values, amount.Masses, weights);
    }

    private static RiskMeasures Sum(BookTail[] tails, Measure measure, ReadOnlySpan<double> amounts, ReadOnlySpan<double> masses, ReadOnlySpan<double> weights)
    {
        Shares.CheckWeights(weights, tails[0].SectorCount);
        RiskMeasures sum = default;
        foreach (BookTail tail in tails)
        {
            for (int i = 0; i < amounts.Length; i++)
            {
                sum = masses[i] > 0 ? sum.Plus(measure(tail, amounts[i], weights).Times(masses[i])) : sum;
            }
        }

        return sum;
    }
}
