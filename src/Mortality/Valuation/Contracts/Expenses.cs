using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>What it costs to run one policy. For a policy in force, leave out the two first-year settings.</summary>
/// <remarks>
/// 500 and 40% of the premium in the first year, and then 50 and 3%, is
/// <c>new Expenses { FirstYear = 500, FirstYearShareOfPremium = 0.4, PerYear = 50, ShareOfPremium = 0.03 }</c>.
/// </remarks>
public sealed record Expenses
{
    /// <summary>Paid at the start of each year in which the contract is in force on a living person.</summary>
    public double PerYear { get; init => field = Require.NonNegative(value, nameof(PerYear)); }

    /// <summary>The part of each premium that is spent, such as 0.03 for 3%.</summary>
    public double ShareOfPremium { get; init => field = TermChecks.Share(value, nameof(ShareOfPremium)); }

    /// <summary>Takes the place of <see cref="PerYear"/> on the valuation date.</summary>
    public double? FirstYear
    {
        get;
        init => field = value is double amount ? Require.NonNegative(amount, nameof(FirstYear)) : null;
    }

    /// <summary>
    /// Takes the place of <see cref="ShareOfPremium"/> in the first year. It may be up to 3, for 300%.
    /// </summary>
    public double? FirstYearShareOfPremium
    {
        get;
        init => field = value is double share ? TermChecks.Between(share, 0, 3, nameof(FirstYearShareOfPremium)) : null;
    }

    /// <summary>Paid when a death benefit would be, for the death that ends the cover.</summary>
    public double PerDeath { get; init => field = Require.NonNegative(value, nameof(PerDeath)); }

    /// <summary>
    /// The rise in <see cref="PerYear"/> and <see cref="PerDeath"/> on each anniversary of the valuation date.
    /// </summary>
    public double Inflation { get; init => field = TermChecks.Rate(value, nameof(Inflation)); }

    /// <summary>The settings, in the invariant culture.</summary>
    public override string ToString() => RecordText.Of(this, PrintMembers);
}
