using System.Text.Json.Nodes;
using Mortality.Exposure;
using Mortality.Graduation;

namespace Mortality.Tests.Graduation;

/// <summary>Every graduation, test and credibility figure in tests/Reference, at its stated tolerance.</summary>
public class GraduationReferenceTests
{
    private static readonly JsonNode Smoothed = Reference.Load("whittaker-henderson");
    private static readonly JsonNode Laws = Reference.Load("laws-and-tests");
    private static readonly JsonNode Credible = Reference.Load("credibility");
    private static readonly int[] Ages = Smoothed["layout"]["ages"].Whole();
    private static readonly int[] SmallAges = Smoothed["layout"]["smallAges"].Whole();

    [Theory]
    [InlineData("order2", 2)]
    [InlineData("order3", 3)]
    [InlineData("small", 2)]
    public void Fit_GivenLambda(string name, int order)
    {
        JsonNode expected = Smoothed[name];
        (MortalityData data, int[] ages) = name == "small" ? (Books.Small, SmallAges) : (Men2011(50, 99), Ages);
        GraduatedRates fit = new WhittakerHenderson { Order = order, Lambda = (double)expected["lambda"] }.Fit(data);
        double[] summary = [fit.Deviance, fit.Smoothing.Penalty, fit.EffectiveParameters, fit.Smoothing.Reml];
        summary.ShouldBeNear(Pick(expected, "deviance", "penalty", "edf", "reml"), 1e-6);
        ages.Select(age => Math.Log(fit.Rate(age))).ShouldBeNear(expected["logRate"].Numbers(), 1e-6);
        ages.Select(fit.LogStandardError).ShouldBeNear(expected["standardError"].Numbers(), 1e-6);
    }

    [Fact]
    public void Fit_ByReml()
    {
        JsonNode expected = Smoothed["order2Reml"];
        GraduatedRates smooth = new WhittakerHenderson().Fit(Men2011(50, 99));
        smooth.Smoothing.Lambda.ShouldBeNear((double)expected["lambda"], 0.01);
        smooth.EffectiveParameters.ShouldBeNear((double)expected["edf"], 0.005);
        smooth.Smoothing.Reml.Should().BeApproximately((double)expected["reml"], 1e-3);
        ShouldBeWithin(Ages.Select(age => Math.Log(smooth.Rate(age: age))), expected["logRate"], 1e-3);
    }

    [Fact]
    public void Fit_SmallBookByReml_IsTheStraightLine()
    {
        GraduatedRates fit = new WhittakerHenderson().Fit(Books.Small);
        fit.Smoothing.Lambda.Should().Be(double.PositiveInfinity);
        fit.EffectiveParameters.ShouldBeNear(2, 1e-9);
        ShouldBeWithin(SmallAges.Select(age => Math.Log(fit.Rate(age))), Smoothed["smallReml"]["logRate"], 1e-5);
        fit.Notes.Should().ContainMatch("*infinite smoothing*straight line*").And.ContainMatch("*no exposure*: 1.");
    }

    [Fact]
    public void ForAges_Extrapolates()
    {
        GraduatedRates fit = new WhittakerHenderson { Lambda = 10_000 }.Fit(Men2011(50, 99)).ForAges(50, 110);
        double[] at110 = [Math.Log(fit.Rate(110)), fit.LogStandardError(110)];
        at110.ShouldBeNear(Pick(Smoothed["order2ExtendedTo110"], "logRate", "standardError"), 1e-6);
    }

    [Fact]
    public void Fit_Classical()
    {
        GraduatedRates fit = new WhittakerHenderson { Lambda = 10_000, Classical = true }.Fit(Men2011(50, 99));
        Ages.Select(age => Math.Log(fit.Rate(age))).ShouldBeNear(Smoothed["classical"]["logRate"].Numbers(), 1e-6);
    }

    [Fact]
    public void FitSurface_GivenLambdas()
    {
        JsonNode expected = Smoothed["surface"];
        GraduatedSurface fit = new WhittakerHenderson { Lambda = 10_000, YearLambda = 1000 }.FitSurface(Surface());
        double[] summary = [fit.Deviance, fit.Smoothing.Penalty, fit.EffectiveParameters, fit.Smoothing.Reml];
        summary.ShouldBeNear(Pick(expected, "deviance", "penalty", "edf", "reml"), 1e-6);
        AtCells((age, year) => Math.Log(fit.Rate(age, year))).ShouldBeNear(expected["logRate"].Numbers(), 1e-6);
        AtCells(fit.LogStandardError).ShouldBeNear(expected["standardError"].Numbers(), 1e-6);
    }

