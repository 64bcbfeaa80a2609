using Mortality;
using Mortality.Models;

namespace Snippets;

internal static class MultinomialLogitSnippets
{
    [Snippet("multinomial-logit")]
    public static void FitAndForecast()
    {
        MortalityData data = new SimulatedPopulation().Generate(seed: 1).SelectAges(60, 100);
        MultinomialLogitFit fit = new MultinomialLogitModel().Fit(data);
        Console.WriteLine(fit.Coefficients.Find(LogitTerm.Cause * LogitTerm.Age * LogitTerm.Time, "dementia", age: 85));
        Console.WriteLine(fit.Notes);
        Console.WriteLine($"Life expectancy at 65 in 2044: {fit.Forecast(years: 20).LifeExpectancy(65, 2044):F2}");
    }

    [Snippet("logit-inference")]
    public static void Inference()
    {
        MortalityData data = new SimulatedPopulation().Generate(seed: 1).SelectAges(40, 84);
        MultinomialLogitModel thesis = MultinomialLogitModel.Valter;
        MultinomialLogitFit fit = thesis.Fit(data);
        MultinomialLogitFit wider = (thesis with { Terms = [.. thesis.Terms, LogitTerm.Cause * LogitTerm.LogTime] }).Fit(data);
        Console.WriteLine(fit);
        Console.WriteLine(fit.FTest(wider));
        Console.WriteLine(fit.Diagnostics.ScaleLocation);
    }

    [Snippet("logit-stress-table")]
    public static void StressTable()
    {
        // Valter (2019), Table 3.4. The first cause and the first age group are the reference, and the table stops at 100.
        AgeGrid ages = AgeGrid.Closed(AgeGrid.Abridged(95).Select(group => group.Start), end: 100);
        string[] causes = ["circulatory", "digestive", "external", "neoplasms", "nervous", "other", "respiratory"];
        double[] byCause = [-1.4798, -0.3450, -0.0351, -1.7560, -0.6160, -1.2851];
        double[] byAge =
        [
            -0.2669, -0.5816, -0.4435, 0.1241, 0.4835, 0.7410, 1.1149, 1.6046, 2.1307, 2.6564,
            3.1380, 3.5712, 3.9499, 4.3366, 4.7867, 5.3735, 6.1217, 7.1227, 9.0250, 9.1250,
        ];
        MultinomialLogitFit czech = MultinomialLogitModel.Valter.FromCoefficients(ages, new YearRange(2003, 2017), causes,
        [
            new(LogitTerm.Intercept, -8.1445),
            new(LogitTerm.LogTime, -0.1268),
            .. byCause.Select((value, i) => new LogitCoefficient(LogitTerm.Cause, value, cause: causes[i + 1])),
            .. byAge.Select((value, i) => new LogitCoefficient(LogitTerm.Age, value, age: ages[i + 1].Start)),
        ]);

        LifeTable central = czech.FittedRates.PeriodTable(2017, czech.Model.Convention);
        Scenario[] scenarios =
        [
            Scenario.SolvencyMortalityOnOdds,
            Scenario.SolvencyLongevityOnOdds,
            Scenario.Pandemic("circulatory"),
            Scenario.Explosion("external", "neoplasms"),
            Scenario.ClimateChange("circulatory", "respiratory"),
            Scenario.DrugResistance("respiratory", "other", "circulatory", "nervous", "digestive"),
        ];
        foreach (Scenario scenario in scenarios)
        {
            double change = scenario.Apply(central).TemporaryLifeExpectancy(40, 100) - central.TemporaryLifeExpectancy(40, 100);
            Console.WriteLine($"{scenario.Name,-36}{change,7:+0.00;-0.00}");
        }
    }
}
