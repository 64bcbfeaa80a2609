using Mortality.Models;
using Mortality.Valuation;

namespace Mortality.Charts.Tests;

public class CapitalChartTests
{
    private static readonly Lazy<CapitalParts> Parts = new(() =>
    {
        MortalityData data = new SimulatedPopulation { Years = new(2015, 2024) }.Generate(seed: 1).SelectAges(60, 89)
            .WithWarnings(new MortalityWarning("The exposure is a guess."));
        var book = new Portfolio([new(65, LifeContract.Annuity(1000, years: 20)) { Count = 1e5 }]);
        var options = new CapitalOptions { Paths = 20, LevelUncertainty = 0.02, Pandemic = new() };
        return book.OneYearCapital(new LeeCarterModel(), data, YieldCurve.Flat(0.02), options).Parts();
    });

    [Theory]
    [InlineData(320, null)]
    [InlineData(720, 900)]
    public void CapitalParts_DrawsEveryAmountOnOneScale(int width, int? height)
    {
        CapitalParts parts = Parts.Value;
        Picture picture = new Picture(Chart.CapitalParts(parts, new() { Width = width, Height = height }, "EUR"))
            .ShouldBeSound();
        picture.Texts.Should().Contain(["trend", "longevity", "pandemic", Invariant($"{parts.Total:N0}")]);
        picture.Words.Should().ContainAll("Amounts are in EUR.", "Warning: The exposure is a guess.");

        double[] capitals = [.. picture.Elements("path").Where(path => (string)path.Attribute("fill") == Picture.Black)
            .Select(Picture.Pixels).Select(corners => corners.Max(point => point.X) - corners.Min(point => point.X))];
        capitals.Should().HaveCount(2);
        capitals[0].Should().BeApproximately(capitals[1] * parts.Total / parts.StandardFormula.Total, 0.2);
    }
}
