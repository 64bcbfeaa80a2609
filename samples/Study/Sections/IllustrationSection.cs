using Mortality;
using Mortality.Aggregation;
using Mortality.Charts;
using Mortality.Models;
using Mortality.Valuation;

namespace Study;

/// <summary>
/// Claims and capital for an illustrative insurer, from the additive model. Beside a user's portfolio, the claims
/// alone.
/// </summary>
internal static class IllustrationSection
{
    private const int FitYears = 20, TermLives = 12_500, Annuitants = 2500, YoungestInsured = 35, YoungestRetired = 65;
    private const double Level = CapitalSection.Level, SumAssured = 100_000, Pension = 10_000;

    /// <summary>The years that take the youngest annuitant past 120.</summary>
    private const int LongestForecast = 60;

    public static void Add(Section section, StudyInputs inputs, Population population, string cause)
    {
        AdditiveFit? fit = null;
        MortalityData data = Population.Latest(population.From(YoungestInsured), FitYears);
        var model = new AdditiveModel { ExcludedYears = inputs.Options.ExcludedYears };
        section.Step("Fitting the additive model", () => fit = model.Fit(data));
        if (fit is null)
        {
            return;
        }

        int[] EveryFifthAge(int first, int count) =>
            [.. Enumerable.Range(0, count).Select(i => Math.Max(first, data.Ages.Start) + 5 * i)];
        int[] insured = EveryFifthAge(YoungestInsured, 6), retired = EveryFifthAge(YoungestRetired, 4);
        bool standsAlone = inputs.Portfolio is null;
        section.Add(new Paragraph(
            "This insurer is illustrative. "
            + Invariant($"It has {TermLives:N0} paid-up 20-year term policies of {SumAssured:N0} ")
            + Invariant($"at every fifth age from {insured[0]} to {insured[^1]}")
            + (standsAlone
                ? Invariant($", and {Annuitants:N0} life annuities of {Pension:N0} a year ")
                    + Invariant($"at every fifth age from {retired[0]} to {retired[^1]}")
                : "")
            + ". Its mortality is the population's, split into single ages, "
            + $"in the additive model fitted to {data.Years} with its shock years. "
            + "Each cause has a yearly random factor that is common to all lives."));
        section.Add(new Heading("Next year's term-insurance claims"));
        section.Step(
            "Aggregating the term-insurance claims",
            () => AddClaims(section, fit, insured, ScenarioSection.Halve(cause), standsAlone));
        if (standsAlone)
        {
            var book = new Portfolio(
            [
                .. insured.Select(age => new Policy(age, LifeContract.Term(20, SumAssured)) { Count = TermLives }),
                .. retired.Select(age => new Policy(age, LifeContract.Annuity(Pension)) { Count = Annuitants }),
            ]);
            section.Add(new Heading("One-year capital"));
            var options =
                new OneYearOptions { Seed = inputs.Options.Seed, AdjustRates = rates => Basis.SingleAges(rates, []) };
            section.Step("Computing the one-year capital", () =>
            {
                OneYearLoss loss = book.OneYearLoss(fit, inputs.Interest, options);
                var trial = new CapitalTrial(inputs.Options, FitYears);
                MortalityData past = population.From(YoungestInsured);
                BacktestBook[] books = [BacktestBook.Of("illustrative", book)];
                OneYearOptions grouped = options with { AdjustRates = null };
                trial.Run("book", past, inputs.Interest, test => test.OneYearLoss(books, model, past, grouped));
                AddCapital(section, loss, trial.Summary);
                trial.AddTo(section, "These figures are on the data's own age groups.");
            });
            section.Add(new Heading("Mortality against longevity business"));
            section.Step("Valuing the scenario", () =>
            {
                var basis = new ValuationBasis(Basis.SingleAges(fit.Forecast(LongestForecast), []), inputs.Interest);
                ProvisionSection.AddChanges(section, inputs, book, basis, population, cause);
            });
            section.AddNotes("the yield curve", inputs.CurveNotes, ReadFlags.Curve);
            section.Assumptions.Add(
                "The illustrative insurer's lives have the population's mortality, without selection. "
                + $"Values use {inputs.Interest}. Lapses, expenses and market risk are left out. "
                + "Give --portfolio to value your own.");
        }

        section.AddNotes("the additive fit", fit.Notes);
        section.Assumptions.Add(
            "Deaths in the additive model's loss distributions are Poisson given the factors. "
            + "It knows only the variation in the years fitted, so it allows for no catastrophe beyond those years. "
            + "The standard formula is meant to cover one.");
    }

