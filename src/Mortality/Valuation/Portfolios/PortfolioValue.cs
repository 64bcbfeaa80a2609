using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>The expected present values of a portfolio on one basis.</summary>
public sealed class PortfolioValue
{
    private readonly Portfolio portfolio;
    private readonly ValuationBasis basis;
    private readonly Findings findings;

    /// <summary>For each group, the value of 1 of each part.</summary>
    private readonly double[] units;

    internal PortfolioValue(Portfolio portfolio, double[] units, CohortSource source)
    {
        (this.portfolio, this.units) = (portfolio, units);
        (basis, findings) = (source.Basis, source.Findings);
        foreach (PolicyGroup group in portfolio.Groups)
        {
            ReadOnlySpan<double> unit = UnitsOf(group), totals = group.Totals;
            double benefits = 0, expenses = 0;
            for (int part = 0; part < unit.Length; part++)
            {
                double value = part == LifeContract.PremiumPart ? 0 : totals[part] * unit[part];
                benefits += part < group.Plan.FirstExpensePart ? value : 0;
                expenses += part < group.Plan.FirstExpensePart ? 0 : value;
            }

            double premiums = -totals[LifeContract.PremiumPart] * unit[LifeContract.PremiumPart];
            Benefits += benefits;
            Expenses += expenses;
            Premiums += premiums;
            LongevityBusiness += group.Plan.IsLongevityBusiness ? benefits + expenses - premiums : 0;
            MortalityBusiness += group.Plan.IsLongevityBusiness ? 0 : benefits + expenses - premiums;
        }
    }

    /// <summary>The value of all benefits, riders and surrender values included.</summary>
    public double Benefits { get; }

    /// <summary>The value of the expenses.</summary>
    public double Expenses { get; }

    /// <summary>The value of the premiums that are still to be paid.</summary>
    public double Premiums { get; }

    /// <summary>
    /// Benefits and expenses less premiums: the best estimate of the liabilities, with no risk margin and no floor at
    /// 0.
    /// </summary>
    public double Provisions => Benefits + Expenses - Premiums;

    /// <summary>The provisions of term, whole-life and endowment insurances.</summary>
    public double MortalityBusiness { get; }

    /// <summary>The provisions of annuities and pure endowments.</summary>
    public double LongevityBusiness { get; }

    /// <summary>The provisions of each policy, for all its lives, in the portfolio's order.</summary>
    public IReadOnlyList<double> ByPolicy => field ??= PolicyProvisions().AsReadOnly();

    /// <summary>
    /// The assumptions and approximations that the values rest on, and then the text of each warning.
    /// </summary>
    public IReadOnlyList<string> Notes => field ??= Findings.Join(Assumptions, Warnings);

    /// <summary>The warnings of the rates that bear on the ages and years used.</summary>
    public IReadOnlyList<MortalityWarning> Warnings => field ??= findings.Warnings;

    /// <summary>The notes without the warnings.</summary>
    internal IReadOnlyList<string> Assumptions => findings.Notes;

    /// <summary>The totals, the notes and the warnings.</summary>
    public override string ToString()
    {
        var table = new TextTable(Invariant($"Value of {portfolio.Policies.Count:N0} policies: {basis}"));
        table.Add("benefits", Money.Show(Benefits));
        if (Expenses > 0)
        {
            table.Add("expenses", Money.Show(Expenses));
        }

        return table
            .Add("premiums", Money.Show(Premiums))
            .Add("provisions", Money.Show(Provisions))
            .Add("  mortality business", Money.Show(MortalityBusiness))
            .Add("  longevity business", Money.Show(LongevityBusiness))
            .ToString([.. Assumptions, .. Warnings.Lines()]);
    }

    /// <summary>The value of 1 of each part of a group.</summary>
    internal ReadOnlySpan<double> UnitsOf(PolicyGroup group) => group.In(units);

    /// <summary>The rise from another value of the same book, over the policies whose provisions rise.</summary>
    internal double RiseFrom(PortfolioValue before)
    {
        var changes = new double[units.Length];
        System.Numerics.Tensors.TensorPrimitives.Subtract(units, before.units, changes);
        double rise = 0;
        foreach (PolicyGroup group in portfolio.Groups)
        {
            for (int member = 0; member < group.Size; member++)
            {
                rise += group.Lives(member) * Math.Max(group.PerLife(member, group.In(changes)), 0);
            }
        }

        return rise;
    }

    private double[] PolicyProvisions()
    {
        var provisions = new double[portfolio.Policies.Count];
        foreach (PolicyGroup group in portfolio.Groups)
        {
            for (int member = 0; member < group.Size; member++)
            {
                provisions[group.IndexOf(member)] = group.Lives(member) * group.PerLife(member, UnitsOf(group));
            }
        }

        return provisions;
    }
}
