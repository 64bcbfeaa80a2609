using Mortality.Numerics;

namespace Mortality.Aggregation;

/// <summary>
/// The Euler allocation at one level: a part's expected loss given that the total equals the VaR, and given that the total is among the worst
/// outcomes. <see cref="Constant"/> and the sectors add up to <see cref="Total"/>; so do the constant and the policies.
/// </summary>
/// <remarks>After <see cref="LossDistribution.SubtractFrom"/> the contributions are negative: each is what that part's claims release.</remarks>
public sealed class RiskContributions
{
    private readonly BookTail[] tails;

    /// <summary>Without a <paramref name="total"/> it is one component's share, which has no constant.</summary>
    internal RiskContributions(BookTail[] tails, RiskMeasures? total)
    {
        this.tails = tails;
        Sectors = [.. Enumerable.Range(0, tails[0].SectorCount).Select(k => RiskMeasures.Sum(tails.Select(tail => tail.OfSector(k))))];
        (Total, Constant) = total is RiskMeasures whole ? (whole, tails[0].Point.Scale.Constant) : (RiskMeasures.Sum(Sectors), 0);
    }

    /// <summary>The level of both measures, such as 0.995.</summary>
    public double Level => tails[0].Point.Level;

    /// <summary>The VaR and expected shortfall that are shared out.</summary>
    public RiskMeasures Total { get; }

    /// <summary>The certain part of the loss, from <see cref="LossDistribution.SubtractFrom"/>; otherwise 0.</summary>
    public double Constant { get; }

    /// <summary>The contribution of each sector's claims, the idiosyncratic sector first.</summary>
    public IReadOnlyList<RiskMeasures> Sectors { get; }

    /// <summary>The share of each portfolio in a mixture, in the order mixed, without the constant. A single portfolio has one.</summary>
    /// <remarks>Where a policy's intensity or weights differ between components, ask each for its own and add the answers.</remarks>
    public IReadOnlyList<RiskContributions> Components => field ??= [.. tails.Select(tail => new RiskContributions([tail], null))];

    /// <summary>The contribution of policies, described as they were to <c>RiskPortfolio.Add</c>.</summary>
    /// <remarks>A policy that is not in the book gets what it would contribute if it were too small to move the distribution.</remarks>
    public RiskMeasures OfPolicy(double intensity, double amount, ReadOnlySpan<double> weights, long count = 1) =>
        tails.Sum(Contribution, amount, weights).Times(Require.NonNegative(intensity) * Require.NonNegative(count));

    /// <summary>The contribution of policies with a random amount.</summary>
    public RiskMeasures OfPolicy(double intensity, Severity amount, ReadOnlySpan<double> weights, long count = 1) =>
        tails.Sum(Contribution, amount, weights).Times(Require.NonNegative(intensity) * Require.NonNegative(count));

    /// <summary>The contributions by sector, as a table.</summary>
    public override string ToString()
    {
        var table = new TextTable(Invariant($"Contributions at level {Level}"), "sector", "VaR", "expected shortfall");
        IEnumerable<(string, RiskMeasures)> rows = Sectors.Select((measures, k) => (Invariant($"{k}"), measures));
        foreach ((string name, RiskMeasures row) in (Constant == 0 ? rows : rows.Append(("constant", new(Constant, Constant)))).Append(("total", Total)))
        {
            table.Add(name, LossDistribution.Money(row.ValueAtRisk), LossDistribution.Money(row.ExpectedShortfall));
        }

        return table.ToString();
    }

    private static RiskMeasures Contribution(BookTail tail, double amount, ReadOnlySpan<double> weights) => tail.OfClaims(amount, weights);
}