    [Fact]
    public void FitSurface_ByReml()
    {
        JsonNode expected = Smoothed["surfaceReml"];
        GraduatedSurface fit = new WhittakerHenderson().FitSurface(Surface());
        new[] { fit.Smoothing.Lambda, fit.Smoothing.YearLambda.Value }.ShouldBeNear(expected["lambda"].Numbers(), 0.01);
        fit.EffectiveParameters.ShouldBeNear((double)expected["edf"], 0.005);
        fit.Smoothing.Reml.Should().BeApproximately((double)expected["reml"], 1e-3);
        ShouldBeWithin(AtCells((age, year) => Math.Log(fit.Rate(age, year))), expected["logRate"], 1e-3);
    }

    [Fact]
    public void Gompertz_WithItsTests()
    {
        GraduatedRates fit = MortalityLaw.Gompertz.Fit(Men2011(50, 95));
        ShouldMatch(fit, Laws["gompertz"], ["logB", "logC"], "rate50,70,95", [50, 70, 95]);
        ShouldMatch(fit.Tests(), Laws["testsOfGompertz"]);
    }

    [Fact]
    public void Makeham_WithItsTests()
    {
        GraduatedRates fit = MortalityLaw.Makeham.Fit(Men2011(50, 95));
        ShouldMatch(fit, Laws["makeham"], ["logB", "logC", "A"], "rate50,70,95", [50, 70, 95]);
        ShouldMatch(fit.Tests(), Laws["testsOfMakeham"]);
    }

    [Fact]
    public void Kannisto() =>
        ShouldMatch(
            MortalityLaw.Kannisto.Fit(Men2011(80, 104)).ForAges(80, 110),
            Laws["kannisto"],
            ["logA", "b"],
            "rate80,100,110",
            [80, 100, 110]);

    [Fact]
    public void HeligmanPollard()
    {
        JsonNode expected = Laws["heligmanPollard"];
        GraduatedRates fit = MortalityLaw.HeligmanPollard.Fit(
            Books.AustralianMen.SelectYears(1970, 1972).SelectAges(0, 85));
        fit.Deviance.ShouldBeNear((double)expected["deviance"], 1e-6);
        fit.Parameters.Select(parameter => parameter.Value).ShouldBeNear(expected["AtoH"].Numbers(), 1e-4);
        new[] { 0, 10, 20, 40, 65, 85 }
            .Select(fit.ToTable().DeathProbability)
            .ShouldBeNear(expected["q0,10,20,40,65,85"].Numbers(), 1e-4);
        fit.Warnings.Should().BeEmpty();
    }

    [Fact]
    public void HeligmanPollard_WithNoMaximum_StopsAtABoundAndWarns()
    {
        GraduatedRates fit = MortalityLaw.HeligmanPollard.Fit(
            Books.AustralianMen.SelectYears(2009, 2011).SelectAges(0, 85));
        fit.Parameters.Single(parameter => parameter.Name == "F").StandardError.Should().BeNull();
        fit.ToTable().Warnings.Should().ContainSingle().Which.Text.Should().Contain("F = 50");
    }

    [Fact]
    public void Tests_OfAStandard() =>
        ShouldMatch(
            GraduationTests.Of(new Experience(Books.Small).Against(Books.Standard), leastExpected: 0),
            Laws["testsOfSmallAgainstStandard"]);

    [Fact]
    public void Positioning_ByRatio_AndLimitedFluctuation()
    {
        JsonNode expected = Credible["ratio"];
        var rule = new LimitedFluctuation();
        Position position = Positioned(PositioningMethod.Ratio);
        CredibleRatio credible = rule.Fit(position.ActualToExpected);
        double[] found =
        [
            position.ActualToExpected.Actual,
            position.ActualToExpected.Expected,
            position.Level.Value,
            position.Deviance,
            rule.FullCredibilityDeaths,
            credible.Credibility,
            credible.Value,
        ];
        found.ShouldBeNear(
            Pick(expected, "actual", "expected", "ratio", "deviance", "fullCredibilityDeaths", "z", "credibleRatio"),
            1e-7);
        new[] { position.Level.Lower, position.Level.Upper }.ShouldBeNear(expected["exact95"].Numbers(), 1e-7);

        Position shrunk = new Positioning { Method = PositioningMethod.Ratio, Credibility = rule }.Fit(
            new(Books.Small),
            Books.Standard);
        (shrunk.Graduated.Rate(75) / Books.StandardRate(75)).ShouldBeNear((double)expected["credibleRatio"], 1e-7);
    }

