using Mortality;
using Mortality.Charts;
using Mortality.Exposure;
using Mortality.Graduation;

namespace Study;

/// <summary>The insurer's own deaths beside the standard, their graduation, and the basis that results.</summary>
internal static class ExperienceSection
{
    private const int BandWidth = 10;
    private const string Rate = "0.000000";

    public static void Add(Section section, StudyInputs inputs, Basis basis)
    {
        if (basis is { Experience: Experience experience, Positioned: { Position: Position position } positioned })
        {
            AddComparison(section, inputs, basis, positioned, position.ActualToExpected);
            section.Add(new Heading("Graduation"));
            section.Step("Graduating the experience", () => AddGraduation(section, Smooth(experience), position));
        }

        section.Add(new Heading("The basis"));
        section.Step("Tabulating the basis", () => AddBasis(section, basis));
        section.AddNotes("the basis", [.. basis.Notes, .. basis.Positioned?.Notes ?? []]);
        section.Assumptions.Add(inputs.History is null && !basis.IsOnTable
            ? "The portfolio has the population's mortality, though insured lives often die less. "
                + "Give --history or --table to change that."
            : "The insured share the population's causes of death, in proportion.");
    }

    private static GraduatedRates Smooth(Experience experience)
    {
        try
        {
            return new WhittakerHenderson().Fit(experience);
        }
        catch (ArgumentException refusal) when (refusal.Message.Split(" Use Positioning") is [string reason, _])
        {
            throw new ArgumentException($"{reason} The basis does not need it.", refusal);
        }
    }

    private static void AddComparison(
        Section section, StudyInputs inputs, Basis basis, ExperienceBasis positioned, ActualToExpected comparison)
    {
        History history = inputs.History!;
        bool isCredible = inputs.Options.Positioning.Credibility is not null;
        RateEstimate level = positioned.Level;
        string standard = basis.IsOnTable ? basis.StandardName : "the population's rates";

        // With credibility, the basis stands between the book's own ratio and the standard.
        double observed = comparison.Actual / comparison.Expected;
        string deaths = Invariant($"{comparison.Actual:N0} {(comparison.Actual == 1 ? "death" : "deaths")}");
        string credible = isCredible ? Invariant($". With credibility, the basis takes {level.Value:0%}") : "";
        section.Find(
            Invariant($"The book had {deaths}, {observed:0%} of those expected on {standard}{credible} ")
            + Invariant($"(95% interval {level.Lower:0%} to {level.Upper:0%})."),
            [.. basis.HistoryWarnings, .. positioned.Warnings]);
        section.Add(new Heading("Actual against expected"));
        section.Add(new Paragraph(
            Invariant($"The lives are studied from {history.Study.Start:yyyy-MM-dd} to ")
            + Invariant($"{history.Study.End.AddDays(-1):yyyy-MM-dd}. ")
            + (history.IsPeriodGuessed
                ? "Unless --history-years says otherwise, that is from the first entry to the last death. "
                : "")
            + "Deaths that are reported late would make the last year look light."));

        MortalityData data = basis.Experience!.Data;
        IEnumerable<(string Name, ActualToExpected Part)> bands = data.Ages
            .Select(group => group.Start / BandWidth * BandWidth).Distinct()
            .SelectMany(first => Part(
                Invariant($"ages {first}-{first + BandWidth - 1}"),
                () => comparison.SelectAges(first, first + BandWidth - 1)));
        IEnumerable<(string Name, ActualToExpected Part)> years = data.Years
            .SelectMany(year => Part(Invariant($"year {year}"), () => comparison.SelectYears(year, year)));
        section.Add(new Table(
            "experience",
            "Deaths, actual and expected, with a 95% interval for their ratio",
            [
                new("part", "Part"), new("actual", "Actual", Column.Count), new("expected", "Expected", "#,##0.0"),
                new("ratio", "Ratio", "0%"), new("lower", "Lower", "0%"), new("upper", "Upper", "0%"),
            ],
            [
                .. bands.Concat(years).Append<(string Name, ActualToExpected Part)>(("all", comparison))
                    .Select(row => Row(row.Name, row.Part)),
            ])
        {
            Warnings = Finding.Texts([.. basis.HistoryWarnings, .. comparison.Warnings]),
        });
        section.AddNotes("the history", [.. history.Notes, .. comparison.Notes], ReadFlags.History);
    }

