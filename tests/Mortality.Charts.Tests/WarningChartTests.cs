using Mortality.Models;

namespace Mortality.Charts.Tests;

public class WarningChartTests
{
    private static readonly MortalityRates Rates = new SimulatedPopulation { Years = new(2000, 2003) }.TrueRates(1)
        .WithWarnings(new MortalityWarning("Infants are undercounted.") { LastAge = 0 });

    [Fact]
    public void Charts_ShowAWarningOnlyWhereItBears()
    {
        const string Shown = "Warning: Infants are undercounted.";
        Chart.RatesByAge(Rates).Should().Contain(Shown);
        Chart.DeathDensity(Rates.PeriodTable(2000)).Should().Contain(Shown);

        // Once under the chart, and once in its description for screen readers.
        Chart.LifeExpectancy(0, [("one", Rates), ("other", Rates)]).Should().Contain(Shown, Exactly.Twice());
        Chart.LifeExpectancy(65, [("one", Rates)]).Should().NotContain(Shown);
    }

    [Fact]
    public void Fans_ShareOneScale()
    {
        QuantileTable<int> Around(double level) => new[] { Rates, Rates }.QuantilesByYear((_, year) => level + year % 2);
        string svg = Chart.Fans([("low", Around(100)), ("high", Around(900))], "Years");
        svg.Should().Contain(">low<").And.Contain(">high<").And.Contain(">400<", Exactly.Twice());
        svg.Should().Contain("Warning: Infants are undercounted.", Exactly.Twice());
    }
}
