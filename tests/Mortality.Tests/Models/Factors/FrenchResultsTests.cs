using System.Globalization;
using Mortality.Models;
using Mortality.TimeSeries;

namespace Mortality.Tests.Models;

/// <summary>Guan's (2014) two results for French women.</summary>
public class FrenchResultsTests
{
    [Fact]
    public void LeeCarter_MatchesEquation3_12()
    {
        Func<int, int, double> rate = Column("Mx", 2), exposure = Column("Exposures", 2);
        MortalityData data = MortalityData
            .Create(AgeGrid.SingleYears(0, 110, open: true), new(1900, 2012), ["all"], (age, year, _) => rate(age, year) * exposure(age, year), (age, year) => exposure(age, year))
            .GroupAges(AgeGrid.Abridged(100));
        ArimaFit index = new LeeCarterModel
        {
            Estimator = LeeCarterEstimator.Svd,
            Adjustment = IndexAdjustment.Deaths,
            Series = new Arima { Interventions = [Intervention.Pulse(1918), Intervention.Pulse(1944)] },
        }.Fit(data).Factors[0].Series;

        index.Drift.Should().BeApproximately(-0.528, 0.0005);
        index.Coefficients["pulse 1918"].Estimate.Should().BeApproximately(5.05, 0.005);
        index.Coefficients["pulse 1944"].Estimate.Should().BeApproximately(4.89, 0.005);

        // The paper's index is on a scale 1.93 times that of sum(b) = 1.
        index.Coefficients.Values.Select(item => 1.93 * item.Estimate).ShouldBeNear([-1.02, 9.87, 9.42], 0.02);
    }

    [Fact]
    public void Compositional_MatchesEquation4_16()
    {
        // The paper starts from the table's q, which a constant force of -log(1 - q) reproduces.
        Func<int, int, double> q = Column("fltper", 3);
        var data = MortalityData.Create(AgeGrid.SingleYears(0, 105, open: true), new(1955, 2005), ["all"],
            (age, year, _) => -1e6 * Math.Log(1 - q(age, year)), (_, _) => 1e6);

        ArimaFit first = new CompositionalModel().Fit(data).Factors[0].Series;
        first.Drift.Should().BeApproximately(0.0094, 0.00005);
        first.Variance.Should().BeApproximately(0.0006, 0.00005);
    }

    /// <summary>One column of a French file, by age and year. A dot, the rate where nobody lived, reads as 0.</summary>
    private static Func<int, int, double> Column(string file, int column)
    {
        var cells = File.ReadLines(RealData.File($"hmd/FRATNP.{file}_1x1.txt")).Skip(3).Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .ToDictionary(row => $"{row[0]} {row[1].TrimEnd('+')}", row => row[column] == "." ? 0 : double.Parse(row[column], CultureInfo.InvariantCulture));
        return (age, year) => cells[Invariant($"{year} {age}")];
    }
}
