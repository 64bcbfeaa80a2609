using System.Xml.Linq;

namespace Mortality.Charts.Tests;

public class ChartTests
{
    [Fact]
    public void LifeExpectancy_NamesStayText() =>
        XDocument.Parse(Chart.LifeExpectancy(65, [("<script>", new SimulatedPopulation().TrueRates(1))]))
            .Descendants().Select(element => element.Value).Should().Contain("<script>");
}
