using System.Text.RegularExpressions;
using System.Xml.Linq;
using Mortality.Models;
using Mortality.Validation;

namespace Mortality.Charts.Tests;

/// <summary>Charts of fits, forecasts and backtests.</summary>
public partial class ModelChartTests
{
    [Fact]
    public void Fan_BandsAreTheQuantilesAndOpenFromTheLastObservation()
    {
        QuantileTable<int> forecast = Enumerable.Range(0, 101).Select(i => Examples.Ageless(2010, i, 2 * i)).QuantilesByYear((path, year) => path.Rate(0, year));
        var picture = new Picture(Chart.Fan(forecast, "Count", [(2009, 40), (2008, 30), (2006, 10), (2005, 20)], levels: [0.9, 0.5]));
        string Outline(double strength) => string.Join(' ', picture.Marks("fill", "#" + Palette.Tint(strength).ToString()[3..].ToUpperInvariant()).Single()
            .Select(point => Invariant($"{point.X:F0}:{point.Y:F0}")));
        Outline(0.37).Should().Be("2009:40 2010:75 2011:150 2011:50 2010:25 2009:40");
        Outline(0.16).Should().Be("2009:40 2010:95 2011:190 2011:10 2010:5 2009:40");
        picture.Marks("stroke", "#003D61").Single().Select(point => Math.Round(point.Y)).Should().Equal(40, 50, 100);
        picture.Marks("stroke", Picture.Black).Should().HaveCount(2);
        picture.Words.Should().ContainAll("50% interval", "90% interval", "no value for 2007", "101 simulated paths");
    }

    [Fact]
    public void LifeExpectancyFan_DrawsTheMedianOfTheModelsPaths()
    {
        double median = Examples.Fit.Simulate(5, 21, 7).Select(path => path.PeriodTable(2029).LifeExpectancy(60)).Order().ElementAt(10);
        new Picture(Chart.LifeExpectancyFan(Examples.Fit, Examples.Data.Rates, 60, 5, 7, paths: 21)).Marks("stroke", "#003D61").Single()[^1].Y
            .Should().BeApproximately(median, 0.005);
        FluentActions.Invoking(() => Chart.LifeExpectancyFan(Examples.Fit, Examples.Data.Rates, 60, 5, 7, cancellationToken: new(canceled: true)))
            .Should().Throw<OperationCanceledException>();
    }

    [Fact]
    public void Factors_LinesFollowTheFit()
    {
        AgePeriodFactor factor = Examples.Fit.Factors.Single(factor => factor.Name == "circulatory");
        (double X, double Y)[][] lines = [.. new Picture(Chart.Factors(Examples.Fit, causes: ["circulatory"])).Elements("path")
            .Where(path => (string)path.Attribute("stroke") == Picture.Black).Select(Picture.Pixels)];
        static IEnumerable<double> Shape(IEnumerable<double> values) => values.Select(value => (value - values.Min()) / (values.Max() - values.Min()));
        static bool Close(double a, double b) => Math.Abs(a - b) < 0.005;
        lines.Should().HaveCount(2);
        Shape(lines[0].Select(point => -point.Y)).Should().Equal(Shape(factor.Ages.Select(group => factor.AgeFactor(group.Start, "circulatory"))), Close);
        Shape(lines[1].Select(point => -point.Y)).Should().Equal(Shape(factor.Years.Select(factor.PeriodFactor)), Close);
    }

    [Fact]
    public void Factors_Compositional_ShareOnePeriodPanel() =>
        new Picture(Chart.Factors(new CompositionalModel().Fit(Examples.Data))).ShouldBeSound()
            .Texts.Should().Contain(["factor 1", "factor 2", "common to the causes", .. Examples.Data.Causes]);

