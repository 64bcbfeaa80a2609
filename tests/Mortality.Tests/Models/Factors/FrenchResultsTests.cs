using Mortality.IO;
using Mortality.Models;
using Mortality.TimeSeries;

namespace Mortality.Tests.Models;

/// <summary>Guan's (2014) two results for French women.</summary>
public class FrenchResultsTests
{
    [Fact]
    public void LeeCarter_MatchesEquation3_12()
    {
        MortalityData data = MortalityFile.Read(French("Mx"), new ReadOptions { Sex = Sex.Female, ExposurePath = French("Exposures") })
            .SelectYears(1900, 2012)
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
        IReadOnlyDictionary<int, LifeTable> tables = MortalityFile.ReadLifeTables(French("fltper"));
        var data = MortalityData.Create(AgeGrid.SingleYears(0, 105, open: true), new(1955, 2005), ["all"],
            (age, year, _) => -1e6 * Math.Log(1 - tables[year].DeathProbability(age, age + 1)), (_, _) => 1e6);

        ArimaFit first = new CompositionalModel().Fit(data).Factors[0].Series;
        first.Drift.Should().BeApproximately(0.0094, 0.00005);
        first.Variance.Should().BeApproximately(0.0006, 0.00005);
    }

    private static string French(string file) => RealData.File($"hmd/FRATNP.{file}_1x1.txt");
}
