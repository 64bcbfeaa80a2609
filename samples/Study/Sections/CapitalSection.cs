using Mortality;
using Mortality.Aggregation;
using Mortality.Charts;
using Mortality.Models;
using Mortality.Valuation;

namespace Study;

/// <summary>Claims and capital for an illustrative insurer, from the additive model.</summary>
internal static class CapitalSection
{
    private const int FitYears = 20, ParameterDraws = 1000, TermLives = 12_500, Annuitants = 2500;
    private const double Level = 0.995, SumAssured = 100_000, Pension = 10_000;

    /// <summary>Coarser than the default, for speed. Its rounding is far below the sampling error of the draws.</summary>
    private const double LossUnit = 20_000;

    private static readonly YieldCurve Interest = YieldCurve.Flat(0.02);

    public static void Add(Report report, Population population, string cause)
    {
        report.Begin("Capital");
        AdditiveFit? fit = null;
        MortalityData data = Population.Latest(population.From(35), FitYears);
        report.Step("Fitting the additive model", () => fit = new AdditiveModel().Fit(data));
        if (fit is null)
        {
            return;
        }

        int[] EveryFifthAge(int first, int count) => [.. Enumerable.Range(0, count).Select(i => Math.Max(first, data.Ages.Start) + 5 * i)];
        int[] insured = EveryFifthAge(35, 6), retired = EveryFifthAge(65, 4);
        var book = new Portfolio(
        [
            .. insured.Select(age => new Policy(age, LifeContract.Term(20, SumAssured)) { Count = TermLives }),
            .. retired.Select(age => new Policy(age, LifeContract.Annuity(Pension)) { Count = Annuitants }),
        ]);
        report.Add(new Paragraph(Invariant($"The insurer is illustrative. It has {TermLives:N0} paid-up 20-year term policies of {SumAssured:N0} at every fifth age from {insured[0]} to {insured[^1]}, ")
            + Invariant($"and {Annuitants:N0} life annuities of {Pension:N0} a year at every fifth age from {retired[0]} to {retired[^1]}. ")
            + $"Mortality follows the additive model fitted to every year of {data.Years}, in which each cause has a yearly random factor common to all lives."));

        report.Add(new Heading("Next year's term-insurance claims"));
        report.Step("Aggregating the term-insurance claims", () => AddClaims(report, fit, insured, ScenarioSection.Halve(cause)));
        report.Add(new Heading("One-year capital"));
        var options = new OneYearOptions { ParameterDraws = ParameterDraws, LossUnit = LossUnit };
        report.Step("Computing the one-year capital", () => AddCapital(report, book.OneYearLoss(fit, Interest, options)));
        if (data.Causes.Count > 1)
        {
            report.Add(new Heading("Mortality against longevity business"));
            report.Step("Valuing the scenario", () => AddDiversification(report, book, fit, ScenarioSection.Halve(cause)));
        }

        report.AddNotes("the additive fit", fit.Notes);
        report.Assumptions.Add($"The insured have the population's mortality, without selection. Values use {Interest}. Lapses, expenses and market risk are left out.");
        report.Assumptions.Add("Deaths in the loss distributions are Poisson given the factors. The model knows only the variation in the years fitted, "
            + "so it allows for no change of trend and no catastrophe beyond those years. The standard formula is meant to cover both.");
    }

    private static void AddClaims(Report report, AdditiveFit fit, int[] ages, Scenario scenario)
    {
        MortalityRates rates = fit.Forecast(years: 1);
        LossDistribution before = Claims(fit, rates, ages), after = Claims(fit, scenario.Apply(rates), ages);
        object?[] Row(string basis, LossDistribution claims) => [basis, claims.Mean, claims.ValueAtRisk(Level), claims.ExpectedShortfall(Level)];
        report.Findings.Add(Invariant($"An illustrative term-insurance book expects claims of {before.Mean / 1e6:N1} million in {rates.Years.First}. ")
            + Invariant($"Their 99.5% VaR is {before.ValueAtRisk(Level) / 1e6:N1} million, and {after.ValueAtRisk(Level) / 1e6:N1} million with {scenario.Name}."));
        report.Add(new Table(
            "term-claims",
            Invariant($"Term-insurance claims in {rates.Years.First}"),
            [new("basis", "Basis"), new("mean", "Mean", Column.Count), new("value_at_risk_995", "VaR 99.5%", Column.Count), new("expected_shortfall_995", "Expected shortfall 99.5%", Column.Count)],
            [Row("central", before), Row(scenario.Name, after)]));
        report.Add(new Figure(Chart.Loss(before, report.ChartOptions with { Title = Invariant($"Term-insurance claims in {rates.Years.First}, central basis") }, Level)));
    }

