using Mortality.CompetingRisks;
using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>The change in the provisions of mortality and of longevity business, for each copula and scenario.</summary>
public sealed class DiversificationTable
{
    private readonly string title;
    private readonly string[] assumptions;

    internal DiversificationTable(Portfolio portfolio, ValuationBasis basis, Scenario[] scenarios, Copula[] copulas, double? scaleTo)
    {
        if (scenarios is [] || copulas is [] || Array.Exists(copulas, copula => copula is null))
        {
            throw new ArgumentException("A diversification table needs at least one scenario and one copula, and none may be null.");
        }

        PortfolioValue central = portfolio.Value(basis);
        double mortality = Scale(central.MortalityBusiness, "mortality", scaleTo), longevity = Scale(central.LongevityBusiness, "longevity", scaleTo);
        (MortalityBusiness, LongevityBusiness) = (scaleTo ?? central.MortalityBusiness, scaleTo ?? central.LongevityBusiness);
        title = $"Change in provisions: {basis}";
        List<string> notes = [.. central.Assumptions];
        Rows = [.. copulas.SelectMany(copula => scenarios.Select(scenario =>
        {
            PortfolioValue stressed = portfolio.Value(basis.Under(scenario, copula));
            notes.AddRange(stressed.Assumptions);
            return new ValueChange(
                scenario,
                copula,
                mortality * (stressed.MortalityBusiness - central.MortalityBusiness),
                longevity * (stressed.LongevityBusiness - central.LongevityBusiness))
            {
                Notes = stressed.Assumptions,
                Warnings = central.Warnings.Concat(stressed.Warnings).Once(),
            };
        }))];
        assumptions = [.. notes.Distinct()];
        Warnings = Rows.SelectMany(row => row.Warnings).Once();
        Notes = Findings.Join(assumptions, Warnings);
    }

    /// <summary>The central provisions of term, whole-life and endowment insurances, after any scaling.</summary>
    public double MortalityBusiness { get; }

    /// <summary>The central provisions of annuities and pure endowments, after any scaling.</summary>
    public double LongevityBusiness { get; }

    /// <summary>Every scenario under the first copula, then under the next.</summary>
    public IReadOnlyList<ValueChange> Rows { get; }

    /// <summary>The assumptions that the values rest on, and then the text of each warning.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The warnings of the rates and scenarios that bear on the ages and years used.</summary>
    public IReadOnlyList<MortalityWarning> Warnings { get; }

    /// <summary>The central provisions, and a row of changes for each copula and scenario.</summary>
    public override string ToString()
    {
        var table = new TextTable(title, "scenario", "copula", "mortality", "longevity", "total", "offset");
        table.Add("central provisions", "", Money.Show(MortalityBusiness), Money.Show(LongevityBusiness), Money.Show(MortalityBusiness + LongevityBusiness));
        foreach (ValueChange row in Rows)
        {
            string offset = Invariant($"{100 * row.Offset:F0}%");
            table.Add(row.Scenario, row.Copula, Money.Show(row.MortalityBusiness), Money.Show(row.LongevityBusiness), Money.Show(row.Total), offset);
        }

        return table.ToString([.. assumptions, .. Warnings.Lines()]);
    }

    private static double Scale(double provisions, string business, double? scaleTo) => scaleTo is not double target ? 1 : provisions > 0
        ? Require.Positive(target, nameof(scaleTo)) / provisions
        : throw new ArgumentException(
            Invariant($"The {business} business has provisions of {provisions:G6}, and only positive ones can be scaled. Leave out scaleTo, or the premiums."),
            nameof(scaleTo));
}

/// <summary>The change in a portfolio's provisions under one scenario. A rise is a loss.</summary>
/// <param name="Scenario">The scenario.</param>
/// <param name="Copula">The dependence between the causes.</param>
/// <param name="MortalityBusiness">The change for term, whole-life and endowment insurances.</param>
/// <param name="LongevityBusiness">The change for annuities and pure endowments.</param>
public sealed record ValueChange(Scenario Scenario, Copula Copula, double MortalityBusiness, double LongevityBusiness)
{
    /// <summary>The change for the whole portfolio.</summary>
    public double Total => MortalityBusiness + LongevityBusiness;

    /// <summary>The part of the two changes that cancels, 1 - |total| / (|mortality| + |longevity|). It is 0 if nothing changes.</summary>
    public double Offset => Math.Abs(MortalityBusiness) + Math.Abs(LongevityBusiness) is > 0 and var gross ? 1 - Math.Abs(Total) / gross : 0;

    /// <summary>The assumptions that the change rests on.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = ValueList.Of<string>([]);

    /// <summary>The warnings of the rates and the scenario that bear on the ages and years used.</summary>
    public IReadOnlyList<MortalityWarning> Warnings { get; internal init; } = WarningList.None;

    /// <summary>The two changes and their total.</summary>
    public override string ToString() => new TextTable($"Change in provisions: {Scenario} ({Copula})")
        .Add("mortality business", Money.Show(MortalityBusiness))
        .Add("longevity business", Money.Show(LongevityBusiness)).Add("total", Money.Show(Total))
        .ToString([.. Notes, .. Warnings.Lines()]);
}
