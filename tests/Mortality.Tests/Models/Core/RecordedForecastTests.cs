using Mortality.Models;

namespace Mortality.Tests.Models;

/// <summary>Seeded results of version 1.0.0 on simulated data, each as the mean log rate of its last year.</summary>
public class RecordedForecastTests
{
    private static readonly MortalityData Full =
        new SimulatedPopulation { Years = new(1995, 2024), Ages = AgeGrid.Open([40, 50, 60, 70, 80, 90]) }.Generate(1);

    private static readonly MortalityData Holed = MortalityData.Create(
        Full.Ages, Full.Years, Full.Causes,
        (age, year, cause) => year == 2010 || (age, year, cause) == (70, 2024, "neoplasms") ? null : Full.Deaths(age, year, cause),
        (age, year) => (age, year) == (60, 2015) ? null : Full.Exposure(age, year));

    private static readonly Dictionary<string, IMortalityModel> Models = new()
    {
        ["lee-carter"] = new LeeCarterModel(),
        ["svd-total"] = new LeeCarterModel { Estimator = LeeCarterEstimator.Svd, ByCause = false, ExcludedYears = [2005] },
        ["compositional"] = new CompositionalModel(),
        ["logit"] = new MultinomialLogitModel(),
        ["li-lu"] = new LiLuModel(),
    };

    [Theory]
    [InlineData("lee-carter", false, -6.735151774741538, -7.012477308668281, -6.859319084200895)]
    [InlineData("svd-total", false, -6.763118602613178, -7.120713541077394, -6.8793445563514055)]
    [InlineData("compositional", false, -6.768244813057284, -7.120482800924907, -6.8394263166427365)]
    [InlineData("logit", false, -6.758419200375074, -7.027635893849375, -6.8393836944287285)]
    [InlineData("li-lu", false, -6.737513362009042, -6.999288163205212, -6.8241538700754445)]
    [InlineData("lee-carter", true, -6.735373833093661, -7.012363272017005, -6.85963991712998)]
    [InlineData("svd-total", true, -6.76644811968472, -7.125525556412072, -6.8838292517555315)]
    [InlineData("compositional", true, -6.767044359805204, -7.118892137242412, -6.847529699255541)]
    [InlineData("logit", true, -6.7582548254534105, -7.02747727093557, -6.846534203132385)]
    [InlineData("li-lu", true, -6.737550459346036, -6.998827370305054, -6.82521028494729)]
    public void FitForecastAndPath_AreAsRecorded(string model, bool holed, double fitted, double forecast, double path)
    {
        IFittedModel fit = Models[model].Fit(holed ? Holed : Full);
        MeanLog(fit.FittedRates).ShouldBeNear(fitted, 1e-10);
        MeanLog(fit.Forecast(30)).ShouldBeNear(forecast, 1e-10);
        MeanLog(fit.Simulate(10, 2, seed: 7).Last()).ShouldBeNear(path, 1e-10);
    }

    [Theory]
    [InlineData("lee-carter", -6.81647910521719)]
    [InlineData("compositional", -6.8006614806153936)]
    public void Bootstrap_IsAsRecorded(string model, double path) =>
        MeanLog(((IFactorFit)Models[model].Fit(Full)).Bootstrap(2, seed: 1).Simulate(10, 2, seed: 7).Last()).ShouldBeNear(path, 1e-10);

    private static double MeanLog(MortalityRates rates) =>
        rates.Ages.Average(group => rates.Causes.Average(cause => Math.Log(rates.Rate(group.Start, rates.Years.Last, cause) + 1e-12)));
}