    private static LossDistribution Claims(AdditiveFit fit, MortalityRates rates, int[] ages)
    {
        LifeTable table = rates.PeriodTable(rates.Years.First);
        var book = new RiskPortfolio(rates.Causes.Select(cause => fit.Parameters.FactorVariance(cause, rates.Years.First)));
        foreach (int age in ages)
        {
            book.Add(table.DeathProbability(age, age + 1), SumAssured, [0, .. rates.Causes.Select(cause => table.Rate(age, cause) / table.Rate(age))], TermLives);
        }

        return book.Aggregate();
    }

    private static void AddCapital(Report report, OneYearLoss loss)
    {
        StandardFormulaCapital standard = loss.StandardFormula;
        LossContributions shares = loss.Contributions(Level);
        report.Findings.Add(Invariant($"With annuities added, provisions are {loss.Provisions / 1e6:N0} million. The one-year 99.5% capital is {loss.Capital / 1e6:N1} million ")
            + Invariant($"(sampling error {loss.CapitalStandardError / 1e6:N1}) in the additive model and {standard.Total / 1e6:N1} million under the standard formula. ")
            + "The model's figure leaves out changes of trend and the gap between insured lives and the population, so it is not a substitute.");
        report.Add(new Paragraph("The loss is the year's payments plus the survivors' revalued provisions, less today's provisions. "
            + Invariant($"It includes parameter risk, over {ParameterDraws:N0} draws.")));
        report.Add(new Table(
            "capital",
            "Capital for the whole book",
            [new("item", "Item"), new("amount", "Amount", Column.Count)],
            [
                ["Provisions", loss.Provisions], ["Additive model: VaR 99.5%", loss.Capital], ["Additive model: sampling error of that VaR", loss.CapitalStandardError],
                ["Standard formula: mortality", standard.MortalityRisk], ["Standard formula: longevity", standard.LongevityRisk],
                ["Standard formula: catastrophe", standard.CatastropheRisk], ["Standard formula: total after diversification", standard.Total],
            ]));
        report.Add(new Figure(Chart.NetLoss(loss.Distribution, report.ChartOptions with { Title = "One-year loss on the whole book" }, Level)));
        report.Add(new Table(
            "contributions",
            "Contributions to the one-year loss at 99.5%; a negative one is a hedge",
            [new("source", "Source"), new("value_at_risk", "VaR", Column.Count), new("expected_shortfall", "Expected shortfall", Column.Count)],
            [.. shares.Causes.Select(cause => (Name: cause, Share: shares.OfCause(cause))).Append((Name: "Parameter risk", Share: shares.ParameterRisk))
                .OrderByDescending(row => row.Share.ValueAtRisk).Append((Name: "Total", Share: shares.Total))
                .Select(row => new object?[] { row.Name, row.Share.ValueAtRisk, row.Share.ExpectedShortfall })]));
        report.AddNotes("the capital", loss.Notes);
    }

    private static void AddDiversification(Report report, Portfolio book, AdditiveFit fit, Scenario scenario)
    {
        DiversificationTable table = book.Diversification(new ValuationBasis(fit.Forecast(years: 60), Interest), [scenario], ScenarioSection.Copulas);
        report.Add(new Paragraph("Fewer deaths lower the term provisions and raise the annuity provisions. How far they offset depends on the dependence between causes."));
        report.Add(new Table(
            "diversification",
            $"Change in provisions with {scenario.Name}",
            [new("copula", "Dependence"), new("term", "Term insurance", Column.MoneyChange), new("annuities", "Annuities", Column.MoneyChange), new("total", "Total", Column.MoneyChange)],
            [.. table.Rows.Select(row => new object?[] { row.Copula.ToString(), row.MortalityBusiness, row.LongevityBusiness, row.Total })]));
    }
}
