using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Mortality.IO;
using Mortality.Models;

namespace Mortality.Tests.Models;

public class CohortReferenceTests
{
    private const string All = MortalityData.AllCauses;

    private static readonly ConcurrentDictionary<Sex, MortalityData> Cache = new();

    private static readonly Dictionary<string, AgePeriodCohortModel> Models = new()
    {
        ["cbd"] = new CbdModel { ThinCohortCells = 3 },
        ["cbdLogit"] = new CbdModel { ThinCohortCells = 3, Link = ModelLink.Logit },
        ["m6"] = new M6Model(),
        ["m6Logit"] = new M6Model { Link = ModelLink.Logit },
        ["m7"] = new M7Model(),
        ["m7Logit"] = new M7Model { Link = ModelLink.Logit },
        ["apc"] = new ApcModel(),
        ["platReduced"] = new PlatModel { Reduced = true },
        ["plat"] = new PlatModel(),
        ["huntVillegas"] = new RenshawHabermanModel(),
    };

    internal static MortalityData Australia(Sex sex) => Cache.GetOrAdd(sex, _ => MortalityFile
        .Read(RealData.File("hmd/AUS.Deaths_1x1.txt"), new ReadOptions { Sex = sex, ExposurePath = RealData.File("hmd/AUS.Exposures_1x1.txt") })
        .SelectAges(55, 89).SelectYears(1961, 2011));

    [Theory]
    [InlineData("cbd", "cbd")]
    [InlineData("cbd", "cbdLogit")]
    [InlineData("cbd", "m6")]
    [InlineData("cbd", "m6Logit")]
    [InlineData("cbd", "m7")]
    [InlineData("cbd", "m7Logit")]
    [InlineData("apc-plat", "apc")]
    [InlineData("apc-plat", "platReduced")]
    [InlineData("apc-plat", "plat")]
    [InlineData("renshaw-haberman", "huntVillegas")]
    public void Fit_AustralianMen_MatchesTheReference(string file, string name)
    {
        JsonNode layout = Reference.Load(file)["layout"], expected = Reference.Load(file)[name];
        AgePeriodCohortFit fit = Models[name].Fit(Australia(Sex.Male));
        AgePeriodCohortParameters found = fit[All];
        (double rates, double parameters) = name == "huntVillegas" ? (1e-6, 1e-5) : (1e-7, 1e-7);
        int[] ages = Whole(layout["a,b"]), years = Whole(layout["k"]);

        fit.Observations.Should().Be((int)layout["cells"]);
        fit.ParameterCount.Should().Be((int)expected["parameters"]);
        fit.Deviance.Should().BeApproximately((double)expected["deviance"], 1e-4);
        layout["fitted"].AsArray().Select(cell => OnScale(fit, fit.FittedRates.Rate((int)cell[0], (int)cell[1]))).ShouldBeNear(expected["fitted"].Numbers(), rates);
        Check([fit.LogLikelihood], expected["logLikelihood"] is { } value ? new JsonArray((double)value) : null, 1e-7);
        Check(ages.Select(found.A), expected["a"], parameters);
        Check(ages.Select(age => found.Factors[0].AgeFactor(age, All)), expected["b"], parameters);
        Check(Whole(layout["g"]).Select(birth => found.G(birth)), expected["g"], parameters);
        Check(found.Factors.Select(factor => factor.Drift), expected["drift"], parameters);
        foreach ((AgePeriodFactor factor, JsonNode k) in found.Factors.Zip(expected["k"].AsArray()))
        {
            Check(years.Select(factor.PeriodFactor), k, parameters);
        }

        bool hasCohort = expected["g"] is not null;
        Forecast(fit, layout).ShouldBeNear(expected["forecast2021"].Numbers(), hasCohort ? 1e-3 : 1e-7);
        if (hasCohort)
        {
            Check(found.CohortSeries.Coefficients.Values.Select(coefficient => coefficient.Estimate), expected["cohortArima"], 2e-3);
            return;
        }

        found.Factors.Select(factor => factor.Series.Variance).ShouldBeNear([(double)expected["covariance"][0][0], (double)expected["covariance"][1][1]], 1e-7);
        Forecast((Models[name] with { JumpOff = JumpOff.Observed }).Fit(Australia(Sex.Male)), layout)
            .ShouldBeNear(expected["forecast2021FromObserved"].Numbers(), 1e-7);
    }

