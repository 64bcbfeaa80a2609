namespace Mortality.Valuation;

/// <summary>
/// The variance of a book's present value from who dies when. It is slow to find, so a varied book is sampled.
/// </summary>
internal static class LifetimeVariance
{
    /// <summary>The most different policies that are worked out.</summary>
    public const int SampleSize = 500;

    public static bool IsSampled(Portfolio portfolio) => portfolio.Groups.Length > SampleSize;

    public static double Of(Portfolio portfolio, ValuationBasis basis) =>
        (IsSampled(portfolio) ? Sample(portfolio) : portfolio).Variance(basis);

    /// <summary>
    /// An evenly spaced sample by the square of the amounts, so that no large policy is missed, with counts that make
    /// it up.
    /// </summary>
    private static Portfolio Sample(Portfolio portfolio)
    {
        Policy[] policies = [.. portfolio.Policies
            .OrderBy(policy => policy.Contract.Kind)
            .ThenBy(policy => policy.Life.Age)];
        double[] sizes = Array.ConvertAll(policies, policy =>
            policy.Count * Enumerable.Range(0, policy.Contract.PartCount)
                .Sum(part => Math.Pow(policy.Contract.AmountOf(part), 2)));
        double spacing = sizes.Sum() / SampleSize;
        var sample = new List<Policy>();
        double reached = 0;
        foreach ((Policy policy, double size) in policies.Zip(sizes))
        {
            double hits = Math.Round((reached + size) / spacing) - Math.Round(reached / spacing);
            reached += size;
            if (hits > 0)
            {
                sample.Add(policy with { Count = size > spacing ? policy.Count : policy.Count * spacing / size });
            }
        }

        return new(sample);
    }
}