    private static void AddClaims(Section section, AdditiveFit fit, int[] ages, Scenario scenario, bool isHeadline)
    {
        MortalityRates rates = Basis.SingleAges(fit.Forecast(years: 1), []);
        int year = rates.Years.First;
        IReadOnlyList<MortalityWarning> warnings = rates.PeriodTable(year).WarningsBetween(ages[0], ages[^1] + 1);
        LossDistribution before = Claims(fit, rates, ages), after = Claims(fit, scenario.Apply(rates), ages);
        if (isHeadline)
        {
            section.Find(
                $"An illustrative term-insurance book expects claims of {Section.Money(before.Mean)} "
                + Invariant($"in {year}. ")
                + $"Their 99.5% VaR is {Section.Money(before.ValueAtRisk(Level))}, "
                + $"and {Section.Money(after.ValueAtRisk(Level))} with {scenario.Name}.",
                warnings);
        }

        object?[] Row(string basis, LossDistribution claims) =>
            [basis, claims.Mean, claims.ValueAtRisk(Level), claims.ExpectedShortfall(Level)];
        section.Add(new Table(
            "term-claims",
            Invariant($"Term-insurance claims in {year}"),
            [
                new("basis", "Basis"), new("mean", "Mean", Column.Count),
                new("value_at_risk_995", "VaR 99.5%", Column.Count),
                new("expected_shortfall_995", "Expected shortfall 99.5%", Column.Count),
            ],
            [Row("central", before), Row(scenario.Name, after)])
        {
            Placement = isHeadline ? Placement.PageAndConsole : Placement.Page,
            Warnings = Finding.Texts(warnings),
        });
        string title = Invariant($"Term-insurance claims in {year}, central basis");
        ChartOptions options = section.ChartOptions with { Title = title, Warnings = warnings };
        section.Add(new Figure(Chart.Loss(before, options, Level)));
    }

    private static LossDistribution Claims(AdditiveFit fit, MortalityRates rates, int[] ages)
    {
        LifeTable table = rates.PeriodTable(rates.Years.First);
        var book =
            new RiskPortfolio(rates.Causes.Select(cause => fit.Parameters.FactorVariance(cause, rates.Years.First)));
        foreach (int age in ages)
        {
            double[] weights = [0, .. rates.Causes.Select(cause => table.Rate(age, cause) / table.Rate(age))];
            book.Add(table.DeathProbability(age, age + 1), SumAssured, weights, TermLives);
        }

        return book.Aggregate();
    }

    private static void AddCapital(Section section, OneYearLoss loss, string record)
    {
        StandardFormulaCapital standard = loss.StandardFormula;
        LossContributions shares = loss.Contributions(Level);
        section.Find(
            $"With annuities added, provisions are {Section.Money(loss.Provisions)}. "
            + $"The one-year 99.5% capital is {Section.Money(loss.Capital)} "
            + $"in the additive model and {Section.Money(standard.Total)} under the standard formula. {record}",
            loss.Warnings);
        section.Add(new Paragraph(
            "The loss is the year's payments plus the survivors' revalued provisions, less today's provisions."));
        section.Add(new Table(
            "capital",
            "Capital for the whole book",
            CapitalSection.Items,
            [
                ["Provisions", loss.Provisions],
                ["Additive model: VaR 99.5%", loss.Capital],
                ["Additive model: sampling error of that VaR", loss.CapitalStandardError],
                .. CapitalSection.StandardRows(standard),
            ])
        {
            Warnings = Finding.Texts(loss.Warnings),
        });
        ChartOptions options =
            section.ChartOptions with { Title = "One-year loss on the whole book", Warnings = loss.Warnings };
        section.Add(new Figure(Chart.NetLoss(loss.Distribution, options, Level)));
        section.Add(new Table(
            "contributions",
            "Contributions to the one-year loss at 99.5%; a negative one is a hedge",
            [
                new("source", "Source"), new("value_at_risk", "VaR", Column.Count),
                new("expected_shortfall", "Expected shortfall", Column.Count),
            ],
            [.. shares.Causes.Select(cause => (Name: cause, Share: shares.OfCause(cause)))
                .Append((Name: "Parameter risk", Share: shares.ParameterRisk))
                .OrderByDescending(row => row.Share.ValueAtRisk).Append((Name: "Total", Share: shares.Total))
                .Select(row => new object?[] { row.Name, row.Share.ValueAtRisk, row.Share.ExpectedShortfall })]));
        section.AddNotes("the capital", loss.Notes);
    }
}
