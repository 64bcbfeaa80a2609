using CsCheck;
using Mortality.Models;

namespace Mortality.Tests.Models.Additive;

public class AdditiveEdgeTests
{
    private static readonly AdditiveTruth Truth = new();
    private static readonly MortalityData Data = Truth.Generate(1);
    private static readonly AdditiveModel Model = AdditiveTruth.Model with { Mcmc = new() { Chains = 2, Warmup = 50, Draws = 50 } };

    [Fact]
    public void IdiosyncraticCauses_ByDefault_IsNone()
    {
        MortalityData renamed = Data.GroupCauses(CauseGrouping.ByName([("heart", ["heart"])], rest: "rest"));
        MortalityData lone = Data.GroupCauses(CauseGrouping.ByName([], rest: "other"));
        new AdditiveModel().Fit(renamed).ParameterCount.Should().Be(4 * 4 + 2);
        new AdditiveModel().Fit(Data).ParameterCount.Should().Be(Model.Fit(Data).ParameterCount + 1);
        new AdditiveModel().Fit(lone).Parameters.FactorVariance("other").Should().BePositive();

        AdditiveFit named = (Model with { IdiosyncraticCauses = ["LUNG"] }).Fit(Data);
        named.Parameters.FactorVariance("lung").Should().Be(0);
        named.Notes.Should().ContainSingle().Which.Should().Match<FitNote>(note => note.Cause == "lung" && note.Text.Contains("risk is understated"));
        Model.Fit(Data).Notes.Should().BeEmpty();
    }

    [Fact]
    public void ExcludedYears_AreTheSameAsYearsThatAreNotThere()
    {
        MortalityData shocked = Truth.Generate(1, (_, year, _) => year >= 2019 ? 1.5 : 1);
        AdditiveFit fit = (Model with { ExcludedYears = [2019, 2020, 2030] }).Fit(shocked), cut = Model.Fit(shocked.SelectYears(1991, 2018));
        fit.LogLikelihood.ShouldBeNear(cut.LogLikelihood, 1e-11);
        fit.Forecast(1).Rate(75, 2021, "lung").ShouldBeNear(cut.Forecast(3).Rate(75, 2021, "lung"), 1e-6);
        fit.Factor("lung", 2020).Should().Be(1);
        fit.Notes.Should().ContainSingle(note => note.Kind == FitNoteKind.LeftOut).Which.Text.Should().EndWith("2019, 2020.");
    }

    [Fact]
    public void Equals_ComparesListsByTheirItems() => new AdditiveModel { ExcludedYears = [2021, 2020], IdiosyncraticCauses = ["lung"] }
        .Should().Be(new AdditiveModel { ExcludedYears = [2020, 2021], IdiosyncraticCauses = ["lung"] });

    [Theory]
    [MemberData(nameof(AdditiveEstimatorTests.Estimators), MemberType = typeof(AdditiveEstimatorTests))]
    public void Fit_RatesAboveOne_StayBelowOneAndWarn(AdditiveEstimator estimator)
    {
        AdditiveFit fit = (Model with { Estimator = estimator }).Fit(Truth.Generate(2, (age, _, _) => age == 100 ? 1.6 : 1));
        fit.Notes.Should().Contain(note => note.Kind == FitNoteKind.Warning && note.Text.Contains("age 100+ the central rate is near or above 1"));
        fit.Forecast(1).Rate(100, 2021).Should().BeInRange(0.9, 1);
        fit.Forecast(1).Rate(60, 2021).ShouldBeNear(Data.Causes.Sum(cause => Truth.Rate(60, 2021, cause)), 0.05);
    }

    [Theory]
    [MemberData(nameof(AdditiveEstimatorTests.Estimators), MemberType = typeof(AdditiveEstimatorTests))]
    public void Fit_EpidemicAndEmptyCause_KeepTheirAverageShares(AdditiveEstimator estimator)
    {
        MortalityData data = MortalityData.Create(Data.Ages, Data.Years, [.. Data.Causes, "covid", "empty"], (age, year, cause) => cause switch
        {
            "covid" => year == 2020 ? Math.Round(0.15 * Data.Deaths(age, year)) : 0,
            "empty" => 0,
            _ => Data.Deaths(age, year, cause),
        }, (age, year) => Data.Exposure(age, year));
        AdditiveFit fit = (Model with { Estimator = estimator }).Fit(data);
        fit.Parameters.Weight(75, 2070, "covid").Should().BeInRange(0.15 / 30 / 3, 0.15 / 30 * 3);
        fit.Parameters.Weight(75, 2070, "empty").Should().BeLessThan(1e-4);
        fit.Parameters.FactorVariance("covid").Should().BeGreaterThan(10);
        fit.Parameters.FactorVariance("empty").Should().Be(0);
        fit.Notes.Should().Contain(note => note.Cause == "covid" && note.Kind == FitNoteKind.Warning).And.Contain(note => note.Cause == "empty");
    }

