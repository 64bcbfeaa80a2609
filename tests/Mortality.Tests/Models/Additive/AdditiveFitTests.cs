using MathNet.Numerics.Statistics;
using Mortality.Models;

namespace Mortality.Tests.Models.Additive;

public class AdditiveFitTests
{
    private static readonly AdditiveTruth Truth = new();
    private static readonly MortalityData Data = Truth.Generate(1);
    private static readonly AdditiveFit Plain = AdditiveTruth.Model.Fit(Data);

    [Fact]
    public void Forecast_FollowsTheFormulaWithEachTrend()
    {
        AdditiveFit fit = (AdditiveTruth.Model with { Trend = new() { Eta = 0.02, Zeta = 2000 }, WeightTrend = new() { Eta = 0 } }).Fit(Data);
        AdditiveParameters p = fit.Parameters;
        double Score(string cause) => Math.Exp(p.WeightLevel(90, cause) + p.WeightTrend(90, cause) * (2050 - 1991));
        double expected = AdditiveTruth.Link(p.Alpha(90) + p.Beta(90) * 50 * Math.PI / 4) * Score("lung") / Data.Causes.Sum(Score);
        new[] { fit.Forecast(30).Rate(93, 2050, "LUNG"), p.Rate(93, 2050, "lung") }.ShouldBeNear([expected, expected], 1e-13);
    }

    [Fact]
    public void FittedRates_HoldTheFactorsAndGiveTheResiduals()
    {
        double rate = Plain.Parameters.Rate(75, 2005, "lung") * Plain.Factor("lung", 2005), deaths = rate * Data.Exposure(75, 2005);
        Plain.FittedRates.Rate(75, 2005, "lung").ShouldBeNear(rate, 1e-13);
        Plain.Residual(75, 2005, "lung").ShouldBeNear((Data.Deaths(75, 2005, "lung") - deaths) / Math.Sqrt(deaths), 1e-9);
    }

    [Fact]
    public void InformationCriteria_CountTheVariances()
    {
        Plain.ParameterCount.Should().Be(4 * 6 + 2);
        new[] { Plain.Aic, Plain.Bic }.ShouldBeNear([52 - 2 * Plain.LogLikelihood, 26 * Math.Log(360) - 2 * Plain.LogLikelihood], 1e-14);
    }

    [Fact]
    public void Simulate_KnownParameters_HasTheWidenedVarianceAndTheForecastAsItsMean()
    {
        AdditiveParameters p = (AdditiveTruth.Model with { VarianceWidening = 0.25 }).Fit(Data).Parameters;
        p.FactorVariance("lung", 2024).ShouldBeNear(4 * p.FactorVariance("lung"), 1e-15);
        p.FactorVariance("lung", 2010).Should().Be(p.FactorVariance("lung"));
        MortalityRates[] paths = [.. p.Simulate(4, 4000, seed: 1)];
        double[] factors = [.. paths.Select(path => path.Rate(60, 2024, "lung") / p.Rate(60, 2024, "lung"))];
        factors.Mean().Should().BeApproximately(1, 0.012);
        factors.Variance().ShouldBeNear(p.FactorVariance("lung", 2024), 0.08);
        paths.Select(path => path.Rate(90, 2024, "lung") / p.Rate(90, 2024, "lung")).ShouldBeNear(factors, 1e-13);
        paths[0].Rate(60, 2024, "other").Should().Be(p.Forecast(4).Rate(60, 2024, "other"));
    }

    [Fact]
    public void Simulate_TakesItsParametersFromDrawParameters()
    {
        double[] drawn = [.. Plain.DrawParameters(5, seed: 3).Select(p => p.Rate(60, 2025, "other"))];
        drawn.Should().OnlyHaveUniqueItems();
        Plain.Simulate(5, 5, seed: 3).Select(path => path.Rate(60, 2025, "other")).ShouldBeNear(drawn, 1e-13);
        Plain.DrawParameters(5, seed: 3).Should().OnlyContain(p => p.FactorVariance("other", 2021) == 0 && p.FactorVariance("lung", 2021) > 0);
    }

    [Fact]
    public void LeadingCauses_ChangeWithTheTrend()
    {
        Plain.Parameters.LeadingCauses(75, 2000).Select(item => item.Cause).Should().Equal("heart", "other", "lung");
        IReadOnlyList<CauseShare> later = Plain.Parameters.LeadingCauses(75, 2070);
        later.Select(item => item.Cause).Should().Equal("other", "heart", "lung");
        later.Sum(item => item.Share).ShouldBeNear(1, 1e-14);
        later.Sum(item => item.Deaths).ShouldBeNear(1e5 * Plain.Parameters.Rate(75, 2070), 1e-14);
    }

