using Mortality;
using Mortality.Models;

namespace Snippets;

internal static class AdditiveSnippets
{
    [Snippet("additive")]
    public static void FitAndForecast()
    {
        MortalityData data = new SimulatedPopulation().Generate(seed: 1).SelectAges(50, 99);
        AdditiveFit fit = new AdditiveModel { VarianceWidening = 0.2 }.Fit(data);
        Console.WriteLine(fit);
        Console.WriteLine($"Respiratory factor in 2020: {fit.Factor("respiratory", 2020):F3}");   // above 1: a bad year
        Console.WriteLine($"Dementia at 80 in 2044: {fit.Forecast(years: 20).Rate(80, 2044, "dementia"):F5}");
        Console.WriteLine($"Its factor's variance: {fit.Parameters.FactorVariance("dementia", year: 2044):F4}");
        Console.WriteLine($"Leading cause at 85: {fit.Parameters.LeadingCauses(age: 85, year: 2044)[0].Cause}");
    }

    [Snippet("additive-mcmc")]
    public static void Posterior()
    {
        MortalityData data = new SimulatedPopulation { Births = 100_000 }.Generate(seed: 1).SelectAges(60, 89).SelectYears(2005, 2024);
        var model = new AdditiveModel
        {
            Estimator = AdditiveEstimator.Mcmc,
            Mcmc = new McmcOptions { Chains = 4, Draws = 500, Seed = 1 },
            Smoothing = new AgeSmoothing { Beta = 0.002, WeightTrend = 0.005 },
        };
        AdditiveFit fit = model.Fit(data);
        Console.WriteLine(fit.Mcmc);                                         // R-hat, effective draws and DIC
        Console.WriteLine(fit.Interval(p => p.Rate(age: 70, year: 2034), level: 0.9));
    }

    [Snippet("additive-both-sexes")]
    public static void BothSexes()
    {
        MortalityData women = new SimulatedPopulation { Sex = Sex.Female }.Generate(seed: 1).SelectAges(50, 99);
        MortalityData men = new SimulatedPopulation { Sex = Sex.Male }.Generate(seed: 1).SelectAges(50, 99);
        AdditiveJointFit both = new AdditiveModel().FitBothSexes(women, men);
        foreach ((AdditiveParameters female, AdditiveParameters male) in both.Female.DrawParameters(3, seed: 1).Zip(both.Male.DrawParameters(3, seed: 1)))
        {
            Console.WriteLine((female.Rate(70, 2025), male.Rate(70, 2025), male.FactorVariance("circulatory", 2025)));
        }
    }

    [Snippet("additive-checks")]
    public static void Checks()
    {
        MortalityData data = new SimulatedPopulation().Generate(seed: 1).SelectAges(50, 99);
        AdditiveChecks checks = new AdditiveModel().Fit(data).Check(level: 0.95);
        Console.WriteLine(checks);
        Console.WriteLine(checks.Results.First(result => !result.Passed));
    }
}
