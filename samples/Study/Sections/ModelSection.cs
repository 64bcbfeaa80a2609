using Mortality;
using Mortality.Charts;
using Mortality.Models;

namespace Study;

/// <summary>The forecasts with their intervals, and the checks on each fit.</summary>
internal static class ModelSection
{
    public const double Level = 0.9;

    private const int Paths = 400, Replicates = 50, FewestSoundYears = 10;

    private static readonly Column[] Columns =
    [
        new("model", "Model"), new("age", "Age", Column.Whole), new("life_expectancy", "Central", Column.Years),
        new("lower", "Lower", Column.Years), new("upper", "Upper", Column.Years),
    ];

    /// <param name="section">The section to fill.</param>
    /// <param name="population">The data.</param>
    /// <param name="forecasts">Its fits.</param>
    /// <param name="data">The section that holds the observed life expectancies.</param>
    public static void Add(Section section, Population population, Forecasts forecasts, Section data)
    {
        if (forecasts.ShockYears.Count > 0)
        {
            section.Find($"Mortality in {string.Join(", ", forecasts.ShockYears)} is treated as a passing shock. "
                + "The forecasts take no trend from it and do not assume another.");
        }

        if (population.Data.Years.Count < FewestSoundYears)
        {
            section.Find(
                Invariant($"The data has only {population.Data.Years.Count} years, ")
                + "too few to tell a trend from noise. "
                + "The forecasts, their intervals and the capital are rough.");
        }

        section.Add(new Paragraph(
            "The ensemble is the recommended forecast: it combines robust trends and models, "
            + "weighted by backtests. "
            + "The other models are shown beside it, because their spread is itself a measure of model risk."));
        var outlooks = new List<Outlook>();
        foreach (IFittedModel fit in forecasts.Fits)
        {
            section.Step(
                $"Simulating the {fit.Name} forecast", () => outlooks.Add(Simulate(fit, population, forecasts.Seed)));
        }

        if (outlooks.Count > 0)
        {
            outlooks.ForEach(outlook => Record(section, population, outlook.Fit.Name, outlook.Central));
            AddResults(section, population, outlooks);
            section.Step("Drawing the forecasts", () => AddCharts(section, population, outlooks, data));
        }

        section.Assumptions.Add(
            Invariant($"Intervals come from {Paths} simulated paths. ")
            + "The ensemble's carry the errors of its own backtests. "
            + "Those of the factor models, such as Lee-Carter, "
            + Invariant($"include parameter error from {Replicates} bootstrap fits, ")
            + "and assume that the model is right.");
    }

    /// <summary>Adds a forecast's life expectancies to life-expectancy.csv.</summary>
    public static void Record(Section section, Population population, string basis, MortalityRates rates) =>
        section.LifeExpectancies.AddRange(
            from year in rates.Years
            from age in population.Ages
            select (year, age, basis, rates.LifeExpectancy(age, year)));

    public static void AddDiagnostics(Section section, Forecasts forecasts)
    {
        section.Add(new Heading("Model diagnostics"));
        section.Step("Drawing the diagnostics", () =>
        {
            foreach (IFittedModel fit in forecasts.Fits)
            {
                section.AddNotes($"the {fit.Name} fit", fit.Notes);
            }

            foreach (LeeCarterFit fit in forecasts.Fits.OfType<LeeCarterFit>())
            {
                section.Add(new Paragraph(
                    "Residuals should look like noise. Vertical bands point to coding changes, "
                    + "and diagonals to cohort effects, that Lee-Carter misses."));
                section.Add(
                    new Figure(
                        Chart.ResidualHeatMap(
                            fit.Residuals, section.ChartOptions with { Title = "Lee-Carter: deviance residuals" })));
            }

            foreach (MultinomialLogitFit fit in forecasts.Fits.OfType<MultinomialLogitFit>())
            {
                ChartOptions options =
                    section.ChartOptions with { Title = "Multinomial logit: regression diagnostics" };
                section.Add(new Figure(Chart.RegressionDiagnostics(fit.Diagnostics, options)));
            }
        });
    }

