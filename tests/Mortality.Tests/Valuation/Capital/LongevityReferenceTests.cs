using System.Text.Json.Nodes;
using Mortality.IO;
using Mortality.Models;
using Mortality.Valuation;

namespace Mortality.Tests.Valuation;

/// <summary>An annuity from age 70 on Australian men, against an independent calculation.</summary>
public class LongevityReferenceTests
{
    private static readonly JsonNode Expected = Reference.Load("longevity-var");
    private static readonly LeeCarterModel Model = new() { JumpOff = JumpOff.Fitted };
    private static readonly YieldCurve Interest = YieldCurve.Flat(0.03);
    private static readonly Portfolio Book =
        new([new(70, LifeContract.Annuity(1 / WalkModel.Many, years: 30)) { Count = WalkModel.Many }]);

    private static MortalityData Data => MortalityFile
        .Read(
            RealData.File("hmd/AUS.Deaths_1x1.txt"),
            new() { Sex = Sex.Male, ExposurePath = RealData.File("hmd/AUS.Exposures_1x1.txt") })
        .SelectAges(50, 99)
        .SelectYears(1961, 2011);

    [Fact]
    public void OneYearCapital_LeeCarter_MatchesWithinThreeStandardErrors()
    {
        JsonNode simulated = Expected["volatilityOnly"];
        OneYearCapital capital = Book.OneYearCapital(Model, Data, Interest, new() { Paths = 2000 });
        double percent = 100 / capital.Provisions;
        double error = double.Hypot(percent * capital.StandardError(), (double)simulated["standardError"]);

        capital.Provisions.ShouldBeNear((double)Expected["fit"]["annuity"], 1e-7);
        capital.FailedRefits.Should().Be(0);
        (percent * (capital.Capital - capital.MeanLoss))
            .Should()
            .BeApproximately((double)simulated["capitalPercent"], 3 * error);
        (percent * (capital.ExpectedShortfall(0.99) - capital.MeanLoss))
            .Should()
            .BeApproximately((double)simulated["cte99Percent"], 3 * error);
        capital.StandardDeviation.ShouldBeNear((double)simulated["standardDeviation"], 3 / Math.Sqrt(2 * 2000));
        (percent * capital.StandardError())
            .ShouldBeNear((double)simulated["standardErrorAt1000Paths"] / Math.Sqrt(2), 0.5);
    }

    [Fact]
    public void Refit_OnExpectedDeaths_Matches()
    {
        MortalityData data = Data;
        LeeCarterFit fit = Model.Fit(data);
        MortalityRates next = fit.Forecast(1);
        foreach (JsonNode row in Expected["refitOnExpectedDeaths"].AsArray())
        {
            // log m moves by b times the drift in a year, and so by b z sigma in that proportion.
            double drifts = (double)row["z"] * (double)Expected["fit"]["sigma"] / (double)Expected["fit"]["drift"];
            double Rate(int age) =>
                next.Rate(age, 2012) * Math.Pow(next.Rate(age, 2012) / fit.FittedRates.Rate(age, 2011), drifts);
            var longer = MortalityData.Create(
                data.Ages,
                new(1961, 2012),
                data.Causes,
                (age, year, _) => year < 2012 ? data.Deaths(age, year) : Rate(age) * data.Exposure(age, 2011),
                (age, year) => data.Exposure(age, Math.Min(year, 2011)));

            IFittedModel refit = ((IRefittable)fit).Refit(longer);
            MortalityRates closing = refit.FittedRates.SelectYears(2012, 2012).FollowedBy(refit.Forecast(29));
            Book.Value(new(closing, Interest)).Provisions.ShouldBeNear((double)row["annuity"], 1e-7);
        }
    }

    [Fact]
    public void Shock_OfTwentyPercent_Matches()
    {
        var basis = new ValuationBasis(Model.Fit(Data).Forecast(30), Interest);
        double rise = Book.Change(basis, Scenario.SolvencyLongevityOnRates).Total / Book.Value(basis).Provisions;
        (100 * rise).ShouldBeNear((double)Expected["noRefit"]["shock20Percent"], 1e-7);
    }
}
