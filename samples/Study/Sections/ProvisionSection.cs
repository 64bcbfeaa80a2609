using Mortality;
using Mortality.Charts;
using Mortality.CompetingRisks;
using Mortality.Valuation;

namespace Study;

/// <summary>The user's portfolio: its provisions, its cash flows, and what the scenarios do to it.</summary>
internal static class ProvisionSection
{
    /// <summary>Values the portfolio and returns its basis. A policy that cannot be valued stops the study.</summary>
    public static ValuationBasis Add(Section section, StudyInputs inputs, Basis[] bases)
    {
        Portfolio book = inputs.Portfolio!;
        ValuationBasis basis = Join(bases, inputs.Interest) with { HoldLastYear = true };
        PortfolioValue value = book.Value(basis);
        IEnumerable<MortalityWarning> ofFiles =
            book.Notes.Concat(inputs.CurveNotes).Select(note => note.Warning).OfType<MortalityWarning>();
        string[] warnings = Finding.Texts(Basis.WarningsFirst(bases, ofFiles.Concat(value.Warnings)));
        string when = inputs.Options.PortfolioRead.ValuationDate is DateOnly date
            ? Invariant($"on {date:yyyy-MM-dd}, with rates from the start of {basis.Year}")
            : Invariant($"at the start of {basis.Year}");
        string mortality = string.Join(" and ", bases.Select(one => one.StandardName).Distinct())
            + (inputs.History is null ? "" : ", at the level of the book's own experience");
        section.Findings.Add(new(
            $"The provisions of the portfolio are {Section.Money(value.Provisions)} {when}, on {inputs.Interest}. "
            + $"Mortality is {mortality}.",
            warnings));

        section.Add(new Paragraph(
            "Provisions are the expected present value of benefits and expenses less premiums, "
            + "with no risk margin and no floor at 0. "
            + "Each policy's is in provisions.csv."));
        section.Add(ByKind(book, value, basis.Year) with { Warnings = warnings });
        section.Add(new Table(
            "provisions",
            "The provision of each policy, in the order of the file. One with no id has its position, from 1.",
            [new("id", "Policy"), new("provision", "Provision", "#,##0.00")],
            [
                .. book.Policies.Select(
                    (policy, i) => new object?[] { policy.Id ?? Invariant($"{i + 1}"), value.ByPolicy[i] }),
            ])
        {
            Placement = Placement.FilesOnly,
            Warnings = warnings,
        });
        section.AddNotes("the portfolio's file", book.Notes, ReadFlags.Portfolio);
        section.AddNotes("the yield curve", inputs.CurveNotes, ReadFlags.Curve);
        section.AddNotes("the valuation", value.Notes, ReadFlags.Portfolio);

        section.Add(new Heading("Expected cash flows"));
        section.Step("Projecting the cash flows", () => AddCashFlows(section, book.CashFlows(basis)));
        return basis;
    }

    public static void AddScenarios(Section section, StudyInputs inputs, ValuationBasis basis, string cause)
    {
        section.Add(new Heading("Provisions under scenarios"));
        section.Step(
            "Valuing the scenarios",
            () => AddChanges(section, inputs, inputs.Portfolio!, basis, inputs.Populations[0], cause));
    }