    private static Outlook Simulate(IFittedModel fit, Population population, int seed)
    {
        IFittedModel source = fit is IFactorFit factors ? factors.Bootstrap(Replicates, seed) : fit;
        IReadOnlyDictionary<int, QuantileTable<int>> fans = source.Simulate(Forecasts.Horizon, Paths, seed)
            .QuantilesByYear(population.Ages, (path, year, age) => path.LifeExpectancy(age, year));
        return new(fit, fit.Forecast(Forecasts.Horizon), fans);
    }

    private static void AddResults(Section section, Population population, List<Outlook> outlooks)
    {
        Outlook lead = outlooks[0];
        int end = lead.Central.Years.Last, age = population.Ages[^1];
        (double lower, double upper) = lead.Interval(age);
        double[] others = [.. outlooks.Skip(1).Select(other => other.Expectancy(age))];
        bool areWarned = outlooks.Skip(1).Any(other => other.Warnings(age).Any());
        string spread = others.Length < 2
            ? ""
            : Invariant($" The other models' central forecasts run from {others.Min():F1} to {others.Max():F1}")
            + (areWarned ? ", some with warnings." : ".");
        section.Find(
            Invariant($"The {lead.Fit.Name} forecast of life expectancy {Population.AgeName(age)} in {end} is ")
            + Invariant($"{lead.Expectancy(age):F1} years, ")
            + Invariant($"with a {Level:0%} interval of {lower:F1} to {upper:F1}.{spread}"),
            lead.Warnings(age));

        object?[][] rows =
        [
            .. from at in population.Ages
               from outlook in outlooks
               let interval = outlook.Interval(at)
               select new object?[] { outlook.Fit.Name, at, outlook.Expectancy(at), interval.Lower, interval.Upper },
        ];

        // A warning that several models share stands once, after their names.
        IEnumerable<string> warnings = outlooks
            .SelectMany(
                outlook => Finding.Texts(outlook.Warnings(population.Ages[0])).Select(text => (text, outlook.Fit.Name)))
            .GroupBy(item => item.text, item => item.Name)
            .Select(
                models => models.Count() == outlooks.Count ? models.Key : $"{string.Join(", ", models)}: {models.Key}");
        section.Add(
            new Table("forecasts", Invariant($"Life expectancy in {end}, with {Level:0%} intervals"), Columns, rows)
            {
                Placement = Placement.PageAndConsole,
                Warnings = [.. warnings],
            });
    }

    private static void AddCharts(Section section, Population population, List<Outlook> outlooks, Section data)
    {
        int age = population.Ages[^1];
        IEnumerable<(int, double)> past = data.LifeExpectancies
            .Where(row => row.Age == age && population.Data.Years.Contains(row.Year))
            .Select(row => (row.Year, row.Value));
        ChartOptions options =
            section.ChartOptions with { Title = $"Life expectancy {Population.AgeName(age)}, by model" };
        IEnumerable<(string, QuantileTable<int>)> fans =
            outlooks.Select(outlook => (outlook.Fit.Name, outlook.Fans[age]));
        section.Add(new Figure(Chart.Fans(fans, "Years", past, options, levels: [0.5, Level], firstAge: age)));

        (string, MortalityRates)[] lines =
            [(DataSection.Observed, population.Data.Rates), .. outlooks.Select(one => (one.Fit.Name, one.Central))];
        section.Add(new Figure(Chart.LifeExpectancy(population.Ages[0], lines, section.ChartOptions)));
        if (population.Data.Causes.Count > 1)
        {
            section.Add(
                new Figure(
                    Chart.LifetimeProbability(population.Data.Rates, outlooks[0].Central, section.ChartOptions)));
        }
    }

    /// <summary>
    /// One model's central forecast, and its fan at each reported age. The figures are those of the last year.
    /// </summary>
    private sealed record Outlook(
        IFittedModel Fit, MortalityRates Central, IReadOnlyDictionary<int, QuantileTable<int>> Fans)
    {
        public double Expectancy(int age) => Central.LifeExpectancy(age, Central.Years.Last);

        public (double Lower, double Upper) Interval(int age) => Fans[age][Central.Years.Last].Interval(Level);

        public IEnumerable<MortalityWarning> Warnings(int age) => Central.PeriodTable(Central.Years.Last).Warnings
            .Concat(Fans[age][Central.Years.Last].Warnings).Where(warning => warning.BearsOnAges(age, null));
    }
}