    [Fact]
    public void ResidualHeatMap_PutsAnExcessInRedAndAGapInGrey()
    {
        MortalityData data = MortalityData.Create(
            AgeGrid.SingleYears(50, 79, open: true), new(2000, 2029), ["a"],
            (age, year, _) => (age, year) switch { (60, 2010) => 1.2, (70, 2020) => null, _ => (double?)1 } * 1000 * Math.Exp(-0.02 * (year - 2000)), (_, _) => 1e5);
        var picture = new Picture(Chart.ResidualHeatMap(new LeeCarterModel().Fit(data).Residuals));
        (double Year, double From, double To) Cell(string colour)
        {
            XElement path = picture.Elements("path").Single(path => path.Attribute("transform") is not null && (string)path.Attribute("stroke") == colour);
            double[] matrix = Numbers(path, "transform"), cell = Numbers(path, "d");
            double Tick(string label, string attribute) => Picture.Number(picture.Elements("text").Single(text => text.Value == label), attribute);
            (matrix[5] + 60 * matrix[3]).Should().BeApproximately(Tick("60", "y") - 0.35 * 11, 0.2);
            cell.Should().HaveCount(3);
            return (Math.Round(2000 + cell[0] + (matrix[4] - Tick("2000", "x")) / matrix[0], 1), cell[1], cell[2]);
        }

        Cell("#B2182B").Should().Be((2010, 60, 61));
        Cell("#A6A6A6").Should().Be((2020, 70, 71));
        picture.Words.Should().Contain("grey gaps: 1 of 900");
    }

    [Fact]
    public void RegressionDiagnostics_HasThreePanels() => new Picture(Chart.RegressionDiagnostics(Examples.Diagnostics))
        .Texts.Should().Contain(["Residuals against fitted", "Normal quantiles", "Scale-location", "Fitted log-odds", "Normal quantile"]);

    [Fact]
    public void RegressionDiagnostics_AWildCell_IsOffTheScaleAndSaidSo()
    {
        MortalityData data = MortalityData.Create(
            AgeGrid.SingleYears(50, 79, open: true), new(2000, 2029), ["a"], (age, year, _) => (age, year) == (60, 2010) ? 5000 : 1000 + age * year % 37, (_, _) => 1e5);
        new Picture(Chart.RegressionDiagnostics(new MultinomialLogitModel().Fit(data).Diagnostics)).ShouldBeSound()
            .Words.Should().Contain("Residuals against fitted: 1 off the scale, the farthest at");
    }

    [Fact]
    public void BacktestByHorizon_NoChangeOnHalvingRates_IsOutByAPowerOfTwo()
    {
        MortalityData data = MortalityData.Create(AgeGrid.Open([0]), new(2000, 2005), ["a"], (_, year, _) => 1e6 / Math.Pow(2, year - 2000), (_, _) => 1e7);
        BacktestResult result = new Backtest { Horizon = 3, Paths = 0 }.Run(data, [new NoChangeModel(), new Failing()]);
        double[] Line(BacktestMeasure measure) => [.. new Picture(Chart.BacktestByHorizon(result, measure: measure)).Marks("stroke", Picture.Black).Single().Select(point => point.Y)];
        static bool Close(double a, double b) => Math.Abs(a / b - 1) < 0.005;
        Line(BacktestMeasure.Misallocated).Should().Equal([100.0, 300, 700], Close);
        Line(BacktestMeasure.Bias).Should().Equal([100.0, 300, 700], Close);
        Line(BacktestMeasure.LogRateError).Should().Equal([Math.Log(2), Math.Log(4), Math.Log(8)], Close);
        Line(BacktestMeasure.LifeExpectancyError).Should().Equal([40.0, 120, 280], Close);
        foreach (BacktestMeasure measure in new[] { BacktestMeasure.Coverage, BacktestMeasure.LifeExpectancyCoverage, BacktestMeasure.IntervalScore })
        {
            new Picture(Chart.BacktestByHorizon(result, measure: measure)).ShouldBeSound()
                .Words.Should().Contain("Broken failed and has no line.").And.Contain("nothing to measure at horizon 1-3");
        }
    }

    private static double[] Numbers(XElement element, string attribute) =>
        [.. Number().Matches((string)element.Attribute(attribute)).Select(match => Picture.Number(match.Value))];

    [GeneratedRegex(@"-?[\d.]+")]
    private static partial Regex Number();

    private sealed class Failing : IMortalityModel
    {
        public string Name => "Broken";

        public IFittedModel Fit(MortalityData data, IProgress<double> progress = null, CancellationToken cancellationToken = default) => throw new ConvergenceException("No.");
    }
}
