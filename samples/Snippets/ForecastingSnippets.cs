using Mortality;
using Mortality.Models;
using Mortality.TimeSeries;

namespace Snippets;

internal static class ForecastingSnippets
{
    [Snippet("lee-carter")]
    public static void LeeCarter()
    {
        MortalityData data = new SimulatedPopulation().Generate(seed: 1);
        LeeCarterFit fit = new LeeCarterModel { ExcludedYears = [2020] }.Fit(data);
        Console.WriteLine(fit);
        Console.WriteLine($"Dementia at 85: b = {fit["dementia"].B(age: 85):F4}");
        Console.WriteLine($"Residual in 2010: {fit.Residuals.Deviance(age: 85, year: 2010, cause: "dementia"):F2}");
        Console.WriteLine($"Rate in 2034: {fit.Forecast(years: 10).Rate(age: 85, year: 2034, cause: "dementia"):F5}");
    }

    [Snippet("from-r")]
    public static void AsInStMoMo()
    {
        MortalityData data = new SimulatedPopulation { Ages = AgeGrid.SingleYears(0, 100, open: true) }.Generate(1);
        var model = new LeeCarterModel { ByCause = false, JumpOff = JumpOff.Fitted };
        MortalityRates forecast = model.Fit(data.SelectAges(55, 89)).Forecast(years: 10);
        Console.WriteLine($"{forecast.Rate(age: 65, year: 2034):F5}");   // forecast$rates["65", "2034"]
    }

    [Snippet("lee-carter-svd")]
    public static void ClassicalLeeCarter()
    {
        var classical = new LeeCarterModel
        {
            Estimator = LeeCarterEstimator.Svd,
            ByCause = false,
            Adjustment = IndexAdjustment.Deaths,
            JumpOff = JumpOff.Fitted,
            Series = new Arima(p: 1, d: 1, q: 0) { Interventions = [Intervention.Pulse(2020)] },
        };
        Console.WriteLine(classical.Fit(new SimulatedPopulation().Generate(seed: 1)).Factors[0]);
    }

    [Snippet("intervals")]
    public static void Intervals()
    {
        MortalityData data = new SimulatedPopulation().Generate(seed: 1).SelectAges(60, 100);
        BootstrapFit fit = new LeeCarterModel().Fit(data).Bootstrap(replicates: 200, seed: 1);
        IEnumerable<MortalityRates> paths = fit.Simulate(years: 10, paths: 1000, seed: 1);

        QuantileTable<int> fan = paths.QuantilesByYear((path, year) => path.PeriodTable(year).LifeExpectancy(65));
        Console.WriteLine(fan);
        Console.WriteLine(fan[2034].Interval(0.99));
        Console.WriteLine(paths.Quantiles(data.Causes, (path, cause) => path.Rate(85, 2034, cause)));
    }

    [Snippet("compositional")]
    public static void Compositional()
    {
        MortalityData data = new SimulatedPopulation().Generate(seed: 1).SelectAges(40, 100);
        CompositionalFit fit = new CompositionalModel { Rank = 2 }.Fit(data);
        Console.WriteLine(fit);
        Console.WriteLine($"First age factor, dementia at 85: {fit.Factors[0].AgeFactor(85, "dementia"):F3}");
        double dementia = fit.ForecastDensities(years: 20).LifetimeProbability(2044, "dementia");
        Console.WriteLine($"Chance of dying of dementia, 2044: {dementia:F3}");
        Console.WriteLine($"Life expectancy at 65: {fit.Forecast(years: 20).PeriodTable(2044).LifeExpectancy(65):F2}");
    }

    [Snippet("compositions")]
    public static void Compositions()
    {
        Composition x = Composition.Close([3, 5, 2]), y = Composition.Close([0.6, 0.1, 0.3]);
        Console.WriteLine(x.Perturb(y));   // (0.62069, 0.172414, 0.206897)
        Console.WriteLine(x.Distance(Composition.Centre([x, y])));
        Console.WriteLine(Composition.Close([0.5, 0.5, 0], ZeroReplacement.Multiplicative(0.01)));   // (0.495, 0.495, 0.01)
    }

    [Snippet("time-series")]
    public static void Series()
    {
        double?[] index = [5.1, 4.6, 4.4, 3.7, null, 3.1, 2.4, 2.3, 1.6, 1.4, 3.0, 0.5, 0.3];
        ArimaFit walk = new Arima { Interventions = [Intervention.Pulse(2020)] }.Fit(index, firstYear: 2010);
        Console.WriteLine(walk);
        Console.WriteLine(walk.Forecast(years: 5, level: 0.95, parameterError: true));
        var automatic = new AutoArima { Interventions = [Intervention.Pulse(2020)] };
        Console.WriteLine($"Lowest AICc: {automatic.Fit(index, firstYear: 2010).Model}");
    }

    [Snippet("joint-walk")]
    public static void JointWalk()
    {
        var joint = MultivariateRandomWalk.Fit([("heart", [4.0, 3.1, 2.9, 1.8, 1.5]), ("stroke", [2.0, 1.4, 1.3, 0.9, 0.6])], firstYear: 2020);
        Console.WriteLine(joint.Correlation("heart", "stroke"));
        Console.WriteLine(joint.Simulate(years: 10, paths: 1000, seed: 1).Average(path => path["stroke"][2034]));
    }
}
