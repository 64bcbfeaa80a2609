namespace Mortality.Charts.Tests;

/// <summary>Charts of rates and life tables, read back against closed forms.</summary>
public class TableChartTests
{
    [Fact]
    public void RatesByAge_PlotsMidpointsOnALogScaleWithGaps()
    {
        double?[] byAge = [1e-2, 1e-4, 0, 1e-3, null, 1e-2, 1e-1];
        var rates = MortalityRates.Create(AgeGrid.Open([0, 10, 20, 30, 40, 50, 60]), new(2000, 2000), ["a"], (age, _, _) => byAge[age / 10]);
        var picture = new Picture(Chart.RatesByAge(rates));
        picture.YLabels.Should().Equal("10", "100", "1,000", "10,000");
        picture.Marks("stroke", Picture.Black, log: true).Select(mark => mark.Select(point => (Math.Round(point.X), Math.Round(point.Y, 1))).Distinct().ToArray())
            .DistinctBy(mark => mark[0]).Should().BeEquivalentTo(new (double, double)[][] { [(5, 3), (15, 1)], [(35, 2)], [(55, 3), (65, 4)] });
        picture.Words.Should().Contain("log scale and are left as gaps: 1 of 7.").And.Contain("Missing rates are left as gaps: 1 of 7.");
    }

    [Fact]
    public void RatesByAge_ChosenCauses_AreTheOnlyPanels() =>
        new Picture(Chart.RatesByAge(Examples.Data.Rates, causes: ["DEMENTIA"])).Texts.Should().Contain("dementia").And.NotContain(["all causes", "external"]);

    [Fact]
    public void DeathDensity_AreasAreProbabilitiesOnUnequalGroups()
    {
        var table = LifeTable.FromCauseRates(AgeGrid.Open([0, 1, 20]), [("small", [0.025, 0.025, 0.025]), ("large", [0.075, 0.075, 0.075])]);
        var picture = new Picture(Chart.DeathDensity(table));
        (double X, double Y)[] large = picture.Marks("fill", "#332288").Single(), both = picture.Marks("fill", "#88CCEE").Single();
        Picture.Area(large).Should().BeApproximately(75, 0.3);
        Picture.Area(both).Should().BeApproximately(100, 0.3);
        both[0].Y.Should().BeApproximately(100 * (1 - Math.Exp(-0.1)), 0.01);
        both[2].Y.Should().BeApproximately(100 * (Math.Exp(-0.1) - Math.Exp(-2)) / 19, 0.01);
        both.Max(point => point.X).Should().BeApproximately(40, 0.02);
        picture.Texts.Should().Contain(["large (75.0%)", "small (25.0%)"]);
    }

    [Fact]
    public void DeathDensity_ManyCauses_NamesThoseInGrey()
    {
        var table = LifeTable.FromCauseRates(AgeGrid.Open([0]), Enumerable.Range(1, 21).Select(i => ($"cause{i}", (IReadOnlyList<double>)[i / 2310.0])));
        var picture = new Picture(Chart.DeathDensity(table));
        picture.Words.Should().Contain("12 more causes (33.8%)").And.Contain("In grey: cause12 (5.2%)").And.ContainAll(table.Causes);
        Picture.Area(picture.Marks("fill", "#CCCCCC").Single()).Should().BeApproximately(100, 0.3);
    }

    [Fact]
    public void DeathDensity_ClosedTable_SaysWhoIsLeft() =>
        new Picture(Chart.DeathDensity(LifeTable.FromProbabilities(AgeGrid.Closed([60], 70), [0.2]))).Words.Should().Contain("80.0% outlive the table");

    [Fact]
    public void LifeExpectancy_DrawsEachLineAndNamesItsGaps()
    {
        var picture = new Picture(Chart.LifeExpectancy(
            0, [("past", Examples.Ageless(2000, 0.1, 0.05, null, null, 0, 0.04, 0.02)), ("future", Examples.Ageless(2007, 0.025, 0.0125))]));
        Rounded(picture, Picture.Black).Should().Equal("2000:10 2001:20", "2005:25 2006:50");
        Rounded(picture, Picture.Blue).Should().Equal("2007:40 2008:80");
        picture.XLabels.Should().Contain("2004").And.OnlyHaveUniqueItems();
        picture.Words.Should().Contain("Gaps in past: rates are missing in 2002-2003.").And.Contain("nobody dies at 0+ in 2004.");
    }

    [Fact]
    public void LifeExpectancy_ClosedAges_AreRefused() =>
        FluentActions.Invoking(() => Chart.LifeExpectancy(60, [("a", MortalityRates.Create(AgeGrid.Closed([60], 70), new(2000, 2001), ["a"], (_, _, _) => 0.1))]))
            .Should().Throw<InvalidOperationException>().WithMessage("The table ends at age 70*");

    [Fact]
    public void LifetimeProbability_IsTheShareOfAConstantForce()
    {
        var rates = MortalityRates.Create(AgeGrid.Open([0, 50]), new(2000, 2003), ["a", "b"], (age, year, cause) => cause == "a" ? (age == 0 ? 1 : 0.01 * (year - 1999)) : 0.04);
        var picture = new Picture(Chart.LifetimeProbability(rates.SelectYears(2000, 2001), rates.SelectYears(2002, 2003), age: 50, causes: ["a"]));
        Rounded(picture, Picture.Black).Should().Equal("2000:20 2001:33");
        Rounded(picture, Picture.Blue).Should().Equal("2002:43 2003:50");
    }

    private static IEnumerable<string> Rounded(Picture picture, string colour) =>
        picture.Marks("stroke", colour).Select(line => string.Join(' ', line.Select(point => Invariant($"{point.X:F0}:{point.Y:F0}"))));
}
