using Mortality.Numerics;

namespace Mortality.Aggregation;

/// <summary>
/// The Euler allocation for one <see cref="NetRiskPortfolio"/>: a part's expected loss given that the total equals the VaR, and given that it is among
/// the worst outcomes. The book's constant and all its claims add up to the two measures.
/// </summary>
public sealed class NetContributions
{
    private readonly double[][] masses, tails;
    private readonly double unit, share;
    private readonly long place;
    private readonly RiskMeasures scale;

    /// <param name="lattice">The book.</param>
    /// <param name="unit">The loss unit.</param>
    /// <param name="point">The point of the VaR.</param>
    /// <param name="scale">The book's weight over the probability of each condition.</param>
    /// <param name="share">The part of the mass at the VaR that is among the worst outcomes.</param>
    internal NetContributions(NetLattice lattice, double unit, long point, RiskMeasures scale, double share)
    {
        (this.unit, this.scale, this.share, place) = (unit, scale, share, point - lattice.Start);

        // Most books of a wide mixture never reach the VaR, and need no transform.
        bool reaches = lattice.End >= point;
        masses = reaches ? lattice.FactorMasses() : [.. Enumerable.Repeat<double[]>([], lattice.SectorCount)];
        tails = Array.ConvertAll(masses, NetLattice.Tails);
    }

    /// <summary>The contribution of an <paramref name="amount"/> that is certain in this book: itself, times the book's chance in a mixture.</summary>
    public RiskMeasures OfConstant(double amount) => Shifted(0, 0).Times(Require.Finite(amount));

    /// <summary>The contribution of claims that are in the book, described as they were to <see cref="NetRiskPortfolio.Add"/>.</summary>
    public RiskMeasures OfClaims(int sector, double intensity, double amount)
    {
        Require.Between(sector, 0, masses.Length - 1);
        Require.Finite(amount);
        (int size, double up) = Require.NonNegative(intensity) == 0 ? default : NetRiskPortfolio.Split(amount, unit);
        return Shifted(sector, size).Times((1 - up) * size).Plus(Shifted(sector, size + 1).Times(up * (size + 1))).Times(intensity * unit);
    }

    /// <summary>The book's chance given each of the two conditions.</summary>
    public override string ToString() => $"Contributions of a net portfolio; a certain 1 gives {OfConstant(1)}";

    /// <summary>E[L(k) 1{S + size meets the condition}], over the condition's probability.</summary>
    private RiskMeasures Shifted(int sector, int size)
    {
        long at = place - size;
        double[] own = masses[sector];
        (double mass, double tail) = own.Length == 0 || at >= own.Length ? (0, 0) : at < 0 ? (0, 1) : (own[at], tails[sector][at]);
        return new(mass * scale.ValueAtRisk, (tail + share * mass) * scale.ExpectedShortfall);
    }
}
