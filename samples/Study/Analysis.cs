using Mortality;
using Mortality.Aggregation;
using Mortality.Charts;
using Mortality.Models;

namespace Study;

/// <summary>The study's steps, from data to capital.</summary>
internal static class Analysis
{
    public static Report Run(MortalityData data, Action<string> progress)
    {
        var report = new Report(data.Info);
        int last = data.Years.Last;
        int[] ages = [.. new[] { data.Ages.Start, 65 }.Where(age => data.Ages.Covers(age)).Distinct()];
        IReadOnlyList<CauseShare> leading = data.LeadingCauses(last);

        progress("Fitting Lee-Carter to each cause");
        LeeCarterFit fit = new LeeCarterModel().Fit(data);
        var scenario = Scenario.Multiply(leading[0].Cause, 0.5);
        MortalityRates forecast = fit.Forecast(years: 20);
        (string Name, MortalityRates Rates)[] bases = [("observed", data.Rates), (fit.Name, forecast), (scenario.Name, scenario.Apply(forecast))];

        progress("Building life tables");
        object[][] rows = [.. from basis in bases
                              from year in basis.Rates.Years
                              from age in ages
                              select new object[] { year, age, basis.Name, basis.Rates.PeriodTable(year).LifeExpectancy(age) }];
        report.Add(new("life-expectancy", ["year", "age", "basis", "life_expectancy"], rows, row => (int)row[0] == last || (int)row[0] == forecast.Years.Last));
        report.Add(new("leading-causes", ["cause", "deaths", "share"], [.. leading.Select(line => new object[] { line.Cause, line.Deaths, line.Share })]));
        report.Chart = Chart.LifeExpectancy(ages[0], bases);

        progress("Aggregating a term-insurance book");
        report.Add(new("losses", ["basis", "mean", "var_99.5", "expected_shortfall_99.5"], [.. bases[1..].Select(basis => Losses(basis.Name, basis.Rates))]));
        report.Notes.AddRange(fit.Notes.Select(note => note.ToString()));
        return report;
    }

    /// <summary>Next year's claims on 1,000 lives at each of 40 ages, insured for 100,000 each.</summary>
    private static object[] Losses(string basis, MortalityRates rates)
    {
        LifeTable table = rates.PeriodTable(rates.Years.First);
        var book = new RiskPortfolio(factorVariances: []);
        foreach (int age in Enumerable.Range(Math.Max(30, rates.Ages.Start), 40))
        {
            book.Add(table.DeathProbability(age, age + 1), amount: 100_000, weights: [1], count: 1000);
        }

        LossDistribution loss = book.Aggregate(new AggregationOptions { LossUnit = 100_000 });
        return [basis, loss.Mean, loss.ValueAtRisk(0.995), loss.ExpectedShortfall(0.995)];
    }
}
