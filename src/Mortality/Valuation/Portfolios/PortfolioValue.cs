using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>The expected present values of a portfolio on one basis.</summary>
public sealed class PortfolioValue
{
    private readonly string title;

    /// <summary><paramref name="units"/> holds, for each group, the value of 1 of each part.</summary>
    internal PortfolioValue(Portfolio portfolio, double[][] units, ValuationBasis basis, List<string> notes)
    {
        (title, Notes) = (Invariant($"Value of {portfolio.Policies.Count:N0} policies: {basis}"), notes.AsReadOnly());
        PolicyProvisions = new double[portfolio.Policies.Count];
        foreach ((PolicyGroup group, double[] unit) in portfolio.Groups.Zip(units))
        {
            double[] premium = [0, -unit[LifeContract.PremiumPart]], benefit = [.. unit];
            benefit[LifeContract.PremiumPart] = 0;
            double benefits = 0, premiums = 0;
            for (int member = 0; member < group.Size; member++)
            {
                double paid = group.Lives(member) * group.PerLife(member, benefit), received = group.Lives(member) * group.PerLife(member, premium);
                PolicyProvisions[group.IndexOf(member)] = paid - received;
                (benefits, premiums) = (benefits + paid, premiums + received);
            }

            (Benefits, Premiums) = (Benefits + benefits, Premiums + premiums);
            LongevityBusiness += group.First.Contract.IsLongevityBusiness ? benefits - premiums : 0;
            MortalityBusiness += group.First.Contract.IsLongevityBusiness ? 0 : benefits - premiums;
        }
    }

    /// <summary>The value of all benefits, riders included.</summary>
    public double Benefits { get; }

    /// <summary>The value of the premiums that are still to be paid.</summary>
    public double Premiums { get; }

    /// <summary>Benefits less premiums: the best estimate of the liabilities, with no risk margin and no floor at 0.</summary>
    public double Provisions => Benefits - Premiums;

    /// <summary>The provisions of term, whole-life and endowment insurances.</summary>
    public double MortalityBusiness { get; }

    /// <summary>The provisions of annuities and pure endowments.</summary>
    public double LongevityBusiness { get; }

    /// <summary>The provisions of each policy, for all its lives, in the portfolio's order.</summary>
    public IReadOnlyList<double> ByPolicy => field ??= PolicyProvisions.AsReadOnly();

    /// <summary>The assumptions about sexes, late years and high ages that the values rest on.</summary>
    public IReadOnlyList<string> Notes { get; }

    internal double[] PolicyProvisions { get; }

    /// <summary>The totals and the notes.</summary>
    public override string ToString() => new TextTable(title)
        .Add("benefits", Money.Show(Benefits)).Add("premiums", Money.Show(Premiums)).Add("provisions", Money.Show(Provisions))
        .Add("  mortality business", Money.Show(MortalityBusiness)).Add("  longevity business", Money.Show(LongevityBusiness)).ToString(Notes);
}
