using Mortality.Models;

namespace Mortality.Charts.Tests;

public class TermChartTests
{
    private static readonly MortalityData Data = new SimulatedPopulation { Ages = AgeGrid.SingleYears(60, 84, open: false) }.Generate(1);

    [Fact]
    public void Factors_CohortModel_DrawsEachTermThatVaries()
    {
        string svg = Chart.Factors(new PlatModel { ByCause = false }.Fit(Data));
        svg.Should().ContainAll(">a<", ">b2<", ">b3<", ">k1<", ">k3<", ">g<", "Year of birth").And.NotContain(">b1<");
        Chart.Factors(new CbdModel().Fit(Data), causes: ["neoplasms"]).Should().Contain(">neoplasms: k2<").And.NotContainAny("Year of birth", "circulatory: k");
    }
}
