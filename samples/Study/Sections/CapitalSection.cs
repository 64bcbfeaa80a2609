using Mortality;
using Mortality.Charts;
using Mortality.Models;
using Mortality.Valuation;

namespace Study;

/// <summary>The one-year capital of the user's portfolio, with its parts and its record.</summary>
internal static class CapitalSection
{
    public const double Level = 0.995;

    public static readonly Column[] Items = [new("item", "Item"), new("amount", "Amount", Column.Count)];

    public static void Add(
        Section section, StudyInputs inputs, ValuationBasis basis, Basis[] bases, Forecasts[] forecasts) =>
        section.Step("Computing the one-year capital", () =>
        {
            // The sexes' levels are taken to err together, so the larger error is the prudent one.
            var options = new CapitalOptions
            {
                Paths = inputs.Options.Paths,
                Seed = inputs.Options.Seed,
                LevelUncertainty = bases.Max(one => one.Positioned?.LevelUncertainty ?? 0),
                Pandemic = inputs.Options.Arguments.IsOn("--pandemic") ? new() : null,
            };

            // One model serves both sexes, so it leaves out the shock years of either. The ensemble finds its own.
            Type type = inputs.Options.Model;
            int[] excluded = type == typeof(EnsembleModel)
                ? inputs.Options.ExcludedYears
                : [.. forecasts.SelectMany(one => one.ExcludedYears).Distinct()];
            IMortalityModel model = Forecasts.Create(type, excluded, inputs.Options.JumpOff);
            OneYearCapital capital = inputs.Populations is [var women, var men]
                ? inputs.Portfolio!.OneYearCapital(model, women.Data, men.Data, basis, options)
                : inputs.Portfolio!.OneYearCapital(model, inputs.Populations[0].Data, basis, options);
            CapitalTrial trial = Try(inputs, options);
            AddTotal(section, capital, model, trial.Summary, [.. Basis.WarningsFirst(bases, capital.Warnings)]);
            AddParts(section, capital.Parts(Level));
            section.AddNotes("the capital", capital.Notes);
            string spouses = inputs.Populations.Count > 1 ? " A spouse has the rates of the policyholder's sex." : "";
            trial.AddTo(
                section,
                Invariant($"These figures have {Math.Min(options.Paths, CapitalTrial.Paths)} paths. They are on the ")
                + $"population's own rates and age groups, so they do not test a table or the book's level.{spouses}");
            section.Assumptions.Add(
                "The capital is for mortality and longevity. Interest, lapses and expenses add no risk to it.");
        });

    public static object?[][] StandardRows(StandardFormulaCapital standard) =>
    [
        ["Standard formula: mortality", standard.MortalityRisk],
        ["Standard formula: longevity", standard.LongevityRisk],
        ["Standard formula: catastrophe", standard.CatastropheRisk],
        ["Standard formula: total after diversification", standard.Total],
    ];

    /// <summary>
    /// Tries each sex's policies on its own population, with no hindsight of which years were shocks.
    /// </summary>
    private static CapitalTrial Try(StudyInputs inputs, CapitalOptions reported)
    {
        StudyOptions options = inputs.Options;
        IMortalityModel model = Forecasts.Create(options.Model, options.ExcludedYears, options.JumpOff);
        var settings = reported with { Paths = Math.Min(reported.Paths, CapitalTrial.Paths), LevelUncertainty = 0 };
        var trial = new CapitalTrial(options, Population.MostYears);
        bool isSplit = inputs.Populations.Count > 1;
        foreach (Population population in inputs.Populations)
        {
            Policy[] policies = [.. inputs.Portfolio!.Policies.Where(one => !isSplit || one.Sex == population.Sex)];
            if (policies.Length > 0)
            {
                string name = isSplit ? Section.People(population.Sex) : "portfolio";
                BacktestBook[] books = [BacktestBook.Of(name, new(policies))];
                MortalityData data = population.Complete;
                trial.Run(name, data, inputs.Interest, test => test.OneYearCapital(books, model, data, settings));
            }
        }

        return trial;
    }

    private static void AddTotal(
        Section section, OneYearCapital capital, IMortalityModel model, string record, MortalityWarning[] warnings)
    {
        section.Find(
            $"The portfolio's one-year 99.5% capital is {Section.Money(capital.Capital)} "
            + $"(sampling error {Section.Money(capital.StandardError())}), "
            + $"against {Section.Money(capital.StandardFormula.Total)} under the standard formula. "
            + record,
            warnings);
        section.Add(new Paragraph(
            Invariant($"Next year is drawn {capital.Paths:N0} times. ")
            + Invariant($"Each time the {model.Name} model is fitted again, ")
            + "the survivors are valued again, and the book's own deaths are drawn. "
            + "The loss is the year's payments plus the new provisions, less today's."));
        section.Add(new Table(
            "capital",
            "Capital for the portfolio",
            Items,
            [
                ["Provisions", capital.Provisions],
                [$"{model.Name} model: VaR 99.5%", capital.Capital],
                [$"{model.Name} model: sampling error of that VaR", capital.StandardError()],
                [$"{model.Name} model: expected shortfall 99%", capital.ExpectedShortfall(0.99)],
                .. StandardRows(capital.StandardFormula),
            ])
        {
            Placement = Placement.PageAndConsole,
            Warnings = Finding.Texts(warnings),
        });
    }

    private static void AddParts(Section section, CapitalParts parts)
    {
        section.Add(new Heading("What the capital is made of"));
        section.Add(new Figure(Chart.CapitalParts(parts, section.ChartOptions)));
        section.Add(new Table(
            "capital-parts",
            "The 99.5% capital by source of risk",
            [
                new("source", "Source"), new("contribution", "Contribution", Column.Count),
                new("alone", "On its own", Column.Count),
            ],
            [
                .. Enum.GetValues<CapitalSource>().Select(
                    source =>
                        new object?[] { CapitalParts.NameOf(source), parts.Contribution(source), parts.Alone(source) }),
                ["Total", parts.Total, null],
            ]));
        section.Add(new Table(
            "contributions",
            "The same by cause of death; a negative contribution is a hedge",
            [new("source", "Cause"), new("value_at_risk", "VaR", Column.Count)],
            [
                .. parts.Causes.OrderByDescending(parts.OfCause)
                    .Select(cause => new object?[] { cause, parts.OfCause(cause) }),
                ["Total", parts.Total],
            ]));
    }
}
