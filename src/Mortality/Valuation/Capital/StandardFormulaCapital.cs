using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>The Solvency II standard formula's capital for mortality, longevity and life catastrophe risk (Delegated Regulation 2015/35).</summary>
/// <remarks>Each shock counts only for the policies whose provisions it raises, one policy at a time, so gains on the others do not offset it.</remarks>
public sealed class StandardFormulaCapital
{
    private const double MortalityWithLongevity = -0.25, MortalityWithCatastrophe = 0.25;

    private readonly ValuationBasis basis;
    private readonly PortfolioValue central;

    internal StandardFormulaCapital(Portfolio portfolio, ValuationBasis basis)
    {
        this.basis = basis;
        central = portfolio.Value(basis);
        Provisions = central.Provisions;
        MortalityRisk = Rise(Scenario.SolvencyMortality);
        LongevityRisk = Rise(Scenario.SolvencyLongevity);
        CatastropheRisk = Rise(Scenario.SolvencyCatastrophe);
        Assumptions = ValueList.Of([.. central.Assumptions, .. Approximations(portfolio)]);

        double Rise(Scenario shock) => portfolio.Value(basis.Under(shock)).RiseFrom(central);
    }

    /// <summary>The provisions before any shock.</summary>
    public double Provisions { get; }

    /// <summary>The loss if every one-year death probability rises by 15%, up to 1, for good.</summary>
    public double MortalityRisk { get; }

    /// <summary>The loss if every one-year death probability below 1 falls by 20% for good.</summary>
    public double LongevityRisk { get; }

    /// <summary>The loss if 0.0015 is added to the probability of dying in the next 12 months.</summary>
    public double CatastropheRisk { get; }

    /// <summary>The three together, with correlations of -0.25 (mortality, longevity), 0.25 (mortality, catastrophe) and 0 (longevity, catastrophe).</summary>
    public double Total => Math.Sqrt(
        MortalityRisk * MortalityRisk + LongevityRisk * LongevityRisk + CatastropheRisk * CatastropheRisk
        + 2 * MortalityRisk * (MortalityWithLongevity * LongevityRisk + MortalityWithCatastrophe * CatastropheRisk));

    /// <summary>What the correlations save: the sum of the three, less <see cref="Total"/>.</summary>
    public double Diversification => MortalityRisk + LongevityRisk + CatastropheRisk - Total;

    /// <summary>The assumptions that the provisions rest on, and then the text of each warning.</summary>
    public IReadOnlyList<string> Notes => field ??= Findings.Join(Assumptions, Warnings);

    /// <summary>The warnings of the rates that bear on the ages and years used.</summary>
    public IReadOnlyList<MortalityWarning> Warnings => central.Warnings;

    /// <summary>The notes without the warnings.</summary>
    internal IReadOnlyList<string> Assumptions { get; }

    /// <summary>The three risks and their total.</summary>
    public override string ToString() => new TextTable($"Solvency II standard formula: {basis}")
        .Add("provisions", Money.Show(Provisions))
        .Add("mortality", Money.Show(MortalityRisk))
        .Add("longevity", Money.Show(LongevityRisk))
        .Add("catastrophe", Money.Show(CatastropheRisk))
        .Add("diversification", Money.Show(-Diversification))
        .Add("capital", Money.Show(Total))
        .ToString([.. Assumptions, .. Warnings.Lines()]);

    private static IEnumerable<string> Approximations(Portfolio portfolio)
    {
        if (Array.Exists(portfolio.Groups, group => group.Life.RatedAge % 1 > 0 || group.Spouse?.RatedAge % 1 > 0))
        {
            yield return "The shocks act on the probability of each year of age. A life of a fractional age meets "
                + "part of two in a year, so its own 12-month probability moves by nearly, and not exactly, the shock.";
        }

        if (Array.Exists(portfolio.Groups, group => group.Plan.HasLapses || group.First.Contract.Expenses is not null))
        {
            yield return "Lapses and expenses are in the provisions, but the capital for their own risks is left out.";
        }
    }
}