    [Fact]
    public void FitBothSexes_SharesTheFactorsWhateverTheOrderOfCausesAndTheAges()
    {
        AdditiveTruth men = Truth with { Shift = 0.4, Ages = AgeGrid.Open([65, 80]) };
        MortalityData drawn = men.Generate(1), male = MortalityData.Create(
            drawn.Ages, drawn.Years, drawn.Causes.Reverse(), (age, year, cause) => drawn.Deaths(age, year, cause), (age, year) => drawn.Exposure(age, year));
        AdditiveJointFit both = AdditiveTruth.Model.FitBothSexes(Data, male);
        both[Sex.Male].Forecast(1).Rate(80, 2021, "other").ShouldBeNear(men.Rate(80, 2021, "other"), 0.02);
        both[Sex.Female].Forecast(1).Rate(75, 2021, "other").ShouldBeNear(Truth.Rate(75, 2021, "other"), 0.02);
        both.Male.Forecast(1).Causes.Should().Equal(male.Causes);

        double r = 1 / both.Male.Parameters.FactorVariance("lung"), deaths = Data.TotalDeaths(2000, "lung") + male.TotalDeaths(2000, "lung");
        double rho = AdditiveTruth.ExpectedDeaths(Data, both.Female.Parameters, 2000, "lung")
            + AdditiveTruth.ExpectedDeaths(male, both.Male.Parameters, 2000, "lung");
        both.Female.Factor("lung", 2000).ShouldBeNear((r + deaths) / (r + rho), 1e-12);

        IEnumerable<double> Future(AdditiveFit fit) =>
            fit.Simulate(2, 5, seed: 1).Zip(fit.DrawParameters(5, seed: 1), (path, p) => path.Rate(80, 2022, "lung") / p.Rate(80, 2022, "lung"));
        Future(both.Male).ShouldBeNear(Future(both.Female), 1e-13);
        both.ToString().Should().Contain("shared by both sexes");
    }

    [Fact]
    public void Check_TrueModel_PassesAtAboutItsLevel()
    {
        AdditiveTruth truth = Truth with { Ages = AgeGrid.Open([60, 64, 68, 72, 76, 80, 84, 88]), Exposure = 20_000 };
        AdditiveCheck[] results = [.. Enumerable.Range(0, 12).SelectMany(seed => AdditiveTruth.Model.Fit(truth.Generate(seed)).Check(0.9, 100, seed).Results)];
        results.Should().HaveCount(12 * (24 + 84 + 24 + 24 + 2));
        foreach (IGrouping<AdditiveCheckKind, AdditiveCheck> kind in results.GroupBy(result => result.Kind))
        {
            // A factor's variance is fitted to the same years, which makes the tests that involve it lenient.
            bool lenient = kind.Key is not (AdditiveCheckKind.CauseCorrelation or AdditiveCheckKind.SerialCorrelation);
            kind.Average(result => result.Passed ? 1.0 : 0).Should().BeInRange(0.85, lenient ? 1 : 0.95, $"of {kind.Key}");
        }
    }

    [Fact]
    public void Check_EachBrokenAssumption_IsFound()
    {
        AdditiveTruth truth = Truth with { Deviations = [0, 0, 0], Years = new(1961, 2020) };
        AdditiveChecks checks = AdditiveTruth.Model.Fit(truth.Generate(2, (age, year, cause) => (age, cause) switch
        {
            (_, "heart") => year % 4 == 0 ? 1.3 : 0.9,
            (60 or 75, _) => 1 + 0.15 * Math.Sin(year / 3.0) * (age == 60 ? 1 : -1),
            _ => 1,
        })).Check(paths: 100);
        AdditiveCheck[] failed = [.. checks.Results.Where(result => !result.Passed)];
        failed.Should().Contain(result => result.Kind == AdditiveCheckKind.Variance && result.Cause == "other" && result.Age == 60
            && result.Statistic > result.Upper)
            .And.Contain(result => result.Kind == AdditiveCheckKind.Covariance && result.Cause == "other" && result.OtherAge == 75
                && result.Statistic < result.Lower)
            .And.Contain(result => result.Kind == AdditiveCheckKind.CauseCorrelation && result.Age == 60 && result.OtherCause == "lung"
                && result.Statistic > 0.8)
            .And.Contain(result => result.Kind == AdditiveCheckKind.SerialCorrelation && result.Cause == "lung" && result.Age == 75)
            .And.Contain(result => result.Kind == AdditiveCheckKind.FactorDistribution && result.Cause == "heart");
        checks.PassRate(AdditiveCheckKind.Variance).Should().BeLessThan(0.8);
        checks.ToString().Should().Contain("SerialCorrelation");
    }

    [Fact]
    public void ToString_ShowsTheFactorsAndTheParameters()
    {
        Plain.ToString().Should().Contain("factor sd").And.MatchRegex(@"other +none").And.Contain("26 parameters");
        Plain.Parameters.ToString().Should().Contain("leading cause in 2020").And.Contain("100+");
    }
}
