using Mortality;
using Mortality.Models;
using Mortality.Validation;

namespace Snippets;

internal static class EnsembleSnippets
{
    [Snippet("ensemble")]
    public static void Ensemble()
    {
        MortalityData data = new SimulatedPopulation().Generate(seed: 1);
        EnsembleFit fit = new EnsembleModel().Fit(data);
        static double E65(MortalityRates rates) => rates.PeriodTable(2044).LifeExpectancy(65);
        double[] lives = [.. fit.Simulate(years: 20, paths: 199, seed: 1).Select(E65).Order()];
        Console.WriteLine($"e65 in 2044: {E65(fit.Forecast(years: 20)):F1}");
        Console.WriteLine($"90% interval: {lives[9]:F1} to {lives[189]:F1}");
    }

    [Snippet("both-sexes")]
    public static void BothSexes()
    {
        MortalityData women = new SimulatedPopulation { Sex = Sex.Female }.Generate(seed: 1);
        MortalityData men = new SimulatedPopulation { Sex = Sex.Male }.Generate(seed: 2);
        BothSexesFit both = new EnsembleModel().FitBothSexes(women, men);
        (MortalityRates female, MortalityRates male) = both.Forecast(years: 60);
        Console.WriteLine(male.Rate(age: 70, year: 2084) / female.Rate(age: 70, year: 2084));
    }

    [Snippet("calibrated")]
    public static void Calibrated()
    {
        MortalityData data = new SimulatedPopulation().Generate(seed: 1);
        CalibratedFit fit = new CalibratedModel(new LeeCarterModel()).Fit(data);
        Console.WriteLine(fit);   // the size of the error, by age and year
    }

    [Snippet("damped-trend")]
    public static void DampedTrend()
    {
        MortalityData data = new SimulatedPopulation().Generate(seed: 1);
        DampedTrendFit trend =
            new DampedTrendModel { LongRunImprovement = 0.015, ExcludedYears = [2020, 2021] }.Fit(data);
        Console.WriteLine(trend);
        Console.WriteLine(trend.Improvement(age: 70, cause: "circulatory"));
    }

    [Snippet("reconcile")]
    public static void Reconcile()
    {
        MortalityData data = new SimulatedPopulation().Generate(seed: 1);
        var model = new ReconciledModel { ByCause = new LeeCarterModel(), AllCause = new DampedTrendModel() };
        Console.WriteLine(model.Fit(data));

        MortalityRates total =
            new DampedTrendModel().Fit(data.GroupCauses(CauseGrouping.AllCauses)).Forecast(years: 50);
        MortalityRates causes = new LeeCarterModel().Fit(data).Forecast(years: 50).ReconcileTo(total);
        Console.WriteLine(causes.Rate(age: 85, year: 2074, cause: "dementia"));
    }

    [Snippet("backtest")]
    public static void RollingBacktest()
    {
        MortalityData data = new SimulatedPopulation().Generate(seed: 1);
        var backtest = new Backtest { Origins = [2004, 2009, 2014], Window = 20, Horizon = 10 };
        BacktestResult result = backtest.Run(data, [new EnsembleModel(), new LeeCarterModel()]);
        Console.WriteLine(result);
    }

    [Snippet("short-history")]
    public static void ShortHistory()
    {
        MortalityData data = new SimulatedPopulation().Generate(seed: 1);
        foreach (int window in (int[])[10, 30])
        {
            Console.WriteLine(
                new Backtest { Window = window, Paths = 0 }.Run(data, [new CompositionalModel(), new EnsembleModel()]));
        }
    }
}