    /// <summary>
    /// The change in a book's provisions under the user's scenarios, and with one cause halved under a range of
    /// copulas.
    /// </summary>
    public static void AddChanges(
        Section section, StudyInputs inputs, Portfolio book, ValuationBasis basis, Population population, string cause)
    {
        ValueChange[] own =
            [.. inputs.ScenariosOf(population).Select(scenario => book.Change(basis, scenario, inputs.Options.Copula))];
        foreach (ValueChange change in own.Where(_ => book == inputs.Portfolio))
        {
            section.Find(
                $"If {change.Scenario.Name}, the provisions {(change.Total < 0 ? "fall" : "rise")} by "
                + $"{Section.Money(Math.Abs(change.Total))}.",
                change.Warnings);
        }

        IEnumerable<Copula> copulas = population.Data.Causes.Count > 1
            ? ScenarioSection.Copulas
            : [Copula.Independence];
        ValueChange[] rows = [.. own, .. book.Diversification(basis, [ScenarioSection.Halve(cause)], copulas).Rows];
        section.Add(new Paragraph("Fewer deaths lower the provisions of insurances and raise those of annuities. "
            + "How far they offset depends on the dependence between causes."));
        section.Add(new Table(
            "diversification",
            "Change in provisions",
            [
                new("copula", "Dependence"), new("term", "Insurances", Column.MoneyChange),
                new("annuities", "Annuities", Column.MoneyChange),
                new("total", "Total", Column.MoneyChange), new("scenario", "Scenario"),
            ],
            [
                .. rows.Select(row => new object?[]
                {
                    row.Copula.ToString(), row.MortalityBusiness, row.LongevityBusiness, row.Total, row.Scenario.Name,
                }),
            ])
        {
            Warnings = Finding.Texts(rows.SelectMany(row => row.Warnings)),
        });
    }

    private static ValuationBasis Join(Basis[] bases, YieldCurve interest) => bases switch
    {
        [{ Select: SelectRates both }] => new(both, interest),
        [{ Select: SelectRates women }, { Select: SelectRates men }] => new(women, men, interest),
        [var women, var men] => new(women.Rates, men.Rates, interest),
        _ => new(bases[0].Rates, interest),
    };

    private static Table ByKind(Portfolio book, PortfolioValue value, int year)
    {
        object?[] Row(string name, IReadOnlyCollection<(int Index, Policy Item)> policies) =>
        [
            name,
            policies.Sum(policy => policy.Item.Count),
            policies.Sum(policy => policy.Item.Count * policy.Item.Contract.Amount),
            policies.Sum(policy => value.ByPolicy[policy.Index]),
        ];
        static string Name(ContractKind kind, Sex? sex) =>
            ReadFlags.Kebab(kind.ToString()).Replace('-', ' ')
                + (sex is Sex.Female or Sex.Male ? $", {Section.People(sex)}" : "");
        object?[][] groups =
        [
            .. book.Policies.Index().GroupBy(policy => (policy.Item.Contract.Kind, policy.Item.Sex))
                .OrderBy(group => group.Key)
                .Select(group => Row(Name(group.Key.Kind, group.Key.Sex), [.. group])),
        ];
        return new(
            "provisions-by-kind",
            Invariant($"Provisions at the start of {year}"),
            [
                new("business", "Business"), new("policies", "Policies", Column.Count),
                new("amount", "Sum assured or yearly pension", Column.Count),
                new("provisions", "Provisions", Column.Count),
            ],
            [.. groups, ["total", book.Policies.Sum(policy => policy.Count), null, value.Provisions]])
        {
            Placement = Placement.PageAndConsole,
        };
    }

    private static void AddCashFlows(Section section, CashFlows flows)
    {
        if (flows.Outgo is { Duration: double duration, Convexity: double convexity })
        {
            section.Add(new Paragraph(
                Invariant($"The benefits and expenses are worth {Section.Money(flows.Outgo.PresentValue)}, ")
                + Invariant($"with a duration of {duration:F1} years and a convexity of {convexity:F0}.")));
        }

        section.Add(new Figure(Chart.CashFlows(flows, section.ChartOptions)));
        IEnumerable<Column> kinds = flows.Kinds.Select(kind => ReadFlags.Kebab(kind.ToString()))
            .Select(name => new Column(
                name.Replace('-', '_'), char.ToUpperInvariant(name[0]) + name[1..].Replace('-', ' '), Column.Count));
        object?[] Row(int year) =>
            [year, .. flows.Kinds.Select(kind => (object?)flows.Amount(year, kind)), flows.NetAmount(year)];
        section.Add(new Table(
            "cash-flows",
            "Expected payments in each year, not discounted",
            [new("year", "Year", Column.Whole), .. kinds, new("net", "Net outgo", Column.Count)],
            [.. flows.Years.Select(Row)])
        {
            Placement = Placement.FoldedOnPage,
            Warnings = Finding.Texts(flows.Warnings),
        });
    }
}
