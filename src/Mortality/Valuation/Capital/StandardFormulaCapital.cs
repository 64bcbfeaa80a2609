using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>The Solvency II standard formula's capital for mortality, longevity and life catastrophe risk (Delegated Regulation 2015/35).</summary>
/// <remarks>Each shock counts only for the policies whose provisions it raises, one policy at a time, so gains on the others do not offset it.</remarks>
public sealed class StandardFormulaCapital
{
    private const double MortalityWithLongevity = -0.25, MortalityWithCatastrophe = 0.25;

    private readonly ValuationBasis basis;

    internal StandardFormulaCapital(Portfolio portfolio, ValuationBasis basis)
    {
        PortfolioValue central = portfolio.Value(basis);
        double Rise(Scenario shock) =>
            portfolio.Value(basis.Under(shock)).PolicyProvisions.Zip(central.PolicyProvisions, (after, before) => Math.Max(after - before, 0)).Sum();

        (this.basis, Provisions, Notes) = (basis, central.Provisions, central.Notes);
        (MortalityRisk, LongevityRisk, CatastropheRisk) =
            (Rise(Scenario.SolvencyMortality), Rise(Scenario.SolvencyLongevity), Rise(Scenario.SolvencyCatastrophe));
    }

    /// <summary>The provisions before any shock.</summary>
    public double Provisions { get; }

    /// <summary>The loss if every death rate rises by 15% for good.</summary>
    public double MortalityRisk { get; }

    /// <summary>The loss if every death rate falls by 20% for good.</summary>
    public double LongevityRisk { get; }

    /// <summary>The loss if 0.0015 is added to the probability of dying in the next 12 months.</summary>
    public double CatastropheRisk { get; }

    /// <summary>The three together, with correlations of -0.25 (mortality, longevity), 0.25 (mortality, catastrophe) and 0 (longevity, catastrophe).</summary>
    public double Total => Math.Sqrt(
        MortalityRisk * MortalityRisk + LongevityRisk * LongevityRisk + CatastropheRisk * CatastropheRisk
        + 2 * MortalityRisk * (MortalityWithLongevity * LongevityRisk + MortalityWithCatastrophe * CatastropheRisk));

    /// <summary>What the correlations save: the sum of the three, less <see cref="Total"/>.</summary>
    public double Diversification => MortalityRisk + LongevityRisk + CatastropheRisk - Total;

    /// <summary>The assumptions that the provisions rest on.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The three risks and their total.</summary>
    public override string ToString() => new TextTable($"Solvency II standard formula: {basis}")
        .Add("provisions", Money.Show(Provisions)).Add("mortality", Money.Show(MortalityRisk)).Add("longevity", Money.Show(LongevityRisk))
        .Add("catastrophe", Money.Show(CatastropheRisk)).Add("diversification", Money.Show(-Diversification)).Add("capital", Money.Show(Total)).ToString(Notes);
}