    [Fact]
    public void Fit_UnrestrictedRenshawHaberman_ReachesTheFreeMaximum()
    {
        JsonNode file = Reference.Load("renshaw-haberman"), expected = file["unrestricted"];
        AgePeriodCohortFit fit = new RenshawHabermanModel { HuntVillegas = false }.Fit(Australia(Sex.Male));
        fit.Deviance.Should().BeApproximately((double)expected["deviance"], 1e-3);
        fit.ParameterCount.Should().Be((int)expected["parameters"]);
        file["layout"]["fitted"].AsArray().Select(cell => fit.FittedRates.Rate((int)cell[0], (int)cell[1])).ShouldBeNear(expected["fitted"].Numbers(), 1e-4);
        fit.Forecast(50).Warnings.Should().Contain(warning => warning.Text.StartsWith("On its trend"));
    }

    [Theory]
    [InlineData("svd", LeeCarterEstimator.Svd)]
    [InlineData("poisson", LeeCarterEstimator.Poisson)]
    public void LiLee_AustralianSexes_MatchesTheReference(string prefix, LeeCarterEstimator estimator)
    {
        JsonNode file = Reference.Load("li-lee");
        int[] ages = Whole(file["layout"]["ages"]);
        LiLeeFit fit = new LiLeeModel { Estimator = estimator, JumpOff = JumpOff.Fitted }
            .Fit([("Female", Australia(Sex.Female)), ("Male", Australia(Sex.Male))]);
        AgePeriodFactor common = fit.CommonFactors.Single();
        ages.Select(age => common.AgeFactor(age, All)).ShouldBeNear(file[prefix + "Common"]["B"].Numbers(), 1e-6);
        Whole(file["layout"]["years"]).Select(common.PeriodFactor).ShouldBeNear(file[prefix + "Common"]["K"].Numbers(), 1e-6);
        common.Drift.ShouldBeNear((double)file[prefix + "Common"]["drift"], 1e-6);
        fit.IsCoherent.Should().BeTrue();
        foreach (string sex in fit.Populations)
        {
            JsonNode expected = file[prefix + sex];
            LiLeePopulationFit own = fit[sex];
            own.Deviance.ShouldBeNear((double)expected["deviance"], 1e-6);
            own.Slope(All).ShouldBeNear((double)expected["arSlope"], 1e-6);
            ages.Select(age => own.A(age, All)).ShouldBeNear(expected["a"].Numbers(), 1e-6);
            Check(ages.Select(age => own.Factors[0].AgeFactor(age, All) * own.Factors[0].PeriodFactor(1961)), expected["bk1961"], 1e-6);
            ages.Select(age => own.FittedRates.Rate(age, 2011)).ShouldBeNear(expected["fitted2011"].Numbers(), 1e-6);
            ages.Select(age => own.Forecast(50).Rate(age, 2021)).ShouldBeNear(expected["forecast2021"].Numbers(), 1e-6);
            ages.Select(age => own.Forecast(50).Rate(age, 2061)).ShouldBeNear(expected["forecast2061"].Numbers(), 1e-6);
        }
    }

    private static int[] Whole(JsonNode array) => [.. array.Numbers().Select(value => (int)value)];

    /// <summary>The references of the logit link are probabilities.</summary>
    private static double OnScale(AgePeriodCohortFit fit, double rate) => fit.Model.Link == ModelLink.Logit ? rate / (1 + rate / 2) : rate;

    private static IEnumerable<double> Forecast(AgePeriodCohortFit fit, JsonNode layout) =>
        Whole(layout["forecast2021"]).Select(age => OnScale(fit, fit.Forecast(10).Rate(age, 2021)));

    /// <summary>The tolerance is absolute for parameters near 0. A model without the parameter has no reference for it.</summary>
    private static void Check(IEnumerable<double> found, JsonNode expected, double tolerance)
    {
        if (expected is not null)
        {
            found.Should().Equal(expected.Numbers(), (value, wanted) => Math.Abs(value - wanted) <= tolerance * Math.Max(1, Math.Abs(wanted)));
        }
    }
}