    /// <summary>With less than one death expected, a ratio says nothing.</summary>
    private static object?[] Row(string name, ActualToExpected part) => part.Expected < 1
        ? [name, part.Actual, part.Expected, null, null, null]
        : [name, part.Actual, part.Expected, part.Ratio.Value, part.Ratio.Lower, part.Ratio.Upper];

    /// <summary>The part, or nothing if no deaths are expected in it.</summary>
    private static (string, ActualToExpected)[] Part(string name, Func<ActualToExpected> select)
    {
        try
        {
            return select() is { Expected: > 0 } part ? [(name, part)] : [];
        }
        catch (Exception refusal) when (Wording.IsRefusal(refusal))
        {
            return [];
        }
    }

    private static void AddGraduation(Section section, GraduatedRates smooth, Position position)
    {
        section.Add(new Paragraph(
            "Whittaker-Henderson smoothing shows the book's own shape by age, with the years pooled. "
            + "The basis is the positioned standard, which also reaches the ages where the book has few deaths. "
            + "A small p-value is evidence that a curve does not fit the book."));
        section.Add(new Figure(Chart.Graduation(smooth, section.ChartOptions)));
        object?[] Row(int age) =>
        [
            age, smooth.Deaths(age), smooth.Exposure(age),
            smooth.Exposure(age) > 0 ? smooth.Deaths(age) / smooth.Exposure(age) : null,
            smooth.Rate(age), smooth.Estimate(age).Lower, smooth.Estimate(age).Upper,
        ];
        section.Add(new Table(
            "graduation",
            "Crude and graduated death rates, with 95% intervals",
            [
                new("age", "Age", Column.Whole), new("deaths", "Deaths", Column.Count),
                new("exposure", "Years lived", "#,##0.0"), new("crude", "Crude", Rate),
                new("graduated", "Graduated", Rate), new("lower", "Lower", Rate), new("upper", "Upper", Rate),
            ],
            [.. smooth.Ages.Select(group => Row(group.Start))])
        {
            Placement = Placement.FoldedOnPage,
            Warnings = Finding.Texts(smooth.Warnings),
        });

        GraduationTests own = smooth.Tests(), placed = position.Graduated.Tests();
        (string Name, Func<GraduationTests, TestOutcome> Outcome)[] tests =
        [
            ("Chi-square: the overall fit", all => all.ChiSquare),
            ("Signs: a bias", all => all.Signs),
            ("Positive groups: the shape", all => all.PositiveGroups),
            ("Runs: the shape", all => all.Runs),
            ("Cumulative deviation: the level", all => all.CumulativeDeviation),
            ("Serial correlation: the shape", all => all.SerialCorrelation),
        ];
        section.Add(new Table(
            "graduation-tests",
            "Tests of each curve against the book's deaths, as p-values",
            [
                new("test", "Test"), new("graduated_p_value", "Whittaker-Henderson", "0.000"),
                new("positioned_p_value", "Positioned standard", "0.000"),
            ],
            [
                .. tests.Select(
                    test => new object?[] { test.Name, test.Outcome(own).PValue, test.Outcome(placed).PValue }),
            ]));
        section.AddNotes("the graduation", [.. smooth.Notes, .. own.Notes]);
    }

    private static void AddBasis(Section section, Basis basis)
    {
        int year = basis.Rates.Years.First;
        LifeTable standard = basis.Standard.PeriodTable(year), insured = basis.Rates.PeriodTable(year);
        section.Add(new Paragraph($"The standard is {basis.StandardName}"
            + (basis.Positioned is null ? ". " : ", and the basis moves it to the book's level at each age. ")
            + "Its rates are by single age, and each life follows its own cohort."
            + (basis.Select is null ? "" : " The table shows the ultimate rates.")));
        section.Add(new Table(
            "basis",
            Invariant($"One-year death probabilities in {year}"),
            [new("age", "Age", Column.Whole), new("standard", "Standard", Rate), new("basis", "Basis", Rate)],
            [
                .. insured.Ages.Select(group => group.Start).Select(age => new object?[]
                {
                    age, standard.DeathProbability(age, age + 1), insured.DeathProbability(age, age + 1),
                }),
            ])
        {
            Placement = Placement.FoldedOnPage,
            Warnings = basis.Select is null ? Finding.Texts(insured.Warnings) : [],
        });
    }
}