    [Theory]
    [InlineData(PositioningMethod.LogLinear, "logLinear")]
    [InlineData(PositioningMethod.Brass, "brass")]
    public void Positioning_WithASlope(PositioningMethod method, string name)
    {
        Position position = Positioned(method);
        position
            .Parameters.Select(parameter => parameter.Value)
            .ShouldBeNear(Credible[name]["coefficients"].Numbers(), 1e-7);
        position
            .Parameters.Select(parameter => parameter.StandardError.Value)
            .ShouldBeNear(Credible[name]["standardErrors"].Numbers(), 1e-7);
        position.Deviance.ShouldBeNear((double)Credible[name]["deviance"], 1e-7);
    }

    [Theory]
    [InlineData(false, "buhlmannStraub")]
    [InlineData(true, "buhlmannPoisson")]
    public void BuhlmannStraub(bool poisson, string name)
    {
        IEnumerable<(int, double, double)> years =
            from i in Enumerable.Range(0, 5)
            from year in Credible["groups"]["actual"][i].Numbers().Zip(Credible["groups"]["expected"][i].Numbers())
            select (i, year.First, year.Second);
        GroupCredibility<int> fit = new BuhlmannStraub { Poisson = poisson }.Fit(years);
        new[] { fit.WithinVariance, fit.BetweenVariance, fit.Collective }.ShouldBeNear(
            Pick(Credible[name], "within", "between", "collective"),
            1e-7);
        fit.Groups.Values.Select(group => group.Credibility).ShouldBeNear(Credible[name]["z"].Numbers(), 1e-7);
        fit.Groups.Values.Select(group => group.Value).ShouldBeNear(Credible[name]["ratios"].Numbers(), 1e-7);
    }

    private static Position Positioned(PositioningMethod method) =>
        new Positioning { Method = method }.Fit(new(Books.Small), Books.Standard);

    private static MortalityData Men2011(int firstAge, int lastAge) =>
        Books.AustralianMen.SelectYears(2011, 2011).SelectAges(firstAge, lastAge);

    private static MortalityData Surface() => Books.AustralianMen.SelectYears(1992, 2011).SelectAges(60, 89);

    private static IEnumerable<double> AtCells(Func<int, int, double> value) =>
        Smoothed["layout"]["cells"].AsArray().Select(cell => value((int)cell[0], (int)cell[1]));

    private static IEnumerable<double> Pick(JsonNode node, params string[] names) =>
        names.Select(name => (double)node[name]);

    private static void ShouldBeWithin(IEnumerable<double> actual, JsonNode expected, double absolute) =>
        actual.Should().Equal(expected.Numbers(), (found, wanted) => Math.Abs(found - wanted) <= absolute);

    private static void ShouldMatch(
        GraduatedRates fit,
        JsonNode expected,
        string[] parameters,
        string rates,
        int[] ages)
    {
        fit.Parameters.Select(parameter => parameter.Value).ShouldBeNear(Pick(expected, parameters), 1e-6);
        fit.Parameters.Select(parameter => parameter.StandardError.Value)
            .ShouldBeNear(expected["standardErrors"].Numbers(), 1e-6);
        fit.Deviance.ShouldBeNear((double)expected["deviance"], 1e-6);
        ages.Select(fit.Rate).ShouldBeNear(expected[rates].Numbers(), 1e-6);
    }

    private static void ShouldMatch(GraduationTests tests, JsonNode expected)
    {
        (TestOutcome Found, string Statistic, string P)[] outcomes =
        [
            (tests.ChiSquare, "chiSquare", "chiSquareP"),
            (tests.Signs, "positive", "signsP"),
            (tests.PositiveGroups, "positiveGroups", "groupsP"),
            (tests.Runs, "runs", "runsP"),
            (tests.SerialCorrelation, "lag1", "lag1P"),
        ];
        foreach ((TestOutcome found, string statistic, string p) in outcomes)
        {
            found.Statistic.ShouldBeNear((double)expected[statistic], 1e-6, statistic);
            found.PValue.ShouldBeNear((double)expected[p], (double)expected[p] < 1e-6 ? 1e-4 : 1e-6, p);
        }

        tests.DegreesOfFreedom.Should().Be((double)expected["degreesOfFreedom"]);
        tests.CumulativeDeviation.Statistic.Should().BeApproximately((double)expected["cumulativeDeviation"], 1e-7);
        tests.PearsonSerialCorrelation.ShouldBeNear((double)expected["lag1Pearson"], 1e-6);
        tests.DeviationCounts.Should().Equal(expected["countsCutAtMinus2To2"].Whole());
    }
}
