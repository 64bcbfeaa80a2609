using Mortality.Valuation;

namespace Mortality.Charts.Tests;

public class CashFlowChartTests
{
    private static readonly MortalityRates Rates =
        new UltimateTable("test", 60, [0.1, 0.2, 0.5, 1]).ToRates(new(2025, 2030));

    [Fact]
    public void CashFlows_StacksOutgoAboveAndPremiumsBelow()
    {
        // Of 1 life, 0.1 and 0.18 die, 0.72 reach maturity, and 1 and 0.9 pay a premium.
        var basis = new ValuationBasis(Rates.WithWarnings(new MortalityWarning("Thin data.")), YieldCurve.Flat(0));
        CashFlows flows = basis.Value(LifeContract.Endowment(2, 1000).WithPremium(400), 60).CashFlows();
        Picture picture = new Picture(Chart.CashFlows(flows, currency: "EUR")).ShouldBeSound();
        picture.Texts
            .Should().Contain(["death benefits", "maturities", "premiums", "net outgo", "Expected payments, EUR"]);
        picture.Words.Should().Contain("Warning: Thin data.").And.Contain("duration 1.90");
        Picture.Area(picture.Marks("fill", "#117733").Single()).Should().BeApproximately(280, 2);
        picture.Marks("fill", "#882255").Single().Max(point => point.Y).Should().BeApproximately(900, 2);
        picture.Marks("fill", "#A6A6A6").Single().Min(point => point.Y).Should().BeApproximately(-400, 2);
        picture.Marks("stroke", Picture.Black).Single().Select(point => point.Y)
            .Should().Equal([-300.0, 540], (drawn, expected) => Math.Abs(drawn - expected) < 2);
    }

    [Fact]
    public void CashFlows_OfAnEmptyBook_SaysSo() =>
        new Picture(Chart.CashFlows(new Portfolio([]).CashFlows(new(Rates, YieldCurve.Flat(0))))).ShouldBeSound()
            .Words.Should().Contain("Nothing is paid.");
}