    [Fact]
    public void Fit_AgeWithoutExposure_BorrowsFromItsNeighbourAndSaysSo()
    {
        AdditiveFit fit = Model.Fit(MortalityData.Create(
            Data.Ages, Data.Years, Data.Causes, (age, year, cause) => age == 100 ? 0 : Data.Deaths(age, year, cause),
                (age, year) => age == 100 ? 0 : Data.Exposure(age, year)));
        fit.Parameters.Rate(100, 2005).ShouldBeNear(Data.Years.Average(year => Data.Rates.Rate(90, year)), 1e-3);
        fit.Notes.Should().Contain(note => note.Kind == FitNoteKind.Warning && note.Text.Contains("age 100+"));
    }

    [Fact]
    public void Fit_AnySizeLengthAndHoles_ExpectsAboutTheDeathsObserved() =>
        Gen.Select(Gen.Int[0, 9999], Gen.Double[2, 8], Gen.Int[4, 25], Gen.Int[0, 2], Gen.Bool).ForAll(drawn =>
        {
            (int seed, double size, int years, int estimator, bool cohorts) = drawn;
            MortalityData full = (Truth with { Exposure = Math.Pow(10, size), Years = new(2001, 2000 + years) }).Generate(seed);
            var random = new Random(seed);
            MortalityData data = MortalityData.Create(full.Ages, full.Years, full.Causes,
                (age, year, cause) => random.Next(20) == 0 ? null : full.Deaths(age, year, cause), (age, year) => full.Exposure(age, year));
            AdditiveFit fit = (Model with { Estimator = (AdditiveEstimator)estimator, CohortTerm = cohorts && estimator != 1 }).Fit(data);
            double observed = full.Years.Sum(full.TotalDeaths);
            double expected = full.Years.Sum(year => full.Causes.Sum(cause => AdditiveTruth.ExpectedDeaths(full, fit.Parameters, year, cause)));
            expected.Should().BeApproximately(observed, 0.03 * observed + 2 * Math.Sqrt(observed));
            fit.Simulate(30, 2, seed).Should().OnlyContain(path => double.IsFinite(path.Rate(100, 2030)));
        }, cases: 60);

    [Fact]
    public void Fit_MisfitWithoutCentring_DriftsAndSaysSo()
    {
        MortalityData data = (Truth with { Exposure = 2e7, Deviations = [0, 0.01, 0.01] })
            .Generate(3, (age, year, cause) => cause == "other" && age < 100 ? Math.Exp(-0.0004 * Math.Pow(year - 2005.5, 2)) : 1);
        AdditiveFit free = (Model with { CentreFactors = false }).Fit(data), centred = Model.Fit(data);
        free.DriftedCauses.Should().NotBeEmpty();
        free.ToString().Should().Contain("has drifted");
        centred.DriftedCauses.Should().BeEmpty();
        data.Years.Average(year => centred.Factor("lung", year)).Should().BeApproximately(1, 0.002);
    }

    [Fact]
    public void Fit_TooLittleOrContradictory_IsRefusedWithTheReason()
    {
        void Refuses(Action fit, string message) => fit.Should().Throw<ArgumentException>().WithMessage(message);
        MortalityData With(Func<string, double?> deaths) =>
            MortalityData.Create(Data.Ages, Data.Years, Data.Causes, (_, _, cause) => deaths(cause), (_, _) => 1000);

        Refuses(() => Model.Fit(Data.SelectYears(2019, 2020)), "*2 usable years*3 or more*");
        Refuses(() => Model.Fit(With(_ => 0)), "*no deaths*");
        Refuses(() => Model.Fit(With(cause => cause == "lung" ? null : 5)), "*\"lung\" is missing*");
        Refuses(() => (Model with { IdiosyncraticCauses = ["lungs"] }).Fit(Data), "No cause \"lungs\". The data has: other, heart, lung.*");
        Refuses(() => (Model with { Estimator = AdditiveEstimator.Moments, CohortTerm = true }).Fit(Data), "*Moments*cohort*");
        Refuses(() => (Model with { Estimator = AdditiveEstimator.Moments, Smoothing = new() { Beta = 1 } }).Fit(Data), "*Moments*smoothing*");
        Refuses(() => Model.FitBothSexes(Data, Data.SelectYears(2000, 2020)), "*same years and causes*");
        Refuses(() => Model.FitBothSexes(Data.WithInfo(new() { Sex = Sex.Male }), Data), "*given as female is marked Male*");
        Refuses(() => _ = Model.FitBothSexes(Data, Data)[Sex.Both], "*Female or Male*");
        Refuses(() => Model.Fit(Data).Check(0.99, paths: 100), "paths is 100*200 or more*");
        Refuses(() => Model.Fit(Data).Interval(_ => double.NaN), "quantity is NaN*");
        Refuses(() => Model.Fit(Data).Parameters.FactorVariance("lungs"), "No cause \"lungs\". The data has: other, heart, lung.*");
        Refuses(() => _ = Model with { VarianceWidening = -1 }, "VarianceWidening is -1*");
        Refuses(() => _ = new TrendReduction { Eta = double.NaN }, "Eta is NaN*");
        Refuses(() => _ = new AgeSmoothing { Alpha = 0 }, "Alpha is 0*");
        Refuses(() => _ = new McmcOptions { Chains = 0 }, "Chains is 0*");
    }
}
